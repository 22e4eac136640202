// Looks for the files that a list names, and holds them against it.

import { existsSync } from 'node:fs';
import { checkSameForAll, nameWithin } from '@tropsig/files';
import { noteOwnNames, notePrefixes } from '../../check/causes.js';
import { compare } from '../../check/compare.js';
import { ambiguous, type Findings, takenFor } from '../../check/findings.js';
import type { Pair } from '../../check/reader.js';
import { recordedRoute, targetsOf } from '../../check/route.js';
import { byName } from '../../list/list.js';
import type { ReadList } from '../../list/parse.js';
import { addTo, composed, foldersOf, parentOf, spellingsOf } from '../../list/spellings.js';
import { type Follow, lstatOf, type Root, statOf } from '../folders/root.js';
import type { DiskReader, Hashable } from '../hashing/hash.js';

interface Search {
  readonly reader: DiskReader;
  readonly follow: Follow;
  /** The names of the list and its signature, if they are in the folder. */
  readonly own: readonly string[];
  /** Whether an unlisted file may go without a fault. */
  readonly isLenient: boolean;
}

/** A list may name folders that differ only in their Unicode form. Links could make the ways through them countless. */
export const MAX_WAYS = 16;

/** Three signs compose to ASCII: the kelvin, the Greek question mark and the varia. Other ASCII has one form. */
const HAS_OTHER_FORMS = /[^ -~]|[K;`]/;

/** What goes wrong at the start of a line cannot have happened to the end of a name. */
function spellingsIn({ isPart, marked }: ReadList, name: string): string[] {
  return isPart ? spellingsOf(`./${name}`, false) : spellingsOf(name, marked.has(name));
}

/** For each absent name, the one file that it plainly means. A file with an entry of its own is meant by no other. */
function filesMeant(
  root: Root,
  absent: readonly string[],
  list: ReadList,
  known: ReadonlySet<string>,
  findings: Findings,
): Map<string, string> {
  const claims = new Map<string, string[]>();
  for (const name of absent) {
    findings.attempt(name, () => {
      const spellings = spellingsIn(list, name);
      const files = spellings.flatMap((it) => root.namesLike(it)).filter((file) => !known.has(file));
      if (files.length > 1) throw ambiguous(name, files.slice(0, 2));
      if (files.length === 1) addTo(claims, files[0], name);
    });
  }
  const meant = new Map<string, string>();
  for (const [file, names] of claims) {
    if (names.length === 1) meant.set(names[0], file);
    else for (const name of names) findings.cannotRead(name, ambiguous(file, names.slice(0, 2)));
  }
  return meant;
}

/** The other unlisted files that would be taken for a name, if nothing had that very name. */
function rivalsOf(root: Root, name: string, list: ReadList, known: ReadonlySet<string>): string[] {
  const spellings = spellingsIn(list, name);
  const forms = HAS_OTHER_FORMS.test(name) ? spellings.flatMap((it) => root.namesLike(it, MAX_WAYS)) : spellings;
  // On macOS, both Unicode forms name one file. The folder counts too, since it says where a relative link leads.
  const inodeOf = (it: string): string => `${statOf(root.pathOf(parentOf(it)))?.ino} ${lstatOf(root.pathOf(it))?.ino}`;
  const isOther = (it: string): boolean => composed(it) !== composed(name) || inodeOf(it) !== inodeOf(name);
  return [...new Set(forms)].filter((it) => !known.has(it) && isOther(it));
}

/**
 * Whether the link at `at` ends elsewhere than the list says of `name`. An unlisted link before a `..` can turn it aside.
 */
export function isDiverted(root: Root, name: string, at: string, targets: ReadonlyMap<string, string>): boolean {
  const meant = recordedRoute(name, targets)?.end;
  if (meant === undefined) return false;
  const actual = root.route(at);
  if (actual) return actual.end !== undefined && actual.end !== root.route(meant)?.end;
  // It leaves the folder on the way, so only the disk can say where it ends.
  checkSameForAll(root.pathOf(at));
  if (!existsSync(root.pathOf(at))) return root.route(meant) !== undefined;
  return nameWithin(root.pathOf(meant), root.pathOf(at)) !== '';
}

/** Returns every name in the folder that the list accounts for. */
export async function checkListed(
  root: Root,
  list: ReadList,
  search: Search,
  findings: Findings,
): Promise<Set<string>> {
  const checksums = byName(list.files);
  const targets = targetsOf(list);
  const pairs: Pair<Hashable>[] = [];

  /** Whether anything is at `at`, to stand for the listed name. */
  const look = (name: string, at: string): boolean => {
    const entries = checksums.get(name);
    const found = entries ? root.file(at, search.follow) : root.link(at);
    if (found === undefined) return false;
    if (entries && typeof found === 'object') pairs.push({ name, file: found, entries });
    else if (entries || found !== targets.get(name) || isDiverted(root, name, at, targets)) findings.changed.add(name);
    if (entries && typeof found === 'string') findings.warn([`${root.pathOf(at)}: ${found}; it was not read`]);
    return true;
  };

  const names = [...checksums.keys(), ...targets.keys()];
  const absent: string[] = [];
  const { watch } = search.reader;
  const known = new Set([...names, ...search.own]);
  let folders: Set<string> | undefined;
  const isListedFolder = (name: string): boolean => {
    if (!lstatOf(root.pathOf(name))?.isDirectory()) return false;
    folders ??= foldersOf(names);
    return folders.has(name);
  };
  /** An unlisted file or link must not change what a listed name means. */
  const lookAround = (name: string): void => {
    for (const rival of rivalsOf(root, name, list, known))
      if (!isListedFolder(rival) && look(name, rival)) findings.warn([takenFor(name, rival)]);
  };
  const seek = (name: string): void => {
    if (!look(name, name)) absent.push(name);
    else if (search.isLenient) lookAround(name);
  };
  await watch.forEach(names, (name) => findings.attempt(name, () => seek(name)));
  const meant = filesMeant(root, absent, list, known, findings);
  for (const name of absent) {
    const file = meant.get(name);
    findings.attempt(name, () => {
      if (file !== undefined && look(name, file)) {
        known.add(file);
        findings.warn([takenFor(name, file)]);
      } else if (!findings.unreadable.has(name)) findings.missing.add(name);
    });
  }

  await compare(pairs, search.reader, findings);
  noteOwnNames(findings, search.own);
  const isThere = (name: string): boolean => !known.has(name) && existsSync(root.pathOf(name));
  notePrefixes(findings, root.path, isThere);
  return known;
}
