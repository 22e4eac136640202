import { runInNewContext } from 'node:vm';
import { Polynomial } from '@tropsig/tropical-algebra';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  decode,
  encode,
  encodeAs,
  encodeJson,
  FORMATS,
  identify,
  MAX_ENCODED_BYTES,
  SCHEME_IDS,
} from '../src/index.js';
import { pack, unpack } from '../src/pack.js';
import { plain, samples, withCode } from './samples.js';

const hex = (text) => new Uint8Array(Buffer.from(text.replaceAll(' ', ''), 'hex'));

// Worked out from docs/format.md: width 3 in 2 bits, nine coefficients in 3 bits each, and 3 bits of padding.
const TINY = 'a7 0001 0101 02627631 0304 0403 0566736861353132 0681 44 c14e5c08';
const tiny = {
  type: 'public-key',
  scheme: 'v1',
  params: { d: 4, r: 3, hash: 'sha512' },
  polynomials: { m: Polynomial.from([0, 1, 2, 3, 4, 5, 6, 0, 1]) },
};

test('a key is the bytes that the specification gives', () => {
  expect(encode(tiny)).toEqual(hex(TINY));
  expect(plain(decode(hex(TINY)))).toEqual(plain(tiny));
});

test.each([
  ['a trailing byte', `${TINY} 00`, 'extra bytes'],
  ['a long form of a number', TINY.replace('0304', '031804'), 'shortest form'],
  ['a float', TINY.replace('0304', '03f94400'), 'kind of item'],
  ['a tag', TINY.replace('0681', '06d81c81'), 'kind of item'],
  ['an indefinite length', `${TINY.replace('0681', '069f')} ff`, 'indefinite'],
  ...['a1', 'c1', 'e1'].map((head) => [
    `${head} for an array's head`,
    TINY.replace('0681', `06${head}`),
    'kind of item',
  ]),
  ['nested arrays', TINY.replace('0681', '068181'), 'kind of item'],
  ['keys out of order', TINY.replace('0304 0403', '0403 0304'), 'ascending'],
  ['a repeated key', TINY.replace('0403', '0304'), 'ascending'],
  ['an overlong UTF-8 name', TINY.replace('627631', '6376c0b1'), 'not ASCII'],
  ['an unknown field', `${TINY.replace('a7', 'a8')} 1701`, 'unknown field'],
  ["another type's field", `${TINY.replace('a7', 'a8')} 0704`, 'unknown field'],
  ['a comment on a key', `${TINY.replace('a7', 'a8')} 094161`, 'has no field comment'],
  ['a padding bit', TINY.replace('5c08', '5c09'), 'padding'],
  ['a padding byte', `${TINY.replace('44 c1', '45 c1')} 00`, 'bytes after'],
  ['a block wider than needed', TINY.replace('c14e5c08', 'c0000008'), 'wider than its coefficients'],
  ['a coefficient above the range', TINY.replace('c14e', 'f94e'), 'outside [0, 6]'],
  ['a short polynomial', TINY.replace('44 c14e5c08', '43 c14e5c'), 'ends before'],
])('refuses %s', (_, bytes, text) => expect(() => decode(hex(bytes))).toThrow(withCode('ERR_MALFORMED', text)));

test('a newer version is named as such, whatever follows', () => {
  expect(() => decode(hex('a3 0002 ffff'))).toThrow(withCode('ERR_UNSUPPORTED_VERSION', 'version 2'));
  expect(() => decode('{"tropsig": 2, "new": 1}')).toThrow(withCode('ERR_UNSUPPORTED_VERSION', 'version 2'));
});

test('every prefix is called truncated', () => {
  const bytes = encode(samples({ d: 8 }).signature);
  for (let length = 1; length < bytes.length; length++) {
    expect(() => decode(bytes.subarray(0, length))).toThrow(withCode('ERR_TRUNCATED'));
  }
});

