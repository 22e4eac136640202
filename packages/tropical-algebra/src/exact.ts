// Exact numbers: integers that a float holds, and fractions of them.

import { TropsigError } from './error.js';

/** Two whole numbers. From integers their quotient is exact, and from other floats it is a simple one that rounds to `value`. */
export interface Fraction {
  /** The nearest float. */
  readonly value: number;
  readonly numerator: number;
  /** Positive and coprime to the numerator. ±Infinity is ±1/0. */
  readonly denominator: number;
}

export function overflow(): TropsigError {
  return new TropsigError('ERR_OVERFLOW', 'the result is outside the exact integers, ±(2^53 − 1)');
}

/** Passes ε, and the result of one operation on integers if it cannot have been rounded. */
export function exact(value: number): number {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER || value === Infinity) return value;
  throw overflow();
}

export function infinite(sign: 1 | -1): Fraction {
  return { value: sign * Infinity, numerator: sign, denominator: 0 };
}

function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

/** In lowest terms, for a positive denominator. */
export function fraction(above: bigint, below: number): Fraction {
  const common = gcd(below, Math.abs(Number(above % BigInt(below))));
  const [numerator, denominator] = [exact(Number(above / BigInt(common))), below / common];
  return { value: numerator / denominator, numerator, denominator };
}
