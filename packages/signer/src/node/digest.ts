import { createHash } from 'node:crypto';
import { fstatSync } from 'node:fs';
import { checkParams, DEFAULT_PARAMS, type Digest, type Hasher, type HashName } from '@tropsig/hash-to-poly';
import { type FileRef, readSome, withDescriptor } from './descriptors.js';

const CHUNK_BYTES = 256 * 1024;

/** OpenSSL's implementation of a hash, for `digestStream`. */
export function nativeHasher(hash: HashName): Hasher {
  return createHash(checkParams({ ...DEFAULT_PARAMS, hash }).hash);
}

/** Called after each chunk. A pipe has no total. */
export type Progress = (bytesRead: number, totalBytes: number | undefined) => void;

/** Hashes a file of any size natively, in constant memory. It blocks; for a stream, use `digestStream`. */
export function digestFile(file: FileRef, hash: HashName, onProgress?: Progress): Digest {
  const hasher = nativeHasher(hash);
  return withDescriptor(file, 'r', (fd) => {
    const total = fstatSync(fd).size || undefined;
    const chunk = new Uint8Array(CHUNK_BYTES);
    for (let done = 0, count = readSome(fd, chunk); count > 0; count = readSome(fd, chunk)) {
      hasher.update(chunk.subarray(0, count));
      done += count;
      onProgress?.(done, total);
    }
    return { hash, digest: hasher.digest() };
  });
}
