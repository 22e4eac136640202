import { fstatSync, statSync } from 'node:fs';
import { MAX_ENCODED_BYTES } from '@tropsig/codec';
import { TropsigError } from '@tropsig/scheme-core';
import { type FileRef, readSome, withDescriptor } from './descriptors.js';

/** Reads a key, a signature or the like. A file past the codec's limit is refused without being read whole. */
export function readSmallFile(file: FileRef): Uint8Array<ArrayBuffer> {
  return withDescriptor(file, 'r', (fd) => {
    // A pipe or a device states no size, so the bytes are counted too.
    let length = 0;
    const chunks: Uint8Array[] = [];
    for (const { size } = fstatSync(fd); Math.max(size, length) <= MAX_ENCODED_BYTES; ) {
      const chunk = new Uint8Array(16384);
      const count = readSome(fd, chunk);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(chunk.slice(0, count));
      length += count;
    }
    throw new TropsigError('ERR_TOO_LARGE', 'too large: keys, signatures and passphrases are limited to 4 MiB');
  });
}

/** Whether this is a regular file whose mode lets others read it, which a secret key's should not. False on Windows. */
export function isExposed(file: FileRef): boolean {
  const stats = typeof file === 'number' ? fstatSync(file) : statSync(file, { throwIfNoEntry: false });
  return process.platform !== 'win32' && stats?.isFile() === true && (stats.mode & 0o044) !== 0;
}
