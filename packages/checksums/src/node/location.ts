// Where a folder's list and its signature are, and reading them.

import { realpathSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { TropsigError } from '@tropsig/scheme-core';
import type { Digest, HashName } from '@tropsig/signer';
import { digestStream, nativeHasher, type Progress, readChunks, withFileName } from '@tropsig/signer/node';
import { LIST_HASHES, type ListHash, MAX_LIST_BYTES, tooLarge } from '../list.js';
import { lstatOf, type Root } from './root.js';

export interface FolderOptions {
  /** `sha512` by default. It also names the list: SHA512SUMS or SHA256SUMS. */
  readonly hash?: ListHash;
  /** Where the list is kept, if not at the top of the folder. Its signature is beside it. */
  readonly list?: string;
  /** Globs for what is left out of the list. A file that is in the list is checked all the same. */
  readonly exclude?: readonly string[];
  readonly onProgress?: Progress;
}

export function checkFlags(flags: Readonly<Record<string, unknown>>): void {
  for (const [name, value] of Object.entries(flags)) {
    if (value !== undefined && typeof value !== 'boolean')
      throw new TropsigError('ERR_INVALID_ARGUMENT', `${name} must be true or false`);
  }
}

export function usualList(root: Root, hash: ListHash): string {
  if (!LIST_HASHES.includes(hash))
    throw new TropsigError('ERR_INVALID_ARGUMENT', `hash must be ${LIST_HASHES.join(' or ')}`);
  return root.pathOf(`${hash.toUpperCase()}SUMS`);
}

/** The hashes whose usual list has a signature. */
export function signedHashes(root: Root): ListHash[] {
  return LIST_HASHES.filter((hash) => lstatOf(`${usualList(root, hash)}.tsig`));
}

/** The names that a list and its signature have within the folder, if they are inside it. */
export function ownNames(root: Root, list: string): string[] {
  const folder = root.nameOf(dirname(list));
  if (folder === undefined) return [];
  const name = folder === '' ? basename(list) : `${folder}/${basename(list)}`;
  return [name, `${name}.tsig`];
}

/** Whether there is a file. Whoever made the folder must not get a link followed, or a pipe waited for. */
export function hasFile(path: string): boolean {
  const stats = lstatOf(path);
  if (stats && !stats.isFile())
    throw new TropsigError('ERR_NOT_A_FILE', `${path}: is a link, a folder or a device, not a file`);
  return stats !== undefined;
}

/** Reads a list or a signature whole. `follow` is for a path that the user gave. */
export function readWhole(path: string, follow: boolean): Uint8Array {
  if (!follow) hasFile(path);
  let bytes = new Uint8Array(0);
  let length = 0;
  const onOpen = (size: number): void => {
    if (size > MAX_LIST_BYTES) throw tooLarge();
    bytes = new Uint8Array(size);
  };
  const consume = (chunk: Uint8Array): void => {
    if (length + chunk.length > bytes.length) throw new TropsigError('ERR_CHANGED', 'grew while it was read');
    bytes.set(chunk, length);
    length += chunk.length;
  };
  const isLink = follow && lstatOf(path)?.isSymbolicLink();
  readChunks(isLink ? withFileName(path, () => realpathSync.native(path)) : path, consume, { regular: true, onOpen });
  return bytes.subarray(0, length);
}

/** What a list's signature is made over. */
export function digestList(bytes: Uint8Array, hash: HashName): Promise<Digest> {
  return digestStream([bytes], hash, nativeHasher(hash));
}
