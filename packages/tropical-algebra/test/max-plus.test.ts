import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as min from '../src/index.js';
import { Matrix, Polynomial } from '../src/max-plus/index.js';
import { lists, multiply } from './reference.js';

const E = -Infinity;
const negated = (list) => list.map((value) => 0 - value);

test('both semirings offer the same members', () => {
  for (const [type, mirror] of [
    [Matrix, min.Matrix],
    [Polynomial, min.Polynomial],
  ]) {
    expect(Object.getOwnPropertyNames(type.prototype).sort()).toEqual(
      Object.getOwnPropertyNames(mirror.prototype).sort(),
    );
  }
});

test('polynomials multiply, divide and read back', () => {
  fc.assert(
    fc.property(lists(20), lists(20), (a, b) => {
      const [p, q] = [a, b].map((list) => Polynomial.from(negated(list)));
      expect(p.multiply(q).toArray()).toEqual(negated(multiply(a, b)));
      expect(q.divides(p.multiply(q))).toBe(true);
      for (const back of [
        Polynomial.parse(`${p}`),
        Polynomial.parse(p.toString('ascii')),
        Polynomial.from(JSON.parse(JSON.stringify(p))),
      ]) {
        expect(back.equals(p)).toBe(true);
      }
    }),
  );
});

test('a polynomial is the maximum of its lines', () => {
  const p = Polynomial.parse('6x + 2x + 1x^3 + -inf');
  expect([p.toArray(), p.evaluate(4), p.isWithin(E, 6), p.scale(1).coefficient(1)]).toEqual([
    [E, 6, E, 1],
    13,
    true,
    7,
  ]);
  expect(p.linearFactors()).toMatchObject({
    constant: 1,
    roots: [{ value: E }, { numerator: 5, denominator: 2, multiplicity: 2 }],
  });
  expect(p.pieces()).toMatchObject([{ slope: 1, intercept: 6, from: { value: E }, to: { value: 2.5 } }, { slope: 3 }]);
  expect(p.splitForm().map(({ value }) => value)).toEqual([E, 6, 3.5, 1]);
});

test('matrices take the longest way', () => {
  const a = Matrix.from([
    [2, 5],
    [3, 3],
  ]);
  expect([a.power(2).toArray(), a.determinant(), a.assignment(), a.eigenvalue().value]).toEqual([
    [
      [8, 8],
      [6, 8],
    ],
    8,
    [1, 0],
    4,
  ]);
  expect(a.multiply(a.eigenvector()).equals(a.eigenvector().scale(4))).toBe(true);
  expect(a.solve(Matrix.from([[5], [3]])).toArray()).toEqual([[0], [0]]);
  expect(
    Matrix.from([
      [E, 2],
      [null, E],
    ])
      .star()
      .toString(),
  ).toBe('0  2\nε  0');
  expect(() => a.star()).toThrow('positive');
});

test('the two do not mix', () => {
  for (const [ours, theirs] of [
    [Polynomial.from([1]), min.Polynomial.from([1])],
    [Matrix.identity(1), min.Matrix.identity(1)],
  ]) {
    for (const name of ['add', 'multiply', 'equals', 'residual']) {
      expect(() => ours[name](theirs)).toThrow('do not mix');
      expect(() => theirs[name](ours)).toThrow('do not mix');
    }
  }
  for (const wrong of [
    () => Polynomial.from([Infinity]),
    () => Matrix.from([[Infinity]]),
    () => Polynomial.parse('inf'),
  ]) {
    expect(wrong).toThrow(min.TropsigError);
  }
});
