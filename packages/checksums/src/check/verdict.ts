// The one way to a verdict on a signed list, for folders, named files and Blobs alike.

import { type Bytes, Watch, type WatchOptions } from '@tropsig/hash-to-poly';
import { type Encoded, type StepResult, TrustPolicy, type TrustVerdict, type Verification } from '@tropsig/signer';
import { TropsigError } from '@tropsig/tropical-algebra';
import { bytesOfList } from '../list/lines.js';
import { at, type Checksum, type ChecksumList } from '../list/list.js';
import { type ReadList, readList } from '../list/parse.js';
import { sortedBy } from '../list/print.js';
import { Findings } from './findings.js';

type Judged = Verification<NonNullable<TrustVerdict['cause']> | 'files'>;

/** What was found, by name. */
export interface FileReport {
  /** How many files were hashed. */
  readonly checked: number;
  readonly changed: readonly string[];
  readonly missing: readonly string[];
  /** Files that are not in the list. */
  readonly extra: readonly string[];
  /** There is no answer for these, so the verdict is not valid. `warnings` has the causes. */
  readonly unreadable: readonly string[];
}

/** The verdict on one file or folder that you chose. */
export type ChosenVerdict = Judged & {
  readonly file: string;
  /** The listed name whose contents the file has, if it is itself not in the list. */
  readonly sameAs?: string;
  /** For a folder: what was found in it, by names from there. */
  readonly inside?: FileReport;
  /** Those of the warnings that are about this file, if any are. */
  readonly warnings?: readonly string[];
};

/** The verdict on the list's signature, with the further cause `files`. No file is looked at unless the signature is valid. */
export type FolderVerdict = Judged &
  FileReport & {
    readonly list: string;
    /** Where you chose the files: the verdict on each one alone, in your order. */
    readonly each?: readonly ChosenVerdict[];
    readonly warnings: readonly string[];
    readonly steps?: readonly StepResult[];
  };

/** The verdict on a list's signature. Unless that is valid, there are no entries. */
export type OpenedList = TrustVerdict &
  ChecksumList & {
    /** The checksum of a list that holds one digest and no name. */
    readonly nameless?: Omit<Checksum, 'name'>;
    /** What was passed over, in words. */
    readonly warnings: readonly string[];
  };

export interface SignedList {
  /** For messages. */
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly signature: Encoded;
}

interface Lenience {
  readonly ignoreMissing?: boolean;
  readonly allowExtra?: boolean;
}

interface VerdictOptions extends Lenience, WatchOptions {
  readonly explain?: boolean;
  /** The names of the files and folders, where the user chose them. Lenience is then only for what is in the folders. */
  readonly chosen?: readonly string[];
}

export function checkFlags(flags: Readonly<Record<string, unknown>>): void {
  for (const [name, value] of Object.entries(flags)) {
    if (value !== undefined && typeof value !== 'boolean')
      throw new TropsigError('ERR_INVALID_ARGUMENT', `${name} must be true or false`);
  }
}

function summaryOf({ changed, missing, extra, unreadable, checked, slips }: Findings): string {
  const counts = `${changed.size} changed, ${missing.size} missing, ${extra.size} not in the list`;
  const done = checked.size === 0 ? 'no file was checked' : `${checked.size} checked`;
  return [...slips, `${counts}${unreadable.size > 0 ? `, ${unreadable.size} unreadable` : ''}`, done].join('; ');
}

/** Why the files fall short, if they do. Checking no file at all is no success. */
function faultIn(findings: Findings, { ignoreMissing, allowExtra }: Lenience): string | undefined {
  const { changed, missing, extra, unreadable, checked, slips } = findings;
  const faults = [changed, unreadable, ...(ignoreMissing ? [] : [missing]), ...(allowExtra ? [] : [extra])];
  return faults.every(({ size }) => size === 0) && checked.size > 0 ? slips[0] : summaryOf(findings);
}

