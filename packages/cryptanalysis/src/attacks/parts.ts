// What several attacks have in common.

import type { Params, Sampler } from '@tropsig/scheme-core';
import { Polynomial } from '@tropsig/tropical-algebra';
import type { AnyTarget } from '../attack.js';
import { isSigningFailure } from '../values.js';

export const V1_SHAPE: readonly string[] = ['p', 'a', 'b', 'n'];
export const V2_SHAPE: readonly string[] = ['p', 'a', 'b', 'c', 'n', 'e'];

export const NO_EARLIER_ACCOUNT = 'no earlier account is known to us, which is no claim that there is none';

/** An N like an honest signer's. */
export function randomN({ d, r }: Params, sampler: Sampler): Polynomial {
  return sampler.polynomial(d, r).multiply(sampler.polynomial(d, r));
}

export function raiseOne(polynomial: Polynomial, sampler: Sampler): Polynomial {
  const coefficients = polynomial.toArray();
  coefficients[sampler.integer(polynomial.degree)]++;
  return Polynomial.from(coefficients);
}

/** Raises by 1 a coefficient that does not affect `use`. If none turns up, the polynomial comes back unchanged. */
export function raiseUnused(
  polynomial: Polynomial,
  use: (it: Polynomial) => Polynomial[],
  sampler: Sampler,
): Polynomial {
  const before = use(polynomial);
  for (let tries = 0; tries < 64; tries++) {
    const raised = raiseOne(polynomial, sampler);
    if (use(raised).every((after, i) => after.equals(before[i]))) return raised;
  }
  return polynomial;
}

/** Signatures under recovered factors. Any other part of a secret key comes from the attacker's own. */
export function* signingWith(
  factors: object | 'impossible' | 'gave-up',
  { scheme, message, sampler, ownKeyPair }: AnyTarget,
): Generator<unknown, string> {
  if (factors === 'gave-up') return 'factoring spent its budget; a larger one may find the key';
  if (factors === 'impossible') return 'the public key is no product of factors in range';
  const secretKey = { ...Object(ownKeyPair?.().secretKey), ...factors };
  try {
    for (;;) yield scheme.sign(message as Uint8Array, secretKey, { sampler });
  } catch (error) {
    if (!isSigningFailure(error)) throw error;
    return `the key was factored, but ${error.message}`;
  }
}
