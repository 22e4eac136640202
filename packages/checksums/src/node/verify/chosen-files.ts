// Holds the files that the user chose against a list.

import { resolve } from 'node:path';
import { noteRenamed } from '../../check/causes.js';
import { compare } from '../../check/compare.js';
import type { Findings } from '../../check/findings.js';
import type { Chosen, ListIndex } from '../../check/named.js';
import type { ReadList } from '../../list/parse.js';
import type { Hashable } from '../hashing/hash.js';
import type { FolderCheck } from './folder.js';
import { type Companion, checkCompanions } from './signatures.js';

/** Each FILE.tsig whose FILE is chosen too, unless the list has an entry for it. */
function companionsAmong(files: readonly Chosen<Hashable>[], index: ListIndex): Companion[] {
  const byPath = new Map(files.map((it) => [`${resolve(it.name)}.tsig`, it]));
  return files.flatMap((it) => {
    const signed = byPath.get(resolve(it.name));
    return signed && !index.has(it) ? { name: it.name, file: signed.file, signs: signed.name } : [];
  });
}

export async function checkFiles(
  files: readonly Chosen<Hashable>[],
  list: ReadList,
  index: ListIndex,
  { policy, reader }: FolderCheck,
  findings: Findings,
): Promise<void> {
  const companions = companionsAmong(files, index);
  const signatures = new Set(companions.map(({ name }) => name));
  const others = files.filter(({ name }) => !signatures.has(name));
  await compare(index.pair(others, findings), reader, findings);
  // A file that has failed is not read again. Its signature is then left unchecked, which fails too.
  const isSound = ({ signs }: Companion): boolean => !findings.extra.has(signs) && !findings.changed.has(signs);
  await checkCompanions(companions.filter(isSound), policy, reader, findings);
  const extra = others.filter(({ name }) => findings.extra.has(name));
  await noteRenamed(extra, list.files, reader, findings);
}
