/** An ML-DSA-65 key pair. It makes pure, randomised signatures with an empty context. */
export interface SealKeys {
  readonly publicKey: Uint8Array;
  sign(covered: Uint8Array): Uint8Array;
}

/** An implementation of ML-DSA-65 (FIPS 204). */
export interface Backend {
  readonly name: 'node:crypto' | 'noble';
  keysFrom(seed: Uint8Array): SealKeys;
  /** It may throw on a seal or key of the wrong length, which the codec has refused by now. */
  verify(seal: Uint8Array, covered: Uint8Array, publicKey: Uint8Array): boolean;
}
