import { rmSync } from 'node:fs';
import { decode } from '@tropsig/codec';
import { SigningKey } from '@tropsig/signer';
import { expect, test } from 'vitest';
import { alice, expectError, onLinux, TROPSIG, workspace } from './workspace.js';

const opens = (text, passphrase) => SigningKey.decode(text, { passphrase }).verifyingKey.fingerprint;

test('keygen never overwrites without --force, and never leaves half a pair', () => {
  const { run, read, path, list, mode } = workspace();
  const before = read('alice.pub');
  expectError(run('keygen --out alice'), 'alice.key: already exists; --force');
  rmSync(path('alice.key'));
  expectError(run('keygen --out alice'), 'alice.pub: already exists');
  expect([read('alice.pub'), list().includes('alice.key')]).toEqual([before, false]);
  expect(run('keygen --out alice --force').status).toBe(0);
  expect(run('pubkey --key alice.key').stdout).toBe(read('alice.pub'));
  expect([read('alice.pub') === before, mode('alice.key')]).toEqual([false, 0o600]);
});

test('a seed gives the key that the library gives, and the ends can stay uniform', () => {
  const { run, read } = workspace();
  expect(run('keygen --out - --seed-file -', { input: '\ufeffalice\r\n' })).toMatchObject({
    stdout: read('alice.key'),
    stderr: expect.stringContaining('short seed'),
  });
  run('keygen --out u --bare --uniform-ends --seed-file -', { input: 'alice' });
  expect(decode(read('u.key')).polynomials.x.coefficient(0)).not.toBe(0);
});

test.each([
  ['text with blank lines', Buffer.from(' sœur \n\n'), Buffer.from('sœur')],
  ['UTF-16', Buffer.from('\ufeffsœur\r\n', 'utf16le'), Buffer.from('sœur')],
  ['UTF-16 without a mark', Buffer.from('42\r\n', 'utf16le'), Buffer.from('42')],
  ['bytes that would decode as UTF-16', Buffer.from('4e00a1b2c3a4', 'hex')],
  ['bytes that would decode as UTF-8', Buffer.from('0102030a', 'hex')],
  ['zeros', Buffer.alloc(32)],
])('a seed file of %s', (_, input, seed = input) => {
  const { stdout } = workspace().run('keygen --out - --bare --seed-file -', { input });
  expect(SigningKey.decode(stdout).encode()).toEqual(SigningKey.generate({ seal: false, seed }).encode());
});

test('a passphrase comes from a file or the environment, leaving stdin for data', () => {
  const { run, read, write } = workspace();
  write('pass', Buffer.from('\ufeffpäss word \r\n \r\n', 'utf16le'));
  expect(run('keygen --out k --passphrase-file pass').status).toBe(0);
  expect(read('k.key')).toContain('ENCRYPTED SECRET KEY');
  expect(run('sign - --key k.key --out sig', { input: 'data', TROPSIG_PASSPHRASE: 'päss word ' }).status).toBe(0);
  expect(run('verify - --key k.pub --signature sig', { input: 'data' }).status).toBe(0);
  expect(run('pubkey --key k.key').stdout).toBe(read('k.pub'));
  expectError(run('sign doc --key k.key', { TROPSIG_PASSPHRASE: 'guess' }), 'k.key: wrong passphrase');
  expectError(run('sign doc --key k.key'), 'k.key: needs a passphrase');
  expectError(run('keygen --out e', { TROPSIG_PASSPHRASE: '' }), 'set, but empty');
  expect(run('keygen --passphrase=hunter2').stderr).not.toContain('hunter2');
});

test('passwd adds, changes and removes a passphrase', () => {
  const { run, read, mode } = workspace();
  const original = read('alice.key');
  run('passwd --key alice.key', { TROPSIG_NEW_PASSPHRASE: 'one' });
  run('passwd --key alice.key --new-passphrase-file -', { TROPSIG_PASSPHRASE: 'one', input: 'two\n' });
  expect([opens(read('alice.key'), 'two'), mode('alice.key')]).toEqual([alice.verifyingKey.fingerprint, 0o600]);
  expectError(run('passwd --key alice.key --remove', { TROPSIG_PASSPHRASE: 'one' }), 'wrong passphrase');
  run('passwd --key alice.key --remove', { TROPSIG_PASSPHRASE: 'two' });
  expect(read('alice.key')).toBe(original);
});

test('passwd keeps all else that the file holds, or refuses', () => {
  const { run, read, write } = workspace();
  const key = read('alice.key');
  const [before, after] = ['my $& notes, café\n', '-----BEGIN OPENSSH PRIVATE KEY-----\nAAAA\n'];
  write('alice.key', before + key.replace(/\n(?!$)/g, ' \r\n') + after);
  expect(run('passwd --key alice.key', { TROPSIG_NEW_PASSPHRASE: 'one' }).status).toBe(0);
  expect(opens(read('alice.key'), 'one')).toBe(alice.verifyingKey.fingerprint);
  run('passwd --key alice.key --remove', { TROPSIG_PASSPHRASE: 'one' });
  expect(read('alice.key')).toBe(before + key + after);

  write('alice.key', Buffer.from(`\ufeff${before}${key}`, 'utf16le'));
  const wide = read('alice.key');
  expectError(run('passwd --key alice.key --remove'), 'holds more than the key');
  expect(read('alice.key')).toBe(wide);

  for (const lineEnd of ['\\n', '', ' ', '\n  ']) {
    write('alice.key', `key = "${key.replaceAll('\n', lineEnd)}"`);
    expectError(run('passwd --key alice.key --remove'), 'holds more than the key');
  }
});

