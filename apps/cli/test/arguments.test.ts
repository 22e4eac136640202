import { cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect } from '@tropsig/signer';
import { expect, test } from 'vitest';
import { alice, expectError, onLinux, TROPSIG, workspace } from './workspace.js';

test.each(['-V.tar', '-kz.tar', '--help', '-h', '--version', '-q', '--json', '--key=study.pub', '--'])(
  'a file named %s cannot pass for an option',
  (name) => {
    const { run, write } = workspace();
    write('doc', 'tampered');
    write(name, '');
    expectError(run(['verify', '-k', 'alice.pub', name, 'doc']), `write ./${name} for the file, ./* for a wildcard`);
  },
);

test('-- and ./ reach such a file', () => {
  const { run, write } = workspace();
  write('-V.tar', 'x');
  expect(run('sign -k alice.key -- -V.tar').status).toBe(0);
  expect(run('verify -k alice.pub ./-V.tar').status).toBe(0);
});

test("help and the version are no success in another command's place", () => {
  const { run, read } = workspace();
  expect(run(['sign', 'doc', '-k', 'alice.key', '--comment', '-Very important']).status).toBe(0);
  expect(inspect(read('doc.tsig')).comment).toBe('-Very important');
  for (const flag of ['-V', '--version', '-h', '--help', '-Vx']) {
    expect(run(`verify missing -k alice.pub ${flag}`).status).toBe(2);
    expect(run(`${flag} verify missing`).status).toBe(2);
  }
  for (const args of ['-V', '--help', 'verify -h', 'help verify']) expect(run(args).status).toBe(0);
});

test('of a repeated option the last wins, with a warning', () => {
  const { run } = workspace();
  expect(run('verify doc -k alice.pub -s junk.tsig --signature=doc.tsig')).toMatchObject({
    status: 0,
    stderr: 'tropsig: warning: --signature is given more than once, and only the last counts\n',
  });
});

test.each([
  ['process.exit(0)', "require('fs').fsyncSync = () => process.exit(0);"],
  ['a cleared exit code', "require('fs').fsyncSync = () => { process.exitCode = 0; process.exit(); };"],
])('%s in the middle of a command ends with 2', (_, code) => {
  const { run, write, path } = workspace();
  write('stop.cjs', code);
  expectError(run('sign doc -k alice.key', { NODE_OPTIONS: `--require ${path('stop.cjs')}` }), 'before it finished');
});

onLinux('one stream is not read under two names', () => {
  const { shell } = workspace();
  for (const args of ['sign - -k /dev/stdin', 'sign /dev/fd/0 -k - -o s', 'verify /dev/stdin -k alice.pub -s -']) {
    expectError(shell(`cat alice.key doc | ${TROPSIG} ${args}`), 'only once');
  }
});

test("no error repeats a key's text", () => {
  const { run, read, shell } = workspace();
  const armour = read('alice.key');
  const json = Buffer.from(alice.encode({ format: 'json' })).toString();
  const seal = JSON.parse(json).seal;
  const body = armour.split('\n').slice(1, -2);
  for (const key of [armour, json, btoa(armour), body.join(''), armour.replaceAll('\n', '\\n')]) {
    for (const args of [
      ['sign', 'doc', '--key', key],
      ['sign', 'doc', `--key=${key}`],
      ['inspect', key],
      [key],
      ['keygen', '--degree', key],
    ]) {
      const { status, stdout, stderr } = run([...args, '--json']);
      expect([status, stderr]).toEqual([2, expect.stringContaining('pipe it to --key -')]);
      for (const piece of [seal, ...body, key.slice(100, 120)]) expect(stdout + stderr).not.toContain(piece);
    }
  }
  expectError(shell(`${TROPSIG} sign doc --key $(cat alice.key)`), 'pipe it to --key -');
});

test.each([
  'keygen -o k --passphrase-file hunter2',
  'keygen -o k --seed-file hunter2',
  'keygen --degree hunter2',
  'sign doc -phunter2',
])('%s does not repeat the value', (args) => {
  const { status, stdout, stderr } = workspace().run(`${args} --json`);
  expect([status, stdout + stderr]).toEqual([2, expect.not.stringContaining('hunter2')]);
});

onLinux('a name or comment that is not UTF-8 is refused, and no other file is touched', () => {
  const { shell, write, list } = workspace();
  write('caf\ufffd', 'another file');
  const before = list();
  for (const args of ["$'caf\\xe9'", "doc -o $'out\\xe9'", "doc -c $'caf\\xe9'"]) {
    expectError(shell(`${TROPSIG} sign -k alice.key ${args}`), 'not UTF-8');
  }
  expect(list()).toEqual(before);
});

test('the program that runs is the one on disk, even after an edit of the same length', () => {
  const { shell, path } = workspace();
  mkdirSync(path('copy'));
  cpSync(join(import.meta.dirname, '../dist'), path('copy'), { recursive: true });
  const verify = () => shell(`'${process.execPath}' copy/tropsig.cjs verify doc -k alice.pub`).stdout;
  expect(verify()).toContain(': valid (');
  for (const name of readdirSync(path('copy'))) {
    const file = path(`copy/${name}`);
    writeFileSync(file, readFileSync(file, 'latin1').replaceAll(': valid (', ': VALID ('), 'latin1');
  }
  expect(verify()).toContain(': VALID (');
});
