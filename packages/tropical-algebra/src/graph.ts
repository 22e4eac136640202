// A polynomial as a function: the concave, piecewise-linear minimum of the lines c[i] + i·x.

import { overflow } from './coefficients.js';
import { TropsigError } from './error.js';

/** A corner of the graph, at exactly numerator / denominator, where the slope falls by `multiplicity`. */
export interface Root {
  /** The nearest float to the root; Infinity for the root ε. */
  readonly value: number;
  readonly numerator: number;
  /** Positive and coprime to the numerator; the root ε is 1/0. */
  readonly denominator: number;
  readonly multiplicity: number;
}

function exact(value: bigint): number {
  if (!Number.isSafeInteger(Number(value))) throw overflow();
  return Number(value);
}

/** The degrees whose coefficient is not ε. */
function support(values: ArrayLike<number>): number[] {
  return Array.from(values, (_, i) => i).filter((i) => values[i] !== Infinity);
}

export function evaluate(values: ArrayLike<number>, x: number): number {
  if (x !== Infinity && !(typeof x === 'number' && Math.abs(x) <= Number.MAX_SAFE_INTEGER)) {
    throw new TropsigError('ERR_INVALID_ARGUMENT', 'x must be a number within ±(2^53 − 1), or Infinity (ε)');
  }
  if (values.length === 0) return Infinity;
  if (x === Infinity) return values[0];
  if (Number.isInteger(x)) {
    const lines = support(values).map((i) => BigInt(values[i]) + BigInt(i) * BigInt(x));
    // biome-ignore lint/complexity/useMathMinMax: Math.min takes no bigint
    return exact(lines.reduce((least, line) => (line < least ? line : least)));
  }
  const least = support(values).reduce((sofar, i) => Math.min(sofar, values[i] + i * x), Infinity);
  if (Math.abs(least) > Number.MAX_SAFE_INTEGER) throw overflow();
  return least;
}

function gcd(a: bigint, b: bigint): bigint {
  return b === 0n ? a : gcd(b, a % b);
}

/** Each edge of the lower convex hull of the points (i, c[i]) is a root: minus its slope, as often as it is wide. */
export function roots(values: ArrayLike<number>): Root[] {
  const fall = (i: number, j: number): bigint => BigInt(values[i]) - BigInt(values[j]);
  const hull: number[] = [];
  for (const k of support(values)) {
    while (hull.length >= 2) {
      const [i, j] = hull.slice(-2);
      if (fall(i, j) * BigInt(k - j) > fall(j, k) * BigInt(j - i)) break;
      hull.pop();
    }
    hull.push(k);
  }
  const found = hull.slice(1).map((j, edge): Root => {
    const i = hull[edge];
    const height = fall(i, j);
    const common = gcd(height < 0n ? -height : height, BigInt(j - i));
    const numerator = exact(height / common);
    const denominator = (j - i) / Number(common);
    return { value: numerator / denominator, numerator, denominator, multiplicity: j - i };
  });
  if (hull[0] > 0) found.unshift({ value: Infinity, numerator: 1, denominator: 0, multiplicity: hull[0] });
  return found.reverse();
}
