import { isBytes } from '@noble/hashes/utils.js';
import { TropsigError } from '@tropsig/tropical-algebra';
import { createHasher, type Hasher, hashWhole } from './hasher.js';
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

function invalid(message: string): TropsigError {
  return new TropsigError('ERR_INVALID_MESSAGE', message);
}

/** Hashes a message. A digest is checked and returned as it is. */
export function digestMessage(message: Message, hash: HashName): Digest {
  if (isBytes(message)) {
    checkHash(hash);
    return { hash, digest: hashWhole(message, hash) };
  }
  if (!isBytes(message?.digest)) {
    throw invalid('a message must be a Uint8Array or { hash, digest }; encode text with TextEncoder');
  }
  if (message.hash !== hash) throw invalid(`the digest must be made with ${hash}, and its hash field must say so`);
  if (message.digest.length !== DIGEST_BYTES) throw invalid(`a digest must have ${DIGEST_BYTES} bytes`);
  return message;
}

/** Safari's streams have a reader, and cannot be iterated. */
async function* readAll(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}

/** Gives each piece of a message to `consume`, in order, and refuses what is not a stream of bytes. */
export async function forEachChunk(chunks: Chunks, consume: (chunk: Uint8Array) => void): Promise<void> {
  const isIterable = Symbol.asyncIterator in Object(chunks) || Symbol.iterator in Object(chunks);
  if (!isIterable && !('getReader' in Object(chunks))) throw invalid('a stream must be an iterable of Uint8Array');
  for await (const chunk of isIterable ? chunks : readAll(chunks as ReadableStream<Uint8Array>)) {
    if (!isBytes(chunk)) throw invalid('every chunk of a stream must be a Uint8Array');
    consume(chunk);
  }
}

/** Hashes a message piece by piece, in constant memory. `hasher` may be another implementation of `hash`. */
export async function digestStream(chunks: Chunks, hash: HashName, hasher?: Hasher): Promise<Digest> {
  if (!hasher) checkHash(hash);
  const chosen = hasher ?? createHasher(hash);
  await forEachChunk(chunks, (chunk) => chosen.update(chunk));
  return { hash, digest: chosen.digest() };
}
