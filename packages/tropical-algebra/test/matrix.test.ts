import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { Matrix } from '../src/index.js';
import { between, E, range, shapedOf, times, withCode } from './cases.js';
import { sample } from './reference.js';

const MAX = Number.MAX_SAFE_INTEGER;

test('equal matrices have one shape, and agree in every entry', () => {
  const rows = [
    [1, 2, 3],
    [4, 5, 6],
  ];
  const changed = range(6).map((at) => rows.map((row) => row.map((it) => (it === at + 1 ? 0 : it))));
  const others = [
    [rows.flat()],
    [
      [1, 2],
      [3, 4],
      [5, 6],
    ],
    [...rows, rows[0]],
    ...changed,
  ];
  expect([rows, ...others].filter((it) => Matrix.from(rows).equals(Matrix.from(it)))).toEqual([rows]);
});

function paths(a) {
  const d = a.map((row, i) => row.with(i, Math.min(0, row[i])));
  for (const k of d.keys()) for (const row of d) for (const j of d.keys()) row[j] = Math.min(row[j], row[k] + d[k][j]);
  return d.some((row, i) => row[i] < 0) ? undefined : d;
}

const permutations = (n) =>
  n === 0 ? [[]] : permutations(n - 1).flatMap((rest) => range(n).map((at) => rest.toSpliced(at, 0, n - 1)));

/** One kind for each path through the kernel, and the edge between them. Every sum is exact. */
const KINDS = [
  between(0, 9),
  between(-2, 20),
  fc.oneof(between(-9, 99), fc.constant(E), fc.constant(E)),
  fc.oneof(between(2 ** 28 - 2, 2 ** 28 - 1), between(1 - 2 ** 28, 2 - 2 ** 28), fc.constant(E)),
  fc.oneof(between(2 ** 28 - 1, 2 ** 28 + 1), fc.constant(2 ** 30 - 1), fc.constant(E)),
  fc.oneof(
    between(-9, 400).map((n) => n / 8),
    fc.constant(E),
  ),
  between(-(2 ** 40), 2 ** 44),
];
const shaped = (rows, columns) => shapedOf(KINDS, rows, columns);
const squares = (max) => between(1, max).chain((n) => shaped(n, n));
const pairs = fc
  .tuple(between(1, 11), between(1, 11), between(1, 19))
  .chain(([n, k, m]) => fc.tuple(shaped(n, k), shaped(k, m)));
const random = (rows, columns, make) =>
  range(rows).map((i) => sample(columns, 0, 999, i + columns).map((value, j) => make(value, i, j)));

