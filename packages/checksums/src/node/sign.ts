import { readdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { decode, type Format, type StoredObject, schemeById } from '@tropsig/codec';
import { checkOptions, TropsigError } from '@tropsig/scheme-core';
import type { SigningKey } from '@tropsig/signer';
import { readSmallFile, withFileName, writeSignedFile } from '@tropsig/signer/node';
import type { Checksum, ChecksumList, ListHash } from '../list.js';
import { printList } from '../print.js';
import { Exclusions } from './exclude.js';
import { hashFiles } from './hash.js';
import {
  checkFlags,
  digestList,
  type FolderOptions,
  hasFile,
  ownNames,
  readWhole,
  signedHashes,
  usualList,
} from './location.js';
import { Root } from './root.js';
import { type Tree, walk } from './walk.js';
import { about, lookAlikes, uncovered, unmatched } from './warnings.js';

export interface SignFolderOptions extends FolderOptions {
  readonly comment?: string;
  /** Of the signature; `armour` by default. */
  readonly format?: Format;
  /** Replace a list that tropsig did not sign. */
  readonly overwrite?: boolean;
}

export interface SignedFolder extends ChecksumList {
  /** The paths that were written. */
  readonly list: string;
  readonly signature: string;
  /** What the list does not cover, in words. */
  readonly warnings: readonly string[];
}

function storedAt(path: string): StoredObject | undefined {
  try {
    return decode(readSmallFile(path));
  } catch {
    return undefined;
  }
}

/** A signature holds its message's polynomial, so this needs no key, and a list can pass from one key to the next. */
async function checkReplaceable(list: string): Promise<void> {
  const stored = storedAt(`${list}.tsig`);
  if (stored?.type.endsWith('key'))
    throw new TropsigError('ERR_EXISTS', `${list}.tsig: already exists, and holds a key`);
  if (!hasFile(list)) return;
  if (stored?.type === 'signature') {
    const { scheme, params, polynomials } = stored;
    const digest = await digestList(readWhole(list, false), params.hash);
    if (schemeById(scheme).messagePolynomial(digest, params).equals(polynomials.p)) return;
  }
  throw new TropsigError('ERR_EXISTS', `${list}: already exists, and tropsig did not sign it`);
}

/** What a kill left of an earlier `writeSignedFile`. */
function removeLeftovers(list: string): void {
  const [folder, prefix] = [dirname(list), `.${basename(list)}.tropsig-`];
  withFileName(folder, () => {
    for (const name of readdirSync(folder)) {
      if (name.startsWith(prefix) && /^[0-9a-f-]{36}\.(tmp|old)$/.test(name.slice(prefix.length)))
        rmSync(join(folder, name));
    }
  });
}

async function listOf(root: Root, tree: Tree, hash: ListHash, { onProgress }: FolderOptions): Promise<ChecksumList> {
  const [unfit] = tree.unfit;
  if (tree.unreadable.length > 0) throw tree.unreadable[0].error;
  if (unfit) throw new TropsigError(unfit.code, `${root.pathOf(unfit.name)}: ${unfit.why}; remove it or exclude it`);
  if (tree.files.length === 0) throw new TropsigError('ERR_NOT_FOUND', `${root.path}: holds no file to sign`);
  const changed = (name: string): TropsigError =>
    new TropsigError('ERR_CHANGED', `${root.pathOf(name)}: changed while the folder was read`);

  const links = tree.links.map((name) => {
    const target = root.link(name);
    if (!target) throw changed(name);
    return { name, target };
  });
  const found = tree.files.map((name) => {
    const file = root.file(name, false);
    if (typeof file !== 'object') throw changed(name);
    return { name, hash, path: file.path, size: file.size };
  });
  const files: Checksum[] = [];
  await hashFiles(found, onProgress, ({ name }, digest) => {
    if (digest.status === 'rejected') throw digest.reason;
    files.push({ name, hash, digest: digest.value });
  });
  return { files, links };
}

/**
 * Writes the checksum list of every file in a folder, and its signature. If any file cannot be listed, it writes nothing.
 *
 * @example
 * const { list, warnings } = await signFolder('dist', key, { exclude: ['*.map'] });
 */
export async function signFolder(
  folder: string,
  key: SigningKey,
  options: SignFolderOptions = {},
): Promise<SignedFolder> {
  checkOptions(options, ['hash', 'list', 'exclude', 'onProgress', 'comment', 'format', 'overwrite']);
  const { hash = 'sha512', comment, format = 'armour', overwrite } = options;
  checkFlags({ overwrite });
  key.checkSignOptions({ comment });
  const root = new Root(folder);
  const usual = usualList(root, hash);
  const { list = usual } = options;
  const exclusions = new Exclusions(options.exclude);
  for (const path of [list, `${list}.tsig`]) hasFile(path);
  if (!overwrite) await checkReplaceable(list);
  removeLeftovers(list);

  const own = ownNames(root, list);
  const tree = walk(root.path, (name, isFolder) => exclusions.has(name, isFolder) || own.includes(name));
  const entries = await listOf(root, tree, hash, options);
  const bytes = withFileName(folder, () => printList(entries));
  const digest = await digestList(bytes, key.verifyingKey.params.hash);
  writeSignedFile(list, bytes, key.sign(digest, { comment, format }));

  const others = list === usual ? signedHashes(root).filter((other) => other !== hash) : [];
  const warnings = [
    ...uncovered(root, tree.emptyFolders, entries.links),
    ...lookAlikes([...tree.files, ...tree.links]),
    ...unmatched(exclusions.unused),
    ...about(
      others.map((other) => usualList(root, other)),
      'an earlier list is now out of date; remove it and sign again',
    ),
  ];
  return { list, signature: `${list}.tsig`, ...entries, warnings };
}
