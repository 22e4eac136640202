// The one way to a verdict on a signed list, for folders, named files and Blobs alike.

import { TropsigError } from '@tropsig/scheme-core';
import { type Encoded, type StepResult, TrustPolicy, type TrustVerdict, type Verification } from '@tropsig/signer';
import { Findings } from './findings.js';
import { at } from './list.js';
import { type ReadList, readList } from './parse.js';
import { sortedBy } from './print.js';

/** The verdict on the list's signature, with the further cause `files`. No file is looked at unless the signature is valid. */
export type FolderVerdict = Verification<NonNullable<TrustVerdict['cause']> | 'files'> & {
  readonly list: string;
  /** How many files were hashed. */
  readonly checked: number;
  readonly changed: readonly string[];
  readonly missing: readonly string[];
  /** Files that are not in the list. */
  readonly extra: readonly string[];
  /** There is no answer for these, so the verdict is not valid. `warnings` has the causes. */
  readonly unreadable: readonly string[];
  /** Where you chose the files: the verdict on each one alone, in your order. */
  readonly each?: readonly (Verification<NonNullable<TrustVerdict['cause']> | 'files'> & { readonly file: string })[];
  readonly warnings: readonly string[];
  readonly steps?: readonly StepResult[];
};

export interface SignedList {
  /** For messages. */
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly signature: Encoded;
}

export interface VerdictOptions {
  readonly ignoreMissing?: boolean;
  readonly allowExtra?: boolean;
  readonly explain?: boolean;
  /** The names of the files, where the user chose them. */
  readonly chosen?: readonly string[];
}

export function checkFlags(flags: Readonly<Record<string, unknown>>): void {
  for (const [name, value] of Object.entries(flags)) {
    if (value !== undefined && typeof value !== 'boolean')
      throw new TropsigError('ERR_INVALID_ARGUMENT', `${name} must be true or false`);
  }
}

/** Why the files fall short, if they do. Checking no file at all is no success. */
function faultIn(findings: Findings, { ignoreMissing, allowExtra }: VerdictOptions): string | undefined {
  const { changed, missing, extra, unreadable, checked, slips } = findings;
  const faults = changed.size + unreadable.size + (ignoreMissing ? 0 : missing.size) + (allowExtra ? 0 : extra.size);
  if (faults === 0 && checked.size > 0) return slips[0];
  const counts = `${changed.size} changed, ${missing.size} missing, ${extra.size} not in the list`;
  const done = checked.size === 0 ? 'no file was checked' : `${checked.size} checked`;
  return [...slips, `${counts}${unreadable.size > 0 ? `, ${unreadable.size} unreadable` : ''}`, done].join('; ');
}

function faultOf(file: string, { changed, extra, unreadable, checked }: Findings): string | undefined {
  if (changed.has(file)) return 'the file differs from the one in the list';
  if (extra.has(file)) return 'the file is not in the list';
  return checked.has(file) && !unreadable.has(file) ? undefined : 'the file could not be checked';
}

function judge(signed: TrustVerdict, reason: string | undefined): Verification<NonNullable<FolderVerdict['cause']>> {
  if (!signed.valid || reason === undefined) return signed;
  const { sealed, scheme, fingerprint } = signed;
  return { valid: false, sealed, scheme, fingerprint, cause: 'files', reason };
}

/** Verifies the signature, parses the very bytes that it covers, and has `check` hold the files against them. */
export async function verifySigned(
  { name, bytes, signature }: SignedList,
  policy: TrustPolicy,
  options: VerdictOptions,
  check: (list: ReadList, findings: Findings) => Promise<void>,
): Promise<FolderVerdict> {
  if (!(policy instanceof TrustPolicy))
    throw new TropsigError('ERR_INVALID_ARGUMENT', 'the policy must be a TrustPolicy');
  const { ignoreMissing, allowExtra, explain, chosen } = options;
  checkFlags({ ignoreMissing, allowExtra, explain });
  const signed = policy.verify(signature, bytes);
  const findings = new Findings();
  if (signed.valid) {
    const list = at(
      () => name,
      () => readList(bytes),
    );
    findings.warn(list.warnings.map((warning) => `${name}: ${warning}`));
    await check(list, findings);
  }
  const sorted = (names: Set<string>): string[] => sortedBy([...names], String);
  return {
    ...judge(signed, faultIn(findings, options)),
    list: name,
    checked: findings.checked.size,
    changed: sorted(findings.changed),
    missing: sorted(findings.missing),
    extra: sorted(findings.extra),
    unreadable: sorted(findings.unreadable),
    warnings: findings.warnings,
    ...(chosen && { each: chosen.map((file) => ({ file, ...judge(signed, faultOf(file, findings)) })) }),
    ...(explain && !signed.code && { steps: policy.explain(signature, bytes) }),
  };
}
