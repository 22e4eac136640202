import { createHash } from 'node:crypto';
import { Sampler } from '@tropsig/scheme-core';
import { Matrix } from '@tropsig/tropical-algebra';
import { expect, test } from 'vitest';
import { matrixScheme } from '../src/index.js';

const { secretKey, publicKey } = matrixScheme.generateKeyPair({ seed: 'k' });
const message = Buffer.from('hello');
const signature = matrixScheme.sign(message, secretKey, { sampler: Sampler.seeded('s') });
const times = (a, b) => a.map((row) => b[0].map((_, j) => Math.min(...row.map((entry, k) => entry + b[k][j]))));
const plus = (a, b) => a.map((row, i) => row.map((entry, j) => Math.min(entry, b[i][j])));
const rowsOf = (bytes, columns) =>
  Array.from({ length: bytes.length / columns }, (_, i) => [...bytes.subarray(i * columns, (i + 1) * columns)]);

test('keys and signatures are those of the table', () => {
  const digest = createHash('sha3-512').update(message).digest();
  const sampler = Sampler.seeded('s');
  const [M, U, V] = [rowsOf(digest, 8), rowsOf(sampler.bytes(56), 7), rowsOf(sampler.bytes(56), 8)];
  const [X, Y] = [secretKey.x.toArray(), secretKey.y.toArray()];
  expect(publicKey.t.toArray()).toEqual(times(X, Y));
  expect(JSON.parse(JSON.stringify(signature))).toEqual({
    a: plus(times(M, X), U),
    b: plus(times(Y, M), V),
    p: times(X, V),
    r: times(U, Y),
    s: times(U, V),
  });
  expect(matrixScheme.verify(signature, { hash: 'sha3-512', digest }, publicKey)).toBe(true);
});

test('each check can fail, and a signature of any shape gets a verdict', () => {
  const step = (it, text = message) => matrixScheme.check(it, text, publicKey).step;
  const zeros = (like) => Matrix.from(like.toArray().map((row) => row.fill(0)));
  expect(step(signature, Buffer.from('other'))).toBe('check 1');
  expect(step({ ...signature, a: zeros(signature.a), b: zeros(signature.b), s: zeros(signature.s) })).toBe('check 2');
  for (const wrong of [
    null,
    {},
    { ...signature, a: signature.b },
    { ...signature, s: signature.s.scale(511) },
    { ...signature, p: signature.p.scale(0.5) },
  ]) {
    expect(step(wrong)).toBe('shapes');
    expect(matrixScheme.explain(wrong, message, publicKey).some(({ passed }) => passed)).toBe(false);
  }
});

test.each(Object.entries({ a: 255, b: 255, p: 510, r: 510, s: 510 }))(
  '%s has its shape, and entries to %i',
  (name, max) => {
    const rows = signature[name].toArray();
    const fits = (it) => matrixScheme.explain({ ...signature, [name]: Matrix.from(it) }, message, publicKey)[0].passed;
    const withEntry = (entry) => rows.with(1, rows[1].with(2, entry));
    expect([-1, 0, 0.5, max, max + 1, Infinity].map(withEntry).map(fits)).toEqual([
      false,
      true,
      false,
      true,
      false,
      false,
    ]);
    expect([rows.slice(1), rows.map((row) => row.slice(1))].map(fits)).toEqual([false, false]);
  },
);

test('the range and check 1 each look at every entry', () => {
  const rows = signature.s.toArray();
  for (let at = 0; at < 64; at++) {
    const [i, j] = [at >> 3, at & 7];
    const stepFor = (entry) =>
      matrixScheme.check({ ...signature, s: Matrix.from(rows.with(i, rows[i].with(j, entry))) }, message, publicKey)
        .step;
    expect([511, 0].map(stepFor), `entry ${i}, ${j}`).toEqual(['shapes', 'check 1']);
  }
});

test('check 1 rejects an A ⊗ B that is too low, as well as one that is too high', () => {
  const a = Matrix.from(signature.a.toArray().map((row) => row.fill(0)));
  expect(matrixScheme.check({ ...signature, a }, message, publicKey).step).toBe('check 1');
});

test('a seed decides the key, and unknown options are refused', () => {
  const keyFor = (options) => matrixScheme.generateKeyPair(options).publicKey.t;
  expect([{ seed: 'k' }, { seed: 'l' }, undefined].map((it) => keyFor(it).equals(publicKey.t))).toEqual([
    true,
    false,
    false,
  ]);
  expect(() => keyFor({ d: 8 })).toThrow('unknown option');
  expect(() => matrixScheme.sign(message, secretKey, { seed: 's' })).toThrow('unknown option');
});

test.each([0, 1])('nonces are drawn again if number %i shows through whole', (which) => {
  const sampler = Sampler.seeded('s');
  const draws = [0, 1].map((i) => new Uint8Array(56).fill(i === which ? 0 : 255));
  const bytes = (count) => draws.shift() ?? sampler.bytes(count);
  expect(JSON.stringify(matrixScheme.sign(message, secretKey, { sampler: { bytes } }))).toBe(JSON.stringify(signature));
});

test('a wrong key throws, as does a digest for which every nonce shows through', () => {
  for (const key of [secretKey, undefined])
    expect(() => matrixScheme.verify(signature, message, key)).toThrow('t must be');
  expect(() => matrixScheme.sign(message)).toThrow('x must be');
  expect(() => matrixScheme.sign(message, { x: secretKey.x })).toThrow('y must be');
  expect(() => matrixScheme.sign({ hash: 'sha3-512', digest: Buffer.alloc(64, 255) }, secretKey)).toThrow('A = U');
});

test.each([
  ['key', () => matrixScheme.generateKeyPair()],
  ['signature', () => matrixScheme.sign(message, secretKey)],
])('without a seed, no %s comes twice', (_, make) => expect(JSON.stringify(make())).not.toBe(JSON.stringify(make())));
