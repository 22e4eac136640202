// The seal is ML-DSA-65 (FIPS 204), with an empty context. It is all that makes a signature trustworthy.

import { ml_dsa65 } from '@noble/post-quantum/ml-dsa.js';
import { Sampler, type Seed } from '@tropsig/scheme-core';

export interface SealKeys {
  readonly publicKey: Uint8Array;
  readonly secretKey: Uint8Array;
}

/** 32 bytes that share nothing with the tropical key, which anyone can recover. */
export function newSealSeed(seed: Seed | undefined): Uint8Array {
  return seed === undefined ? crypto.getRandomValues(new Uint8Array(32)) : Sampler.seeded(seed, 'seal').bytes(32);
}

export function expandSealSeed(seed: Uint8Array): SealKeys {
  return ml_dsa65.keygen(seed);
}

export function makeSeal(covered: Uint8Array, { secretKey }: SealKeys, deterministic: boolean): Uint8Array {
  return ml_dsa65.sign(covered, secretKey, deterministic ? { extraEntropy: false } : {});
}

/** The library throws on a seal or key of the wrong length, which the codec has refused by now. */
export function sealHolds(seal: Uint8Array, covered: Uint8Array, publicKey: Uint8Array): boolean {
  return ml_dsa65.verify(seal, covered, publicKey);
}
