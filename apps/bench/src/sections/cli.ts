import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MIB } from '../measure.js';
import { has, inTemporaryFolder, node24, peakMiB, race, run, tropsig } from '../programs.js';
import { duration, figureTable, type Result, type Target } from '../report.js';

function startUp(cwd: string, node: string, name: string): Target {
  const [, ...args] = tropsig('verify', 'small', '--key', 'k.pub');
  const { times, ratio } = race(cwd, 41, [node, ...args], [node, '-e', '0']);
  const what = `\`tropsig verify\` on 1 KiB (${duration(times[0])}): time against \`node -e 0\` (${duration(times[1])}), ${name}`;
  return { what, value: ratio(0, 1), goal: ['≤', name === 'Node 20' ? 3 : 2], unit: '×' };
}

function measureIn(cwd: string): Target[] {
  // Sparse files, so that neither side waits for a disk.
  for (const [name, size] of Object.entries({ small: 1024, one: 1024 * MIB, ten: 10240 * MIB })) {
    writeFileSync(join(cwd, name), '');
    truncateSync(join(cwd, name), size);
  }
  run(cwd, tropsig('keygen', '--out', 'k'));
  run(cwd, tropsig('keygen', '--out', 'fast', '--hash', 'sha512'));
  run(cwd, tropsig('sign', 'small', '--key', 'k.key'));
  const [one, ten] = ['one', 'ten'].map((file) => peakMiB(cwd, tropsig('sign', file, '--key', 'fast.key')));
  const newer = node24();
  const targets: Target[] = [
    startUp(cwd, process.execPath, `Node ${process.versions.node.split('.')[0]}`),
    ...(newer ? [startUp(cwd, newer, 'Node 24')] : []),
    { what: '`tropsig sign` on 1 GiB: peak memory', value: one, goal: ['≤', 150], unit: ' MiB' },
    { what: '`tropsig sign` on 10 GiB: peak memory against 1 GiB', value: ten / one, goal: ['≤', 1.05], unit: '×' },
  ];
  if (!has(['openssl', 'version'], 'the figures beside it')) return targets;
  const { times, ratio } = race(cwd, 3, tropsig('sign', 'one', '--key', 'k.key'), [
    'openssl',
    'dgst',
    '-sha3-512',
    'one',
  ]);
  const what = `\`tropsig sign\` on 1 GiB (${duration(times[0])}): speed against \`openssl dgst -sha3-512\` (${duration(times[1])})`;
  return [...targets, { what, value: ratio(1, 0), goal: ['≥', 0.9], unit: '×' }];
}

export async function cli(): Promise<Result> {
  const targets = await inTemporaryFolder(measureIn);
  return { markdown: figureTable(targets), targets };
}
