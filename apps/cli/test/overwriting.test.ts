import { mkdirSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { expectError, workspace } from './workspace.js';

test('no output replaces a file of another kind without --force', () => {
  const { run, write, read, path } = workspace();
  mkdirSync(path('r'));
  for (const name of ['r/a', 'other', 'x']) write(name, name);
  symlinkSync('other', path('x.tsig'));
  const before = ['doc', 'doc.tsig', 'other'].map(read);
  for (const args of ['r --list doc', 'x --list doc', 'doc --out other', 'x'])
    expectError(run(`sign ${args} -k alice.key`), '--force replaces it');
  expect(['doc', 'doc.tsig', 'other'].map(read)).toEqual(before);
  expect(run('sign doc --out other -k alice.key --force').status).toBe(0);
});

test('on a disk that stays broken, the error names the old secret key', () => {
  const { run, write, read, path } = workspace();
  const old = read('alice.key');
  write(
    'broken.cjs',
    `const fs = require('fs'), { renameSync } = fs; let n = 0;
    fs.renameSync = (...paths) => { if (n++) throw Object.assign(new Error(), { code: 'EIO', errno: -5 }); renameSync(...paths); };`,
  );
  const { status, stderr } = run('keygen -o alice --force', { NODE_OPTIONS: `--require ${path('broken.cjs')}` });
  expect([status, read(/is kept as (\S+)/.exec(stderr)[1])]).toEqual([2, old]);
});

test('a slip in a name gets a hint', () => {
  const { run } = workspace();
  expectError(run('verify doc.tsig -k alice.pub'), 'doc.tsig is itself a signature');
  for (const args of ['sign *.txt', 'sign *.txt --list L'])
    expectError(run(`${args} -k alice.key`), 'expands no wildcard');
  expect(run('keygen --out bob.key')).toMatchObject({ status: 0, stderr: expect.stringContaining('bob.key.key') });
});