test('packing matches a bit-by-bit reference', () => {
  const bits = (value, width) => (width === 0 ? '' : value.toString(2).padStart(width, '0'));
  const length = (value) => (value === 0 ? 0 : value.toString(2).length);
  const cases = fc
    .constantFrom(3, 6, 127, 381, 65535, 262140)
    .chain((max) =>
      fc.tuple(
        fc.constant(max),
        fc.array(fc.oneof(fc.constant(0), fc.nat(max)), { minLength: 1, maxLength: 70, size: 'max' }),
      ),
    );
  const property = fc.property(cases, fc.nat(40), ([max, drawn], zeros) => {
    const list = drawn.fill(0, 0, zeros);
    let text = '';
    for (let i = 0; i < list.length; i += 16) {
      const block = list.slice(i, i + 16);
      const width = length(Math.max(...block));
      text += bits(width, length(length(max))) + block.map((c) => bits(c, width)).join('');
    }
    const expected = Uint8Array.from(text.match(/.{1,8}/g), (byte) => Number.parseInt(byte.padEnd(8, '0'), 2));
    const slot = { name: 's', degree: list.length - 1, max };
    expect(pack(Polynomial.from(list), slot)).toEqual(expected);
    expect(unpack(expected, slot).toArray()).toEqual(list);
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});

test.each(SCHEME_IDS)('every %s object survives every format', (scheme) => {
  for (const options of [{ d: 4, r: 7 }, { sealed: true }, { d: 33, r: 65535, hash: 'sha512' }]) {
    for (const object of Object.values(samples({ scheme, ...options }))) {
      for (const format of FORMATS) {
        const binary = format === 'json' ? undefined : encode(object);
        expect(plain(identify(encodeAs(object, format)))).toEqual(plain({ object, format, binary }));
      }
    }
  }
});

test('mean bare sizes at d = 150', () => {
  const mean = (scheme, type) =>
    Array.from({ length: 200 }, (_, i) => encode(samples({ scheme, seed: `${i}` })[type]).length).reduce(
      (a, b) => a + b,
    ) / 200;
  expect(mean('v1', 'signature')).toBeLessThanOrEqual(1024);
  expect(mean('v2', 'signature')).toBeLessThanOrEqual(2048);
  expect(mean('v1-patched', 'publicKey')).toBeLessThanOrEqual(280);
});

test('the largest signature fits under the limit, as indented JSON in UTF-16 too', () => {
  const { signature } = samples({ d: 4096, r: 65535, sealed: true });
  for (const [name, { degree }] of Object.entries(signature.polynomials)) {
    signature.polynomials[name] = Polynomial.from(Array(degree + 1).fill(degree > 8192 ? 262140 : 131070));
  }
  const indented = JSON.stringify(JSON.parse(encodeJson(signature)), null, 4).replaceAll('\n', '\r\n');
  expect(encode(decode(Buffer.from(`\ufeff${indented}`, 'utf16le')))).toEqual(encode(decode(encode(signature))));
  expect(() => decode(new Uint8Array(MAX_ENCODED_BYTES + 1))).toThrow(withCode('ERR_TOO_LARGE'));
});

test('a result shares no memory with its input or with an earlier secret', () => {
  const { secretKey } = samples({ sealed: true });
  const bytes = Buffer.from(encode(secretKey));
  const next = encode(tiny);
  expect(next.buffer.byteLength).toBe(next.length);
  const decoded = decode(bytes);
  bytes.fill(0);
  expect(plain(decoded)).toEqual(plain(secretKey));
  expect(bytes).not.toHaveProperty('dataView');
});

test('a Uint8Array from another realm decodes', () => {
  expect(decode(runInNewContext('Uint8Array.from(list)', { list: [...hex(TINY)] })).scheme).toBe('v1');
});

test('the wrong type is named', () => {
  expect(() => decode(hex(TINY), 'signature')).toThrow(
    withCode('ERR_WRONG_TYPE', 'this is a public key, not a signature'),
  );
});

test.each([
  { logN: 19, r: 8, p: 1 },
  { logN: 16, r: 8, p: 5 },
  { logN: 1, r: 1, p: 99999 },
])('a scrypt cost of %j is refused', (scrypt) => {
  const json = JSON.stringify({ ...JSON.parse(encodeJson(samples().encrypted)), scrypt });
  expect(() => decode(json)).toThrow(withCode('ERR_TOO_LARGE', 'scrypt'));
});
