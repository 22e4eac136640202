import { hashToPolynomial } from '@tropsig/hash-to-poly';
import { generateKeyPair, Sampler } from '@tropsig/scheme-core';
import { Polynomial } from '@tropsig/tropical-algebra';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { v2, v2Short } from '../src/index.js';

const message = new TextEncoder().encode('message');
const { secretKey, publicKey } = generateKeyPair({ seed: 'v2' });
const changed = (polynomial, at, value) => Polynomial.from(polynomial.toArray().with(at, value));

describe.each([
  ['v2', v2, 2],
  ['v2-short', v2Short, 1],
])('%s', (_, scheme, k) => {
  const sampler = Sampler.seeded('v2');
  const honest = scheme.sign(message, secretKey, { sampler });
  const { p, a, b, c, n, e } = honest;

  test('honest signatures verify, down to toy sizes', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 4, max: 60 }),
        fc.constantFrom(15, 127, 65535),
        fc.string({ minLength: 1 }),
        (d, r, seed) => {
          const pair = generateKeyPair({ d, r, seed, hash: 'sha512', ends: 'uniform' });
          expect(scheme.verify(scheme.sign(message, pair.secretKey, { sampler }), message, pair.publicKey)).toBe(true);
        },
      ),
      { seed: 2, numRuns: 200 },
    );
  });

  test("S'4 builds the tuple from the given nonces", () => {
    const { x, y } = secretKey;
    const [u, v] = [sampler.polynomial(y.degree, 127), sampler.polynomial(x.degree, 127)];
    const [P, XU, YV] = [hashToPolynomial(message).power(k), u.multiply(x), v.multiply(y)];
    const expected = {
      p: P,
      a: XU.add(P),
      b: YV.add(P),
      c: XU.multiply(P).add(YV.multiply(P)).add(e),
      n: v.multiply(u),
      e,
    };
    expect(JSON.stringify(scheme.sign(message, secretKey, { nonces: { u, v, e } }))).toBe(JSON.stringify(expected));
    expect([p.degree, c.degree, e.degree]).toEqual([150 * k, 150 * (k + 2), 150 * (k + 2)]);
  });

  test.each([
    ["V'1", 'another p', { p: p.scale(1) }],
    ["V'2", 'a short c', { c: a }],
    ["V'2", 'no e', { e: null }],
    ["V'3", 'b above 2r', { b: changed(b, 7, 255) }],
    ["V'3", 'e above its range', { e: changed(e, 7, (k + 2) * 127 + 1) }],
    ["V'3", 'a negative c', { c: changed(c, 7, -1) }],
    ["V'4", 'P ⊕ M as a', { a: p.add(publicKey.m) }],
    ["V'4", 'a shifted P ⊕ n as b', { b: p.add(n).scale(1) }],
    ["V'4", 'P ⊕ M as b', { b: p.add(publicKey.m) }],
    ["V'4", 'P ⊕ n as a', { a: p.add(n) }],
    ["V'5", 'a zeroed c', { c: Polynomial.from(Array(c.degree + 1).fill(0)) }],
    ["V'6", 'a zeroed n', { n: Polynomial.from(Array(301).fill(0)) }],
  ])('%s rejects %s', (step, _, change) => {
    expect(scheme.check({ ...honest, ...change }, message, publicKey)).toMatchObject({ valid: false, step });
  });

  test('each polynomial has the degree and range of §8, and the signer checks only what can fail', () => {
    const sizes = (layout) => layout.map(({ name, degree, max }) => [name, degree / 150, max / 127]);
    const expected = Object.entries({ p: k, a: 2, b: 2, c: k + 2, n: 2, e: k + 2 }).map(([name, it]) => [name, it, it]);
    expect(sizes(scheme.layout(publicKey.params))).toEqual(expected);
    const { x, y } = secretKey;
    expect(sizes(scheme.nonceLayout(secretKey))).toEqual([
      ['u', y.degree / 150, 1],
      ['v', x.degree / 150, 1],
      expected[5],
    ]);
    const checked = scheme.steps(honest, p, publicKey).filter(({ byConstruction }) => !byConstruction);
    expect(checked.map(({ step }) => step)).toEqual(["V'4"]);
  });

  test.each(['a', 'b', 'c', 'n', 'e'])("V'2 and V'3 each look at %s", (name) => {
    const stepFor = (part) => scheme.check({ ...honest, [name]: part }, message, publicKey).step;
    expect([honest[name].multiply(Polynomial.from([0, 0])), changed(honest[name], 7, 509)].map(stepFor)).toEqual([
      "V'2",
      "V'3",
    ]);
  });

  test.each(["V'5", "V'6"])('%s rejects sides that differ only by a constant', (name) => {
    const flat = (like, value) => Polynomial.from(like.toArray().fill(value));
    const holdsAt = (shift) => {
      const parts = {
        p: flat(p, 9),
        a: flat(a, 9),
        b: flat(b, 9),
        c: flat(c, shift),
        n: flat(n, 9 + shift),
        e: flat(e, 0),
      };
      const steps = scheme.steps(parts, parts.p, { ...publicKey, m: flat(publicKey.m, 9) });
      return steps.find(({ step }) => step === name).holds();
    };
    expect([0, 1].map(holdsAt)).toEqual([true, false]);
  });

  test("another message fails V'1, and another key V'6", () => {
    expect(scheme.check(honest, new Uint8Array(), publicKey).step).toBe("V'1");
    expect(scheme.check(honest, message, generateKeyPair({ seed: 'other' }).publicKey).step).toBe("V'6");
  });
});
