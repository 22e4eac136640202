import type { PublicKey } from '@tropsig/scheme-core';
import type { AnyScheme, Attack } from '../attack.js';
import { searchSecretKey } from '../recover.js';
import { hasPolynomialKey } from '../roles.js';
import { NO_EARLIER_ACCOUNT, signingWith } from './parts.js';

/** No check on signatures can tell these from honest ones. */
export const keyRecovery: Attack<AnyScheme, PublicKey, unknown> = {
  id: 'key-recovery',
  credit: NO_EARLIER_ACCOUNT,
  summary: 'It factors the public M into an X and a Y, and signs as the owner would.',
  needs: 'public-key',
  goal: 'new-message',
  whyNot: ({ publicKey }) =>
    hasPolynomialKey(publicKey) ? undefined : 'the public key has no params and Polynomial m to factor',

  candidates(target) {
    const recovery = searchSecretKey(target.publicKey, { budget: target.budget });
    return signingWith(recovery.status === 'found' ? recovery.secretKey : recovery.status, target);
  },
};
