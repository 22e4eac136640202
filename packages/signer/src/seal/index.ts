// The seal is ML-DSA-65 (FIPS 204), with an empty context. It is all that makes a signature trustworthy.

import { Sampler, type Seed } from '@tropsig/scheme-core';
import type { Backend, SealKeys } from './backend.js';
import { deterministicSigner, noble } from './noble.js';
import { platformBackend } from './platform.js';

export interface Sealer extends SealKeys {
  signDeterministically(covered: Uint8Array): Uint8Array;
}

let chosen: Backend | undefined;

function backend(): Backend {
  chosen ??= platformBackend() ?? noble;
  return chosen;
}

/** Which ML-DSA makes and checks seals here: the platform's own, or `@noble/post-quantum`. Seeded signing always uses noble. */
export function sealInUse(): 'node:crypto' | 'noble' {
  return backend().name;
}

/** 32 bytes that share nothing with the tropical key, which anyone can recover. */
export function newSealSeed(seed: Seed | undefined): Uint8Array {
  return seed === undefined ? crypto.getRandomValues(new Uint8Array(32)) : Sampler.seeded(seed, 'seal').bytes(32);
}

export function expandSealSeed(seed: Uint8Array): Sealer {
  return { ...backend().keysFrom(seed), signDeterministically: deterministicSigner(seed) };
}

export function sealHolds(seal: Uint8Array, covered: Uint8Array, publicKey: Uint8Array): boolean {
  return backend().verify(seal, covered, publicKey);
}
