import { generateKeyPair, Sampler } from '@tropsig/scheme-core';
import { Polynomial } from '@tropsig/tropical-algebra';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { v1, v1Patched } from '../src/index.js';

const message = new TextEncoder().encode('message');
const { secretKey, publicKey } = generateKeyPair({ seed: 'v1' });
const sampler = Sampler.seeded('v1');
const honest = v1.sign(message, secretKey, { sampler });
const { p, a, b, n } = honest;
const changed = (polynomial, at, value) => Polynomial.from(polynomial.toArray().with(at, value));
const raised = (polynomial, at) => changed(polynomial, at, polynomial.coefficient(at) + 1);
const failedStep = (scheme, change) => scheme.check({ ...honest, ...change }, message, publicKey).step;

describe.each([v1, v1Patched])('$id', (scheme) => {
  test('honest signatures verify, down to toy sizes', () => {
    const sizes = fc.record({ d: fc.integer({ min: 4, max: 60 }), r: fc.constantFrom(7, 127, 255, 65535) });
    const property = fc.property(sizes, fc.uint8Array({ minLength: 1 }), (params, seed) => {
      const pair = generateKeyPair({ ...params, seed });
      expect(scheme.check(scheme.sign(seed, pair.secretKey, { sampler }), seed, pair.publicKey)).toEqual({
        valid: true,
      });
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test('S3 builds the tuple from the given nonces', () => {
    const { x, y } = secretKey;
    const [u, v] = [sampler.polynomial(y.degree, 127), sampler.polynomial(x.degree, 127)];
    const expected = { p, a: u.multiply(x).multiply(p), b: v.multiply(y).multiply(p), n: v.multiply(u) };
    expect(JSON.stringify(scheme.sign(message, secretKey, { nonces: { u, v } }))).toBe(JSON.stringify(expected));
  });

  test.each([
    ['V1', 'another p', { p: raised(p, 3) }],
    ['V1', 'a shifted p', { p: p.scale(1) }],
    ['V2', 'a long a', { a: a.multiply(Polynomial.from([0, 0])) }],
    ['V2', 'a short b', { b: n }],
    ['V2', 'no n', { n: undefined }],
    ['V3', 'the trivial forgery', { a: p.multiply(publicKey.m), b: p.multiply(n) }],
    ['V3', 'a shifted P ⊗ M as b', { b: p.multiply(publicKey.m).scale(3) }],
    ['V3', 'a shifted P ⊗ n as a', { a: p.multiply(n).scale(3) }],
    ['V3', 'P ⊗ M as a', { a: p.multiply(publicKey.m) }],
    ['V3', 'P ⊗ n as b', { b: p.multiply(n) }],
    ['V4', 'a above 3r', { a: changed(a, 9, 382) }],
    ['V4', 'b above 3r', { b: changed(b, 9, 382) }],
    ['V4', 'a negative coefficient', { a: changed(a, 9, -1) }],
    ['V4', 'ε', { b: changed(b, 9, Infinity) }],
    ['V4', 'n above 2r', { n: changed(n, 0, 255) }],
    ['V5', 'a shifted a', { a: a.scale(1) }],
    ['V5', 'a shifted n, which leaves a ⊗ b too low', { n: n.scale(1) }],
    ['V5', 'a raised end', { a: raised(a, 0) }],
  ])('%s rejects %s', (step, _, change) => expect(failedStep(scheme, change)).toBe(step));

  test('another message fails V1, and another key V5', () => {
    expect(scheme.check(honest, new Uint8Array(), publicKey).step).toBe('V1');
    expect(scheme.check(honest, message, generateKeyPair({ seed: 'other' }).publicKey).step).toBe('V5');
  });
});

test('the nonces have the degrees of the other secret, and the signer checks only what can fail', () => {
  const { x, y } = secretKey;
  expect(v1.nonceLayout(secretKey)).toEqual([
    { name: 'u', degree: y.degree, max: 127 },
    { name: 'v', degree: x.degree, max: 127 },
  ]);
  expect(v1.layout(publicKey.params).map(({ degree, max }) => [degree, max])).toEqual(
    [1, 3, 3, 2].map((times) => [150 * times, 127 * times]),
  );
  const checked = v1Patched.steps(honest, p, publicKey).filter(({ byConstruction }) => !byConstruction);
  expect(checked.map(({ step }) => step)).toEqual(['V3', 'P2']);
});

test.each(['a', 'b'])('P1 rejects a raised coefficient of %s that v1 accepts', (half) => {
  const accepted = honest[half]
    .toArray()
    .map((_, at) => ({ [half]: raised(honest[half], at) }))
    .filter((change) => !failedStep(v1, change));
  expect(accepted.map((change) => failedStep(v1Patched, change))).toContain('P1');
});

const DIVISIONS = ['m', 'n'].flatMap((divisor) => ['a', 'b'].map((half) => [divisor, half]));

test.each(DIVISIONS)('P2 rejects a signature that v1 accepts, if only %s divides %s', (...wanted) => {
  // At toy sizes that happens to honest signatures, which is why the signer draws again.
  const divisionsOf = (toy) => DIVISIONS.filter(([divisor, half]) => toy[divisor].divides(toy[half])).join();
  let toy;
  for (let i = 0; !toy || divisionsOf(toy) !== wanted.join(); i++) {
    const pair = generateKeyPair({ d: 4, r: 3, seed: `${i}` });
    toy = { ...pair.publicKey, ...v1.sign(message, pair.secretKey, { sampler: Sampler.seeded(`${i}`) }) };
  }
  expect([v1.verify(toy, message, toy), v1Patched.check(toy, message, toy).step]).toEqual([true, 'P2']);
});
