import { chmodSync, mkdirSync, truncateSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { decode, encode } from '@tropsig/codec';
import { expect, test } from 'vitest';
import { THREAD_FIRST } from './threads.js';
import { alice, expectError, onLinux, study, TROPSIG, workspace } from './workspace.js';

const { fingerprint } = alice.verifyingKey;

test('a signature that fails a demand is invalid, with the cause', () => {
  const { run, write } = workspace();
  write('bare', 'x');
  run('sign bare -k study.key');
  run('sign doc -k alice.key -c v2');
  expect(
    run(`verify doc -k alice.pub --require-seal --fingerprint ${fingerprint.slice(0, 32)} --comment v2`).status,
  ).toBe(0);
  expect(run('verify bare -k study.pub')).toMatchObject({ status: 0, stderr: expect.stringContaining('forged') });
  for (const [args, cause] of [
    ['bare -k study.pub --require-seal', 'unsealed'],
    [`bare -k study.pub -k alice.pub --fingerprint ${fingerprint}`, 'fingerprint'],
    ['doc -k alice.pub --comment v1', 'comment'],
    ['bare -k study.pub --comment v2', 'comment'],
  ]) {
    const { status, stdout } = run(`verify ${args} --json`);
    expect([status, JSON.parse(stdout)]).toMatchObject([1, [{ valid: false, cause }]]);
  }
  expectError(run(`verify doc -k alice.pub --fingerprint ${fingerprint.slice(0, 31)}`), '128 bits');
  expectError(run(['verify', 'doc', '-k', 'alice.pub', '--fingerprint', '']), '128 bits');
});

test.runIf(availableParallelism() > 1)('a demand holds on every thread', () => {
  const { run, write, path, list } = workspace();
  write('first.cjs', THREAD_FIRST);
  for (const name of ['large0', 'large1']) {
    write(name, '');
    truncateSync(path(name), 2 ** 24);
  }
  run('sign large0 large1 -k alice.key -c v1');
  const { stdout } = run('verify large0 large1 -k alice.pub --comment v2 --json', {
    NODE_OPTIONS: '--require ./first.cjs',
  });
  expect(list()).toContain('taken');
  expect(JSON.parse(stdout).map(({ cause }) => cause)).toEqual(['comment', 'comment']);
});

test('any of several keys may have signed, and the output says which', () => {
  const { run, write, read, path } = workspace();
  mkdirSync(path('keys'));
  expectError(run('verify doc -k keys'), 'holds no .pub file');
  write('keys/a.pub', read('study.pub'));
  write('keys/b.pub.revoked', read('alice.pub'));
  expect(run('verify doc -k keys').status).toBe(1);
  write('keys/b.pub', read('alice.pub'));
  write('keys/README', 'no key');
  expect(run('verify doc -k keys')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('in keys/b.pub'),
    stderr: '',
  });
  expect(JSON.parse(run('verify doc -k alice.pub -k study.pub --json').stdout)).toMatchObject([
    { keyFile: 'alice.pub', fingerprint },
  ]);
  write('keys/c.pub', 'damaged');
  expectError(run('verify doc -k keys'), 'keys/c.pub');
});

test("an encrypted key's public half is authenticated, or said to be unchecked", () => {
  const { run, write } = workspace();
  const locked = alice.encode({ passphrase: 'pw' });
  write('locked.key', locked);
  write(
    'edited.key',
    encode({
      ...decode(locked),
      ...decode(study.verifyingKey.encode()),
      seal: undefined,
      type: 'encrypted-secret-key',
    }),
  );
  for (const command of ['pubkey -k', 'inspect']) {
    expect(run(`${command} edited.key`)).toMatchObject({ status: 0, stderr: expect.stringContaining('unchecked') });
    expect(run(`${command} edited.key`, { TROPSIG_PASSPHRASE: 'pw' })).toMatchObject({ status: 2, stdout: '' });
    expect(run(`${command} locked.key`, { TROPSIG_PASSPHRASE: 'pw' })).toMatchObject({ status: 0, stderr: '' });
  }
});

onLinux('a secret key in a file that others can read gets a warning', () => {
  const { run, shell, path } = workspace();
  const warned = { status: 0, stderr: expect.stringContaining('others can read it') };
  expect(shell(`umask 022; ${TROPSIG} keygen -o - > open.key`)).toMatchObject(warned);
  expect(shell(`umask 022; ${TROPSIG} convert alice.key --to json > open.json`)).toMatchObject(warned);
  expect(run('sign doc -k open.key -q')).toMatchObject(warned);
  expect(shell(`${TROPSIG} sign doc -k - < open.key`)).toMatchObject(warned);
  chmodSync(path('open.key'), 0o600);
  expect(run('sign doc -k open.key')).toMatchObject({ status: 0, stderr: '' });
});
