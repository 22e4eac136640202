import { Matrix, Polynomial } from '@tropsig/tropical-algebra';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { factor, factorMatrix } from '../src/index.js';
import { beamSearch } from '../src/polynomials/beam.js';

/** Every list of this length over the values. */
const lists = (values, length) =>
  length === 0 ? [[]] : lists(values, length - 1).flatMap((list) => values.map((value) => [...list, value]));
const polynomials = (values, degree) =>
  lists(values, degree + 1)
    .map((list) => Polynomial.from(list))
    .filter((p) => p.degree === degree);
const upTo = (max) => Array.from({ length: max + 1 }, (_, i) => i);

function expectExhaustive(degrees, factorValues, productValues, options) {
  const [xs, ys] = degrees.map((degree) => polynomials(factorValues, degree));
  const products = new Set(xs.flatMap((x) => ys.map((y) => x.multiply(y).toString())));
  const statuses = new Set();
  for (const product of polynomials(productValues, degrees[0] + degrees[1])) {
    const { status, x, y } = factor(product, degrees, options);
    statuses.add(status);
    const sound =
      status !== 'found' ||
      (x.multiply(y).equals(product) &&
        x.degree === degrees[0] &&
        (!options || [x, y].every((p) => p.isWithin(0, options.range))));
    if (!sound || status !== (products.has(product.toString()) ? 'found' : 'impossible'))
      expect.fail(`${product}: ${status}`);
  }
  expect(statuses).toEqual(new Set(['found', 'impossible']));
}

test.each([
  [0, 2, 2],
  [1, 2, 3],
  [2, 2, 3],
  [3, 2, 2],
  [3, 4, 1],
])('agrees with exhaustive search: degrees %i and %i, range %i', (s, t, range) => {
  expectExhaustive([s, t], upTo(range), upTo(2 * range), { range });
});

test.each([
  [1, 2],
  [2, 2],
  [2, 3],
])('agrees with exhaustive search over integers and ε: degrees %i and %i', (s, t) => {
  expectExhaustive([s, t], [-1, 0, 1, 2, 3, Infinity], [-1, 0, 1, 2, Infinity]);
});

test('factors any product, without a range', () => {
  const coefficient = fc.oneof(
    { arbitrary: fc.integer({ min: -1000, max: 1000 }), weight: 9 },
    { arbitrary: fc.constant(Infinity), weight: 1 },
  );
  const polynomial = fc.array(coefficient, { maxLength: 7 }).map((list) => Polynomial.from([...list, 5]));
  const property = fc.property(polynomial, polynomial, (p, q) => {
    const { x, y } = factor(p.multiply(q), [p.degree, q.degree]);
    expect([x.degree, x.multiply(y).toArray()]).toEqual([p.degree, p.multiply(q).toArray()]);
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test('without degrees, it finds a split or shows that there is none', () => {
  for (const product of polynomials([0, 1, 2, Infinity], 4)) {
    const { status, x, y } = factor(product);
    const splits = [1, 2].some((s) => factor(product, [s, 4 - s]).status === 'found');
    expect(status).toBe(splits ? 'found' : 'impossible');
    if (splits) expect([x.multiply(y).equals(product), x.degree > 0, y.degree > 0]).toEqual([true, true, true]);
  }
  expect(factor(Polynomial.from([0, 1])).status).toBe('impossible');
  expect(factor(Polynomial.from([0, 1, 0, 2]), { budget: 0 }).status).toBe('gave-up');
  expect(() => factor(Polynomial.from([0]), { buget: 1 })).toThrow('unknown option');
});

test('the beam finds only true factors, of the degrees and range asked for', () => {
  const method = (floor, s, t) => beamSearch(floor, [s, t], 30, 50, 1e6, 1);
  const list = fc.array(fc.nat(30), { minLength: 2, maxLength: 9 }).map((it) => Polynomial.from(it));
  const found = fc.sample(fc.tuple(list, list), { seed: 1, numRuns: 200 }).filter(([p, q]) => {
    const [x, y] =
      method(Float64Array.from(p.multiply(q).toArray()), p.degree, q.degree).factors?.map((it) =>
        Polynomial.from(it),
      ) ?? [];
    if (x)
      expect([x.degree, x.multiply(y).toArray(), x.isWithin(0, 30), y.isWithin(0, 30)]).toEqual([
        p.degree,
        p.multiply(q).toArray(),
        true,
        true,
      ]);
    return x;
  });
  expect(found.length).toBeGreaterThan(150);
});

test('matrix factoring agrees with exhaustive search', () => {
  const matrices = (rows, columns, max) => lists(lists(upTo(max), columns), rows).map(Matrix.from);
  const products = new Set(matrices(3, 2, 1).flatMap((x) => matrices(2, 3, 1).map((y) => `${x.multiply(y)}`)));
  for (const product of matrices(3, 3, 2).filter((_, i) => i % 5 === 0)) {
    const { status, x, y } = factorMatrix(product, 2, { range: 1 });
    if (products.has(`${product}`) ? !x?.multiply(y).equals(product) : status !== 'impossible')
      expect.fail(`${product}: ${status}`);
  }
});

test('factors any product of matrices, without a range', () => {
  const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });
  const matrix = (rows, columns) => exactly(exactly(fc.integer({ min: -99, max: 99 }), columns), rows).map(Matrix.from);
  fc.assert(
    fc.property(matrix(6, 3), matrix(3, 5), (a, b) => {
      const { x, y } = factorMatrix(a.multiply(b), 3);
      expect([x.columns, x.multiply(y).toArray()]).toEqual([3, a.multiply(b).toArray()]);
    }),
    { seed: 2 },
  );
  expect(factorMatrix(Matrix.from([[1]]), 1, { budget: 0 }).status).toBe('gave-up');
  expect(() => factorMatrix(Matrix.identity(2), 1)).toThrow('without ε');
});
