import { describe, expect, test } from 'vitest';
import { MAX_DEGREE, Polynomial } from '../src/index.js';

const { from, parse } = Polynomial;
const MAX = Number.MAX_SAFE_INTEGER;
const withCode = (code) => expect.objectContaining({ name: 'TropsigError', code });

describe("the paper's examples", () => {
  test('Example 2: zero coefficients do not make the unit', () => {
    const [p, r] = [parse('(0 ⊗ x) ⊕ (0 ⊗ x ⊗ x)'), parse('2 ⊗ x')];
    expect(parse('0').multiply(r).equals(r)).toBe(true);
    expect(p.multiply(r).equals(parse('(2 ⊗ x ⊗ x) ⊕ (2 ⊗ x ⊗ x ⊗ x)'))).toBe(true);
  });

  test('Example 3: a product', () => {
    const product = parse('(2 ⊗ x) ⊕ (3 ⊗ x ⊗ x)').multiply(parse('5 ⊕ (1 ⊗ x)'));
    expect(product.toArray()).toEqual([Infinity, 7, 3, 4]);
    expect(product.toString()).toBe('(7 ⊗ x) ⊕ (3 ⊗ x^⊗2) ⊕ (4 ⊗ x^⊗3)');
    expect(product.toString('ascii')).toBe('7*x + 3*x^2 + 4*x^3');
  });
});

test('nothing that a caller holds can change a polynomial', () => {
  const list = Uint16Array.of(1, 2);
  const p = from(list);
  list[0] = 9;
  p.toArray()[1] = 9;
  expect(() => Object.assign(p, { degree: 5 })).toThrow(TypeError);
  expect(p.toArray()).toEqual([1, 2]);
});

test('ε at the end is dropped, and −0 is 0', () => {
  expect(from([-0, Infinity, 2, Infinity]).toArray()).toEqual([0, Infinity, 2]);
  expect(from([Infinity]).degree).toBe(-1);
  expect([0, 1, 5].map((power) => from([3, 4]).coefficient(power))).toEqual([3, 4, Infinity]);
});

test.each([1.5, Number.NaN, -Infinity, 2 ** 53, '1', undefined, 1n])('%s is no coefficient', (value) => {
  expect(() => from([0, value])).toThrow(withCode('ERR_INVALID_COEFFICIENT'));
});

test('overflow is an error, unless the sum loses its minimum', () => {
  for (const overflowing of [
    () => from([MAX]).scale(1),
    () => from([-MAX]).power(2),
    () => from([MAX]).residual(from([-1])),
    () => from([0, -1]).evaluate(-MAX),
    () => from([MAX, -MAX]).roots(),
    () => parse('9007199254740992'),
  ]) {
    expect(overflowing).toThrow(withCode('ERR_OVERFLOW'));
  }
  expect(
    from([0, MAX, 0])
      .multiply(from([0, MAX, 0]))
      .toArray(),
  ).toEqual([0, MAX, 0, MAX, 0]);
  expect(from([MAX, Infinity, Infinity, -MAX]).evaluate(2 ** 52 + 1)).toBe(2 ** 52 + 4);
  expect(from([MAX, MAX]).isConstantMultipleOf(from([-MAX + 1, -MAX + 2]))).toBe(false);
});

test('a degree past the limit is refused before any work', () => {
  expect(() => parse(`x^${MAX_DEGREE + 1}`)).toThrow(withCode('ERR_TOO_LARGE'));
  expect(() => from([0, 0]).power(2 ** 40)).toThrow(withCode('ERR_TOO_LARGE'));
});

test('division', () => {
  expect(from([0, 9, 0]).divide(from([0, 0]))).toBeUndefined();
  expect(from([0, 0]).divides(from([0]))).toBe(false);
  expect(() => from([1]).residual(from([]))).toThrow(withCode('ERR_DIVISION_BY_EPSILON'));
});

test('roots are exact fractions, and ε is one when x divides', () => {
  expect(from([Infinity, 3, 9, 0, 4]).roots()).toEqual([
    { value: -4, numerator: -4, denominator: 1, multiplicity: 1 },
    { value: 1.5, numerator: 3, denominator: 2, multiplicity: 2 },
    { value: Infinity, numerator: 1, denominator: 0, multiplicity: 1 },
  ]);
});

test.each([
  ['x^{⊗2} ⊕ −3', [-3, Infinity, 0]],
  ['3x² + 5 * x ^ 2 + (-1)*x', [Infinity, -1, 3]],
  ['2 ⊗ 3 ⊕ ε ⊗ x', [5]],
  ['inf', []],
  ['(1 + x)^2', [2, 1, 0]],
  ['2(1 ⊕ x)(x + (3))²', [9, 6, 3, 2]],
  ['(x + ε)^0 * (-1)', [-1]],
])('parses %s', (text, list) => expect(parse(text).toArray()).toEqual(list));

test.each([
  ['', 'at the end'],
  ['1 +', 'at the end'],
  ['x - 1', 'at character 3'],
  ['1.5', 'at character 2'],
  ['2 y', 'at character 3'],
  ['(1 + x', 'at the end'],
  ['0.5 + x', 'are integers'],
  ['x + 1/2', 'are integers'],
  ['-.5', 'are integers'],
])('says where %j goes wrong', (text, where) => {
  expect(() => parse(text)).toThrow(withCode('ERR_SYNTAX'));
  expect(() => parse(text)).toThrow(where);
});

test('brackets past the limits are refused', () => {
  for (const text of [`${'('.repeat(1e5)}x`, '(0 + x)^100000', '(x^1024)^1025']) {
    expect(() => parse(text)).toThrow(withCode('ERR_TOO_LARGE'));
  }
});

test('pieces and linear factors are exact', () => {
  const p = from([Infinity, 3, 9, 0, 4]);
  expect(p.pieces().map(({ slope, intercept, from, to }) => [slope, intercept, from.value, to.value])).toEqual([
    [4, 4, -Infinity, -4],
    [3, 0, -4, 1.5],
    [1, 3, 1.5, Infinity],
  ]);
  expect(p.linearFactors()).toEqual({ constant: 4, roots: p.roots() });
  expect(p.splitForm().map(({ numerator, denominator }) => `${numerator}/${denominator}`)).toEqual([
    '1/0',
    '3/1',
    '3/2',
    '0/1',
    '4/1',
  ]);
  expect([from([]).pieces(), from([]).splitForm()]).toEqual([[], []]);
});
