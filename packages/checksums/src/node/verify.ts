import { dirname } from 'node:path';
import { identify } from '@tropsig/codec';
import { checkOptions, TropsigError } from '@tropsig/scheme-core';
import { type Encoded, type StepResult, TrustPolicy, type TrustVerdict, type Verification } from '@tropsig/signer';
import { type Progress, readSmallFile, withFileName } from '@tropsig/signer/node';
import type { ChecksumList } from '../list.js';
import { parseList } from '../parse.js';
import { sortedBy } from '../print.js';
import { compare, Findings } from './compare.js';
import { Exclusions } from './exclude.js';
import {
  checkFlags,
  digestList,
  type FolderOptions,
  hasFile,
  ownNames,
  readWhole,
  signedHashes,
  usualList,
} from './location.js';
import { lstatOf, Root } from './root.js';
import { walk } from './walk.js';
import { lookAlikes, uncovered, unmatched } from './warnings.js';

export interface VerifyListOptions {
  /** The list's signature, if it is not beside it. */
  readonly signature?: Encoded;
  /** Accept that listed files are absent, so long as one is there. */
  readonly ignoreMissing?: boolean;
  /** Add `steps` to the verdict: every check of the signature. */
  readonly explain?: boolean;
  readonly onProgress?: Progress;
}

export interface VerifyFolderOptions extends FolderOptions, VerifyListOptions {
  /** Accept files that are not in the list. */
  readonly allowExtra?: boolean;
}

/** The verdict on the list's signature, with the further cause `files`. No file is looked at unless the signature is valid. */
export type FolderVerdict = Verification<NonNullable<TrustVerdict['cause']> | 'files'> & {
  readonly list: string;
  /** How many files were hashed. */
  readonly checked: number;
  readonly changed: readonly string[];
  readonly missing: readonly string[];
  readonly extra: readonly string[];
  /** There is no answer for these, so the verdict is not valid. `warnings` has the causes. */
  readonly unreadable: readonly string[];
  readonly warnings: readonly string[];
  readonly steps?: readonly StepResult[];
};

function judge(signed: TrustVerdict, list: string, findings: Findings, options: VerifyFolderOptions): FolderVerdict {
  const [changed, missing, extra, unreadable] = [
    findings.changed,
    findings.missing,
    findings.extra,
    findings.unreadable,
  ].map((names) => sortedBy([...names], String));
  const report = {
    list,
    checked: findings.checked.size,
    changed,
    missing,
    extra,
    unreadable,
    warnings: findings.warnings,
  };
  const faults = [changed, unreadable, options.ignoreMissing ? [] : missing, options.allowExtra ? [] : extra];
  if (!signed.valid || (report.checked > 0 && faults.every((names) => names.length === 0)))
    return { ...signed, ...report };

  const counts = `${changed.length} changed, ${missing.length} missing, ${extra.length} not in the list`;
  const checked = report.checked === 0 ? 'no file was checked' : `${report.checked} checked`;
  const reason = `${counts}${unreadable.length > 0 ? `, ${unreadable.length} unreadable` : ''}; ${checked}`;
  const { sealed, scheme, fingerprint } = signed;
  return { valid: false, sealed, scheme, fingerprint, cause: 'files', reason, ...report };
}

function signatureOf(list: string, follow: boolean): Uint8Array {
  const path = `${list}.tsig`;
  const isFollowed = follow && lstatOf(path)?.isSymbolicLink();
  if (!isFollowed) hasFile(path);
  const bytes = isFollowed ? readWhole(path, true) : readSmallFile(path);
  return withFileName(path, () => identify(bytes, 'signature').binary ?? bytes);
}

/** The list is read once, so the bytes that are parsed are those that were verified. */
async function verifySigned(
  list: string,
  follow: boolean,
  policy: TrustPolicy,
  options: VerifyFolderOptions,
  check: (entries: ChecksumList) => Promise<Findings>,
): Promise<FolderVerdict> {
  if (!(policy instanceof TrustPolicy))
    throw new TropsigError('ERR_INVALID_ARGUMENT', 'the policy must be a TrustPolicy');
  checkFlags({ ignoreMissing: options.ignoreMissing, allowExtra: options.allowExtra, explain: options.explain });
  const bytes = readWhole(list, follow);
  const signature = options.signature ?? signatureOf(list, follow);
  const digest = await digestList(bytes, policy.hashFor(signature));
  const signed = policy.verify(signature, digest);
  const findings = signed.valid ? await check(withFileName(list, () => parseList(bytes))) : new Findings();
  const verdict = judge(signed, list, findings, options);
  return options.explain && !signed.code ? { ...verdict, steps: policy.explain(signature, digest) } : verdict;
}

/**
 * Verifies a signed list from any tool, and then the files that it names, which are beside it. It looks for no other
 * files, and follows a link only if that ends inside the list's folder.
 */
export async function verifyList(
  list: string,
  policy: TrustPolicy,
  options: VerifyListOptions = {},
): Promise<FolderVerdict> {
  checkOptions(options, ['signature', 'ignoreMissing', 'explain', 'onProgress']);
  return verifySigned(list, true, policy, options, (entries) =>
    compare(new Root(dirname(list)), entries, true, options.onProgress),
  );
}

/**
 * Verifies a folder's signed list, and then that the folder holds exactly what is listed.
 *
 * @example
 * const { valid, changed } = await verifyFolder('dist', new TrustPolicy({ keys: [key], requireSeal: true }));
 */
export async function verifyFolder(
  folder: string,
  policy: TrustPolicy,
  options: VerifyFolderOptions = {},
): Promise<FolderVerdict> {
  checkOptions(options, [
    'hash',
    'list',
    'exclude',
    'onProgress',
    'signature',
    'ignoreMissing',
    'allowExtra',
    'explain',
  ]);
  const root = new Root(folder);
  const exclusions = new Exclusions(options.exclude);
  const list = options.list ?? usualList(root, options.hash ?? signedHashes(root)[0] ?? 'sha512');

  return verifySigned(list, options.list !== undefined, policy, options, async (entries) => {
    if (options.hash && entries.files.some(({ hash }) => hash !== options.hash)) {
      throw new TropsigError('ERR_MALFORMED', `${list}: has a checksum that is not ${options.hash}`);
    }
    const findings = await compare(root, entries, false, options.onProgress);
    const known = new Set(ownNames(root, list));
    for (const { name } of [...entries.files, ...entries.links]) known.add(name);
    const tree = walk(root.path, (name, isFolder) => exclusions.has(name, isFolder));
    for (const name of [...tree.files, ...tree.links]) if (!known.has(name)) findings.extra.add(name);
    for (const { name } of tree.unfit) if (!findings.changed.has(name)) findings.extra.add(name);
    for (const { name, error } of tree.unreadable) findings.cannotRead(name, error);
    findings.warnings.push(
      ...uncovered(root, tree.emptyFolders, entries.links),
      ...lookAlikes([...findings.missing, ...findings.extra]),
      ...unmatched(exclusions.unused),
    );
    return findings;
  });
}
