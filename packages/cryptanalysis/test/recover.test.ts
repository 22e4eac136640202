import { generateKeyPair, publicKeyOf } from '@tropsig/scheme-core';
import { Polynomial } from '@tropsig/tropical-algebra';
import { expect, test } from 'vitest';
import { factor, recoverSecretKey, searchSecretKey } from '../src/index.js';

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

test.each(['walk', 'parabola'])('recovers keys of the shape %s, with the same work each time', (shape) => {
  const { publicKey } = generateKeyPair({ shape, seed: 'shaped' });
  const [first, second] = [0, 1].map(() => factor(publicKey.m, [150, 150], { range: publicKey.params.r }));
  expect(publicKeyOf({ params: publicKey.params, x: first.x, y: first.y }).m.equals(publicKey.m)).toBe(true);
  expect(second.work).toBe(first.work);
});
