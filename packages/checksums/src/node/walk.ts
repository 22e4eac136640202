import { isUtf8 } from 'node:buffer';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { withFileName } from '@tropsig/signer/node';
import { MAX_LIST_ENTRIES, tooLarge } from '../list.js';

/** What a folder holds at any depth, by relative name. No link is followed. */
export interface Tree {
  readonly files: string[];
  readonly links: string[];
  /** What no list can hold, and why. */
  readonly unfit: { name: string; code: 'ERR_NOT_A_FILE' | 'ERR_ENCODING'; why: string }[];
  readonly emptyFolders: string[];
  readonly unreadable: { name: string; error: unknown }[];
}

/** Node decodes every byte that is not UTF-8 to U+FFFD, and so to what may be another file's name. */
function damagedNames(folder: string, names: readonly string[]): Set<string> {
  if (!names.some((name) => name.includes('\ufffd'))) return new Set();
  return new Set(readdirSync(folder, 'buffer').flatMap((bytes) => (isUtf8(bytes) ? [] : bytes.toString())));
}

export function walk(root: string, skips: (name: string, isFolder: boolean) => boolean): Tree {
  const tree: Tree = { files: [], links: [], unfit: [], emptyFolders: [], unreadable: [] };
  const folders = [''];
  const visit = (folder: string, path: string): void => {
    const entries = readdirSync(path, { withFileTypes: true });
    const damaged = damagedNames(
      path,
      entries.map(({ name }) => name),
    );
    if (entries.length === 0 && folder !== '') tree.emptyFolders.push(folder);
    for (const entry of entries) {
      const name = folder === '' ? entry.name : `${folder}/${entry.name}`;
      if (skips(name, entry.isDirectory())) continue;
      if (damaged.has(entry.name)) tree.unfit.push({ name, code: 'ERR_ENCODING', why: 'its name is not UTF-8' });
      else if (entry.isFile()) tree.files.push(name);
      else if (entry.isDirectory()) folders.push(name);
      else if (entry.isSymbolicLink()) tree.links.push(name);
      else tree.unfit.push({ name, code: 'ERR_NOT_A_FILE', why: 'is a pipe, a socket or a device' });
    }
  };
  for (const name of folders) {
    const path = join(root, name);
    try {
      withFileName(path, () => visit(name, path));
    } catch (error) {
      tree.unreadable.push({ name: name || '.', error });
    }
    if (tree.files.length + tree.links.length + tree.unfit.length > MAX_LIST_ENTRIES) throw tooLarge();
  }
  return tree;
}
