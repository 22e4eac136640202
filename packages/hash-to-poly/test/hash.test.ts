import { createHash } from 'node:crypto';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { checkParams, DEFAULT_PARAMS, digestMessage, digestStream, HASHES, hashToPolynomial } from '../src/index.js';

const abc = new TextEncoder().encode('abc');

function reference(message, { d, r, hash }) {
  const bits = [...createHash(hash).update(message).digest()].map((byte) => byte.toString(2).padStart(8, '0')).join('');
  const b = Math.log2(r + 1);
  const repeated = bits.repeat(Math.ceil(((d + 1) * b) / 512));
  return Array.from({ length: d + 1 }, (_, j) => Number.parseInt(repeated.slice(j * b, (j + 1) * b), 2));
}

test('"abc" under the defaults', () => {
  const list = hashToPolynomial(abc).toArray();
  expect([list.length, list.slice(0, 8), list.slice(-3)]).toEqual([
    151,
    [91, 84, 48, 80, 88, 105, 46, 22],
    [12, 20, 22],
  ]);
});

test('matches §4.2 for every range, from a message or its digest', () => {
  const degrees = fc.oneof(fc.constantFrom(4, 4096), fc.integer({ min: 4, max: 4096 }));
  for (let b = 2; b <= 16; b++) {
    const property = fc.property(fc.uint8Array(), degrees, fc.constantFrom(...HASHES), (message, d, hash) => {
      const params = { d, r: 2 ** b - 1, hash };
      expect(hashToPolynomial(message, params).toArray()).toEqual(reference(message, params));
      expect(hashToPolynomial(digestMessage(message, hash), params).toArray()).toEqual(reference(message, params));
    });
    fc.assert(property, { seed: b, numRuns: 12 });
  }
});

test.each(HASHES)('a stream gives the same %s digest as the whole', async (hash) => {
  expect(await digestStream([abc.subarray(0, 1), abc.subarray(1, 1), abc.subarray(1)], hash)).toEqual(
    digestMessage(abc, hash),
  );
});

test.each(HASHES)('%s covers a message of every length, on both sides of the switch to the platform', (hash) => {
  for (let length = 0; length <= 300; length++) {
    const message = Buffer.alloc(length, 'tropical!');
    expect(Buffer.from(digestMessage(message, hash).digest), `${length} bytes`).toEqual(
      createHash(hash).update(message).digest(),
    );
  }
});

test('the platform is given all of a message above 1 GiB, in order', async ({ onTestFinished }) => {
  const spans = [];
  const hasher = { update: (it) => spans.push([it.byteOffset, it.length]), digest: () => new Uint8Array(64) };
  vi.resetModules();
  const fresh = await import('../src/index.js');
  vi.spyOn(process, 'getBuiltinModule').mockReturnValue({ createHash: () => hasher });
  onTestFinished(() => vi.restoreAllMocks());
  // Nothing reads these bytes, so they take no memory.
  fresh.digestMessage(new Uint8Array(2 ** 30 + 5), 'sha512');
  expect(spans).toEqual([
    [0, 2 ** 30],
    [2 ** 30, 5],
  ]);
});

test('a Uint8Array from another realm is a message', () => {
  expect(hashToPolynomial(runInNewContext('Uint8Array.of(97, 98, 99)')).equals(hashToPolynomial(abc))).toBe(true);
});

test('text, a short digest and a digest by the other hash are no messages', async () => {
  const invalid = expect.objectContaining({ code: 'ERR_INVALID_MESSAGE' });
  for (const message of ['abc', null, { hash: 'sha3-512', digest: abc }, digestMessage(abc, 'sha512')]) {
    expect(() => hashToPolynomial(message)).toThrow(invalid);
  }
  await expect(digestStream(['abc'], 'sha512')).rejects.toThrow(invalid);
  await expect(digestStream(null, 'sha512')).rejects.toThrow(invalid);
});

test.each([{ d: 3 }, { d: 4097 }, { d: 4.5 }, { d: '150' }, { r: 1 }, { r: 128 }, { r: 131071 }, { hash: 'md5' }])(
  'refuses %j',
  (wrong) => {
    expect(() => checkParams({ ...DEFAULT_PARAMS, ...wrong })).toThrow(
      expect.objectContaining({ code: 'ERR_INVALID_PARAMS' }),
    );
  },
);
