// Holds all that is in a folder against a list.

import type { TrustPolicy } from '@tropsig/signer';
import { noteRenamed } from '../../check/causes.js';
import type { Findings } from '../../check/findings.js';
import type { Named } from '../../check/reader.js';
import type { SignedList } from '../../check/verdict.js';
import type { ReadList } from '../../list/parse.js';
import { foldersOf } from '../../list/spellings.js';
import { ownNames } from '../folders/location.js';
import { lstatOf, type Root } from '../folders/root.js';
import { type WalkRules, walk } from '../folders/walk.js';
import { emptyFolders, lookAlikes, uncoveredLinks } from '../folders/warnings.js';
import type { DiskReader, Hashable } from '../hashing/hash.js';
import { checkListed } from './listed.js';
import { faultOfListSignature } from './signatures.js';

export interface FolderCheck extends Pick<WalkRules, 'excludes'> {
  readonly signed: SignedList;
  readonly policy: TrustPolicy;
  readonly reader: DiskReader;
  readonly followLinks?: boolean;
  readonly allowExtra?: boolean;
  /** Whether an unlisted file may go without a fault, as extra or as excluded. */
  readonly isLenient: boolean;
}

export async function checkFolder(root: Root, list: ReadList, check: FolderCheck, findings: Findings): Promise<void> {
  const { signed, policy, reader, excludes, followLinks } = check;
  const own = ownNames(root, signed.name);
  const follow = followLinks ? 'all' : 'none';
  const covered = await checkListed(root, list, { reader, follow, own, isLenient: check.isLenient }, findings);
  const signature = `${signed.name}.tsig`;
  const fault = own.length > 0 && lstatOf(signature) && faultOfListSignature(signature, signed, policy);
  if (fault) {
    covered.delete(own[1]);
    findings.warn([`${signature}: ${fault}`]);
  }

  const recorded = new Set(list.links.map(({ name }) => name));
  const expected = foldersOf(followLinks ? covered : []);
  const tree = await walk(
    root,
    {
      excludes,
      follows: followLinks ? (name) => !recorded.has(name) : undefined,
      expects: (name) => expected.has(name),
    },
    reader.watch,
  );
  const unlisted = tree.files.filter((name) => !covered.has(name));
  for (const name of [...unlisted, ...tree.links]) if (!covered.has(name)) findings.extra.add(name);
  for (const { name } of tree.unfit) if (!findings.changed.has(name)) findings.extra.add(name);
  for (const { name, error } of tree.unreadable) findings.cannotRead(name, error);

  const named = (name: string): Named<Hashable> => ({
    name,
    file: { path: root.pathOf(name), size: 0, follow: followLinks },
  });
  if (!check.allowExtra) await noteRenamed(unlisted.map(named), list.files, reader, findings);

  const others = [...tree.excluded.filter((name) => !covered.has(name)), ...findings.extra];
  findings.warn([
    ...emptyFolders(tree.emptyFolders),
    ...uncoveredLinks(root, list.links, covered, others),
    ...lookAlikes([...findings.missing, ...findings.extra]),
  ]);
}
