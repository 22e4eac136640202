// The built libraries, CLI and server on the runtimes that `npm run runtimes` installs.
import { spawnSync } from 'node:child_process';
import { mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { form, startServer, temporaryFolder } from '../../server/test/server.js';
import { ROOT } from '../test/repository.js';

describe.each([
  ['node22', 'node'],
  ['node24', 'node'],
  ['bun', 'bun'],
  ['deno', 'deno', 'run', '--allow-all', '--no-lock'],
])('%s', (folder, name, ...flags) => {
  const runtime = [join(ROOT, '.runtimes', folder, 'node_modules/.bin', name), ...flags];
  const envIn = (home) => ({ PATH: process.env.PATH, HOME: home, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' });
  const run = (cwd, ...args) => spawnSync(runtime[0], [...flags, ...args], { cwd, env: envIn(cwd), encoding: 'utf8' });

  test('the known answers hold', () => {
    expect(run(temporaryFolder(), join(import.meta.dirname, 'known-answers.mjs'))).toMatchObject({
      status: 0,
      stdout: '8 cases\n',
    });
  });

  test.runIf(process.platform === 'linux')('folders get the verdicts of the model', () => {
    const { stdout, stderr } = run(temporaryFolder(), join(import.meta.dirname, 'folders.mjs'));
    const { failures, valid } = JSON.parse(stdout || JSON.stringify({ failures: [stderr] }));
    expect([failures, valid > 50]).toEqual([[], true]);
  });

  test('the CLI signs and verifies a file and a folder, and its exit code is the verdict', () => {
    const cwd = temporaryFolder();
    const status = (args) => run(cwd, join(ROOT, 'apps/cli/dist/tropsig.cjs'), ...args.split(' ')).status;
    mkdirSync(join(cwd, 'r'));
    for (const file of ['m', 'r/a', 'r/b']) writeFileSync(join(cwd, file), file);
    for (const file of ['r/a', 'r/b']) truncateSync(join(cwd, file), 2 ** 26);
    expect(['keygen -o k', 'sign m r -k k.key', 'verify m r -k k.pub --require-seal'].map(status)).toEqual([0, 0, 0]);
    for (const file of ['m', 'r/a']) writeFileSync(join(cwd, file), 'changed');
    expect(['verify m -k k.pub', 'verify r -k k.pub', 'verify missing -k k.pub'].map(status)).toEqual([1, 1, 2]);
  });

  test('the server signs and verifies', async () => {
    const { create, sign, post } = await startServer({ runtime, more: envIn(temporaryFolder()) });
    const { publicKey } = await (await create({ name: 'k' })).json();
    const parts = [
      ['key', publicKey],
      ['signature', await (await sign('k', 'm')).text()],
      ['message', 'm'],
    ];
    expect(await (await post('/v1/verify', form(parts))).json()).toMatchObject({ valid: true, sealed: true });
  });
});
