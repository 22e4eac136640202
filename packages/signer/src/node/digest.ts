import { fstatSync } from 'node:fs';
import {
  checkParams,
  createHasher,
  DEFAULT_PARAMS,
  type Digest,
  type Hasher,
  type HashName,
} from '@tropsig/hash-to-poly';
import { type FileRef, readSome, withDescriptor } from './descriptors.js';

const CHUNK_BYTES = 256 * 1024;
/** Up to here, hashing in JavaScript is quicker than loading node:crypto. */
const TINY_BYTES = 8192;

/** OpenSSL's implementation of a hash, for `digestStream`. */
export function nativeHasher(hash: HashName): Hasher {
  return process.getBuiltinModule('node:crypto').createHash(checkParams({ ...DEFAULT_PARAMS, hash }).hash);
}

/** Called after each chunk. A pipe has no total. */
export type Progress = (bytesRead: number, totalBytes: number | undefined) => void;

/** Hashes a file of any size natively, in constant memory. It blocks; for a stream, use `digestStream`. */
export function digestFile(file: FileRef, hash: HashName, onProgress?: Progress): Digest {
  return withDescriptor(file, 'r', (fd) => {
    const total = fstatSync(fd).size || undefined;
    const hasher = total !== undefined && total <= TINY_BYTES ? createHasher(hash) : nativeHasher(hash);
    const chunk = new Uint8Array(CHUNK_BYTES);
    for (let done = 0, count = readSome(fd, chunk); count > 0; count = readSome(fd, chunk)) {
      hasher.update(chunk.subarray(0, count));
      done += count;
      onProgress?.(done, total);
    }
    return { hash, digest: hasher.digest() };
  });
}