function faultOf(file: string, { changed, extra, renamed, unreadable, checked }: Findings): string | undefined {
  const listed = renamed.get(file);
  if (changed.has(file)) return 'the file differs from the one in the list';
  if (listed !== undefined) return `the list has these contents as ${listed}; give the file that name, and check again`;
  if (extra.has(file)) return 'the file is not in the list';
  return checked.has(file) && !unreadable.has(file) ? undefined : 'the file could not be checked';
}

function judge(signed: TrustVerdict, reason: string | undefined): Judged {
  if (!signed.valid || reason === undefined) return signed;
  const { sealed, scheme, fingerprint } = signed;
  return { valid: false, sealed, scheme, fingerprint, cause: 'files', reason };
}

function reportOf({ checked, changed, missing, extra, unreadable }: Findings): FileReport {
  const sorted = (names: Set<string>): string[] => sortedBy([...names], String);
  return {
    checked: checked.size,
    changed: sorted(changed),
    missing: sorted(missing),
    extra: sorted(extra),
    unreadable: sorted(unreadable),
  };
}

function judgeChosen(file: string, signed: TrustVerdict, findings: Findings, lenience: Lenience): ChosenVerdict {
  const inside = findings.folders.get(file);
  const [sameAs, warnings] = [findings.renamed.get(file), findings.warningsOf.get(file)];
  return {
    file,
    ...judge(signed, inside ? faultIn(inside, lenience) : faultOf(file, findings)),
    ...(sameAs !== undefined && { sameAs }),
    ...(inside && { inside: reportOf(inside) }),
    ...(warnings && { warnings }),
  };
}

/** Verifies the signature, and parses the very bytes that it covers. */
function open({ name, bytes, signature }: SignedList, policy: TrustPolicy): [TrustVerdict, ReadList?] {
  TrustPolicy.check(policy);
  const signed = policy.verify(signature, bytes);
  const read = (): ReadList => readList(bytes);
  return signed.valid ? [signed, at(() => name, read)] : [signed];
}

/**
 * Verifies a list's signature and, only if that is valid, reads the list. It checks no file, so it can come before a
 * download. It throws if what was signed is no sound list.
 *
 * @example
 * const { valid, comment, files } = openList(list, signature, policy);
 */
export function openList(list: Bytes | string, signature: Encoded, policy: TrustPolicy): OpenedList;
export function openList(list: Bytes | string, signature: Encoded, policy: TrustPolicy, extra?: unknown): OpenedList {
  if (extra !== undefined && typeof extra !== 'number')
    throw new TropsigError('ERR_INVALID_ARGUMENT', 'openList takes no options; the TrustPolicy makes the demands');
  const [signed, read] = open({ name: 'the list', bytes: bytesOfList(list), signature }, policy);
  const { files = [], links = [], warnings = [], lone } = read ?? {};
  return { ...signed, files, links, warnings, ...(lone && { nameless: { hash: lone.hash, digest: lone.digest } }) };
}

/** Opens a list, and has `check` hold the files against it. */
export async function verifySigned(
  source: SignedList,
  policy: TrustPolicy,
  options: VerdictOptions,
  check: (list: ReadList, findings: Findings) => Promise<void>,
): Promise<FolderVerdict> {
  const { ignoreMissing, allowExtra, explain, chosen } = options;
  checkFlags({ ignoreMissing, allowExtra, explain });
  const watch = new Watch(options);
  watch.check();
  const [signed, list] = open(source, policy);
  const findings = new Findings();
  if (list) {
    findings.warn(list.warnings.map((warning) => `${source.name}: ${warning}`));
    await check(list, findings);
    watch.check();
  }
  const each = chosen
    ?.filter((file) => !findings.settled.has(file))
    .map((file) => judgeChosen(file, signed, findings, options));
  const hasFailed = each?.some(({ valid }) => !valid);
  return {
    ...judge(signed, hasFailed ? summaryOf(findings) : faultIn(findings, options)),
    list: source.name,
    ...reportOf(findings),
    warnings: findings.warnings,
    ...(each && { each }),
    ...(explain && !signed.code && { steps: policy.explain(source.signature, source.bytes) }),
  };
}
