// Installs the way users do, in folders outside the checkout. It needs the npm registry, and takes git's HEAD.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { expect, test } from 'vitest';
import { startServer, temporaryFolder } from '../../server/test/server.js';
import { PACKAGES, ROOT } from '../test/repository.js';

// Without what `npm run` adds, so that nothing of the checkout is found by accident.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle|config_local)|INIT_CWD|NODE_ENV|VITEST)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.includes('node_modules/.bin'))
    .join(':'),
};
const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' });
const FROM_GIT = `git+${pathToFileURL(ROOT)}`;

function project() {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'package.json'), '{ "type": "module", "private": true }');
  writeFileSync(join(folder, 'file'), 'contents');
  return folder;
}

function expectWorkingCli(folder, command) {
  run(folder, command, 'keygen', '--out', 'k');
  run(folder, command, 'sign', 'file', '--key', 'k.key');
  expect(run(folder, command, 'verify', 'file', '--key', 'k.pub')).toContain('file: valid');
}

const CONSUMER = `
${PACKAGES.map((folder, i) => `export * as package${i} from '@tropsig/${folder.split('/')[1]}';`).join('\n')}
import { recoverSecretKey } from '@tropsig/cryptanalysis';
import { generateKeyPair } from '@tropsig/scheme-core';
import { v1 } from '@tropsig/scheme-v1';
import { VerifyingKey } from '@tropsig/signer';
import { digestFile, readSmallFile } from '@tropsig/signer/node';
import { kernelInUse } from '@tropsig/tropical-algebra';

const key = VerifyingKey.decode(readSmallFile('k.pub'));
const message = digestFile('file', key.params.hash);
const { publicKey } = generateKeyPair({ seed: 'install' });
const signature = v1.sign(message, recoverSecretKey(publicKey)!);
// @ts-expect-error: a v1 signature has no c, which only resolved types can know
signature.c;
console.log(kernelInUse(), key.verify(readSmallFile('file.tsig'), message).valid, v1.verify(signature, message, publicKey));
`;

test('the tarballs are clean, and give working libraries, types, CLI and server', async () => {
  run(ROOT, 'npm', 'run', 'tarballs');
  const tarballs = readdirSync(join(ROOT, 'tarballs')).map((name) => join(ROOT, 'tarballs', name));
  expect(tarballs).toHaveLength(PACKAGES.length + 2);
  for (const tarball of tarballs) {
    const { messages } = await publint({
      pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer },
      strict: true,
    });
    expect([tarball, messages]).toEqual([tarball, []]);
  }

  const folder = project();
  run(folder, 'npm', 'install', ...tarballs);
  expectWorkingCli(folder, 'node_modules/.bin/tropsig');

  writeFileSync(join(folder, 'consumer.ts'), CONSUMER);
  run(
    folder,
    join(ROOT, 'node_modules/.bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    'consumer.ts',
  );
  expect(run(folder, 'node', 'consumer.js')).toBe('simd true true\n');

  const server = await startServer({ keys: folder, bin: join(folder, 'node_modules/.bin/tropsig-server') });
  writeFileSync(join(folder, 'file.tsig'), await (await server.sign('k', 'contents')).text());
  expect(run(folder, 'node_modules/.bin/tropsig', 'verify', 'file', '--key', 'k.pub')).toContain('file: valid');
  expect(await (await server.get('/')).text()).toContain('tropsig playground');
});

test('an install from git gives a working tropsig', () => {
  const folder = project();
  run(folder, 'npm', 'install', FROM_GIT);
  expectWorkingCli(folder, 'node_modules/.bin/tropsig');
});

test('so does a global one', () => {
  const folder = project();
  run(folder, 'npm', 'install', '--global', '--install-links', '--prefix', folder, FROM_GIT);
  expectWorkingCli(folder, 'bin/tropsig');
});
