import { execFileSync, spawnSync } from 'node:child_process';
import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MIB, median, timeOnce } from '../measure.js';
import type { Memory } from '../probe.js';
import { CLI, inTemporaryFolder, PLAIN_ENV, WITH_PROBE } from '../programs.js';
import { duration, type Result, type Target, targetTable } from '../report.js';

type Command = readonly [string, ...string[]];

function measureIn(cwd: string): Target[] {
  const run = ([program, ...args]: Command): string =>
    execFileSync(program, args, { cwd, env: PLAIN_ENV, encoding: 'utf8' });
  const tropsig = (...args: string[]): Command => [process.execPath, CLI, ...args, '--quiet'];
  /** The median time of each command and the median of the rounds' ratios, which a change of machine speed leaves alone. */
  const race = (rounds: number, ...commands: [Command, Command]): number[] => {
    const times = Array.from({ length: rounds }, () => commands.map((command) => timeOnce(() => run(command))[0]));
    const columns = [times.map(([first]) => first), times.map(([, second]) => second)];
    return [...columns, times.map(([first, second]) => first / second)].map(median);
  };
  const peakSigning = (file: string): number => {
    const memory: Memory = JSON.parse(
      run([process.execPath, ...WITH_PROBE, CLI, 'sign', file, '--key', 'k.key', '--quiet']),
    );
    return memory.peakMiB;
  };

  // Sparse files, so that neither side waits for a disk.
  for (const [name, size] of Object.entries({ small: 1024, one: 1024 * MIB, ten: 10240 * MIB })) {
    writeFileSync(join(cwd, name), '');
    truncateSync(join(cwd, name), size);
  }
  run(tropsig('keygen', '--out', 'k'));
  run(tropsig('sign', 'small', '--key', 'k.key'));
  const [verify, idle, startRatio] = race(101, tropsig('verify', 'small', '--key', 'k.pub'), [
    process.execPath,
    '-e',
    '0',
  ]);
  const [one, ten] = ['one', 'ten'].map(peakSigning);
  const targets: Target[] = [
    {
      what: `\`tropsig verify\` on 1 KiB (${duration(verify)}): time against \`node -e 0\` (${duration(idle)})`,
      value: startRatio,
      goal: ['≤', 2],
      unit: '×',
    },
    { what: '`tropsig sign` on 1 GiB: peak memory', value: one, goal: ['≤', 150], unit: ' MiB' },
    { what: '`tropsig sign` on 10 GiB: peak memory against 1 GiB', value: ten / one, goal: ['≤', 1.05], unit: '×' },
  ];
  if (spawnSync('openssl', ['version']).status !== 0) {
    console.error('there is no openssl here, so the speed of signing a large file is left out');
    return targets;
  }
  const [sign, digest, signRatio] = race(5, tropsig('sign', 'one', '--key', 'k.key'), [
    'openssl',
    'dgst',
    '-sha3-512',
    'one',
  ]);
  const what = `\`tropsig sign\` on 1 GiB (${duration(sign)}): speed against \`openssl dgst -sha3-512\` (${duration(digest)})`;
  return [...targets, { what, value: 1 / signRatio, goal: ['≥', 0.9], unit: '×' }];
}

export async function cli(): Promise<Result> {
  return { markdown: targetTable(await inTemporaryFolder(measureIn)) };
}
