import { bytesToHex } from '@noble/hashes/utils.js';
import {
  type Encoded,
  encode,
  type Identified,
  identify,
  type SchemeId,
  type SignatureObject,
  schemeById,
  sealedBytes,
} from '@tropsig/codec';
import type { Digest } from '@tropsig/hash-to-poly';
import { hasDegrees, hasRanges, type StepResult, TropsigError } from '@tropsig/scheme-core';
import type { Identity } from './public-key.js';
import { sealHolds } from './seal/index.js';

/**
 * `malformed`: not a readable signature. `key`: made with another key or scheme. `message`: made for another
 * message. `step`: a later step of the scheme fails. `seal`: the seal is missing or wrong.
 */
export type Cause = 'malformed' | 'key' | 'message' | 'step' | 'seal';

export interface Rejection<Why extends string = Cause> {
  readonly cause: Why;
  readonly reason: string;
  /** The scheme's step that failed, for the causes `message` and `step`. */
  readonly step?: string;
  /** The error code, for the cause `malformed`. */
  readonly code?: TropsigError['code'];
}

/**
 * `sealed`, `scheme` and `fingerprint` describe the key. Only `valid && sealed` is a reason to trust a message.
 * Any field can be read at once, and testing `valid` tells which are there.
 */
export type Verification<Why extends string = Cause> = {
  readonly sealed: boolean;
  readonly scheme: SchemeId;
  readonly fingerprint: string;
} & (
  | ({ readonly valid: true; readonly comment?: string } & { readonly [Field in keyof Rejection]?: undefined })
  | ({ readonly valid: false; readonly comment?: undefined } & Rejection<Why>)
);

export type Read = Identified<'signature'>;

/** A signature, or why it cannot be read. */
export function readSignature(signature: Encoded): Read | Rejection {
  try {
    return identify(signature, 'signature');
  } catch (error) {
    if (!(error instanceof TropsigError)) throw error;
    return { cause: 'malformed', reason: error.message, code: error.code };
  }
}

function describe({ scheme, params: { d, r, hash } }: Pick<SignatureObject, 'scheme' | 'params'>): string {
  return `${scheme} (d = ${d}, r = ${r}, ${hash})`;
}

export function checkKey(signature: SignatureObject, { object: key, fingerprint }: Identity): Rejection | undefined {
  const [theirs, ours] = [signature.params, key.params];
  if (signature.scheme !== key.scheme || theirs.d !== ours.d || theirs.r !== ours.r || theirs.hash !== ours.hash) {
    const reason = `the key differs: the signature is for ${describe(signature)}, and this key for ${describe(key)}`;
    return { cause: 'key', reason };
  }
  if (signature.fingerprint?.some((byte, i) => byte !== fingerprint[i])) {
    const [named, given] = [signature.fingerprint, fingerprint].map((bytes) => bytesToHex(bytes).slice(0, 16));
    return { cause: 'key', reason: `the key differs: the signature names key ${named}, and this is key ${given}` };
  }
  return undefined;
}

function checkScheme({ polynomials }: SignatureObject, digest: Digest, { object }: Identity): Rejection | undefined {
  const verdict = schemeById(object.scheme).check(polynomials, digest, {
    params: object.params,
    m: object.polynomials.m,
  });
  if (verdict.valid) return undefined;
  const { step, reason } = verdict;
  if (step === 'V1' || step === "V'1")
    return { cause: 'message', step, reason: 'the message differs from the one signed' };
  return { cause: 'step', step, reason: `a step fails: ${reason}` };
}

/** The key alone decides whether a seal is required. */
function checkSeal({ object: signature, binary }: Read, { digest }: Digest, identity: Identity): Rejection | undefined {
  const sealKey = identity.object.seal;
  if (!sealKey) return signature.seal && { cause: 'seal', reason: 'the signature has a seal, and this key is bare' };
  if (!signature.seal) return { cause: 'seal', reason: 'the signature has no seal, and this key requires one' };
  const covered = sealedBytes({
    fingerprint: identity.fingerprint,
    digest,
    comment: signature.comment,
    signature: binary ?? encode(signature),
  });
  if (sealHolds(signature.seal, covered, sealKey)) return undefined;
  return { cause: 'seal', reason: 'the seal does not verify, so the signature was forged or altered' };
}

export function reject(signature: Read, digest: Digest, identity: Identity): Rejection | undefined {
  return (
    checkKey(signature.object, identity) ??
    checkScheme(signature.object, digest, identity) ??
    checkSeal(signature, digest, identity)
  );
}

function sealPasses(signature: Read, digest: Digest, identity: Identity): boolean {
  const { polynomials, params, scheme } = signature.object;
  const layout = schemeById(scheme).layout(params);
  // Polynomials outside their layout have no bytes that a seal could cover.
  return hasDegrees(polynomials, layout) && hasRanges(polynomials, layout) && !checkSeal(signature, digest, identity);
}

export function explain(read: Read, digest: Digest, identity: Identity): StepResult[] {
  const signature = read.object;
  const { scheme, params, polynomials, seal } = identity.object;
  const results = [
    { step: 'key', rule: 'the signature is for this key and scheme', passed: !checkKey(signature, identity) },
    ...schemeById(scheme).explain(signature.polynomials, digest, { params, m: polynomials.m }),
  ];
  if (seal || signature.seal) {
    const rule = "the key's ML-DSA-65 seal covers the message, the comment and the polynomials";
    results.push({ step: 'seal', rule, passed: sealPasses(read, digest, identity) });
  }
  return results;
}
