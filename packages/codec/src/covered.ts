// The bytes that the seal and the passphrase's cipher vouch for. Each is a CBOR array that starts with its purpose.

import { encode, splitSignature } from './binary.js';
import { encodeCbor } from './cbor.js';
import { type EncryptedSecretKeyObject, FORMAT_VERSION } from './objects.js';

/**
 * What ML-DSA signs: the version, the public key's fingerprint, the digest, the comment and the bare signature.
 * The signature is given in binary, with or without its seal.
 */
export function sealedBytes(signature: Uint8Array, fingerprint: Uint8Array, digest: Uint8Array): Uint8Array {
  const { comment, bare } = splitSignature(signature);
  return encodeCbor([
    'tropsig seal',
    FORMAT_VERSION,
    new Uint8Array(fingerprint),
    new Uint8Array(digest),
    comment,
    bare,
  ]);
}

/** The cipher's associated data, which ties the public key in the clear to the secret key inside. */
export function associatedData(key: Omit<EncryptedSecretKeyObject, 'ciphertext'>): Uint8Array {
  const { scheme, params, polynomials, seal, scrypt } = key;
  const publicKey = encode({ type: 'public-key', scheme, params, polynomials, seal });
  return encodeCbor(['tropsig secret key', FORMAT_VERSION, publicKey, [scrypt.logN, scrypt.r, scrypt.p]]);
}
