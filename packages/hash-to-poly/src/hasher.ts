// The platform's hash where there is one, and @noble/hashes elsewhere. `node:crypto` is asked for at run time, so a
// bundler sees no import of it.

import { sha256, sha512 } from '@noble/hashes/sha2.js';
import { sha3_512 } from '@noble/hashes/sha3.js';
import { checkHash, type HashName } from './params.js';

/** An incremental hash, as @noble/hashes and node:crypto both make them. */
export interface Hasher {
  update(chunk: Uint8Array): unknown;
  digest(): Uint8Array;
}

type Name = HashName | 'sha256';
type Host = { process?: { getBuiltinModule?(id: 'node:crypto'): { createHash(name: Name): Hasher } } };

const PORTABLE = { 'sha3-512': sha3_512, sha512, sha256 };
/** Node takes less than 2 GiB at a time. */
const MAX_UPDATE_BYTES = 2 ** 30;

function adapted(native: Hasher): Hasher {
  return {
    update(chunk) {
      if (chunk.length <= MAX_UPDATE_BYTES) native.update(chunk);
      else
        for (let at = 0; at < chunk.length; at += MAX_UPDATE_BYTES)
          native.update(chunk.subarray(at, at + MAX_UPDATE_BYTES));
      return this;
    },
    // The same class on every platform, and not a Buffer.
    digest: () => new Uint8Array(native.digest()),
  };
}

function choose(hash: Name): () => Hasher {
  try {
    const platform = (globalThis as Host).process?.getBuiltinModule?.('node:crypto');
    if (platform?.createHash(hash)) return () => adapted(platform.createHash(hash));
  } catch {
    // This platform lacks the hash.
  }
  return () => PORTABLE[hash].create();
}

const chosen: Partial<Record<Name, () => Hasher>> = {};

/** The quickest implementation of a hash that is at hand. SHA-256 is for fingerprints and lists, and not for messages. */
export function createHasher(hash: HashName | 'sha256'): Hasher {
  if (hash !== 'sha256') checkHash(hash);
  chosen[hash] ??= choose(hash);
  return chosen[hash]();
}

/** Up to here, the call into the platform costs more than the hash does in JavaScript. */
const SHORT_BYTES = 128;

export function hashWhole(bytes: Uint8Array, hash: HashName): Uint8Array {
  if (bytes.length <= SHORT_BYTES) return PORTABLE[hash](bytes);
  const hasher = createHasher(hash);
  hasher.update(bytes);
  return hasher.digest();
}
