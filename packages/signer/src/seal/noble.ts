import { ml_dsa65 } from '@noble/post-quantum/ml-dsa.js';
import type { Backend } from './backend.js';

export const noble: Backend = {
  name: 'noble',
  keysFrom(seed) {
    const { publicKey, secretKey } = ml_dsa65.keygen(seed);
    return { publicKey, sign: (covered) => ml_dsa65.sign(covered, secretKey) };
  },
  verify: (seal, covered, publicKey) => ml_dsa65.verify(seal, covered, publicKey),
};

/** Always on noble, since `node:crypto` offers no deterministic signatures. */
export function deterministicSigner(seed: Uint8Array): (covered: Uint8Array) => Uint8Array {
  let secretKey: Uint8Array | undefined;
  return (covered) => {
    secretKey ??= ml_dsa65.keygen(seed).secretKey;
    return ml_dsa65.sign(covered, secretKey, { extraEntropy: false });
  };
}
