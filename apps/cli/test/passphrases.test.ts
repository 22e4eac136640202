import { SigningKey } from '@tropsig/signer';
import { expect, test } from 'vitest';
import { alice, expectError, onLinux, TROPSIG, workspace } from './workspace.js';

const opens = (text, passphrase) =>
  SigningKey.decode(text, { passphrase }).verifyingKey.fingerprint === alice.verifyingKey.fingerprint;
const PASSWD = `${TROPSIG} passwd --key alice.key`;
const advised = { status: 0, stderr: expect.stringContaining('run tropsig passwd') };

test('a variable follows the rule for files', () => {
  const { run, read } = workspace();
  run('passwd --key alice.key', { TROPSIG_NEW_PASSPHRASE: '\ufeffpw\r\n' });
  expect(opens(read('alice.key'), 'pw')).toBe(true);
  expect(run('sign doc -k alice.key', { TROPSIG_PASSPHRASE: 'pw\n' })).toMatchObject({ status: 0, stderr: '' });
  expectError(run('keygen -o k', { TROPSIG_PASSPHRASE: '\n' }), 'empty');
});

onLinux('a damaged new passphrase is refused, and a key that was locked with one still opens', () => {
  const { shell, write, list } = workspace();
  const cp1251 = "TROPSIG_PASSPHRASE=$'\\xef\\xe0\\xf0\\xee\\xeb\\xfc'";
  expectError(shell(`${cp1251} ${TROPSIG} keygen -o k`), 'not UTF-8');
  expect(list()).not.toContain('k.key');
  write('old.key', alice.encode({ passphrase: '\ufffd'.repeat(6) }));
  expect(shell(`${cp1251} ${TROPSIG} sign doc -k old.key`)).toMatchObject(advised);
});

test('a key that was locked with a final newline opens from every source', () => {
  const { run, write } = workspace();
  write('old.key', alice.encode({ passphrase: 'pw\n' }));
  write('pass', 'pw\n');
  expect(run('sign doc -k old.key', { TROPSIG_PASSPHRASE: 'pw\n' })).toMatchObject(advised);
  expect(run('sign doc -k old.key --passphrase-file pass')).toMatchObject(advised);
});

onLinux('Backspace edits under TERM=dumb, and a key that was locked with it still opens', async () => {
  const { terminal, read, write } = workspace();
  expect((await terminal(`TERM=dumb ${PASSWD}`, ['pé\x7fw\r', 'junk\x15pw\r'])).status).toBe(0);
  expect(opens(read('alice.key'), 'pw')).toBe(true);
  write('old.key', alice.encode({ passphrase: 'px\x7fw' }));
  expect(await terminal(`TERM=dumb ${TROPSIG} sign doc -k old.key`, ['px\x7fw\r'])).toMatchObject({
    status: 0,
    screen: expect.stringContaining('run tropsig passwd'),
  });
});

onLinux('the prompt shows when stderr is redirected', async () => {
  const { terminal, read } = workspace();
  const { status, screen } = await terminal(`${PASSWD} 2>log`, ['s3cret\r', 's3cret\r']);
  expect([status, read('log'), screen]).toEqual([0, '', expect.stringContaining('New passphrase')]);
  expect(screen).not.toContain('s3cret');
});

onLinux('Ctrl-C ends the process by its signal, and leaves echo on', async () => {
  const { terminal, read } = workspace();
  const before = read('alice.key');
  const { screen } = await terminal(`bash -c "trap : INT; ${PASSWD}; echo status=\\$?; stty -a"`, ['half\x03']);
  expect(screen).toMatch(/status=130.* echo /s);
  expect(read('alice.key')).toBe(before);
});

onLinux('after Ctrl-Z and fg, the prompt goes on, hidden', async () => {
  const { terminal, read } = workspace();
  const typed = [`${PASSWD}\r`, '\x1a', 'fg\r', 's3cret\r', 's3cret\r', 'exit\r'];
  const { status, screen } = await terminal("PS1='$ ' TERM=dumb bash --norc -i", typed);
  expect([status, screen]).toEqual([0, expect.stringMatching(/Stopped.*passphrase set/s)]);
  expect(screen).not.toContain('s3cret');
  expect(opens(read('alice.key'), 's3cret')).toBe(true);
});
