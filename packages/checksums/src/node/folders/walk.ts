import { type Dirent, readdirSync, type Stats, statSync } from 'node:fs';
import { withFileName } from '@tropsig/files';
import type { Watch } from '@tropsig/hash-to-poly';
import { MAX_LIST_ENTRIES, tooLarge } from '../../list/list.js';
import { childOf } from '../../list/spellings.js';
import { lstatOf, type Root } from './root.js';

/** What a folder holds at any depth, by relative name. */
export interface Tree {
  readonly files: string[];
  /** Those that were not followed. */
  readonly links: string[];
  /** What no list can hold, and why. */
  readonly unfit: { name: string; code: 'ERR_NOT_A_FILE' | 'ERR_ENCODING'; why: string }[];
  readonly emptyFolders: string[];
  readonly unreadable: { name: string; error: unknown }[];
  readonly excluded: string[];
}

export interface WalkRules {
  excludes(name: string, isFolder: boolean): boolean;
  /** Without it, no link is followed. */
  follows?(name: string): boolean;
  /** Whether a list has names in this folder. Without it, every folder is expected. */
  expects?(folder: string): boolean;
}

interface Folder {
  readonly name: string;
  readonly parent?: Folder;
  /** Its device and inode, where links are followed. */
  identity?: string;
}

/** A few links can lead to one folder in millions of ways. So many entries are read again where none are expected. */
const MAX_REPEATED_ENTRIES = 2 ** 14;

function isInItself({ identity, parent }: Folder): boolean {
  for (let above = parent; above; above = above.parent) if (above.identity === identity) return true;
  return false;
}

/**
 * Bytes that are not UTF-8 are decoded to U+FFFD, and so to what may be another file's name. Then the name is listed
 * twice, or else no file has it. This asks for no raw bytes, which not every runtime gives.
 */
function damagedNames(root: Root, folder: string, entries: readonly Dirent[]): Set<string> {
  const [seen, damaged] = [new Set<string>(), new Set<string>()];
  for (const { name } of entries) {
    if (!name.includes('\ufffd')) continue;
    if (seen.has(name) || !lstatOf(root.pathOf(childOf(folder, name)))) damaged.add(name);
    seen.add(name);
  }
  return damaged;
}

/** Undefined if the link leads nowhere, or to itself. */
function targetOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export async function walk(root: Root, { excludes, follows, expects }: WalkRules, watch: Watch): Promise<Tree> {
  const tree: Tree = { files: [], links: [], unfit: [], emptyFolders: [], unreadable: [], excluded: [] };
  const folders: Folder[] = [{ name: '' }];
  const visited = new Set<string>();
  let repeated = 0;
  const refuse = (name: string, why: string): unknown => tree.unfit.push({ name, code: 'ERR_NOT_A_FILE', why });

  const kindOf = (entry: Dirent, name: string): Dirent | Stats | undefined => {
    if (entry.isFile() || entry.isDirectory()) return entry;
    // Windows lists every reparse point as a link, such as a file in OneDrive.
    const stats = lstatOf(root.pathOf(name));
    return stats?.isSymbolicLink() && follows?.(name) ? targetOf(root.pathOf(name)) : stats;
  };

  const visit = (current: Folder, path: string): unknown => {
    const folder = current.name;
    let isRepeat = false;
    if (follows) {
      const { dev, ino } = statSync(path, { bigint: true });
      current.identity = `${dev}:${ino}`;
      if (isInItself(current)) return refuse(folder, 'leads back to a folder that it is in');
      isRepeat = visited.has(current.identity) && expects?.(folder) === false;
      if (isRepeat && repeated > MAX_REPEATED_ENTRIES) return refuse(folder, 'leads to a folder that was seen before');
      visited.add(current.identity);
    }
    const entries = readdirSync(path, { withFileTypes: true });
    if (isRepeat) repeated += entries.length;
    const damaged = damagedNames(root, folder, entries);
    if (entries.length === 0 && folder !== '') tree.emptyFolders.push(folder);
    for (const entry of entries) {
      const name = childOf(folder, entry.name);
      const kind = kindOf(entry, name);
      if (excludes(name, kind?.isDirectory() ?? false)) tree.excluded.push(name);
      else if (damaged.has(entry.name)) tree.unfit.push({ name, code: 'ERR_ENCODING', why: 'its name is not UTF-8' });
      else if (kind?.isFile()) tree.files.push(name);
      else if (kind?.isDirectory()) folders.push({ name, parent: current });
      else if (kind?.isSymbolicLink()) tree.links.push(name);
      else refuse(name, kind ? 'is a pipe, a socket or a device' : 'is a link that leads to nothing that can be read');
    }
    return undefined;
  };

  await watch.forEach(folders, (folder) => {
    const path = root.pathOf(folder.name);
    try {
      withFileName(path, () => visit(folder, path));
    } catch (error) {
      tree.unreadable.push({ name: folder.name || '.', error });
    }
    const count = tree.files.length + tree.links.length + tree.unfit.length;
    if (count > MAX_LIST_ENTRIES || (follows && folders.length > MAX_LIST_ENTRIES)) throw tooLarge();
  });
  return tree;
}