describe.each([
  ['simd', WebAssembly],
  ['plain', undefined],
])('on the %s kernel', (_, webAssembly) => {
  let from;
  beforeAll(async () => {
    vi.resetModules();
    vi.stubGlobal('WebAssembly', webAssembly);
    from = (await import('../src/index.js')).Matrix.from;
  });
  afterAll(() => vi.unstubAllGlobals());

  test('products, sums, scaling and transposes match their definitions', () => {
    const check = ([a, b]) => {
      expect(from(a).multiply(from(b)).toArray()).toEqual(times(a, b));
      expect(from(a).add(from(a.toReversed())).toArray()).toEqual(
        a.map((row, i) => row.map((it, j) => Math.min(it, a.at(-1 - i)[j]))),
      );
      expect(from(a).scale(1.5).transpose().toArray()).toEqual(a[0].map((_, j) => a.map((row) => row[j] + 1.5)));
      expect(from(JSON.parse(JSON.stringify(from(a)))).equals(from(a))).toBe(true);
    };
    fc.assert(fc.property(pairs, check), { numRuns: 400 });
    for (const unit of [1, 0.1]) check([random(7, 261, (it) => it * unit), random(261, 13, (it) => it - 500)]);
  });

  test('powers and star match theirs', () => {
    const check = (a) => {
      expect(from(a).power(3).toArray()).toEqual(times(times(a, a), a));
      if (paths(a)) expect(from(a).star().toArray()).toEqual(paths(a));
      else expect(() => from(a).star()).toThrow(withCode('ERR_NEGATIVE_CYCLE'));
    };
    fc.assert(fc.property(squares(7), check));
    // Several blocks, sparse, with negative edges that potentials keep from making a negative cycle.
    for (const unit of [1, 0.25, 2 ** 20])
      check(random(101, 101, (it, i, j) => (it < 30 ? (it + 9 * (i % 7) - 9 * (j % 7)) * unit : E)));
    check(range(101).map((i) => range(101).map((j) => (j === (i + 1) % 101 ? -Number(i === 0) + 0 : E))));
  });

  test('solve finds the least solution if there is any', () => {
    fc.assert(
      fc.property(pairs, ([a, x]) => {
        const b = from(times(a, x));
        const least = from(a).solve(b);
        expect(times(a, least.toArray())).toEqual(b.toArray());
        expect(b.residual(from(a)).equals(least)).toBe(true);
        for (const [k, row] of least.toArray().entries()) {
          if (a.some((it) => it[k] !== E))
            expect(row).toEqual(
              x[0].map((_, j) => Math.max(...a.map((it, i) => (it[k] === E ? -E : b.entry(i, j) - it[k])))),
            );
        }
      }),
    );
    expect(from([[0], [0]]).solve(from([[1], [2]]))).toBeUndefined();
    const decimals = random(9, 9, (it) => it / 10);
    expect(from(decimals).solve(from(times(decimals, decimals)))).toBeDefined();
  });

  test('the eigenvalue is the least cycle mean, and has its eigenvector', () => {
    fc.assert(
      fc.property(
        fc.oneof(
          squares(6),
          squares(6).map((a) => a.map((row) => row.map((it) => (it === E ? E : (it % 1000) / 10)))),
        ),
        (a) => {
          const means = range(a.length).flatMap((k) =>
            from(a)
              .power(k + 1)
              .toArray()
              .map((row, i) => row[i] / (k + 1)),
          );
          const { value, numerator, denominator } = from(a).eigenvalue();
          expect(numerator / denominator).toBe(value);
          expect(value).toBeCloseTo(Math.min(...means), 9);
          const v = from(a).eigenvector().toArray();
          expect(v.flat()).toContain(0);
          for (const [i, [entry]] of times(a, v).entries()) expect(entry).toBeCloseTo(value + v[i][0], 1);
        },
      ),
      { numRuns: 400 },
    );
  });

  test('the determinant is the least sum over permutations', () => {
    fc.assert(
      fc.property(squares(5), (a) => {
        const sum = (columns) => columns.reduce((total, j, i) => total + a[i][j], 0);
        const least = Math.min(...permutations(a.length).map(sum));
        const columns = from(a).assignment();
        expect([from(a).determinant(), columns ? sum(columns) : E, columns?.toSorted()]).toEqual([
          least,
          least,
          least === E ? undefined : range(a.length),
        ]);
      }),
    );
  });
});

test('both kernels round alike', async () => {
  const a = random(101, 101, (it) => it / 7 + 0.1);
  const simd = Matrix.from(a).star().toArray();
  vi.resetModules();
  vi.stubGlobal('WebAssembly', undefined);
  expect((await import('../src/index.js')).Matrix.from(a).star().toArray()).toEqual(simd);
  vi.unstubAllGlobals();
});

test('an eigenvalue is in lowest terms, and ε without a cycle', () => {
  expect(
    Matrix.from([
      [9, 1],
      [2, 9],
    ]).eigenvalue(),
  ).toEqual({ value: 1.5, numerator: 3, denominator: 2 });
  expect(
    Matrix.from([
      [E, 1],
      [E, E],
    ]).eigenvalue(),
  ).toEqual({ value: E, numerator: 1, denominator: 0 });
});

test('integers are never rounded', () => {
  const chain = Matrix.from([
    [E, MAX, E, E],
    [E, E, 2, E],
    [E, E, E, -MAX],
    [E, E, E, E],
  ]);
  for (const overflowing of [
    () => Matrix.from([[MAX]]).scale(2),
    () => Matrix.from([[-MAX]]).power(2),
    () => Matrix.from([[1e308]]).power(2),
    () => chain.star(),
    () =>
      Matrix.from([
        [E, MAX],
        [MAX - 1, E],
      ]).eigenvalue(),
    () => Matrix.from([[MAX]]).residual(Matrix.from([[-2]])),
    () =>
      Matrix.from([
        [MAX, E],
        [E, 2],
      ]).determinant(),
  ]) {
    expect(overflowing).toThrow(withCode('ERR_OVERFLOW'));
  }
  expect(
    Matrix.from([
      [0, MAX],
      [MAX, 0],
    ])
      .power(2)
      .star()
      .toArray(),
  ).toEqual([
    [0, MAX],
    [MAX, 0],
  ]);
});
