// Attacks that need nothing but a scheme's keys, `sign` and `verify`.

import type { AnyAttack } from '../attack.js';
import { hasEntries, isSame, isSigningFailure, withOneChanged } from '../values.js';

const credit = 'follows from what a signature is for';

const replay: AnyAttack = {
  id: 'replay',
  credit,
  summary: 'It offers honest signatures of other messages, unchanged.',
  needs: 'signature',
  goal: 'new-message',
  whyNot: () => undefined,
  candidates: ({ signed }) => signed.map(({ signature }) => signature),
};

const unrelatedKey: AnyAttack = {
  id: 'unrelated-key',
  credit,
  summary: "It signs the message with fresh keys of its own, and offers those signatures as the owner's.",
  needs: 'public-key',
  goal: 'new-message',
  whyNot({ publicKey, ownKeyPair }) {
    const isFixed = [0, 1, 2].every(() => isSame(ownKeyPair?.().publicKey, publicKey));
    return isFixed
      ? 'generateKeyPair gives the same public key for every seed, or one that cannot be compared'
      : undefined;
  },

  *candidates({ scheme, message, sampler, ownKeyPair }) {
    while (ownKeyPair) {
      try {
        yield scheme.sign(message as Uint8Array, ownKeyPair().secretKey, { sampler });
      } catch (error) {
        if (!isSigningFailure(error)) throw error;
        yield undefined;
      }
    }
  },
};

const changedEntry: AnyAttack = {
  id: 'changed-entry',
  credit,
  summary: 'It adds or takes 1 at one entry of an honest signature, for a second signature of the same message.',
  needs: 'signature',
  goal: 'new-signature',
  whyNot({ scheme, signed }) {
    return signed.length > 0 && !hasEntries(signed[0].signature)
      ? `a signature of ${scheme.id ?? 'this scheme'} has no numbers that can be changed`
      : undefined;
  },

  *candidates({ signed: [{ signature }], sampler }) {
    for (;;) yield withOneChanged(signature, sampler);
  },
};

export const PROBES: readonly AnyAttack[] = [replay, unrelatedKey, changedEntry];
