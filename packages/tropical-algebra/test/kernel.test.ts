import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import * as reference from './reference.js';

const { lists, sample } = reference;
const forbidden = {
  Module: class {
    constructor() {
      throw new Error('refused by the Content-Security-Policy');
    }
  },
};

describe.each([
  ['available', WebAssembly, 'simd'],
  ['missing', undefined, 'plain'],
  ['forbidden', forbidden, 'plain'],
])('with WebAssembly %s', (_, webAssembly, kernel) => {
  let algebra;
  const from = (list) => algebra.Polynomial.from(list);
  const expectProduct = (a, b) => expect(from(a).multiply(from(b)).toArray()).toEqual(reference.multiply(a, b));

  beforeAll(async () => {
    vi.resetModules();
    vi.stubGlobal('WebAssembly', webAssembly);
    algebra = await import('../src/index.js');
  });
  afterAll(() => vi.unstubAllGlobals());

  test(`the kernel is ${kernel}`, () => expect(algebra.kernelInUse()).toBe(kernel));

  test('products, sums and residuals match their definitions', () => {
    fc.assert(
      fc.property(lists(200), lists(200), (a, b) => {
        expectProduct(a, b);
        expect(from(a).power(2).toArray()).toEqual(reference.multiply(a, a));
        expect(from(a).add(from(b)).toArray()).toEqual(reference.add(a, b));
        if (b.length > 0) expect(from(a).residual(from(b)).toArray()).toEqual(reference.residual(a, b));
      }),
      { numRuns: kernel === 'simd' ? 1500 : 200 },
    );
  });

  test('a convex or concave operand, on either side', () => {
    const slopes = fc
      .constantFrom(1, 30, 1e9)
      .chain((max) => fc.array(fc.integer({ min: -max, max }), { minLength: 127, maxLength: 300, size: 'max' }));
    const other = fc
      .tuple(lists(700), fc.nat(130))
      .map(([list, gap]) => [-1, ...Array(gap).fill(Infinity), ...list, ...sample(130, -99, 99, gap)]);
    fc.assert(
      fc.property(slopes, fc.constantFrom(1, -1), fc.constantFrom(0, 0, 3, 120), other, (steps, bend, shift, b) => {
        const a = [...Array(shift).fill(Infinity), 0];
        for (const step of steps.toSorted((x, y) => bend * (x - y))) a.push(a.at(-1) + step);
        expectProduct(a, b);
        expectProduct(b, a);
        expectProduct(a, a);
        expectProduct(a.with(shift + 50, Infinity), b);
      }),
      { numRuns: kernel === 'simd' ? 150 : 20 },
    );
  });

  test('products at every lane and block boundary', () => {
    const lengths = [1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 31, 32, 33, 63, 64, 65, 127, 128, 129];
    for (const [min, max] of [
      [0, 20],
      [100, 160],
      [0, 30000],
      [-9, 9],
    ]) {
      for (const n of lengths) for (const m of lengths) expectProduct(sample(n, min, max, n), sample(m, min, max, -m));
    }
  });

  test('sums on each side of every saturation point', () => {
    for (const edge of [255, 2 ** 15, 2 ** 16, 2 ** 24, 2 ** 31]) {
      for (let sum = edge - 3; sum <= edge + 3; sum++) {
        for (const part of [0, 1, Math.floor(sum / 2)])
          expectProduct(Array(70).fill(part), Array(130).fill(sum - part));
      }
    }
  });

  test('a square finds its minimum at every place on the diagonal', () => {
    for (let at = 0; at < 140; at++) {
      const list = Array(140).fill(50).with(at, 0);
      expect(from(list).power(2).toArray()).toEqual(reference.multiply(list, list));
    }
  });

  test('a row skipped at first is still used when one block needs it', () => {
    for (let at = 0; at < 300; at += 7) {
      for (const height of [1, 31, 32, 33, 254, 255, 400]) {
        const lone = Array(300).fill(height).with(at, 0);
        expectProduct(
          lone,
          Array(320)
            .fill(0)
            .fill(500, 150, 320)
            .with(319 - at, 0),
        );
      }
    }
  });

  test('equality and bounds see a change at every position', () => {
    for (let length = 1; length <= 35; length++) {
      const list = Array(length)
        .fill(5)
        .with(0, 4)
        .with(length - 1, 7);
      for (let at = 0; at < length; at++) {
        expect(from(list).equals(from([...list]))).toBe(true);
        expect(from(list).equals(from(list.with(at, 6)))).toBe(false);
        expect(from(Uint16Array.from(list.with(at, 65535))).isWithin(0, 65534)).toBe(false);
        expect(from(Uint8Array.from(list.with(at, 3))).isWithin(4, 7)).toBe(false);
        expect(from(Uint8Array.from(list)).isWithin(4, 7)).toBe(true);
      }
    }
  });

  test('equality sees a change at either end that leaves the bounds as they are', () => {
    for (const top of [9, 999, 2 ** 40]) {
      for (let length = 4; length <= 35; length++) {
        const list = Array(length).fill(5).with(1, 0).with(2, top);
        for (const at of [0, -1]) expect(from(list).equals(from(list.with(at, 6))), `${length}, ${at}`).toBe(false);
      }
    }
  });

  test('the bounds of a result are exact', () => {
    fc.assert(
      fc.property(lists(100), lists(100), (a, b) => {
        fc.pre(a.length > 0 && b.length > 0);
        for (const result of [from(a).multiply(from(b)), from(a).add(from(b))]) {
          const [min, max] = [Math.min(...result.toArray()), Math.max(...result.toArray())];
          expect(result.isWithin(min, max)).toBe(true);
          expect(result.isWithin(min + 1, max)).toBe(false);
          expect(result.isWithin(min, Math.min(max - 1, 2 ** 52))).toBe(false);
        }
      }),
    );
  });

  test('results stay right while slabs fill, whenever they are read', () => {
    const lists = [sample(300, 0, 200, 1), sample(301, 0, 400, 2)];
    const kept = lists.map((list) => from(Uint16Array.from(list)));
    for (let i = 2; i < 400; i++) {
      const [older, newer] = [(7 * i) % kept.length, i - 1];
      lists.push(i % 2 ? reference.add(lists[older], lists[newer]) : reference.multiply(lists[newer], [1, 0]));
      kept.push(i % 2 ? kept[older].add(kept[newer]) : kept[newer].multiply(from([1, 0])));
      if (i % 50 === 0) kept[i].toString();
    }
    expect(kept.map((p) => p.toArray())).toEqual(lists);
    const target = new Uint16Array(300);
    kept[0].copyInto(target);
    expect([...target]).toEqual(lists[0]);
    for (const p of [kept[1], from([-1])]) expect(() => p.copyInto(target)).toThrow('cannot hold');
  });

  test('a result that outlives `briefly` stays right, however it is used next', () => {
    fc.assert(
      fc.property(lists(60), lists(60), fc.nat(4), (a, b, use) => {
        const [p, q] = [from(a), from(b)];
        const kept = [];
        const returned = algebra.briefly(() => {
          kept.push(p.multiply(q), p.add(q).multiply(q).add(p));
          return { product: algebra.briefly(() => q.multiply(p)) };
        });
        const expected = [reference.multiply(a, b), reference.add(reference.multiply(reference.add(a, b), b), a)];
        const uses = [
          () => expect(kept[0].add(kept[1]).toArray()).toEqual(reference.add(...expected)),
          () => expect(kept[1].equals(from(expected[1]))).toBe(true),
          () => expect(kept[1].coefficient(1)).toBe(expected[1][1] ?? Infinity),
          () => expect(kept[0].divides(kept[1].multiply(kept[0]))).toBe(true),
        ];
        algebra.briefly(() => [q.multiply(q), uses[use]?.()]);
        expect([...kept, returned.product].map((it) => it.toArray())).toEqual([...expected, expected[0]]);
      }),
    );
    const long = algebra.briefly(() =>
      Array(20000)
        .fill(from([1, 2]))
        .reduce((sum, p) => sum.add(p)),
    );
    expect(long.toArray()).toEqual([1, 2]);
  });

  test('earlier results survive when the memory grows', () => {
    const small = from([1, 2]).multiply(from([3, 4]));
    expectProduct(sample(40000, 0, 300, 1), sample(20, 0, 300, 2));
    expectProduct(sample(40000, -5, 300, 3), sample(20, 0, 300, 4));
    expect(small.toArray()).toEqual([4, 5, 6]);
  });
});
