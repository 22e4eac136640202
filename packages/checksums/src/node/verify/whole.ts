// Holds a folder against a whole list, although the list may also have a folder of that name.

import { realpathSync } from 'node:fs';
import { basename, resolve, sep } from 'node:path';
import { TropsigError } from '@tropsig/tropical-algebra';
import { Findings } from '../../check/findings.js';
import { ListIndex } from '../../check/named.js';
import { partsOf } from '../../check/parts.js';
import type { ReadList } from '../../list/parse.js';
import { baseName, composed, foldersOf, spellingsOf } from '../../list/spellings.js';
import { lstatOf, type Root } from '../folders/root.js';
import { checkFolder, type FolderCheck } from './folder.js';
import { checkListed } from './listed.js';

/** The listed folders that a user could take this one for: by its base name, its real one, or a recorded link's. */
function namesakesOf(root: Root, index: ListIndex): Set<string> {
  const bases = [resolve(root.path), realpathSync(root.path)].map((it) => composed(basename(it)));
  const names = [...index.folders, ...foldersOf(index.targets.keys()), ...index.targets.keys()];
  const alike = names.filter((it) => bases.includes(composed(baseName(it))));
  return new Set(alike.map((it) => index.endOf(it) ?? ''));
}

/** What the whole list does not name could go unchecked, so it must not disagree with the namesake's part. */
async function checkExcused(
  root: Root,
  [place, part]: [string, ReadList],
  index: ListIndex,
  { reader, followLinks }: FolderCheck,
  findings: Findings,
): Promise<void> {
  const isInWhole = (name: string): boolean =>
    index.hasName(name) || (index.folders.has(name) && lstatOf(root.pathOf(name))?.isDirectory() === true);
  const isOpen = ({ name }: { name: string }): boolean => !spellingsOf(name, false).some(isInWhole);
  const open = { ...part, files: part.files.filter(isOpen), links: part.links.filter(isOpen) };
  const found = new Findings();
  await checkListed(root, open, { reader, follow: followLinks ? 'all' : 'none', own: [], isLenient: true }, found);
  for (const name of [...found.changed, ...found.unreadable]) {
    const message = `${root.pathOf(name)}: could be taken for the listed ${place}/${name}, and does not match it`;
    findings.cannotRead(name, new TropsigError('ERR_AMBIGUOUS', message));
  }
}

export async function checkWhole(root: Root, list: ReadList, check: FolderCheck, findings: Findings): Promise<void> {
  await checkFolder(root, list, check, findings);
  // A list in the folder is that folder's. Only the user's words can say so, since the download makes the links.
  if (resolve(check.signed.name).startsWith(resolve(root.path) + sep)) return;
  const index = new ListIndex(list);
  const parts = [...partsOf(list, namesakesOf(root, index), () => false)].filter(([place]) => place !== '');
  if (parts.length === 0) return;
  findings.warn([`${root.path} was held against the whole list, and not against its folder ${parts[0][0]}`]);
  if (check.isLenient) for (const part of parts) await checkExcused(root, part, index, check, findings);
}
