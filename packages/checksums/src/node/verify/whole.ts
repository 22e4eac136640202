// Holds a folder against a whole list, although the list may also have something of that name.

import { realpathSync } from 'node:fs';
import { basename, dirname, resolve, sep } from 'node:path';
import { nameWithin } from '@tropsig/files';
import { TropsigError } from '@tropsig/tropical-algebra';
import { Findings } from '../../check/findings.js';
import { ListIndex } from '../../check/named.js';
import { partsOf } from '../../check/parts.js';
import type { ReadList } from '../../list/parse.js';
import { baseName, composed, foldersOf, spellingsOf } from '../../list/spellings.js';
import { lstatOf, Root } from '../folders/root.js';
import { checkFolder, type FolderCheck } from './folder.js';
import { checkListed } from './listed.js';

/** The listed files, links and folders that a user could take this folder for, by its base name or its real one. */
function namesakesOf(root: Root, list: ReadList): string[] {
  const bases = [resolve(root.path), realpathSync(root.path)].map((it) => composed(basename(it)));
  const names = [...list.files, ...list.links].flatMap(({ name }) => [
    name,
    ...spellingsOf(name, list.marked.has(name)),
  ]);
  return [...foldersOf(names), ...names].filter((it) => it !== '' && bases.includes(composed(baseName(it))));
}

/** What the whole list does not name could go unchecked, so it must not disagree with the namesake's part. */
async function checkExcused(
  root: Root,
  [place, part]: [string, ReadList],
  index: ListIndex,
  { reader, followLinks }: FolderCheck,
  findings: Findings,
): Promise<void> {
  const isWholeFolder = (name: string): boolean =>
    index.folders.has(name) && lstatOf(root.pathOf(name))?.isDirectory() === true;
  const isOpen = ({ name }: { name: string }): boolean => !index.hasName(index.nameFor(name)) && !isWholeFolder(name);
  const open = { ...part, files: part.files.filter(isOpen), links: part.links.filter(isOpen) };
  const found = new Findings();
  await checkListed(
    root,
    open,
    { reader, follow: followLinks ? 'all' : 'none', own: index.names, isLenient: true },
    found,
  );
  for (const name of [...found.changed, ...found.unreadable]) {
    const message = `${root.pathOf(name)}: could be taken for the listed ${place}/${name}, and does not match it`;
    findings.cannotRead(name, new TropsigError('ERR_AMBIGUOUS', message));
  }
}

export async function checkWhole(root: Root, list: ReadList, check: FolderCheck, findings: Findings): Promise<void> {
  await checkFolder(root, list, check, findings);
  // A list in the folder is that folder's. Only the user's words can say so, since the download makes the links.
  if (resolve(check.signed.name).startsWith(resolve(root.path) + sep)) return;
  const namesakes = namesakesOf(root, list);
  if (namesakes.length === 0) return;
  findings.warn([
    `${root.path} is a folder that was held against the whole list, and is not the listed ${namesakes[0]}`,
  ]);
  if (!check.isLenient) return;
  const index = new ListIndex(list);
  // As in `checkFolders`, a base name alone does not say that a subfolder is meant.
  const above = new Root(dirname(check.signed.name));
  const paths = [above.nameAsWritten(root.path), nameWithin(above.path, root.path)].map((it) =>
    index.nameFor(composed(it ?? '')),
  );
  const meant = namesakes.filter((it) => !it.includes('/') || paths.includes(it));
  const places = new Set(meant.map((it) => index.endOf(it) ?? ''));
  for (const part of partsOf(list, places, () => false)) await checkExcused(root, part, index, check, findings);
}
