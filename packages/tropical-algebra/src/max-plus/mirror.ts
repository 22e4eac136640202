// max(a, b) = −min(−a, −b). So a max-plus object holds the min-plus one with every number negated, and has no algorithms.

import type { Fraction } from '../exact.js';

/** It makes no −0, and passes on whatever is no number, for the min-plus class to refuse. */
export function negated(value: number): number {
  return typeof value === 'number' ? 0 - value : value;
}

export function negatedFraction<Value extends Fraction>(fraction: Value): Value {
  return { ...fraction, value: negated(fraction.value), numerator: negated(fraction.numerator) };
}
