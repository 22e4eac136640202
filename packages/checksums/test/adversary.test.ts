import { join } from 'node:path';
import { TrustPolicy } from '@tropsig/signer';
import { verifyFile } from '@tropsig/signer/node';
import { test } from 'vitest';
import { verifyBlobs } from '../src/index.js';
import { verifyFolder, verifyList, verifyListed } from '../src/node/index.js';
import { formsOnDisk } from './adversary/disk.mjs';
import { expectAdversaryToFail, isYes } from './adversary/index.mjs';
import { KEYS } from './adversary/world.mjs';

const policyOf = ({ keys, fingerprint, ...demands }) =>
  new TrustPolicy({
    ...demands,
    keys: keys.map((signer) => KEYS[signer].verifyingKey),
    fingerprint: KEYS[fingerprint]?.verifyingKey.fingerprint,
  });

const blobs = (whole) => ({
  honest: ['list', 'list from Windows', 'list of each', 'list of a list'],
  async run(download, user) {
    const [list, signature] = ['SHA512SUMS', 'SHA512SUMS.tsig'].map((name) => Buffer.from(download.get(name) ?? ''));
    const handed = [...download]
      .filter(([name, contents]) => typeof contents !== 'string' && !name.startsWith('SHA512SUMS'))
      .map(([name, contents]) => ({ name, contents, isLoose: !whole }));
    const files = handed.map(({ name, contents }) => new File([contents], name));
    const verdict = verifyBlobs(list, signature, files, policyOf(user), { whole });
    return { isYes: await isYes(verdict), handed, list, isWhole: whole && 'files' };
  },
});

const forms = {
  ...formsOnDisk({
    folder: (folder, user, options) => isYes(verifyFolder(folder, policyOf(user), options)),
    list: (folder, user, list) => isYes(verifyList(join(folder, list), policyOf(user))),
    listed(folder, user, list, names, options) {
      const paths = names.map((name) => `${folder}/${name}`);
      return isYes(verifyListed(join(folder, list), paths, policyOf(user), options));
    },
    file: (folder, user, name) => isYes(verifyFile(join(folder, name), policyOf(user))),
  }),
  Blobs: blobs(false),
  'a whole folder of Blobs': blobs(true),
};

test.skipIf(process.platform === 'win32')('the adversary gets no yes from the library', { timeout: 0 }, () =>
  expectAdversaryToFail(forms, 420),
);
