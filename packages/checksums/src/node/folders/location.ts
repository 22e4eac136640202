// Where a folder's list and its signature are, and reading them.

import { basename, dirname } from 'node:path';
import { identify, isNothingBut } from '@tropsig/codec';
import { checkSameForAll, nameWithin, readSmallFile, withFileName } from '@tropsig/files';
import type { Encoded } from '@tropsig/signer';
import { TropsigError } from '@tropsig/tropical-algebra';
import type { SignedList } from '../../check/verdict.js';
import { LIST_HASHES, type ListHash, MAX_LIST_BYTES } from '../../list/list.js';
import { childOf } from '../../list/spellings.js';
import type { HashOptions } from '../hashing/hash.js';
import { lstatOf, type Root } from './root.js';

export interface FolderOptions extends HashOptions {
  /** `sha512` by default. It also names the list: SHA512SUMS or SHA256SUMS. */
  readonly hash?: ListHash;
  /** Where the list is kept, if not at the top of the folder. Its signature is beside it. */
  readonly list?: string;
  /** Globs for what is left out of the list. A file that is in the list is checked all the same. */
  readonly exclude?: readonly string[];
  /** Hash what links lead to, wherever that is, as `sha512sum` does. */
  readonly followLinks?: boolean;
}

export function checkHash(hash: ListHash): void {
  if (!LIST_HASHES.includes(hash))
    throw new TropsigError('ERR_INVALID_ARGUMENT', `hash must be ${LIST_HASHES.join(' or ')}`);
}

export function checkPaths(files: readonly string[]): void {
  if (!Array.isArray(files) || !files.every((file) => typeof file === 'string'))
    throw new TropsigError('ERR_INVALID_ARGUMENT', 'files must be a list of paths');
}

export function usualList(root: Root, hash: ListHash): string {
  checkHash(hash);
  return root.pathOf(`${hash.toUpperCase()}SUMS`);
}

/** The hashes whose usual list has a signature. */
export function signedHashes(root: Root): ListHash[] {
  return LIST_HASHES.filter((hash) => lstatOf(`${usualList(root, hash)}.tsig`));
}

/** The names that a list and its signature have within the folder, if they are inside it. */
export function ownNames(root: Root, list: string): string[] {
  const folder = nameWithin(root.path, dirname(list));
  return folder === undefined ? [] : [basename(list), `${basename(list)}.tsig`].map((name) => childOf(folder, name));
}

/** `follow` is for a path that the user gave. Whoever made the folder must not get a link followed. */
export function readListFile(list: string, follow: boolean): Uint8Array {
  return readSmallFile(list, { maxBytes: MAX_LIST_BYTES, regular: true, follow });
}

/** A signature in binary, where it has that form, so that it is read as text only once. */
function inBinary(bytes: Uint8Array): Uint8Array {
  return identify(bytes, 'signature').binary ?? bytes;
}

/** Undefined unless the file is a signature and nothing else. */
export function readAloneSignature(path: string): Uint8Array | undefined {
  try {
    checkSameForAll(path);
    const bytes = readSmallFile(path, { regular: true, follow: true });
    return isNothingBut(bytes, 'signature') ? inBinary(bytes) : undefined;
  } catch (error) {
    if (error instanceof TropsigError) return undefined;
    throw error;
  }
}

export function readSignatureOf(list: string, follow: boolean): Uint8Array {
  const bytes = readSmallFile(`${list}.tsig`, { regular: true, follow });
  return withFileName(`${list}.tsig`, () => inBinary(bytes));
}

export function readSigned(list: string, follow: boolean, signature: Encoded | undefined): SignedList {
  if (follow) checkSameForAll(list);
  return { name: list, bytes: readListFile(list, follow), signature: signature ?? readSignatureOf(list, follow) };
}
