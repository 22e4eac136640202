// The command as a container or a CI job runs it: no home, tight limits, and few permissions.
import { spawnSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectError, onLinux, TROPSIG, workspace } from './workspace.js';

const isRoot = process.getuid?.() === 0;
const AS_STRANGER = isRoot ? 'setpriv --reuid 54321 --regid 54321 --clear-groups ' : '';
const unprivileged = test.runIf(
  process.platform === 'linux' && spawnSync('sh', ['-c', `${AS_STRANGER}prlimit true`]).status === 0,
);

/** A workspace that an unprivileged user owns, with a copy of the program and of Node that this user can reach. */
function container() {
  const space = workspace();
  cpSync(join(import.meta.dirname, '../dist'), space.path('bin'), {
    recursive: true,
    filter: (path) => !path.endsWith('.map'),
  });
  mkdirSync(space.path('top/here/r'), { recursive: true });
  space.write('top/here/r/a', 'a');
  // Through env, since setpriv itself still has root's capabilities when it starts a program.
  const isReachable = spawnSync('sh', ['-c', `${AS_STRANGER}env '${process.execPath}' -v`]).status === 0;
  if (!isReachable) cpSync(process.execPath, space.path('bin/node'));
  if (isRoot) space.shell('chown -R 54321:54321 .');
  const tropsig = `'${isReachable ? process.execPath : space.path('bin/node')}' '${space.path('bin/tropsig.cjs')}'`;
  const as = (script, before = '') => {
    space.write('script', `set -e; KEYS='${space.path('.')}'\n${script.replaceAll('tropsig', tropsig)}`);
    chmodSync(space.path('script'), 0o644);
    return space.shell(`${AS_STRANGER}${before} bash script`);
  };
  return { ...space, as };
}

unprivileged('without a home or a passwd entry, all works that needs no default key', () => {
  const { as } = container();
  const script =
    'tropsig --version; tropsig --help; tropsig keygen -o k; tropsig sign doc -k k.key; tropsig verify doc -k k.pub';
  expect(as(script, 'env -u HOME')).toMatchObject({ status: 0, stderr: '' });
  if (isRoot) expectError(as('tropsig verify doc', 'env -u HOME'), 'there is no default folder');
});

test.each(['', '.', 'home'])('HOME=%j gives no default folder', (HOME) => {
  const { run, list } = workspace();
  const before = list();
  for (const args of ['keygen', 'verify doc']) expectError(run(args, { HOME }), 'there is no default folder');
  expect(list()).toEqual(before);
});

onLinux('a relative XDG_CONFIG_HOME is passed over with a warning, and /proc is never waited for', () => {
  const { run, list } = workspace();
  expect(run('keygen', { XDG_CONFIG_HOME: 'here' })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('not used'),
  });
  for (const TMPDIR of ['/proc/nope', '.']) expect(run('verify doc -k alice.pub', { TMPDIR }).status).toBe(0);
  expect(list().filter((name) => /here|cache/.test(name))).toEqual([]);
  expectError(run('keygen', { HOME: '/proc/nope' }), '/proc/nope');
});

unprivileged('under limits on memory and processes, the work is done on fewer threads', () => {
  const { as, write, path } = container();
  for (const name of ['top/a', 'top/b']) {
    write(name, '');
    chmodSync(path(name), 0o644);
    truncateSync(path(name), 25 * 2 ** 20);
  }
  // Without root the user has other processes, which count too.
  for (const limit of ['prlimit --as=1536000000', ...(isRoot ? ['prlimit --nproc=12'] : [])]) {
    const script = `${limit} tropsig sign top/a top/b -k alice.key -q; ${limit} tropsig sign top -k alice.key -q`;
    expect(as(`${script}; tropsig verify top -k alice.pub -q`)).toMatchObject({ status: 0, stderr: '' });
  }
});

unprivileged('an unreadable signature is reported as that, and an unsearchable parent is no obstacle', () => {
  const { as } = container();
  const script = `cd top/here; ln -s a r/link; trap 'chmod 755 "$KEYS/top"' EXIT; chmod 0 ..
    tropsig sign r -k "$KEYS/alice.key"; tropsig sign r/a --list L -k "$KEYS/alice.key"
    for what in r '--check r/SHA512SUMS' 'r/a --list L'; do tropsig verify $what -k "$KEYS/alice.pub"; done`;
  expect(as(script)).toMatchObject({ status: 0, stderr: '' });
  expectError(
    as('chmod 0 top/here/r/*.tsig; tropsig sign top/here/r -k alice.key'),
    'SHA512SUMS.tsig: permission denied',
  );
});

onLinux('a pipe that nobody named is never waited for', () => {
  const { shell } = workspace();
  shell('rm doc.tsig; mkfifo doc.tsig');
  for (const args of ['verify doc -k alice.pub', 'sign doc -k alice.key --force', 'audit -k study.pub --signed doc'])
    expectError(shell(`timeout 20 ${TROPSIG} ${args}`), 'doc.tsig: is a link, a folder, a pipe');
});
