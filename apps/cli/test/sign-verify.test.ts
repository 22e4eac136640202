import { linkSync, mkdirSync, readdirSync, rmSync, symlinkSync, truncateSync } from 'node:fs';
import { SigningKey } from '@tropsig/signer';
import { expect, test } from 'vitest';
import { alice, expectError, FAST_CLOCK, onLinux, TROPSIG, workspace } from './workspace.js';

test('with no options, the default key signs and verifies', () => {
  const { run, mode, write } = workspace();
  write('empty', '');
  expectError(run('sign doc'), 'there is no default key');
  expect(run('keygen')).toMatchObject({ status: 0, stderr: '' });
  expect(run('sign doc empty --quiet')).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(run('verify doc empty').stdout).toMatch(/^doc: valid \(v2, sealed.*\nempty: valid/);
  expect(mode(JSON.parse(run('keygen --force --json').stdout).secretKeyFile.replace(/.*tropsig-\w+\//, ''))).toBe(
    0o600,
  );
});

test.each(['v1', 'v1-patched', 'v2', 'v2-short'])('a bare %s key works, and warns once each time', (scheme) => {
  const { run } = workspace();
  for (const args of [
    `keygen --out k --bare --scheme ${scheme} --degree 40 --range 255 --hash sha512`,
    'sign doc alice.pub --key k.key',
    'verify doc alice.pub --key k.pub -q',
  ]) {
    expect(run(args)).toMatchObject({ status: 0, stderr: expect.stringMatching(/^[^\n]*can be forged[^\n]*\n$/) });
  }
  expect(run('sign doc --key k.key --comment hello')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('bare key cannot sign a comment'),
  });
});

test('an invalid signature is exit 1, and says whether the file or the key differs', () => {
  const { run, write } = workspace();
  write('other.pub', SigningKey.generate({ seed: 'other' }).verifyingKey.encode());
  write('crlf', 'line one\r\nline two\r\n');
  for (const [args, text] of [
    ['crlf --key alice.pub --signature doc.tsig', 'the file differs from the one signed'],
    ['doc --key other.pub', 'the key differs'],
    ['doc --key study.pub', 'the key differs'],
  ]) {
    expect(run(`verify ${args} --quiet`)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining(text),
    });
  }
});

test('every file is reported, whatever becomes of the others', () => {
  const { run, write, list } = workspace();
  write('second', '2');
  expect(run('sign missing second --key alice.key').status).toBe(2);
  expect(list()).toContain('second.tsig');
  write('second', 'changed');
  const { status, stdout } = run('verify missing second doc --key alice.pub --json');
  expect(status).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject([
    { file: 'missing', error: { code: 'ERR_NOT_FOUND' } },
    { file: 'second', valid: false, cause: 'message' },
    { file: 'doc', valid: true, sealed: true },
  ]);
  expect(run('verify second doc --key alice.pub').status).toBe(1);
});

test('stdin and stdout carry bytes untouched', () => {
  const { run, write } = workspace();
  const input = Buffer.from([0xef, 0xbb, 0xbf, 13, 10, 0, 0xff]);
  const signature = run('sign - --key alice.key', { input }).stdout;
  expect(alice.verifyingKey.verify(signature, input).valid).toBe(true);
  write('piped.tsig', signature);
  write('piped', input);
  expect(run('verify - --key alice.pub --signature piped.tsig', { input }).status).toBe(0);
  expect(run('verify piped --key alice.pub --signature -', { input: signature }).status).toBe(0);
  expectError(run('verify - --key - --signature piped.tsig'), 'only once');
});

/** From sha512sum, for 2^31 + 1 zero bytes. */
const HUGE_DIGEST =
  'c3d3918bc3cf020c2cec1288e7a779635b3ac7767e767ec10e8f45145d47dc96d7552fa6ca505597271cfff9999ed7bda11837ac367d1f293d71956569ca86af';

onLinux('a file past 2 GiB streams, with a progress bar only on a terminal', async () => {
  const { run, read, write, path, terminal } = workspace();
  const fast = SigningKey.generate({ seed: 'fast', hash: 'sha512' });
  write('fast.key', fast.encode());
  write('huge', '');
  truncateSync(path('huge'), 2 ** 31 + 1);
  const { status, screen } = await terminal(`${TROPSIG} sign huge --key fast.key`);
  expect([status, screen]).toEqual([
    0,
    expect.stringMatching(/\[#+-*\] \d+%, \d+ MiB\/s, \d+:\d\d left huge.*huge: signed/s),
  ]);
  expect(
    fast.verifyingKey.verify(read('huge.tsig'), { hash: 'sha512', digest: Buffer.from(HUGE_DIGEST, 'hex') }).valid,
  ).toBe(true);
  truncateSync(path('huge'), 2 ** 22);
  write('clock.cjs', FAST_CLOCK);
  expect(run('sign huge --key fast.key', { NODE_OPTIONS: `--require ${path('clock.cjs')}` })).toMatchObject({
    status: 0,
    stderr: '',
  });
});

test('--explain shows every step and the seal', () => {
  const { run, write } = workspace();
  const steps = () =>
    run('verify doc --key alice.pub --explain')
      .stdout.match(/\S+ +(passed|FAILED)/g)
      .map((line) => line.replace(/ +/, ' '));
  expect(steps()).toEqual(['key', "V'1", "V'2", "V'3", "V'4", "V'5", "V'6", 'seal'].map((step) => `${step} passed`));
  write('doc', 'changed');
  expect(steps()).toEqual(expect.arrayContaining(['key passed', "V'1 FAILED", "V'2 passed", 'seal FAILED']));
});

test('controls in comments and file names never reach the terminal', () => {
  const { run, write } = workspace();
  const hostile = '\x1b[2J\r\n\u009b\u202e';
  write(hostile, 'x');
  const outputs = [
    ['sign', hostile, '--key', 'alice.key', '--comment', hostile],
    ['verify', hostile, '--key', 'alice.pub'],
    ['verify', hostile, '--key', 'alice.pub', '--json'],
    ['inspect', `${hostile}.tsig`, `${hostile}.missing`],
    ['convert', `${hostile}.tsig`, '--to', 'json'],
    ['sign', `--${hostile}`, 'doc'],
    [hostile],
  ].map((args) => run(args));
  for (const { stdout, stderr } of outputs) {
    expect(stdout + stderr).toContain('\\u001b[2J');
    expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
  }
  expect(outputs[1].stdout.split('\n')).toHaveLength(3);
  expect(JSON.parse(outputs[2].stdout)).toMatchObject([{ file: hostile, comment: hostile }]);
});

test('keys and signatures saved by other systems read the same', () => {
  const { run, read, write } = workspace();
  write('utf16.key', Buffer.from(`\ufeff${read('alice.key').replaceAll('\n', '\r\n')}`, 'utf16le'));
  write('mail.pub', `Here is my key:\r\n\r\n${read('alice.pub').replaceAll('\n', '\r\n    ')}Bye`);
  expect(run('sign doc --key utf16.key').status).toBe(0);
  write('doc.tsig', Buffer.from(`\ufeff${read('doc.tsig')}`, 'utf16le').swap16());
  expect(run('verify doc --key mail.pub').status).toBe(0);
});

test('an output that is an input is refused, even through a link, and so is one that holds another key', () => {
  const { run, read, path, shell } = workspace();
  const before = ['alice.key', 'doc', 'study.key'].map(read);
  symlinkSync('alice.key', path('soft'));
  linkSync(path('doc'), path('hard'));
  for (const out of ['alice.key', 'soft', 'hard', './doc'])
    expectError(run(`sign doc --key alice.key --force --out ${out}`), 'refusing to write over');
  expectError(shell(`${TROPSIG} sign - --key alice.key --out doc < doc`), 'refusing to write over');
  expectError(run('convert soft --to json --force --out alice.key'), 'refusing to write over');
  expectError(run('pubkey --key alice.key --force --out soft'), 'refusing to write over');
  expectError(run('sign doc --key alice.key --out study.key'), 'study.key: already exists');
  expect(['alice.key', 'doc', 'study.key'].map(read)).toEqual(before);
});

test.each([
  ['truncated', (text) => text.slice(0, 500), 'bad: truncated'],
  ['with an extra character', (text) => text.replace('\n-----END', 'A$&'), 'bad: the armour is damaged'],
  ['empty', () => '', 'bad: not a tropsig key or signature: it is empty'],
  ['oversized', () => Buffer.alloc(4 * 2 ** 20 + 1), 'bad: too large'],
  ['of a newer format', () => Buffer.from('a10002', 'hex'), 'bad: format version 2 is newer'],
])('a key or signature that is %s gets one line', (_, damage, text) => {
  const { run, read, write } = workspace();
  for (const [name, args] of [
    ['doc.tsig', 'verify doc --key alice.pub --signature bad'],
    ['alice.pub', 'verify doc --key bad'],
    ['alice.key', 'sign doc --key bad'],
  ]) {
    write('bad', damage(read(name)));
    expectError(run(args), text);
  }
});

test.each([
  ['verify doc --key alice.key', 'alice.key: this is a secret key, not a public key'],
  ['sign doc --key alice.pub', 'alice.pub: this is a public key, not a secret key'],
  ['verify doc --key alice.pub --signature alice.pub', 'alice.pub: this is a public key, not a signature'],
  ['sign folder --key alice.key', 'folder: holds no file'],
  ['verify folder --key alice.pub', 'folder/SHA512SUMS: no such file'],
  ['verify doc --key alice.pub --allow-extra', '--allow-extra is for a folder'],
  ['sign doc --key alice.key --exclude x', '--exclude is for a folder'],
  ['sign folder --key alice.key --out x', 'give --list'],
  ['sign . folder --key alice.key', 'must be signed first'],
  ['sign doc --key alice.key --out folder', 'folder: is a folder'],
  ['sign doc --key alice.key --out nowhere/sig', 'nowhere/sig: no such file'],
  ['verify alice.pub --key alice.pub', 'alice.pub.tsig: no such file'],
  ['sign doc doc.tsig --key alice.key --out both', 'takes one file'],
  ['sign doc --keys alice.key', "unknown option '--keys' (Did you mean --key?)"],
  ['keygen --out k --degree 3', 'the degree d must be'],
  ['keygen --out folder/', '--out takes a name'],
])('%s gets one line, and writes nothing', (args, text) => {
  const { run, path, list } = workspace();
  mkdirSync(path('folder'));
  const before = list();
  expectError(run(args), text);
  expect(list()).toEqual(before);
});

onLinux('a full disk and a closed pipe get one line, and the old signature stays', () => {
  const { shell, read, list } = workspace();
  const before = [read('doc.tsig'), list()];
  expectError(shell(`${TROPSIG} sign - --key alice.key < doc > /dev/full`), 'stdout: no space left');
  expectError(shell(`ulimit -f 1; ${TROPSIG} sign doc --key alice.key`), 'doc.tsig: file too large');
  expectError(
    shell(`exec > >(true); wait $!; ${TROPSIG} verify doc doc --key alice.pub`),
    'stdout: the pipe was closed',
  );
  expect([read('doc.tsig'), list()]).toEqual(before);
});

test('every command has help with examples', () => {
  const { run } = workspace();
  const commands = [...run('--help').stdout.matchAll(/^ {2}(\w+) \[options\]/gm)].map((match) => match[1]);
  expect(commands).toHaveLength(10);
  for (const command of commands)
    expect(run(`${command} --help`)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(`Examples:\n  tropsig ${command}`),
    });
});

test('a wildcard that takes in the signatures signs and verifies, again and again', () => {
  const { shell, write, path } = workspace();
  mkdirSync(path('e'));
  for (const contents of ['first', 'second']) {
    write('e/x', contents);
    expect(shell(`${TROPSIG} sign e/* -k alice.key && ${TROPSIG} verify e/* -k alice.pub -q`)).toMatchObject({
      status: 0,
      stderr: '',
    });
  }
  expect(readdirSync(path('e'))).toEqual(['x', 'x.tsig']);
  rmSync(path('e/x'));
  expect(shell(`${TROPSIG} verify e/* -k alice.pub`).status).toBe(2);
});

onLinux('/dev/stdout appends to a log', () => {
  const { shell, write, read } = workspace();
  write('log', 'earlier\n');
  expect(shell(`${TROPSIG} sign doc -k alice.key -o /dev/stdout >> log`).status).toBe(0);
  expect(read('log')).toMatch(/^earlier\n-----BEGIN.*SIGNATURE-----\n$/s);
});