test('passwd does not lock a key with the file that it replaces', () => {
  const { run, read } = workspace();
  const key = read('alice.key');
  expectError(run('passwd --key alice.key --new-passphrase-file ./alice.key'), 'over the input');
  expect(read('alice.key')).toBe(key);
});

test('a passphrase or comment that has no effect is warned of', () => {
  const { run } = workspace();
  expect(run('keygen -q --out k', { TROPSIG_NEW_PASSPHRASE: 'x' }).stderr).toContain('is only for passwd');
  expect(run(['sign', 'doc', '--key', 'alice.key', '--comment', '']).stderr).toContain('the comment is empty');
});

test('a kill or a failed write during passwd cannot lose the key', () => {
  const { run, read, write, path, shell } = workspace();
  const original = read('alice.key');
  write('kill.cjs', "require('fs').fsyncSync = () => process.kill(process.pid, 'SIGKILL');");
  expect(
    run('passwd --key alice.key', { TROPSIG_NEW_PASSPHRASE: 'x', NODE_OPTIONS: `--require ${path('kill.cjs')}` })
      .signal,
  ).toBe('SIGKILL');
  expectError(
    shell(`ulimit -f 1; TROPSIG_NEW_PASSPHRASE=x ${TROPSIG} passwd --key alice.key`),
    'alice.key: file too large',
  );
  expect(read('alice.key')).toBe(original);
});

onLinux('on a terminal, prompts are hidden, and a plain keygen has none', async () => {
  const { terminal, read } = workspace();
  expect((await terminal(`${TROPSIG} keygen --out plain`)).status).toBe(0);
  const made = await terminal(`${TROPSIG} keygen --out k --ask-passphrase`, ['s3cret\r', 's3cret\r']);
  const signed = await terminal(`${TROPSIG} sign - --key k.key --out sig < doc`, ['s3cret\r']);
  expect([made.status, signed.status]).toEqual([0, 0]);
  expect(made.screen + signed.screen).not.toContain('s3cret');
  expect(made.screen).toContain(opens(read('k.key'), 's3cret'));

  const before = read('alice.key');
  expect((await terminal(`${TROPSIG} passwd --key alice.key`, ['a\r', 'b\r'])).screen).toContain(
    'the passphrases differ',
  );
  expect((await terminal(`${TROPSIG} passwd --key alice.key`, ['\x04'])).screen).toContain('cancelled');
  expect(read('alice.key')).toBe(before);
  expect((await terminal(`${TROPSIG} convert alice.pub --to binary`)).screen).toContain('refusing to write binary');
});

test('inspect describes every kind of file, and shows a secret only when asked', () => {
  const { run } = workspace();
  const { fingerprint } = alice.verifyingKey;
  const seed = Buffer.from(decode(alice.encode()).seal).toString('hex');
  expect(JSON.parse(run('inspect alice.key alice.pub doc.tsig --json').stdout)).toMatchObject(
    ['secret-key', 'public-key', 'signature'].map((type) => ({ type, scheme: 'v2', params: { d: 150 }, fingerprint })),
  );
  for (const json of ['', ' --json']) {
    expect(run(`inspect alice.key${json}`).stdout).not.toMatch(new RegExp(`${seed}|\\d+,\\d+,\\d+`));
    expect(run(`inspect alice.key --show-secret${json}`).stdout).toContain(seed);
  }
});

test('convert goes round all three forms', () => {
  const { run, read, mode } = workspace();
  for (const name of ['alice.key', 'doc.tsig']) {
    run(`convert ${name} --to json --out ${name}.json`);
    run(`convert ${name}.json --to binary --out ${name}.bin`);
    expect(run(`convert ${name}.bin --to armour`).stdout).toBe(read(name));
  }
  expect(mode('alice.key.json')).toBe(0o600);
  expectError(run('convert alice.pub --to json --out doc'), 'doc: already exists');
});

test('a key written by hand signs, and an edited signature gets the verdict of a step', () => {
  const { run, read, write } = workspace();
  const head = { tropsig: 1, scheme: 'v1', params: { d: 4, r: 15, hash: 'sha3-512' } };
  write(
    'hand.key',
    JSON.stringify({ ...head, type: 'secret-key', polynomials: { x: [0, 9, 3, 0], y: [0, 5, 12, 7, 1, 0] } }),
  );
  write('hand.pub', JSON.stringify({ ...head, type: 'public-key', polynomials: { m: [0, 5, 3, 0, 1, 0, 4, 1, 0] } }));
  run('sign doc --key hand.key --format json');
  const { polynomials } = JSON.parse(read('doc.tsig'));
  const verify = (a) =>
    run('verify doc --key hand.pub --signature -', {
      input: JSON.stringify({ ...head, type: 'signature', polynomials: { ...polynomials, a } }),
    });
  expect(verify(polynomials.a).status).toBe(0);
  expect(verify(polynomials.a.with(1, -1))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('V4 requires'),
  });
});
