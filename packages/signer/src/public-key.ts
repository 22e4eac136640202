import { bytesToHex } from '@noble/hashes/utils.js';
import { type EncryptedSecretKeyObject, encode, type PublicKeyObject, type SecretKeyObject } from '@tropsig/codec';
import { createHasher } from '@tropsig/hash-to-poly';
import { publicKeyOf, TropsigError } from '@tropsig/scheme-core';
import { expandSealSeed, type Sealer } from './seal/index.js';

/** A public key with its fingerprint: the SHA-256 of its binary encoding, which holds all of it. */
export interface Identity {
  readonly object: PublicKeyObject;
  readonly fingerprint: Uint8Array;
}

/** `binary` is the public key's encoding, if that is at hand. */
export function identityOf(
  key: Omit<PublicKeyObject | EncryptedSecretKeyObject, 'type'>,
  binary?: Uint8Array,
): Identity {
  const { scheme, params, polynomials, seal } = key;
  const object: PublicKeyObject = {
    type: 'public-key',
    scheme,
    params: Object.freeze({ ...params }),
    polynomials,
    seal,
  };
  const hasher = createHasher('sha256');
  hasher.update(binary ?? encode(object));
  return { object, fingerprint: hasher.digest() };
}

/** Derives what follows from a secret key, and holds it against the fingerprint stored with the key. */
export function expandSecretKey(secret: SecretKeyObject): { identity: Identity; sealKeys?: Sealer } {
  const { scheme, params, polynomials, seal, fingerprint } = secret;
  const sealKeys = seal && expandSealSeed(seal);
  const { m } = publicKeyOf({ params, ...polynomials });
  const identity = identityOf({ scheme, params, polynomials: { m }, seal: sealKeys?.publicKey });
  if (fingerprint && bytesToHex(fingerprint) !== bytesToHex(identity.fingerprint)) {
    const advice = 'if you edited it on purpose, remove its fingerprint field';
    throw new TropsigError(
      'ERR_INVALID_KEY',
      `the secret key is damaged: it does not match its fingerprint; ${advice}`,
    );
  }
  return { identity, sealKeys };
}
