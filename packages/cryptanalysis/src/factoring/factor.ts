import { checkOptions } from '@tropsig/scheme-core';
import { Polynomial, TropsigError } from '@tropsig/tropical-algebra';
import { checkCount } from '../counts.js';
import { search } from './search.js';

/** A few seconds of search. */
export const DEFAULT_BUDGET = 1_000_000_000;
/** The search lists every pair of coefficients. */
const MAX_PAIRS = 2 ** 25;
/** Keeps every sum of bounds exact. */
const MAX_SPAN = 2 ** 50;

export interface FactorOptions {
  /** Demand coefficients in [0, range]. Without it they are any integers, or ε. */
  readonly range?: number;
  /** How many pairs of coefficients the search may look at. It counts work, not time, so results are reproducible. */
  readonly budget?: number;
}

/** `impossible` is a proof that no such factors exist. `gave-up` says nothing either way. */
export type Factorisation = { readonly work: number } & (
  | { readonly status: 'found'; readonly x: Polynomial; readonly y: Polynomial }
  | { readonly status: 'impossible' | 'gave-up' }
);

/** Shifts the product down to a minimum of 0. A factor's coefficient above the product's span then attains nothing. */
function factorFreely(coefficients: number[], degreeOfX: number, budget: number): Factorisation {
  const finite = coefficients.filter(Number.isFinite);
  const least = finite.reduce((a, b) => Math.min(a, b));
  const span = finite.reduce((a, b) => Math.max(a, b)) - least;
  if (span > MAX_SPAN) throw new TropsigError('ERR_TOO_LARGE', 'the coefficients must lie within 2^50 of each other');

  // A sum of 2·span + 1 needs a term above the span, which may as well be ε.
  const unattained = 2 * span + 1;
  const hasEpsilon = finite.length < coefficients.length;
  const floor = Float64Array.from(coefficients, (c) => Math.min(c - least, unattained));
  const outcome = search({ floor, unattained, degreeOfX, range: hasEpsilon ? unattained : span }, budget);
  if (outcome.status !== 'found') return outcome;
  const [x, y] = [outcome.x, outcome.y].map((list) => Polynomial.from(list.map((c) => (c > span ? Infinity : c))));
  return { ...outcome, x: x.scale(least), y };
}

/**
 * Searches for x and y of the given degrees with x ⊗ y = product. Factorisations are rarely unique; this finds one.
 *
 * @example
 * factor(Polynomial.from([0, 1, 0, 2]), [1, 2]); // { status: 'found', x, y, work }
 */
export function factor(
  product: Polynomial,
  degrees: readonly [number, number],
  options: FactorOptions = {},
): Factorisation {
  checkOptions(options, ['range', 'budget']);
  const { range, budget = DEFAULT_BUDGET } = options;
  if (!Polynomial.isPolynomial(product) || !Array.isArray(degrees) || degrees.length !== 2) {
    throw new TropsigError('ERR_INVALID_ARGUMENT', 'factor takes a Polynomial and a list of two degrees');
  }
  for (const degree of degrees) checkCount('a degree', degree, 0);
  checkCount('budget', budget, 0);
  const [degreeOfX, degreeOfY] = degrees;
  if (degreeOfX + degreeOfY !== product.degree) return { status: 'impossible', work: 0 };
  if (degreeOfX > 0xffff || (degreeOfX + 1) * (degreeOfY + 1) > MAX_PAIRS) {
    throw new TropsigError(
      'ERR_TOO_LARGE',
      'the first degree must be below 2^16, and the product of the two below 2^25',
    );
  }
  if (range === undefined) return factorFreely(product.toArray(), degreeOfX, budget);

  checkCount('range', range, 0);
  if (range > MAX_SPAN) throw new TropsigError('ERR_TOO_LARGE', 'the range must be at most 2^50');
  if (!product.isWithin(0, 2 * range)) return { status: 'impossible', work: 0 };
  const outcome = search({ floor: new Float64Array(product.toArray()), unattained: -1, degreeOfX, range }, budget);
  if (outcome.status !== 'found') return outcome;
  return { ...outcome, x: Polynomial.from(outcome.x), y: Polynomial.from(outcome.y) };
}
