import { decode, type Encoded, type SchemeId, schemeById } from '@tropsig/codec';
import {
  checkOptions,
  generateKeyPair,
  type KeyOptions,
  Sampler,
  type Scheme,
  type SecretKey,
  TropsigError,
} from '@tropsig/scheme-core';
import { SigningKey, type VerifyingKey } from '@tropsig/signer';
import type { Signed } from './attack.js';
import { openSigned } from './forge.js';
import { type AuditRow, runTrials, TRIAL_OPTIONS, type TrialOptions } from './trials.js';

export interface AuditOptions extends TrialOptions, Omit<KeyOptions, 'seed'> {}

export interface KeyAuditOptions extends TrialOptions {
  /** Honest signatures by this key. Without them, the attacks that need one are reported as not run. */
  readonly signed?: readonly Signed<Encoded>[];
}

function keyOptionsOf(options: AuditOptions): KeyOptions {
  checkOptions(options, [...TRIAL_OPTIONS, 'd', 'r', 'hash', 'ends']);
  const { d, r, hash, ends } = options;
  return { d, r, hash, ends };
}

/** Signs messages of its own. It skips those that a key of toy size cannot sign. */
function signSome<Signature>(
  count: number,
  label: string,
  sign: (message: Uint8Array) => Signature,
): Signed<Signature>[] {
  const signed: Signed<Signature>[] = [];
  for (let i = 0; signed.length < count && i < count + 10; i++) {
    const message = new TextEncoder().encode(`signed: ${label}/${i}`);
    try {
      signed.push({ message, signature: sign(message) });
    } catch (error) {
      if (!(error instanceof TropsigError && error.code === 'ERR_SIGNING_FAILED')) throw error;
    }
  }
  return signed;
}

function honestSignatures(scheme: Scheme, secretKey: SecretKey, seed: string, count: number): Signed[] {
  const sampler = Sampler.seeded(seed, 'honest');
  return signSome(count, seed, (message) => scheme.sign(message, secretKey, { sampler }));
}

/**
 * Runs the attacks against any scheme, with a fresh key for each trial.
 *
 * @example
 * console.table(audit(v1Patched, { trials: 50, d: 200 }));
 */
export function audit(scheme: Scheme, options: AuditOptions = {}): AuditRow[] {
  const keyOptions = keyOptionsOf(options);
  return runTrials((seed) => {
    const { secretKey, publicKey } = generateKeyPair({ ...keyOptions, seed });
    return { scheme, publicKey, signed: (count) => honestSignatures(scheme, secretKey, seed, count) };
  }, options);
}

/** `audit` with sealed keys. Each forgery of the tropical part is also shown to the key, under an honest seal. */
export function auditSealed(id: SchemeId, options: AuditOptions = {}): AuditRow[] {
  const keyOptions = keyOptionsOf(options);
  const scheme = schemeById(id);
  return runTrials((seed) => {
    const signer = SigningKey.generate({ ...keyOptions, scheme: id, seed });
    const key = signer.verifyingKey;
    const secretKey = { params: key.params, ...decode(signer.encode(), 'secret-key').polynomials };
    // Sealing is slow and adds nothing to what an attack learns, so only the first honest signature gets a seal.
    const first = signSome(1, `${seed}/sealed`, (message) => signer.sign(message, { seed }));
    const opened = openSigned(key, first);
    return {
      scheme,
      publicKey: key.publicKey,
      signed: (count) => [...opened, ...honestSignatures(scheme, secretKey, seed, count - 1)],
      sealed: { key, honest: first[0]?.signature },
    };
  }, options);
}

/** Runs the attacks against one stored key, sealed or bare. */
export function auditKey(key: VerifyingKey, options: KeyAuditOptions = {}): AuditRow[] {
  checkOptions(options, [...TRIAL_OPTIONS, 'signed']);
  const { signed = [] } = options;
  const opened = openSigned(key, signed);
  const sealed = key.sealed ? { key, honest: signed[0]?.signature } : undefined;
  return runTrials(
    () => ({ scheme: schemeById(key.scheme), publicKey: key.publicKey, signed: () => opened, sealed }),
    options,
  );
}
