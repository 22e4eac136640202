import { basename, dirname } from 'node:path';
import { checkSameForAll, withFileName } from '@tropsig/files';
import type { Encoded, TrustPolicy } from '@tropsig/signer';
import { checkOptions, TropsigError } from '@tropsig/tropical-algebra';
import type { Findings } from '../../check/findings.js';
import { checkFlags, type FolderVerdict, type SignedList, verifySigned } from '../../check/verdict.js';
import type { ListHash } from '../../list/list.js';
import { checkHasNames, type ReadList } from '../../list/parse.js';
import { Exclusions } from '../folders/exclude.js';
import {
  checkHash,
  checkPaths,
  type FolderOptions,
  ownNames,
  readSigned,
  signedHashes,
  usualList,
} from '../folders/location.js';
import { Root } from '../folders/root.js';
import { uncoveredLinks, unmatched } from '../folders/warnings.js';
import { diskReader, type HashOptions } from '../hashing/hash.js';
import type { FolderCheck } from './folder.js';
import { checkListed } from './listed.js';
import { checkOperands, isBeside } from './operands.js';
import { checkWhole } from './whole.js';

export interface VerifyListOptions extends HashOptions, Pick<FolderOptions, 'followLinks'> {
  /** The list's signature, if it is not beside it. */
  readonly signature?: Encoded;
  /** Accept that listed files are absent, so long as one is there. */
  readonly ignoreMissing?: boolean;
  /** Add `steps` to the verdict: every check of the signature. */
  readonly explain?: boolean;
}

export interface VerifyFolderOptions extends FolderOptions, VerifyListOptions {
  /** Accept files that are not in the list. */
  readonly allowExtra?: boolean;
}

/** `allowExtra`, `ignoreMissing` and `followLinks` are for what is inside any folders among the paths. */
export interface VerifyListedOptions extends Omit<VerifyFolderOptions, 'list'> {
  /** Refuse a list with another hash. */
  readonly hash?: ListHash;
}

const LIST_OPTIONS = [
  'signature',
  'explain',
  'threads',
  'signal',
  'onProgress',
  'ignoreMissing',
  'followLinks',
] as const;
const FOLDER_OPTIONS = [...LIST_OPTIONS, 'hash', 'exclude', 'allowExtra'] as const;

function checkOnlyHash(list: string, { files, lone }: ReadList, wanted: ListHash | undefined): void {
  if (wanted === undefined) return;
  checkHash(wanted);
  if ((lone ? [lone] : files).some(({ hash }) => hash !== wanted))
    throw new TropsigError('ERR_MALFORMED', `${list}: has a checksum that is not ${wanted}`);
}

/**
 * Verifies a signed list from any tool, and then the files that it names, which are beside it. It looks for no other
 * files. Without `followLinks`, it follows a link only while every hop stays inside the list's folder.
 */
export async function verifyList(
  list: string,
  policy: TrustPolicy,
  options: VerifyListOptions = {},
): Promise<FolderVerdict> {
  checkOptions(options, LIST_OPTIONS);
  checkFlags({ followLinks: options.followLinks });
  return verifySigned(readSigned(list, true, options.signature), policy, options, async (entries, findings) => {
    withFileName(list, () => checkHasNames(entries));
    const root = new Root(dirname(list));
    const follow = options.followLinks ? 'all' : 'inside';
    const search = { reader: diskReader(options), follow, own: ownNames(root, list), isLenient: true } as const;
    const covered = await checkListed(root, entries, search, findings);
    findings.warn(uncoveredLinks(root, entries.links, covered, []));
  });
}

/** What both checks that can meet a folder do around their own work. */
function verifyWithFolders(
  signed: SignedList,
  policy: TrustPolicy,
  options: VerifyFolderOptions,
  chosen: readonly string[] | undefined,
  check: (list: ReadList, how: FolderCheck, findings: Findings) => Promise<void>,
): Promise<FolderVerdict> {
  const { followLinks, allowExtra, ignoreMissing, explain, signal } = options;
  checkFlags({ followLinks });
  const exclusions = new Exclusions(options.exclude);
  const isLenient = Boolean(allowExtra) || exclusions.unused.length > 0;
  const excludes = (name: string, isFolder: boolean): boolean => exclusions.has(name, isFolder);
  return verifySigned(
    signed,
    policy,
    { allowExtra, ignoreMissing, explain, signal, chosen },
    async (list, findings) => {
      checkOnlyHash(signed.name, list, options.hash);
      const how = { signed, policy, reader: diskReader(options), excludes, followLinks, allowExtra, isLenient };
      await check(list, how, findings);
      findings.warn(unmatched(exclusions.unused));
    },
  );
}

/**
 * Verifies a signed list from any tool, and then that each of these files is in it and matches. A file's entry is found
 * by its path from the list's folder, or else by its base name if exactly one entry has that. A folder among the paths
 * must hold exactly what the list has under it.
 *
 * A wildcard also gives the list, its signature and any FILE.tsig. Each such signature is verified, and needs no entry.
 *
 * @example
 * const { valid } = await verifyListed('SHA256SUMS', ['Downloads/app.tar'], policy);
 */
export async function verifyListed(
  list: string,
  files: readonly string[],
  policy: TrustPolicy,
  options: VerifyListedOptions = {},
): Promise<FolderVerdict> {
  checkOptions(options, FOLDER_OPTIONS);
  checkPaths(files);
  const signed = readSigned(list, true, options.signature);
  const root = new Root(dirname(list));
  const chosen = files.filter((path) => !isBeside(root, path, basename(list)));
  return verifyWithFolders(signed, policy, options, chosen, (entries, how, findings) =>
    checkOperands(root, chosen, entries, how, findings),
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
  checkOptions(options, [...FOLDER_OPTIONS, 'list']);
  const root = new Root(folder);
  checkSameForAll(folder);
  const list = options.list ?? usualList(root, options.hash ?? signedHashes(root)[0] ?? 'sha512');
  const signed = readSigned(list, options.list !== undefined, options.signature);
  return verifyWithFolders(signed, policy, options, undefined, (entries, how, findings) => {
    withFileName(list, () => checkHasNames(entries));
    return checkWhole(root, entries, how, findings);
  });
}
