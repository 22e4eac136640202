import { TropsigError } from '@tropsig/scheme-core';
import type { Attack } from '../attack.js';
import { recoverSecretKey } from '../factoring/recover.js';
import { NO_EARLIER_ACCOUNT } from './parts.js';

/** Factor M, then sign as the owner would. No check on signatures can tell these from honest ones. */
export const keyRecovery: Attack = {
  id: 'key-recovery',
  credit: NO_EARLIER_ACCOUNT,
  needs: 'public-key',
  goal: 'new-message',

  *candidates({ scheme, publicKey, message, sampler }) {
    const secretKey = recoverSecretKey(publicKey);
    try {
      while (secretKey) yield scheme.sign(message, secretKey, { sampler });
    } catch (error) {
      if (!(error instanceof TropsigError && error.code === 'ERR_SIGNING_FAILED')) throw error;
    }
  },
};
