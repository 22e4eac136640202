import { constants, fstatSync, type Stats } from 'node:fs';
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
/** Up to this much in all, hashing in JavaScript is quicker than loading node:crypto. */
const TINY_BYTES = 8192;

let portableBytes = 0;

/** OpenSSL's implementation of a hash, for `digestStream`. */
export function nativeHasher(hash: HashName): Hasher {
  return process.getBuiltinModule('node:crypto').createHash(checkParams({ ...DEFAULT_PARAMS, hash }).hash);
}

function hasherFor(hash: HashName, size: number | undefined): Hasher {
  portableBytes += size ?? Infinity;
  return portableBytes <= TINY_BYTES ? createHasher(hash) : nativeHasher(hash);
}

/** Called after each chunk. A pipe has no total. */
export type Progress = (bytesRead: number, totalBytes: number | undefined) => void;

/** Replacing a file by another changes its ctime too. */
function checkUnchanged(before: Stats, after: Stats): void {
  if (before.isFile() && (['size', 'mtimeMs', 'ctimeMs'] as const).some((field) => before[field] !== after[field])) {
    throw new TropsigError('ERR_CHANGED', 'changed while it was read; try again when nothing is writing to it');
  }
}

export interface ChunkOptions {
  /** Refuse a link, a pipe or a device, without waiting for it. */
  readonly regular?: boolean;
  /** Told the size, which is 0 for a pipe. It may throw to refuse the file. */
  onOpen?(size: number): void;
}

let chunk: Uint8Array | undefined;

/**
 * Gives a file to `consume` in chunks, each of which is overwritten by the next. It blocks, and takes constant memory.
 * A file that changes meanwhile throws ERR_CHANGED.
 */
export function readChunks(
  file: FileRef,
  consume: (chunk: Uint8Array) => void,
  { onOpen, regular }: ChunkOptions = {},
): void {
  const flags = regular ? constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOFOLLOW : 'r';
  withDescriptor(file, flags, (fd) => {
    const before = fstatSync(fd);
    if (regular && !before.isFile()) throw new TropsigError('ERR_NOT_A_FILE', 'is not a regular file');
    onOpen?.(before.size);
    chunk ??= new Uint8Array(CHUNK_BYTES);
    for (let count = readSome(fd, chunk); count > 0; count = readSome(fd, chunk)) consume(chunk.subarray(0, count));
    checkUnchanged(before, fstatSync(fd));
  });
}

/** Hashes a file of any size natively, with `readChunks`. For a stream, use `digestStream`. */
export function digestFile(file: FileRef, hash: HashName, onProgress?: Progress): Digest {
  let hasher: Hasher | undefined;
  let total: number | undefined;
  let done = 0;
  const start = (): Hasher => hasherFor(hash, total);
  const consume = (bytes: Uint8Array): void => {
    hasher ??= start();
    hasher.update(bytes);
    done += bytes.length;
    onProgress?.(done, total);
  };
  readChunks(file, consume, {
    onOpen(size) {
      total = size || undefined;
    },
  });
  return { hash, digest: (hasher ?? start()).digest() };
}
