// The bytes that the seal and the passphrase's cipher vouch for. Each is a CBOR array that starts with its purpose.

import { utf8ToBytes } from '@noble/hashes/utils.js';
import { BARE_HEAD, encode, upToExtras } from './binary.js';
import { encodeCbor, inThisRealm } from './cbor.js';
import { type EncryptedSecretKeyObject, FORMAT_VERSION } from './objects.js';

export interface Sealed {
  /** Of the whole public key. */
  readonly fingerprint: Uint8Array;
  readonly digest: Uint8Array;
  readonly comment?: string;
  /** The signature in binary. Only its scheme, parameters and polynomials are taken from here. */
  readonly signature: Uint8Array;
}

/** What ML-DSA signs. */
export function sealedBytes({ fingerprint, digest, comment, signature }: Sealed): Uint8Array {
  // Cutting the bare signature from the bytes at hand is far quicker than packing its polynomials again.
  const bare = upToExtras(signature);
  const parts = [fingerprint, digest, comment ? utf8ToBytes(comment) : bare.subarray(0, 0)];
  const covered = encodeCbor(['tropsig seal', FORMAT_VERSION, ...parts.map(inThisRealm), bare]);
  covered[covered.length - bare.length] = BARE_HEAD;
  return covered;
}

/** The cipher's associated data, which ties the public key in the clear to the secret key inside. */
export function associatedData(key: Omit<EncryptedSecretKeyObject, 'ciphertext'>): Uint8Array {
  const { scheme, params, polynomials, seal, scrypt } = key;
  const publicKey = encode({ type: 'public-key', scheme, params, polynomials, seal });
  return encodeCbor(['tropsig secret key', FORMAT_VERSION, publicKey, [scrypt.logN, scrypt.r, scrypt.p]]);
}
