import { sha512 } from '@noble/hashes/sha2.js';
import { sha3_512 } from '@noble/hashes/sha3.js';
import { isBytes } from '@noble/hashes/utils.js';
import { TropsigError } from '@tropsig/tropical-algebra';
import { checkHash, type HashName } from './params.js';

export const DIGEST_BYTES = 64;

/** A message that has been hashed already. */
export interface Digest {
  readonly hash: HashName;
  readonly digest: Uint8Array;
}

/** Wherever a message is taken, its digest will do. */
export type Message = Uint8Array | Digest;

/** The pieces of a message, in order: a Node stream, a web ReadableStream, an array. */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** An incremental hash, as @noble/hashes and node:crypto both make them. */
export interface Hasher {
  update(chunk: Uint8Array): unknown;
  digest(): Uint8Array;
}

function hashFunction(hash: HashName): typeof sha512 | typeof sha3_512 {
  checkHash(hash);
  return hash === 'sha512' ? sha512 : sha3_512;
}

/** The portable implementation of a hash. */
export function createHasher(hash: HashName): Hasher {
  return hashFunction(hash).create();
}

function invalid(message: string): TropsigError {
  return new TropsigError('ERR_INVALID_MESSAGE', message);
}

/** Hashes a message. A digest is checked and returned as it is. */
export function digestMessage(message: Message, hash: HashName): Digest {
  if (isBytes(message)) return { hash, digest: hashFunction(hash)(message) };
  if (!isBytes(message?.digest)) {
    throw invalid('a message must be a Uint8Array or { hash, digest }; encode text with TextEncoder');
  }
  if (message.hash !== hash) throw invalid(`the digest must be made with ${hash}, and its hash field must say so`);
  if (message.digest.length !== DIGEST_BYTES) throw invalid(`a digest must have ${DIGEST_BYTES} bytes`);
  return message;
}

/** Hashes a message piece by piece, in constant memory. `hasher` may be a faster implementation of `hash`. */
export async function digestStream(
  chunks: Chunks,
  hash: HashName,
  hasher: Hasher = createHasher(hash),
): Promise<Digest> {
  if (!(Symbol.asyncIterator in Object(chunks) || Symbol.iterator in Object(chunks))) {
    throw invalid('a stream must be an iterable of Uint8Array');
  }
  for await (const chunk of chunks) {
    if (!isBytes(chunk)) throw invalid('every chunk of a stream must be a Uint8Array');
    hasher.update(chunk);
  }
  return { hash, digest: hasher.digest() };
}
