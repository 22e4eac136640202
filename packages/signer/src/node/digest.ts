import { fstatSync, type Stats } from 'node:fs';
import {
  checkParams,
  createHasher,
  DEFAULT_PARAMS,
  type Digest,
  type Hasher,
  type HashName,
} from '@tropsig/hash-to-poly';
import { TropsigError } from '@tropsig/scheme-core';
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

/** Replacing a file by another changes its ctime too. */
function checkUnchanged(before: Stats, after: Stats): void {
  if (before.isFile() && (['size', 'mtimeMs', 'ctimeMs'] as const).some((field) => before[field] !== after[field])) {
    throw new TropsigError('ERR_CHANGED', 'changed while it was read; try again when nothing is writing to it');
  }
}

/**
 * Hashes a file of any size natively, in constant memory. It blocks; for a stream, use `digestStream`.
 * A file that changes meanwhile throws ERR_CHANGED.
 */
export function digestFile(file: FileRef, hash: HashName, onProgress?: Progress): Digest {
  return withDescriptor(file, 'r', (fd) => {
    const before = fstatSync(fd);
    const total = before.size || undefined;
    const hasher = total !== undefined && total <= TINY_BYTES ? createHasher(hash) : nativeHasher(hash);
    const chunk = new Uint8Array(CHUNK_BYTES);
    for (let done = 0, count = readSome(fd, chunk); count > 0; count = readSome(fd, chunk)) {
      hasher.update(chunk.subarray(0, count));
      done += count;
      onProgress?.(done, total);
    }
    checkUnchanged(before, fstatSync(fd));
    return { hash, digest: hasher.digest() };
  });
}
