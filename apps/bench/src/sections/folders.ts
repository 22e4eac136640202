import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MIB } from '../measure.js';
import { type Command, has, inTemporaryFolder, peakMiB, race, run, tropsig } from '../programs.js';
import { duration, figureTable, type Result, type Target } from '../report.js';

const ROUNDS = 5;
const sign = (...paths: string[]): Command => tropsig('sign', ...paths, '--key', 'k.key');
const verify = (...paths: string[]): Command => tropsig('verify', ...paths, '--key', 'k.pub');
const minisign = (files: readonly string[]): Command => ['minisign', '-S', '-s', 'mini.key', '-m', ...files];

/** Random files, a thousand to a subfolder. */
function fill(cwd: string, folder: string, count: number, size: number): string[] {
  return Array.from({ length: count }, (_, i) => {
    const subfolder = join(folder, String(Math.floor(i / 1000)));
    if (i % 1000 === 0) mkdirSync(join(cwd, subfolder), { recursive: true });
    writeFileSync(join(cwd, subfolder, `file-${i}`), randomBytes(size));
    return join(subfolder, `file-${i}`);
  });
}

/** The same command, made to believe that there is one core. */
function onOneCore([node, ...args]: Command): Command {
  return [node, '--require', './one-core.cjs', ...args];
}

function workload(cwd: string, name: string, files: readonly string[], goal: number | undefined): Target[] {
  const [folder] = files[0].split(/[\\/]/);
  const peer = goal === undefined ? [] : [minisign(files)];
  if (peer[0]) run(cwd, peer[0]);
  // minisign's signatures would otherwise join the folder's list.
  const options = goal === undefined ? [] : ['--exclude', '*.minisig'];
  const { times, ratio } = race(cwd, ROUNDS, sign(folder, ...options), verify(folder, ...options), ...peer);
  const targets: Target[] = [
    {
      what: `Verify a folder of ${name} (${duration(times[1])}): time against signing it`,
      value: ratio(1, 0),
      goal: ['≤', 1.2],
      unit: '×',
    },
  ];
  if (goal !== undefined) {
    const what = `Sign a folder of ${name} (${duration(times[0])}): speed against minisign (${duration(times[2])})`;
    targets.unshift({ what, value: ratio(2, 0), goal: ['≥', goal], unit: '×' });
  }
  for (const [verb, command] of Object.entries({ Sign: sign(...files), Verify: verify(...files) })) {
    const separate = race(cwd, 3, command, onOneCore(command));
    const what = `${verb} them as separate files (${duration(separate.times[0])}): speed against one core`;
    targets.push({ what, value: separate.ratio(1, 0), goal: ['≥', 1.6], unit: '×' });
  }
  return targets;
}

function growth(cwd: string): Target[] {
  fill(cwd, 'some', 20_000, 64);
  fill(cwd, 'many', 200_000, 64);
  return Object.entries({ Sign: sign, Verify: verify }).flatMap(([verb, command]): Target[] => {
    const { times, ratio } = race(cwd, 3, command('many'), command('some'));
    return [
      {
        what: `${verb} a folder of 200,000 files (${duration(times[0])}): time against 20,000`,
        value: ratio(0, 1),
        goal: ['≤', 11],
        unit: '×',
      },
      { what: 'Its peak memory', value: peakMiB(cwd, command('many')), goal: ['≤', 400], unit: ' MiB' },
    ];
  });
}

function oneLargeFile(cwd: string, withPeer: boolean): Target[] {
  const files = fill(cwd, 'single', 1, 512 * MIB);
  run(cwd, tropsig('keygen', '--out', 'fast', '--hash', 'sha512'));
  const { times, ratio } = race(
    cwd,
    3,
    tropsig('sign', ...files, '--key', 'fast.key'),
    sign(...files),
    ...(withPeer ? [minisign(files)] : []),
  );
  return times.slice(1).map((time, i): Target => {
    const what = `Sign 512 MiB with a SHA-512 key (${duration(times[0])}): speed against ${['the default key', 'minisign'][i]} (${duration(time)})`;
    return { what, value: ratio(i + 1, 0), goal: ['≥', 1], unit: '×' };
  });
}

function measureIn(cwd: string): Target[] {
  const withPeer = has(['minisign', '-v'], 'the figures beside it');
  if (withPeer) run(cwd, ['minisign', '-G', '-W', '-s', 'mini.key', '-p', 'mini.pub']);
  run(cwd, tropsig('keygen', '--out', 'k'));
  writeFileSync(join(cwd, 'one-core.cjs'), "require('node:os').availableParallelism = () => 1;");
  return [
    ...workload(cwd, '4 × 256 MiB', fill(cwd, 'large', 4, 256 * MIB), withPeer ? 2 : undefined),
    ...workload(cwd, '2,000 × 16 KiB', fill(cwd, 'small', 2000, 16384), withPeer ? 3 : undefined),
    ...growth(cwd),
    ...oneLargeFile(cwd, withPeer),
  ];
}

export async function folders(): Promise<Result> {
  const targets = await inTemporaryFolder(measureIn);
  return { markdown: figureTable(targets), targets };
}
