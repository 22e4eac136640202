// Holds each folder that the user chose against its part of a list.

import { Findings } from '../../check/findings.js';
import { type Chosen, type ListIndex, nameForPatterns } from '../../check/named.js';
import { partsOf } from '../../check/parts.js';
import type { ReadList } from '../../list/parse.js';
import { baseName, composed } from '../../list/spellings.js';
import { childOf, lstatOf, Root } from '../folders/root.js';
import type { ChosenLinks } from './chosen-links.js';
import { checkFolder, type FolderCheck } from './folder.js';
import { rivalsOf } from './listed.js';
import { checkWhole } from './whole.js';

interface FoldersCheck extends FolderCheck {
  /** The list's folder. */
  readonly root: Root;
  readonly links: ChosenLinks;
  /** Whether one path was chosen, and no other. */
  readonly isAlone: boolean;
}

async function checkPart(
  folder: Chosen<unknown>,
  part: ReadList,
  hold: typeof checkFolder,
  check: FolderCheck,
  findings: Findings,
): Promise<void> {
  const excludes = (name: string, isFolder: boolean): boolean =>
    check.excludes(childOf(nameForPatterns(folder), name), isFolder);
  const inside = new Findings();
  await hold(new Root(folder.name), part, { ...check, excludes }, inside);
  findings.addFolder(folder.name, inside);
  if (part.files.length === 0 && !inside.hasFault) findings.settle(folder.name, 'holds no file to check');
}

/** Whether a listed name means only the very file that has it. A rival spelling that could go unchecked says no. */
function isLiteral(name: string, list: ReadList, { root, isLenient }: FoldersCheck): boolean {
  const exists = (it: string): boolean => lstatOf(root.pathOf(it)) !== undefined;
  return exists(name) && !(isLenient && rivalsOf(root, name, list, new Set([name])).some(exists));
}

/**
 * Whether a folder that was found by its path lies elsewhere than the list says. Only `followLinks` allows that, and
 * only without recorded links, since where those lead depends on where they lie.
 */
function isMoved(
  { path }: Chosen<unknown>,
  place: string,
  part: ReadList,
  index: ListIndex,
  check: FoldersCheck,
): boolean {
  if (path === undefined || index.endOf(path) !== place) return false;
  return !(check.followLinks && path === place && part.links.length === 0) && check.root.route(path)?.end !== place;
}

/**
 * A folder stands for the part of the list under its path. If that path is not listed, it stands for the one listed
 * folder with its base name, if that is at the top. If it is all that was chosen, it may also stand for the whole list.
 */
export async function checkFolders(
  folders: readonly Chosen<unknown>[],
  list: ReadList,
  index: ListIndex,
  check: FoldersCheck,
  findings: Findings,
): Promise<void> {
  if (folders.length === 0) return;
  // The base name of a folder below the top does not say which folder is meant.
  const taken = new Set([...index.folders].filter((it) => it.includes('/')).map(baseName));
  const isTaken = ({ base }: Chosen<unknown>): boolean => taken.has(composed(base as string));
  const placesOf = (folder: Chosen<unknown>): string[] => {
    const base = index.has({ ...folder, base: undefined }) || isTaken(folder) ? undefined : folder.base;
    return [folder.path && index.endOf(folder.path), base, check.isAlone ? '' : undefined].filter(
      (it) => it !== undefined,
    );
  };
  const parts = partsOf(list, new Set(folders.flatMap(placesOf)), (name) => isLiteral(name, list, check));
  for (const folder of folders) {
    const place = placesOf(folder).find((it) => parts.has(it));
    const isLink = lstatOf(folder.name)?.isSymbolicLink();
    const part = parts.get(place as string) ?? { ...list, files: [], links: [] };
    // The list has a file or link of this name, which the whole list does not make up for.
    const isForWhole = place === '' && !check.links.isRecorded(folder.name);
    if ((isForWhole || (place === undefined && !isLink)) && index.has(folder)) {
      findings.changed.add(folder.name);
    } else if (place === undefined && folder.path?.includes('/') !== false && isTaken(folder)) {
      findings.extra.add(folder.name);
      findings.warn([`${folder.name}: a listed subfolder has its base name; put it at its listed path`]);
    } else if (place === undefined && !index.has(folder) && check.excludes(nameForPatterns(folder), true)) {
      findings.exclude(folder.name);
    } else if (isLink && (place === undefined || !(check.followLinks || check.links.isRecorded(folder.name)))) {
      // Many links to one folder would each have it read.
      findings.extra.add(folder.name);
    } else if (place !== undefined && isMoved(folder, place, part, index, check)) {
      findings.changed.add(folder.name);
    } else {
      await checkPart(folder, part, place === '' ? checkWhole : checkFolder, check, findings);
    }
  }
}
