import { generateKeyPair, publicKeyOf } from '@tropsig/scheme-core';
import { Polynomial } from '@tropsig/tropical-algebra';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { factor, recoverSecretKey, searchSecretKey } from '../src/index.js';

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

test.each([{}, { d: 4, r: 3 }, { d: 400, r: 65535 }, { d: 60, ends: 'uniform' }])(
  'recovers keys made with %j',
  (options) => {
    for (let i = 0; i < 10; i++) {
      const { publicKey } = generateKeyPair({ ...options, seed: `${i}` });
      expect(publicKeyOf(recoverSecretKey(publicKey)).m.toArray()).toEqual(publicKey.m.toArray());
    }
  },
);

test('recovers a key whose split key generation would never pick', () => {
  const { secretKey } = generateKeyPair({ d: 30, seed: 'lopsided', ends: 'uniform' });
  const all = [...secretKey.x.toArray(), ...secretKey.y.toArray()];
  const publicKey = publicKeyOf({
    ...secretKey,
    x: Polynomial.from(all.slice(0, 8)),
    y: Polynomial.from(all.slice(8)),
  });
  expect(publicKeyOf(recoverSecretKey(publicKey)).m.equals(publicKey.m)).toBe(true);
});

test('tells "no factorisation" from "gave up"', () => {
  const { publicKey, secretKey } = generateKeyPair({ seed: 'budget' });
  const prime = { ...publicKey, m: Polynomial.from([0, ...Array(299).fill(9), 0]) };
  expect(factor(publicKey.m, [secretKey.x.degree, secretKey.y.degree], { budget: 1000 }).status).toBe('gave-up');
  expect(factor(publicKey.m, [1, 1]).status).toBe('impossible');
  expect([searchSecretKey(publicKey, { budget: 1000 }).status, searchSecretKey(prime).status]).toEqual([
    'gave-up',
    'impossible',
  ]);
  expect([recoverSecretKey(publicKey, { budget: 1000 }), recoverSecretKey(prime)]).toEqual([undefined, undefined]);
  expect(() => factor(publicKey.m, [-1, 301])).toThrow('a degree must be');
});
