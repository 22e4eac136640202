import { test } from 'vitest';
import { formsOnDisk, onDisk } from '../../../packages/checksums/test/adversary/disk.mjs';
import { expectAdversaryToFail } from '../../../packages/checksums/test/adversary/index.mjs';
import { KEYS, publicKeyOf } from '../../../packages/checksums/test/adversary/world.mjs';
import { workspace } from './workspace.js';

test.skipIf(process.platform === 'win32')('the adversary gets no yes from the command', { timeout: 0 }, () => {
  const { run, write, path } = workspace();
  for (const signer of Object.keys(KEYS)) write(`${signer}.pub`, publicKeyOf(signer));
  const verify = (cwd, { keys, requireSeal, fingerprint, comment }, ...args) => {
    const demands = [
      ...keys.flatMap((signer) => ['--key', path(`${signer}.pub`)]),
      ...(requireSeal ? ['--require-seal'] : []),
      ...(fingerprint ? ['--fingerprint', KEYS[fingerprint].verifyingKey.fingerprint] : []),
      ...(comment ? ['--comment', comment] : []),
    ];
    const { status, stderr } = run(['verify', ...args, ...demands], { cwd });
    if (status === null || stderr.includes('unexpected error')) throw new Error(stderr);
    return status === 0;
  };
  const flags = ({ allowExtra, ignoreMissing, exclude = [] } = {}) => [
    ...(allowExtra ? ['--allow-extra'] : []),
    ...(ignoreMissing ? ['--ignore-missing'] : []),
    ...exclude.flatMap((pattern) => ['--exclude', pattern]),
  ];
  const forms = formsOnDisk({
    folder: (cwd, user, options) => verify(cwd, user, '.', ...flags(options)),
    list: (cwd, user, list) => verify(cwd, user, '--check', list),
    listed: (cwd, user, list, operands, options) => verify(cwd, user, ...operands, '--list', list, ...flags(options)),
    file: (cwd, user, name) => verify(cwd, user, name),
  });
  forms['a wildcard'] = {
    honest: ['each'],
    run: (download, user) =>
      onDisk(download, ({ folder, wildcard, named }) => ({
        isYes: verify(folder, user, ...wildcard.map((name) => `./${name}`)),
        handed: named(wildcard),
        // A folder among the operands is checked against the list in it.
        mayUseLists: true,
      })),
  };
  return expectAdversaryToFail(forms, 18);
});
