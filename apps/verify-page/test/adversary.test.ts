import { test } from 'vitest';
import { expectAdversaryToFail } from '../../../packages/checksums/test/adversary/index.mjs';
import { KEYS, publicKeyOf } from '../../../packages/checksums/test/adversary/world.mjs';
import { check } from '../src/check/check.js';

const SHAPES = ['each', 'list', 'list from Windows', 'list and each', 'list of each', 'two lists', 'list of a list'];

/** The page always demands a seal, and never a comment. Its user gives files, a text, a fingerprint, or nothing. */
function userFor({ keys, fingerprint }, { pick }) {
  const how = pick(['files', 'files', 'text', 'fingerprint', 'nothing']);
  const trusted = { files: keys, text: keys, fingerprint: [fingerprint ?? keys[0]], nothing: [] }[how];
  const pin = { fingerprint: trusted[0], nothing: undefined };
  return { how, keys: trusted, requireSeal: true, fingerprint: how in pin ? pin[how] : fingerprint };
}

function trustOf({ how, keys, fingerprint }) {
  const given = how === 'fingerprint' ? [] : keys;
  const pasted = how === 'text' ? given.slice(0, 1) : [];
  return {
    keys: given.slice(pasted.length).map((signer) => ({ name: 'alice.pub', file: new Blob([publicKeyOf(signer)]) })),
    keyText: pasted.map(publicKeyOf).join(''),
    fingerprint: KEYS[fingerprint]?.verifyingKey.fingerprint ?? '',
  };
}

/** A browser sees no links, and gives loose files without their paths. */
const form = (folder) => ({
  honest: SHAPES,
  userFor,
  async run(download, user) {
    const handed = [...download]
      .filter(([name, contents]) => typeof contents !== 'string' && (folder || !name.endsWith('/tool')))
      .map(([name, contents]) => ({ name: folder ? name : name.split('/').at(-1), contents }));
    // A fingerprint names a key, which the user fetches with the rest.
    if (user.how === 'fingerprint') handed.push({ name: 'publisher.pub', contents: publicKeyOf(user.keys[0]) });
    const chosen = handed.map(({ name, contents }) => ({ name, folder, file: new Blob([contents]) }));
    const { verdict } = await check(trustOf(user), chosen);
    return { isYes: verdict === 'valid', handed, mayUseLists: true, isWhole: folder !== undefined };
  },
});

test('the adversary gets no yes from the page', { timeout: 0 }, () =>
  expectAdversaryToFail({ files: form(undefined), folder: form('download') }, 200),
);
