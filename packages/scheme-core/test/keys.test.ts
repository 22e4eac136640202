import { Polynomial } from '@tropsig/tropical-algebra';
import { expect, test } from 'vitest';
import { checkPublicKey, generateKeyPair, KEY_SHAPES, publicKeyOf } from '../src/index.js';

const ends = (p) => [p.coefficient(0), p.coefficient(p.degree)];

test('a default key is a safe key with M = X ⊗ Y', () => {
  const { secretKey, publicKey } = generateKeyPair();
  const { x, y, params } = secretKey;
  expect(params).toEqual({ d: 150, r: 127, hash: 'sha3-512' });
  expect([x.degree + y.degree, ...ends(x), ...ends(y)]).toEqual([300, 0, 0, 0, 0]);
  expect(x.isWithin(0, 127) && y.isWithin(0, 127)).toBe(true);
  expect(publicKey.m.equals(x.multiply(y))).toBe(true);
  expect(publicKey.m.equals(generateKeyPair().publicKey.m)).toBe(false);
});

test('the degree of X takes every integer in [3d/4, 5d/4] and no other', () => {
  const degrees = Array.from({ length: 200 }, (_, i) => generateKeyPair({ d: 10, seed: `${i}` }).secretKey.x.degree);
  expect(new Set(degrees)).toEqual(new Set([8, 9, 10, 11, 12]));
});

test('a seed decides the key, and uniform ends change only the ends', () => {
  const x = (options) => generateKeyPair(options).secretKey.x.toArray();
  expect(x({ seed: 'a' })).toEqual(x({ seed: Uint8Array.of(97) }));
  expect(x({ seed: 'a' })).not.toEqual(x({ seed: 'b' }));
  expect(x({ seed: 'a', ends: 'uniform' }).slice(1, -1)).toEqual(x({ seed: 'a' }).slice(1, -1));
  expect(x({ seed: 'a', ends: 'uniform' })).not.toEqual(x({ seed: 'a' }));
});

test.each([
  [{ degree: 150 }, 'unknown option "degree"'],
  [{ ends: 'none' }, 'ends must be'],
  [{ r: 100 }, 'the range r'],
])('refuses %j', (options, message) => expect(() => generateKeyPair(options)).toThrow(message));

test('keys of the wrong degree or range are refused', () => {
  const { secretKey, publicKey } = generateKeyPair({ seed: 'a' });
  const invalid = expect.objectContaining({ code: 'ERR_INVALID_KEY' });
  expect(() => publicKeyOf({ ...secretKey, x: Polynomial.from([0, 0]) })).toThrow(invalid);
  expect(() => publicKeyOf({ ...secretKey, y: secretKey.y.scale(127) })).toThrow(invalid);
  expect(() => publicKeyOf(publicKey)).toThrow(invalid);
  expect(() => checkPublicKey({ ...publicKey, m: publicKey.m.scale(-1) })).toThrow(invalid);
});

test.each(KEY_SHAPES)('keys of the shape %s are valid at any size', (shape) => {
  for (const size of [{}, { d: 4, r: 3 }, { d: 999, r: 127 }, { d: 9, r: 65535 }]) {
    const { secretKey, publicKey } = generateKeyPair({ ...size, shape, seed: shape });
    expect(publicKeyOf(secretKey).m.equals(publicKey.m)).toBe(true);
  }
});

test('a parabola is (i − 75)² and noise below 128, and a walk takes steps of up to 20', () => {
  const [parabola, walk] = ['parabola', 'walk'].map((shape) =>
    generateKeyPair({ shape, seed: 's' }).secretKey.x.toArray(),
  );
  expect(parabola.filter((c, i) => c - (i - 75) ** 2 >= 0 && c - (i - 75) ** 2 < 128)).toHaveLength(151);
  expect(Math.max(...walk.slice(1).map((c, i) => Math.abs(c - walk[i])))).toBe(20);
});
