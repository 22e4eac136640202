import { checkCount, Polynomial, TropsigError } from '@tropsig/tropical-algebra';
import { extentOf, type FactorOptions, type Result, settingsOf } from './options.js';
import { solve } from './polynomials/portfolio.js';

/** The search lists every pair of coefficients. */
const MAX_PAIRS = 2 ** 25;

export type Factorisation = Result<Polynomial>;

function checkSize(degreeOfX: number, degreeOfY: number): void {
  if (degreeOfX > 0xffff || (degreeOfX + 1) * (degreeOfY + 1) > MAX_PAIRS) {
    throw new TropsigError(
      'ERR_TOO_LARGE',
      'the first degree must be below 2^16, and the product of the two below 2^25',
    );
  }
}

/**
 * The degrees that the shorter factor could have, from half of n down to 1. For a split into s and t,
 * M[s] + M[t] ≤ (X[s] + Y[0]) + (X[0] + Y[t]) = M[0] + M[n]. With zeroed ends, that gives the split away.
 */
function possibleSplits(floor: Float64Array, unattained: number): number[] {
  const n = floor.length - 1;
  const ends = floor[0] === unattained ? Infinity : floor[0] + floor[n];
  return Array.from({ length: n >> 1 }, (_, i) => (n >> 1) - i).filter((s) => floor[s] + floor[n - s] <= ends);
}

function factorWith(product: Polynomial, degreeOfX: number | undefined, options: FactorOptions): Factorisation {
  const { range, budget } = settingsOf(options);
  if (range !== undefined && !product.isWithin(0, 2 * range)) return { status: 'impossible', work: 0 };
  const coefficients = product.toArray();
  // Without a range, the product is shifted down to a minimum of 0. A coefficient above its span then attains nothing,
  // and a sum of 2·span + 1 needs such a term, which may as well be ε.
  const { least, span } =
    range === undefined ? extentOf(coefficients.filter(Number.isFinite)) : { least: 0, span: range };
  const unattained = 2 * span + 1;
  const floor = Float64Array.from(coefficients, (c) => Math.min(c - least, unattained));
  const splits = degreeOfX === undefined ? possibleSplits(floor, unattained) : [degreeOfX];
  const outcome = solve({ floor, unattained, range: floor.includes(unattained) ? unattained : span }, splits, budget);
  if (outcome.status !== 'found') return outcome;
  const [x, y] = outcome.factors.map((list) => Polynomial.from(list.map((c) => (c > span ? Infinity : c))));
  return { status: 'found', x: x.scale(least), y, work: outcome.work };
}

/**
 * Searches for x and y with x ⊗ y = product: of the given degrees, or else of any degrees from 1 up.
 * Factorisations are rarely unique; this finds one.
 *
 * @example
 * factor(Polynomial.from([0, 1, 0, 2]), [1, 2]); // { status: 'found', x, y, work }
 * factor(publicKey.m, { range: 127 });
 */
export function factor(
  product: Polynomial,
  degrees?: readonly [number, number],
  options?: FactorOptions,
): Factorisation;
export function factor(product: Polynomial, options: FactorOptions): Factorisation;
export function factor(
  product: Polynomial,
  second?: readonly [number, number] | FactorOptions,
  third?: FactorOptions,
): Factorisation {
  const degrees: readonly number[] | undefined = Array.isArray(second) ? second : undefined;
  const options = (degrees || second === undefined ? (third ?? {}) : second) as FactorOptions;
  if (
    !Polynomial.isPolynomial(product) ||
    (degrees ? degrees.length !== 2 : second !== undefined && third !== undefined)
  ) {
    throw new TropsigError(
      'ERR_INVALID_ARGUMENT',
      'factor takes a min-plus Polynomial, a list of two degrees or none, and options',
    );
  }
  for (const degree of degrees ?? []) checkCount('a degree', degree);
  const n = product.degree;
  if (degrees ? degrees[0] + degrees[1] !== n : n < 2) {
    settingsOf(options);
    return { status: 'impossible', work: 0 };
  }
  const degreeOfX = degrees?.[0] ?? n >> 1;
  checkSize(degreeOfX, n - degreeOfX);
  return factorWith(product, degrees?.[0], options);
}
