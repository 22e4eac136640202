import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { Sampler } from '../src/index.js';

function reference(seed) {
  const stream = createHash('shake256', { outputLength: 200000 }).update(`tropsig test\0${seed}`).digest();
  let at = 0;
  return (max) => {
    const bits = max.toString(2).length;
    const size = Math.ceil(bits / 8);
    for (;;) {
      const value = Number(BigInt.asUintN(bits, BigInt(`0x${stream.toString('hex', at, at + size)}`)));
      at += size;
      if (value <= max) return value;
    }
  };
}

test('a seeded sampler is plain rejection sampling on SHAKE256', () => {
  const [sampler, next] = [Sampler.seeded('seed', 'test'), reference('seed')];
  const wide = [2 ** 24 - 1, 2 ** 24, 2 ** 32 - 1, 2 ** 32, 2e10, 2 ** 48, 2 ** 53 - 1];
  for (const max of [1, 3, 9, 127, 255, 256, 381, 508, 65535, 65536, 196605, 262140, ...wide, 5]) {
    expect(sampler.integer(max)).toBe(next(max));
    expect(sampler.polynomial(900, max).toArray()).toEqual(Array.from({ length: 901 }, () => next(max)));
  }
  expect([...sampler.bytes(5)]).toEqual(Array.from({ length: 5 }, () => next(255)));
});

test('there is no modulo bias', () => {
  const counts = Array(382).fill(0);
  for (const value of Sampler.seeded('bias')
    .polynomial(382 * 200 - 1, 381)
    .toArray())
    counts[value]++;
  // χ² on 381 degrees of freedom has a standard deviation of 28; reducing 9 bits modulo 382 would give about 10,000.
  expect(counts.reduce((sum, count) => sum + (count - 200) ** 2 / 200, 0)).toBeLessThan(480);
});

test("the system's sampler never repeats itself across refills", () => {
  const drawn = Array.from({ length: 200 }, () => Sampler.system().polynomial(511, 255).toString());
  expect(new Set(drawn).size).toBe(200);
});

test('refuses an empty seed and a bound that it cannot meet', () => {
  for (const wrong of [() => Sampler.seeded(''), () => Sampler.seeded(7), () => Sampler.system().integer(-1)]) {
    expect(wrong).toThrow(expect.objectContaining({ code: 'ERR_INVALID_ARGUMENT' }));
  }
  expect(() => Sampler.system().integer(2 ** 53)).toThrow('max is too large');
  expect(() => Sampler.system().polynomial(1, 2 ** 30 + 0.5)).toThrow('max must be a whole number');
  expect(() => Sampler.system().bytes(2 ** 24)).toThrow('length is too large');
});

test('every character of a long seed counts, and of a long purpose', () => {
  const text = 'one two '.repeat(40);
  const texts = [text, ...[...text].map((_, at) => [...text].with(at, '!').join(''))];
  for (const seeded of [(it) => Sampler.seeded(it, 'test'), (it) => Sampler.seeded('seed', it)])
    expect(new Set(texts.map((it) => seeded(it).bytes(16).join())).size).toBe(texts.length);
});
