// The least cycle mean, by Karp's theorem, and its eigenvector.

import { exact, type Fraction, fraction, infinite } from '../exact.js';
import { type Entries, fromComputed, hasOnlyIntegers } from './entries.js';
import { star } from './star.js';

type Mean = readonly [weight: number, length: number];

/** walks[k][j] is the least weight of k edges that end at j, from anywhere. */
function walksOf({ values, rows: n }: Entries): Float64Array[] {
  const walks = [new Float64Array(n)];
  for (let k = 0; k < n; k++) {
    const next = new Float64Array(n).fill(Infinity);
    for (let i = 0; i < n; i++) {
      for (let j = 0, walk = walks[k][i]; j < n && walk !== Infinity; j++) {
        const sum = walk + values[i * n + j];
        if (sum < next[j]) next[j] = sum;
      }
    }
    walks.push(next.map(exact));
  }
  return walks;
}

/** Two fractions that round to one float are compared as integers, where they are made of integers. */
function isBelow([p, q]: Mean, [r, s]: Mean): boolean {
  if (p / q !== r / s || !Number.isInteger(p) || !Number.isInteger(r)) return p / q < r / s;
  return BigInt(p) * BigInt(s) < BigInt(r) * BigInt(q);
}

/** The least, over the nodes j, of the largest (walks[n][j] − walks[k][j]) / (n − k). */
function leastMean(walks: readonly Float64Array[]): Fraction {
  const n = walks.length - 1;
  let least: Mean = [Infinity, 1];
  for (let j = 0; j < n; j++) {
    if (walks[n][j] === Infinity) continue;
    let largest: Mean = [-Infinity, 1];
    for (let k = 0; k < n; k++) {
      const mean: Mean = [exact(walks[n][j] - walks[k][j]), n - k];
      if (isBelow(largest, mean)) largest = mean;
    }
    if (isBelow(largest, least)) least = largest;
  }
  const [weight, length] = least;
  if (weight === Infinity) return infinite(1);
  return Number.isInteger(weight)
    ? fraction(BigInt(weight), length)
    : { value: weight / length, numerator: weight, denominator: length };
}

export function eigenvalue(a: Entries): Fraction {
  return leastMean(walksOf(a));
}

/** The distances to a node of a least cycle, once the eigenvalue is taken off every edge. */
export function eigenvector(a: Entries): Entries {
  const { values, rows: n } = a;
  const walks = walksOf(a);
  const mean = leastMean(walks);
  if (mean.value === Infinity) {
    // Without a cycle, some node has no edge into it.
    return fromComputed(new Float64Array(n).fill(Infinity).with(walks[1].indexOf(Infinity), 0), n, 1);
  }
  // Integers are scaled by the denominator, so that all is exact until the last division.
  const [p, q] = hasOnlyIntegers(a) ? [mean.numerator, mean.denominator] : [mean.value, 1];
  const potential = walks[0].map((_, j) =>
    walks.reduce((least, walk, k) => Math.min(least, exact(exact(q * walk[j]) - exact(k * p))), 0),
  );
  // The potentials leave no edge negative, so that rounding cannot make a cycle so.
  const reduced = values.map((value, at) => {
    const shift = exact(potential[Math.floor(at / n)] - potential[at % n]);
    return Math.max(0, exact(exact(q * value) - p) + shift);
  });
  const paths = star(fromComputed(reduced, n, n)).values;
  const cycles = potential.map((_, c) =>
    potential.reduce((least, _, j) => Math.min(least, reduced[c * n + j] + paths[j * n + c]), Infinity),
  );
  const node = cycles.indexOf(Math.min(...cycles));
  return fromComputed(
    potential.map((own, i) => exact(paths[i * n + node] + exact(potential[node] - own)) / q),
    n,
    1,
  );
}
