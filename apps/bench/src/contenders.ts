import * as crypto from 'node:crypto';
import { falcon512 } from '@noble/post-quantum/falcon.js';
import { ml_dsa65 } from '@noble/post-quantum/ml-dsa.js';
import type { SchemeId } from '@tropsig/codec';
import { generateKeyPair } from '@tropsig/scheme-core';
import { type GenerateOptions, SigningKey } from '@tropsig/signer';
import { workload } from './fixtures.js';
import { mean, must, over, randomMessages } from './measure.js';

export interface Contender {
  readonly tasks: Readonly<Record<'keygen' | 'sign' | 'verify', () => unknown>>;
  /** Mean sizes of a signature and a public key. */
  readonly bytes?: readonly [number, number];
}

interface Signer<Key> {
  keygen(): Key;
  sign(message: Uint8Array, key: Key): Uint8Array;
  verify(signature: Uint8Array, message: Uint8Array, key: Key): boolean;
  publicKeyBytes(key: Key): number;
}

const MESSAGES = 512;

function contender<Key>({ keygen, sign, verify, publicKeyBytes }: Signer<Key>, keyCount: number = MESSAGES): Contender {
  const keys = Array.from({ length: keyCount }, keygen);
  const cases = randomMessages(MESSAGES).map((message, i) => {
    const key = keys[i % keyCount];
    return { message, key, signature: sign(message, key) };
  });
  return {
    tasks: {
      keygen,
      sign: over(cases, ({ message, key }) => sign(message, key)),
      verify: over(cases, ({ signature, message, key }) => must(verify(signature, message, key))),
    },
    bytes: [mean(cases.map(({ signature }) => signature.length)), mean(keys.map(publicKeyBytes))],
  };
}

/** A scheme package, on polynomials. */
export function scheme(id: SchemeId): Contender {
  const { sign, verify } = workload(id, 150, MESSAGES);
  return { tasks: { keygen: () => generateKeyPair(), sign, verify } };
}

/** The signer, to and from wire bytes. */
export function signer(options: GenerateOptions): Contender {
  return contender({
    keygen: () => SigningKey.generate(options),
    sign: (message, key) => key.sign(message),
    verify: (signature, message, key) => key.verifyingKey.verify(signature, message).valid,
    publicKeyBytes: (key) => key.verifyingKey.encode().length,
  });
}

function platform(algorithm: string, publicKeyBytes: number): Contender {
  return contender({
    keygen: () => crypto.generateKeyPairSync(algorithm as 'ed25519'),
    sign: (message, { privateKey }) => crypto.sign(null, message, privateKey),
    verify: (signature, message, { publicKey }) => crypto.verify(null, message, publicKey, signature),
    publicKeyBytes: () => publicKeyBytes,
  });
}

export function ed25519(): Contender {
  return platform('ed25519', 32);
}

function noble(algorithm: Pick<typeof ml_dsa65, 'keygen' | 'sign' | 'verify'>, keyCount?: number): Contender {
  const adapter: Signer<ReturnType<typeof algorithm.keygen>> = {
    keygen: () => algorithm.keygen(),
    sign: (message, { secretKey }) => algorithm.sign(message, secretKey),
    verify: (signature, message, { publicKey }) => algorithm.verify(signature, message, publicKey),
    publicKeyBytes: ({ publicKey }) => publicKey.length,
  };
  return contender(adapter, keyCount);
}

export function mlDsa(): Contender {
  return noble(ml_dsa65);
}

export function falcon(): Contender {
  return noble(falcon512, 4); // its keys are slow to make
}

/** OpenSSL's ML-DSA-65, where `node:crypto` has it. */
export function platformMlDsa(): Contender {
  return platform('ml-dsa-65', 1952);
}
