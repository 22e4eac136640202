// What the sections that run the CLI and the server have in common.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export const CLI: string = join(import.meta.dirname, '../node_modules/@tropsig/cli/dist/tropsig.cjs');
export const SERVER: string = join(import.meta.dirname, '../node_modules/@tropsig/server/dist/main.js');
export const WITH_PROBE: readonly string[] = ['--import', new URL('probe.js', import.meta.url).href];

/** Settings such as NODE_EXTRA_CA_CERTS slow every start of Node, which would flatter a ratio to `node -e 0`. */
export const PLAIN_ENV: NodeJS.ProcessEnv = { PATH: process.env.PATH };

export async function inTemporaryFolder<Value>(work: (folder: string) => Value | Promise<Value>): Promise<Value> {
  const folder = mkdtempSync(join(tmpdir(), 'tropsig-bench-'));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
