// Holds each folder that the user chose against its part of a list.

import { Findings } from '../../check/findings.js';
import { type Chosen, type ListIndex, nameForPatterns } from '../../check/named.js';
import { partsOf } from '../../check/parts.js';
import type { ReadList } from '../../list/parse.js';
import { addTo, baseName, childOf, composed, foldersOf } from '../../list/spellings.js';
import { lstatOf, Root } from '../folders/root.js';
import type { ChosenLinks } from './chosen-links.js';
import { checkFolder, type FolderCheck } from './folder.js';
import { isDiverted, MAX_WAYS } from './listed.js';
import { checkWhole } from './whole.js';

interface FoldersCheck extends FolderCheck {
  /** The list's folder. */
  readonly root: Root;
  readonly index: ListIndex;
  readonly links: ChosenLinks;
  /** Of all that was chosen, from the list's folder. */
  readonly paths: ReadonlySet<string | undefined>;
  /** Whether one path was chosen, and no other. */
  readonly isAlone: boolean;
}

async function checkPart(
  folder: Chosen<unknown>,
  place: string | undefined,
  part: ReadList,
  check: FoldersCheck,
  findings: Findings,
): Promise<void> {
  const paths = [nameForPatterns(folder), ...(isByPath(folder, place, check) ? [place as string] : [])];
  const excludes = (name: string, isFolder: boolean): boolean =>
    paths.some((it) => check.excludes(childOf(it, name), isFolder));
  const inside = new Findings();
  await (place === '' ? checkWhole : checkFolder)(new Root(folder.name), part, { ...check, excludes }, inside);
  // A link that climbs out of the part can be traced only from the list's folder.
  for (const { name } of isByPath(folder, place, check) ? part.links : []) {
    const path = childOf(place as string, name);
    inside.attempt(name, () => isDiverted(check.root, path, path, check.index.targets) && inside.changed.add(name));
  }
  findings.addFolder(folder.name, inside);
  if (part.files.length === 0 && !inside.hasFault) findings.settle(folder.name, 'holds no file to check');
}

function isByPath({ path }: Chosen<unknown>, place: string | undefined, { index }: FoldersCheck): boolean {
  return path !== undefined && place !== undefined && index.endOf(path) === place;
}

/**
 * The part for each place, given the folders that may stand for it. An entry that is checked under its very name joins
 * no part under another spelling, unless a file there has that spelling and could go unchecked.
 */
function partsFor(list: ReadList, roots: ReadonlyMap<string, Root[]>, check: FoldersCheck): Map<string, ReadList> {
  const isChosen = (name: string): boolean =>
    check.paths.has(name) || [...foldersOf([name])].some((it) => it !== '' && roots.has(it));
  const holds = (place: string, rest: string): boolean =>
    (roots.get(place) as Root[]).some((root) => root.namesLike(composed(rest), MAX_WAYS).length > 0);
  return partsOf(
    list,
    new Set(roots.keys()),
    (name, place, rest) => isChosen(name) && !(check.isLenient && holds(place, rest)),
  );
}

/**
 * Whether a folder that was found by its path lies elsewhere than the list says. Only `followLinks` allows that, and
 * only without recorded links, since where those lead depends on where they lie.
 */
function isMoved(folder: Chosen<unknown>, place: string | undefined, part: ReadList, check: FoldersCheck): boolean {
  const mayMove = check.followLinks && folder.path === place && part.links.length === 0;
  return isByPath(folder, place, check) && !mayMove && check.root.route(folder.path as string)?.end !== place;
}

/**
 * A folder stands for the part of the list under its path. If that path is not listed, it stands for the one listed
 * folder with its base name, if that is at the top. If it is all that was chosen, it may also stand for the whole list.
 */
export async function checkFolders(
  folders: readonly Chosen<unknown>[],
  list: ReadList,
  check: FoldersCheck,
  findings: Findings,
): Promise<void> {
  if (folders.length === 0) return;
  const { index } = check;
  // The base name of a folder below the top does not say which folder is meant.
  const taken = new Set([...index.folders].filter((it) => it.includes('/')).map(baseName));
  const isTaken = ({ base }: Chosen<unknown>): boolean => taken.has(composed(base as string));
  const placesOf = (folder: Chosen<unknown>): string[] => {
    const base = index.has({ ...folder, base: undefined }) || isTaken(folder) ? undefined : folder.base;
    return [folder.path && index.endOf(folder.path), base, check.isAlone ? '' : undefined].filter(
      (it) => it !== undefined,
    );
  };
  const roots = new Map<string, Root[]>();
  for (const folder of folders) for (const place of placesOf(folder)) addTo(roots, place, new Root(folder.name));
  const parts = partsFor(list, roots, check);
  for (const folder of folders) {
    const place = placesOf(folder).find((it) => parts.has(it));
    const isLink = lstatOf(folder.name)?.isSymbolicLink();
    const isFolder = !isLink || check.followLinks === true;
    const part = parts.get(place as string) ?? { ...list, files: [], links: [] };
    // The list has a file or link of this name, which the whole list does not make up for.
    const isForWhole = place === '' && !check.links.isRecorded(folder.name);
    if ((isForWhole || (place === undefined && !isLink)) && index.has(folder)) {
      findings.changed.add(folder.name);
    } else if (place === undefined && folder.path?.includes('/') !== false && isTaken(folder)) {
      findings.extra.add(folder.name);
      findings.warn([`${folder.name}: a listed subfolder has its base name; put it at its listed path`]);
    } else if (place === undefined && !index.has(folder) && check.excludes(nameForPatterns(folder), isFolder)) {
      findings.exclude(folder.name);
    } else if (isLink && (place === undefined || !(check.followLinks || check.links.isRecorded(folder.name)))) {
      // Many links to one folder would each have it read.
      findings.extra.add(folder.name);
    } else if (isMoved(folder, place, part, check)) {
      findings.changed.add(folder.name);
    } else {
      await checkPart(folder, place, part, check, findings);
    }
  }
}
