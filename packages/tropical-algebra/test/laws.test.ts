import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Polynomial } from '../src/index.js';
import { lists } from './reference.js';

const polynomials = lists(40).map((list) => Polynomial.from(list));
const small = fc
  .array(fc.oneof(fc.integer({ min: -99, max: 99 }), fc.constant(Infinity)))
  .map((list) => Polynomial.from(list));
const same = (p, q) => {
  expect(p.toArray()).toEqual(q.toArray());
};
const law = (name, check, inputs = polynomials) =>
  test(name, () => fc.assert(fc.property(inputs, inputs, inputs, check)));
const [epsilon, unit] = [Polynomial.from([]), Polynomial.from([0])];

law('⊕ is associative, commutative and idempotent, with unit ε', (p, q, r) => {
  same(p.add(q).add(r), p.add(q.add(r)));
  same(p.add(q), q.add(p));
  same(p.add(p), p);
  same(p.add(epsilon), p);
});

law('⊗ is associative and commutative, with unit 0, and ε absorbs', (p, q, r) => {
  same(p.multiply(q).multiply(r), p.multiply(q.multiply(r)));
  same(p.multiply(q), q.multiply(p));
  same(p.multiply(unit), p);
  same(p.multiply(epsilon), epsilon);
});

law('⊗ distributes over ⊕', (p, q, r) => same(p.add(q).multiply(r), p.multiply(r).add(q.multiply(r))));

law('powers are repeated products', (p) => {
  for (let k = 0, product = unit; k <= 5; k++, product = product.multiply(p)) same(p.power(k), product);
});

law('a factor divides its product', (p, q) => {
  expect(q.divides(p.multiply(q))).toBe(true);
  if (q.degree >= 0) same(p.multiply(q).divide(q).multiply(q), p.multiply(q));
});

law('constant multiples are recognised', (p) => {
  expect(p.scale(-7).toArray()).toEqual(p.toArray().map((c) => c - 7));
  expect(p.scale(-7).isConstantMultipleOf(p)).toBe(true);
  if (p.degree > 0) expect(Polynomial.from(p.toArray().with(0, 2 ** 51)).isConstantMultipleOf(p)).toBe(false);
});

law('both notations read back', (p) => {
  same(Polynomial.parse(p.toString()), p);
  same(Polynomial.parse(p.toString('ascii')), p);
});

law(
  'evaluation respects ⊕ and ⊗',
  (p, q) => {
    for (const x of [-20, 0, 0.5, 3, Infinity]) {
      expect(p.add(q).evaluate(x)).toBe(Math.min(p.evaluate(x), q.evaluate(x)));
      expect(p.multiply(q).evaluate(x)).toBe(p.evaluate(x) + q.evaluate(x));
    }
  },
  small,
);

law(
  'the slope falls by the multiplicity at each root, and nowhere else',
  (p) => {
    const roots = p.roots();
    expect(roots.reduce((sum, root) => sum + root.multiplicity, 0)).toBe(Math.max(0, p.degree));
    expect(roots.map((root) => root.value)).toEqual(
      [...new Set(roots.map((root) => root.value))].sort((a, b) => a - b),
    );
    for (const { value, multiplicity } of roots.filter((root) => root.denominator > 0)) {
      const bend = 2 * p.evaluate(value) - p.evaluate(value - 1e-4) - p.evaluate(value + 1e-4);
      expect(bend / 1e-4).toBeCloseTo(multiplicity, 3);
    }
  },
  small,
);

law('JSON reads back', (p) => same(Polynomial.from(JSON.parse(JSON.stringify(p))), p));

law('brackets multiply out', (p, q, r) =>
  same(Polynomial.parse(`(${p})^2 (${q} + ${r})`), p.power(2).multiply(q.add(r))),
);

law(
  'the pieces, the linear factors and the split form are the same function',
  (p) => {
    const { constant, roots } = p.linearFactors();
    for (const x of [-300, -7.5, 0, 0.25, 11, 300]) {
      const piece = p.pieces().find(({ from, to }) => from.value <= x && x <= to.value);
      expect(piece ? piece.intercept + piece.slope * x : Infinity).toBeCloseTo(p.evaluate(x));
      expect(roots.reduce((sum, root) => sum + root.multiplicity * Math.min(x, root.value), constant)).toBeCloseTo(
        p.evaluate(x),
      );
      expect(Math.min(...p.splitForm().map(({ value }, i) => value + i * x))).toBeCloseTo(p.evaluate(x));
    }
  },
  small,
);
