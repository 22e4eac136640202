import { randomBytes } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { MIB } from '../measure.js';
import { type Command, has, inTemporaryFolder, peakMiB, race, run, tropsig } from '../programs.js';
import { duration, figureTable, type Result, type Target } from '../report.js';

const ROUNDS = 7;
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

/** What a Node program does at the least: it hashes its files, one after another. */
const PLAIN_HASHER = `const fs = require('node:fs'), chunk = Buffer.alloc(2 ** 18);
for (const file of process.argv.slice(2)) {
  const fd = fs.openSync(file), hash = require('node:crypto').createHash('sha512');
  for (let count; (count = fs.readSync(fd, chunk)) > 0; ) hash.update(chunk.subarray(0, count));
  hash.digest();
}`;

function twoPlainProcesses(files: readonly string[]): Command {
  const halves = [0, 1].map((half) => files.filter((_, i) => i % 2 === half).join(' '));
  return ['sh', '-c', `"$0" plain.cjs ${halves[0]} & "$0" plain.cjs ${halves[1]} && wait $!`, process.execPath];
}

interface Peer {
  readonly name: string;
  readonly command: Command;
  readonly goal: number;
}

function workload(cwd: string, name: string, files: readonly string[], peer: Peer | undefined): Target[] {
  const [folder] = files[0].split(/[\\/]/);
  if (peer) run(cwd, peer.command);
  // minisign's signatures would otherwise join the folder's list.
  const options = peer?.name === 'minisign' ? ['--exclude', '*.minisig'] : [];
  const { times, ratio } = race(
    cwd,
    ROUNDS,
    sign(folder, ...options),
    verify(folder, ...options),
    ...(peer ? [peer.command] : []),
  );
  const targets: Target[] = [
    {
      what: `Verify a folder of ${name} (${duration(times[1])}): time against signing it`,
      value: ratio(1, 0),
      goal: ['≤', 1.2],
      unit: '×',
    },
  ];
  if (peer) {
    const what = `Sign a folder of ${name} (${duration(times[0])}): speed against ${peer.name} (${duration(times[2])})`;
    targets.unshift({ what, value: ratio(2, 0), goal: ['≥', peer.goal], unit: '×' });
  }
  for (const [verb, command] of Object.entries({ Sign: sign(...files), Verify: verify(...files) })) {
    const separate = race(cwd, 3, command, [...command, '--threads', '1']);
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
  const peers = {
    'signing the file itself': sign(...files),
    'the same with a SHA-512 key': tropsig('sign', ...files, '--key', 'fast.key'),
    ...(withPeer && { minisign: minisign(files) }),
  };
  const { times, ratio } = race(
    cwd,
    3,
    sign(...files, '--list', 'SHA256SUMS', '--hash', 'sha256'),
    ...Object.values(peers),
  );
  return Object.keys(peers).map((peer, i): Target => {
    const work = i === 0 ? `Sign 512 MiB through \`--list --hash sha256\` (${duration(times[0])}): speed` : 'Its speed';
    return {
      what: `${work} against ${peer} (${duration(times[i + 1])})`,
      value: ratio(i + 1, 0),
      goal: ['≥', 1],
      unit: '×',
    };
  });
}

function measureIn(cwd: string): Target[] {
  const withPeer = has(['minisign', '-v'], 'the figures beside it');
  if (withPeer) run(cwd, ['minisign', '-G', '-W', '-s', 'mini.key', '-p', 'mini.pub']);
  run(cwd, tropsig('keygen', '--out', 'k'));
  writeFileSync(join(cwd, 'plain.cjs'), PLAIN_HASHER);
  const [large, small] = [fill(cwd, 'large', 4, 256 * MIB), fill(cwd, 'small', 2000, 16384)];
  return [
    ...workload(cwd, '4 × 256 MiB', large, {
      name: 'two plain Node processes that only hash',
      command: twoPlainProcesses(large),
      goal: 0.85,
    }),
    ...workload(
      cwd,
      '2,000 × 16 KiB',
      small,
      withPeer ? { name: 'minisign', command: minisign(small), goal: 2.5 } : undefined,
    ),
    ...growth(cwd),
    ...oneLargeFile(cwd, withPeer),
  ];
}

export async function folders(): Promise<Result> {
  const targets = await inTemporaryFolder(measureIn);
  return { markdown: figureTable(targets), targets };
}
