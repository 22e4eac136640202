import { hashToPolynomial } from '@tropsig/hash-to-poly';
import { Polynomial } from '@tropsig/tropical-algebra';
import { expect, test } from 'vitest';
import { defineScheme, generateKeyPair, Sampler } from '../src/index.js';

const { secretKey, publicKey } = generateKeyPair({ d: 4, seed: 'define' });
const message = new Uint8Array(3);

/** A toy whose signature is its nonce, and whose second step is the given test of it. */
const toy = (accepts) =>
  defineScheme({
    id: 'toy',
    layout: () => [{ name: 's', degree: 0, max: 9 }],
    nonceLayout: () => [{ name: 'u', degree: 0, max: 9 }],
    messagePolynomial: hashToPolynomial,
    assemble: (_P, _key, { u }) => ({ s: u }),
    steps: ({ s }) => [
      { step: 'T1', rule: 's is a constant', holds: () => s.power(2).degree === 0, byConstruction: true },
      { step: 'T2', rule: 's pleases', holds: () => accepts(s.coefficient(0)) },
    ],
  });
const sevens = toy((c) => c === 7);

test('the signer draws again until its signature passes, a bounded number of times', () => {
  expect(sevens.sign(message, secretKey, { sampler: Sampler.seeded('a') }).s.toArray()).toEqual([7]);
  expect(() => toy(() => false).sign(message, secretKey)).toThrow(
    expect.objectContaining({ code: 'ERR_SIGNING_FAILED' }),
  );
});

test.each([
  ['the given nonces make a signature that fails step T2', { u: Polynomial.from([6]) }],
  ['the nonce u has a coefficient outside [0, 9]', { u: Polynomial.from([10]) }],
  ['unknown option "w"', { w: Polynomial.from([7]) }],
])('bad nonces are named: %s', (text, nonces) =>
  expect(() => sevens.sign(message, secretKey, { nonces })).toThrow(text),
);

test('check names the first failure, and explain goes on past it', () => {
  const signature = { s: Polynomial.from([7, 7]) };
  expect(sevens.check(signature, message, publicKey)).toEqual({
    valid: false,
    step: 'T1',
    reason: 'T1 requires that s is a constant',
  });
  expect(sevens.explain(signature, message, publicKey).map(({ passed }) => passed)).toEqual([false, true]);
});

test('a signature of any shape gets a verdict', () => {
  const impostor = Object.create(Polynomial.prototype);
  for (const signature of [null, undefined, 7, {}, { s: [7] }, { s: impostor }, { s: Polynomial.from([2 ** 52]) }]) {
    expect(sevens.check(signature, message, publicKey)).toMatchObject({ valid: false, step: 'T1' });
  }
});

test('a verifier refuses a key that is none', () => {
  expect(() => sevens.verify({ s: Polynomial.from([7]) }, message, secretKey)).toThrow('not a valid public key');
  expect(sevens.verify({ s: Polynomial.from([7]) }, message, publicKey)).toBe(true);
});

test('without a sampler, the nonces are fresh each time', () => {
  const scheme = defineScheme({ ...toy(() => true), nonceLayout: () => [{ name: 'u', degree: 0, max: 2 ** 48 }] });
  const nonce = () => scheme.sign(message, secretKey).s.toArray();
  expect(nonce()).not.toEqual(nonce());
});
