import { fileURLToPath } from 'node:url';
import type { HashSpeeds } from '../hash-times.js';
import { type Command, installed, node24, run } from '../programs.js';
import { figure, type Result, type Target, table } from '../report.js';

export function hashing(): Result {
  const script = fileURLToPath(new URL('../hash-times.js', import.meta.url));
  const runtimes: [string, string | undefined, ...string[]][] = [
    [`Node ${process.versions.node.split('.')[0]}`, process.execPath],
    ['Node 24', node24()],
    ['Bun', installed('bun', 'bun')],
    ['Deno', installed('deno', 'deno'), 'run', '--allow-all', '--no-lock'],
  ];
  const measured = runtimes.flatMap(([name, program, ...flags]) => {
    const command: Command | undefined = program ? [program, ...flags, script] : undefined;
    const speeds: HashSpeeds = command ? JSON.parse(run('.', command)) : {};
    return Object.entries(speeds).map(([hash, tasks]) => ({ name, hash, tasks }));
  });
  const targets = measured.map(
    ({ name, hash, tasks }): Target => ({
      what: `32 MiB under ${hash} on ${name}, the slowest of the four: speed against \`createHash\``,
      value: Math.min(...Object.values(tasks)),
      goal: ['≥', 0.85],
      unit: '×',
    }),
  );
  const rows = measured.map(({ name, hash, tasks }) => [
    name,
    hash,
    ...Object.values(tasks).map((it) => `${figure(it)}×`),
  ]);
  return {
    markdown: table(['Runtime', 'Hash', ...Object.keys(measured[0].tasks).map((it) => `\`${it}\``)], rows),
    targets,
  };
}
