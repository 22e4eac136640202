import { digestMessage } from '@tropsig/hash-to-poly';
import {
  checkOptions,
  checkPublicKey,
  type Message,
  type Polynomials,
  type PublicKey,
  Sampler,
  type Scheme,
  type Seed,
  TropsigError,
} from '@tropsig/scheme-core';
import type { Attack, Signed } from './attack.js';
import { checkCount } from './counts.js';

export const DEFAULT_ATTEMPTS = 100;

export interface AttackOptions<Signature = Polynomials> {
  /** Honest signatures, for the attacks that need them. No other attack sees them. */
  readonly signed?: readonly Signed<Signature>[];
  /** How many candidates the attack may show the verifier; 100 by default. */
  readonly attempts?: number;
  readonly seed?: Seed;
}

export interface NoForgery {
  readonly status: 'failed' | 'not-applicable' | 'needs-signature';
}

/** `message` is the one asked for or, for a `new-signature` attack, that of the first honest signature. */
export type AttackResult = ({ readonly status: 'succeeded'; readonly attempts: number } & Signed) | NoForgery;

export function appliesTo({ shape }: Attack, scheme: Scheme, { params }: PublicKey): boolean {
  const layout = scheme.layout(params);
  return !shape || (layout.length === shape.length && layout.every(({ name }) => shape.includes(name)));
}

function checkUnsigned(message: Message, signed: readonly Signed[], { params: { hash } }: PublicKey): void {
  const { digest } = digestMessage(message, hash);
  if (signed.some((it) => digestMessage(it.message, hash).digest.every((byte, i) => byte === digest[i]))) {
    throw new TropsigError('ERR_INVALID_ARGUMENT', 'the message to forge is among those already signed');
  }
}

/**
 * Runs one attack. It succeeds only when the scheme's own `verify` accepts one of its candidates.
 *
 * @example
 * runAttack(attackById('zero-mask'), v2, publicKey, message).status; // 'succeeded'
 */
export function runAttack(
  attack: Attack,
  scheme: Scheme,
  publicKey: PublicKey,
  wanted: Message,
  options: AttackOptions = {},
): AttackResult {
  checkOptions(options, ['signed', 'attempts', 'seed']);
  checkPublicKey(publicKey);
  const { signed: known = [], attempts: limit = DEFAULT_ATTEMPTS, seed } = options;
  checkCount('attempts', limit, 1);
  if (!appliesTo(attack, scheme, publicKey)) return { status: 'not-applicable' };
  if (known.length === 0 && (attack.needs === 'signature' || attack.goal === 'new-signature')) {
    return { status: 'needs-signature' };
  }
  if (attack.goal === 'new-message') checkUnsigned(wanted, known, publicKey);

  const { params, m } = publicKey;
  const message = attack.goal === 'new-message' ? wanted : known[0].message;
  const signed = attack.needs === 'signature' ? known : [];
  const sampler = seed === undefined ? Sampler.system() : Sampler.seeded(seed, `attack ${attack.id}`);
  const isNew = (candidate: Polynomials): boolean =>
    attack.goal === 'new-message' ||
    known.every(({ signature }) => scheme.layout(params).some(({ name }) => !candidate[name].equals(signature[name])));

  let attempts = 0;
  for (const signature of attack.candidates({ scheme, publicKey: { params, m }, message, signed, sampler })) {
    attempts++;
    if (signature && scheme.verify(signature, message, publicKey) && isNew(signature)) {
      return { status: 'succeeded', attempts, message, signature };
    }
    if (attempts === limit) break;
  }
  return { status: 'failed' };
}
