// Sorts the paths that the user chose, and has each checked. The list governs every one of them.

import { statSync } from 'node:fs';
import { basename, dirname, normalize, resolve, sep } from 'node:path';
import { checkSameForAll, nameWithin, withFileName } from '@tropsig/files';
import { ambiguous, type Findings } from '../../check/findings.js';
import { type Chosen, ListIndex, nameForPatterns } from '../../check/named.js';
import type { ReadList } from '../../list/parse.js';
import { composed } from '../../list/spellings.js';
import type { Root } from '../folders/root.js';
import type { Hashable } from '../hashing/hash.js';
import { checkFiles } from './chosen-files.js';
import { checkFolders } from './chosen-folders.js';
import { ChosenLinks } from './chosen-links.js';
import type { FolderCheck } from './folder.js';
import { faultOfListSignature, noteSignature } from './signatures.js';

/** Whether a path is this very file of the list's folder, both as it is written and on the disk. */
export function isBeside(root: Root, path: string, base: string): boolean {
  return basename(path) === base && root.nameAsWritten(path) === base && nameWithin(root.path, dirname(path)) === '';
}

/** A link outside the list's folder may be the download's too. It must not turn a path from one entry to another. */
function checkDetour({ name, path }: Chosen<unknown>, root: Root, index: ListIndex): void {
  if (path === undefined || root.isAbove(name)) return;
  const parts = normalize(name).split(sep).filter(Boolean);
  const tails = parts
    .map((_, i) => composed(parts.slice(i).join('/')))
    .filter((it) => !`/${composed(path)}`.endsWith(`/${it}`));
  const other = tails.find((it) => index.hasName(it) || index.folders.has(it));
  if (other !== undefined) throw ambiguous(name, [path, other]);
}

export async function checkOperands(
  root: Root,
  paths: readonly string[],
  list: ReadList,
  check: FolderCheck,
  findings: Findings,
): Promise<void> {
  const { signed, policy } = check;
  const [files, folders]: Chosen<Hashable>[][] = [[], []];
  const index = new ListIndex(list);
  const links = new ChosenLinks(root, index);
  const signature = `${basename(signed.name)}.tsig`;
  const isExcluded = (chosen: Chosen<unknown>): boolean =>
    !list.lone &&
    check.excludes(nameForPatterns(chosen), false) &&
    !index.has(chosen) &&
    !(chosen.path !== undefined && index.hasFileAt(index.nameFor(chosen.path)));
  const sort = (path: string): void => {
    const stats = withFileName(path, () => statSync(path));
    checkSameForAll(path);
    const file = { path, size: stats.size, follow: true };
    const chosen = { name: path, path: root.nameAsWritten(path), base: basename(resolve(path)), file };
    checkDetour(chosen, root, index);
    if (stats.isDirectory()) folders.push(chosen);
    else if (links.leadsTo(path, basename(signed.name))) findings.settle(path, 'is a link to the list');
    else if (isBeside(root, path, signature) || links.leadsTo(path, signature))
      noteSignature(path, faultOfListSignature(path, signed, policy), findings);
    else if (isExcluded(chosen)) findings.exclude(path);
    else files.push(chosen);
  };
  await check.reader.watch.forEach(paths, (path) =>
    findings.attempt(path, () =>
      links.isDeadEnd(path) ? findings.settle(path, 'is a link that leads to no file') : sort(path),
    ),
  );
  await checkFiles(files, list, index, check, findings);
  for (const { name } of files.filter((it) => findings.checked.has(it.name))) {
    findings.attempt(name, () => {
      if (!links.isRetargeted(name)) return;
      findings.changed.add(name);
      findings.warnOf(name, `${name}: is reached through a link that now points elsewhere`);
    });
  }
  const isAlone = files.length + folders.length === 1;
  const named = new Set([...files, ...folders].map(({ path }) => path));
  await checkFolders(folders, list, { ...check, root, index, links, paths: named, isAlone }, findings);
  for (const path of paths.filter((it) => findings.extra.has(it) && links.isRecorded(it)))
    findings.warnOf(path, `${path}: the list covers the text of this link, and not what it leads to`);
}
