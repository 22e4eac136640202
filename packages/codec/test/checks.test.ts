// Each limit at its edge, and the bytes that a seal or a cipher covers.
import { Polynomial } from '@tropsig/tropical-algebra';
import { describe, expect, test } from 'vitest';
import { fromBase64, toBase64 } from '../src/base64.js';
import { encodeCbor } from '../src/cbor.js';
import {
  associatedData,
  checkComment,
  decode,
  encode,
  encodeArmour,
  encodeAs,
  encodeJson,
  encodeSealed,
  FORMATS,
  identify,
  isNothingBut,
  MAX_ENCODED_BYTES,
  sealedBytes,
} from '../src/index.js';
import { looksBinary, scan } from '../src/scan.js';
import { samples, withCode } from './samples.js';

const OBJECTS = samples({ d: 4, sealed: true });
const { publicKey, secretKey, signature, encrypted } = OBJECTS;
const zeros = (length) => new Uint8Array(length);
const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const outcomeOf = (action) => {
  try {
    action();
    return 'fine';
  } catch (error) {
    return error.code;
  }
};
/** An object in binary, with one entry of its map changed. */
const withEntry = (object, key, item) =>
  encodeCbor(
    new Map(
      [...scan(encode(object)).map.set(key, item)].filter(([, it]) => it !== undefined).sort(([a], [b]) => a - b),
    ),
  );

describe('a seal', () => {
  const digest = zeros(64).fill(7);
  const { fingerprint } = signature;
  const bare = encode({ ...signature, fingerprint: undefined, comment: undefined, seal: undefined });

  test.each([
    ['a comment', 'release 1.2'],
    ['a comment with its spaces, case and Unicode forms', ' Caf\u00e9  cafe\u0301\r\n'],
    ['no comment', undefined],
  ])('covers the key, the digest, the polynomials and %s', (_, comment) => {
    const expected = encodeCbor(['tropsig seal', 1, fingerprint, digest, Buffer.from(comment ?? ''), bare]);
    const object = { ...signature, comment };
    expect(sealedBytes({ fingerprint, digest, comment, signature: encode(object) })).toEqual(expected);
    for (const format of FORMATS) {
      const shown = [];
      const makeSeal = (covered) => shown.push(covered) && signature.seal;
      expect(encodeSealed({ ...object, seal: undefined }, digest, makeSeal, format)).toEqual(encodeAs(object, format));
      expect(shown).toEqual([expected]);
    }
  });

  test('is refused if it has the wrong length, or is of a signature that is not in binary', () => {
    expect(() => encodeSealed(signature, digest, () => zeros(9), 'binary')).toThrow('seal must have 3309 bytes');
    for (const wrong of [encodeAs(signature, 'armour'), hex('a2 0001 0601')])
      expect(() => sealedBytes({ fingerprint, digest, signature: wrong })).toThrow('must be in binary');
  });
});

test("a passphrase's cipher covers the public key and the cost", () => {
  expect(associatedData(encrypted)).toEqual(encodeCbor(['tropsig secret key', 1, encode(publicKey), [10, 8, 1]]));
});

test.each([
  ['publicKey', 'seal', 1952, 1952],
  ['secretKey', 'seal', 32, 32],
  ['secretKey', 'fingerprint', 32, 32],
  ['signature', 'seal', 3309, 3309],
  ['signature', 'fingerprint', 32, 32],
  ['encrypted', 'seal', 1952, 1952],
  ['encrypted', 'salt', 16, 16],
  ['encrypted', 'nonce', 24, 24],
  ['encrypted', 'ciphertext', 16, 32768],
])("%s's %s has %i to %i bytes", (name, field, least, most) => {
  const encoded = (value) => () => encode({ ...OBJECTS[name], [field]: value });
  const values = [...[least - 1, least, most, most + 1].map(zeros), 'x'.repeat(least)];
  expect(values.map((it) => outcomeOf(encoded(it)))).toEqual([
    'ERR_MALFORMED',
    'fine',
    'fine',
    'ERR_MALFORMED',
    'ERR_MALFORMED',
  ]);
  expect(encoded(zeros(0))).toThrow(`have ${least === most ? least : `${least} to ${most}`} bytes`);
});

test.each([
  [{ logN: 1, r: 1, p: 1 }, 'fine'],
  [{ logN: 1, r: 32, p: 16 }, 'fine'],
  [{ logN: 17, r: 8, p: 2 }, 'fine'],
  [{ logN: 17, r: 8, p: 3 }, 'ERR_TOO_LARGE'],
  [{ logN: 1, r: 33, p: 1 }, 'ERR_TOO_LARGE'],
  [{ logN: 1, r: 1, p: 17 }, 'ERR_TOO_LARGE'],
  [{ logN: 1, r: 0, p: 1 }, 'ERR_MALFORMED'],
  [{ logN: 1.5, r: 1, p: 1 }, 'ERR_MALFORMED'],
  [undefined, 'ERR_MALFORMED'],
])('the cost %j is %s', (scrypt, outcome) => expect(outcomeOf(() => encode({ ...encrypted, scrypt }))).toBe(outcome));

test('a comment is 1 to 1024 bytes of text', () => {
  const outcomes = ['é'.repeat(512), `${'é'.repeat(512)}x`, '', 1, '\ud800'].map((it) =>
    outcomeOf(() => checkComment(it)),
  );
  expect(outcomes).toEqual(['fine', ...Array(4).fill('ERR_INVALID_COMMENT')]);
});

// biome-ignore format: a table
test.each([
  ['a type that is none', withEntry(publicKey, 1, 5), 'the type must be'],
  ['a type as text', withEntry(publicKey, 1, '1'), 'the type must be'],
  ['polynomials that are no list', withEntry(publicKey, 6, 'm'), 'must be 1 byte strings'],
  ['a polynomial too many', withEntry(publicKey, 6, [zeros(1), zeros(1)]), 'must be 1 byte strings'],
  ['a number among the polynomials', withEntry(secretKey, 6, [zeros(1), 1]), 'must be 2 byte strings'],
  ['no degree of x', withEntry(secretKey, 7, undefined), 'degree from 1 to 7'],
  ['x of degree 0', withEntry(secretKey, 7, 0), 'degree from 1 to 7'],
  ['x of degree 2d', withEntry(secretKey, 7, 8), 'degree from 1 to 7'],
  ['a fingerprint that is a number', withEntry(signature, 8, 32), 'must be a byte string'],
  ['a comment that is not UTF-8', withEntry(signature, 9, hex('ff')), 'not UTF-8'],
  ['a seal without a fingerprint', withEntry(signature, 8, undefined), 'must have a fingerprint'],
  ['a comment without a seal', withEntry(signature, 10, undefined), 'cannot have a comment'],
  ['a cost of four numbers', withEntry(encrypted, 11, [1, 1, 1, 1]), 'array of three'],
  ['a cost as text', withEntry(encrypted, 11, 'abc'), 'array of three'],
  ['a name of 1025 bytes', withEntry(publicKey, 2, 'x'.repeat(1025)), 'too long'],
  ['a list of 24', withEntry(publicKey, 6, Array(24).fill(0)), 'kind of item'],
  ['a list of 23', withEntry(publicKey, 6, Array(23).fill(0)), 'must be 1 byte strings'],
  ['a key that is text', hex('a2 0001 6161 00'), 'ascending numbers'],
  ['a version that is negative', hex('a1 0021'), 'the format version'],
  ['a map without entries', hex('a0 0001'), 'the format version'],
  ['23 in two bytes', hex('a2 0001 01 1817'), 'shortest form'],
  ['255 in three bytes', hex('a2 0001 01 1900ff'), 'shortest form'],
  ['65535 in five bytes', hex('a2 0001 01 1a0000ffff'), 'shortest form'],
  ['a number of 64 bits', hex('a2 0001 01 1b0000000100000000'), '64-bit'],
])('binary with %s is refused', (_, bytes, text) => expect(() => decode(bytes)).toThrow(withCode('ERR_MALFORMED', text)));

test('each item reads back at the edges of its encoding', () => {
  const items = [23, 24, 255, 256, 65535, 65536, 2 ** 32 - 1, '\x7f'.repeat(1024)];
  const map = new Map([[0, 1], ...items.map((it, i) => [2 * i + 1, it])]);
  expect(scan(encodeCbor(map))).toEqual({ map, ends: [3, 5] });
  expect(['b7 00', 'b8 00', 'a1', 'a1 01', '81 00'].map(hex).map(looksBinary)).toEqual([
    true,
    false,
    true,
    false,
    false,
  ]);
});

test.each([1, 7])('x may have degree %i of 2d = 8', (degree) => {
  const [x, y] = [degree, 8 - degree].map((it) => Polynomial.from(zeros(it + 1)));
  expect(decode(encode({ ...secretKey, polynomials: { x, y } })).polynomials.x.degree).toBe(degree);
});

test.each([
  ['nothing', undefined, 'ERR_MALFORMED'],
  ['a secret key without x', { ...secretKey, polynomials: { x: undefined } }, 'ERR_MALFORMED'],
  ['an unknown scheme', { ...publicKey, scheme: 'v3' }, 'ERR_UNKNOWN_SCHEME'],
])('%s cannot be written', (_, object, code) => expect(outcomeOf(() => encode(object))).toBe(code));

test('each form is told, with its binary, and anything else is refused', () => {
  const binary = encode(signature);
  const found = FORMATS.map((format) => identify(encodeAs(signature, format)));
  expect(found.map((it) => [it.format, it.binary])).toEqual([
    ['armour', binary],
    ['binary', binary],
    ['json', undefined],
  ]);
  expect(outcomeOf(() => encodeAs(signature, 'pem'))).toBe('ERR_INVALID_ARGUMENT');
  expect([1, null].map((it) => outcomeOf(() => decode(it)))).toEqual(Array(2).fill('ERR_INVALID_ARGUMENT'));
  expect([binary, 1].map((it) => isNothingBut(it, 'signature'))).toEqual([true, false]);
  const sizes = [0, 1].map((extra) => encodeArmour(signature).padEnd(MAX_ENCODED_BYTES + extra));
  expect([...sizes, Buffer.from(sizes[1])].map((it) => outcomeOf(() => decode(it)))).toEqual([
    'fine',
    'ERR_TOO_LARGE',
    'ERR_TOO_LARGE',
  ]);
});

test('JSON and armour are told apart, whatever each quotes', () => {
  const quoting = { ...signature, comment: encodeArmour(samples({ d: 4 }).publicKey) };
  for (const space of ['', ' \n ']) {
    const json = encodeJson(quoting).replace('"tropsig": ', `"tropsig"${space}:${space}`);
    expect(decode(json).comment).toBe(quoting.comment);
  }
  expect(identify(`{ see }\n${encodeArmour(signature)}{ bye }`).format).toBe('armour');
  expect(() => decode(`\n\n ${encodeJson(publicKey).replace('"type"', 'type')}`)).toThrow('line 5');
  expect(() => decode(Buffer.from(encodeJson({ ...signature, comment: 'é' }), 'latin1'))).toThrow('neither UTF-8');
});

test('Base64 of any length reads back, and has one spelling', () => {
  for (const length of [0, 1, 2, 3, 4, 4096, 4097, 8193]) {
    const bytes = zeros(length).map((_, i) => i + 255);
    expect([toBase64(bytes), fromBase64(toBase64(bytes))]).toEqual([Buffer.from(bytes).toString('base64'), bytes]);
  }
  expect(['QR==', 'QQ', 'QUJ=', 'QUJD\n', '!'].map(fromBase64)).toEqual(Array(5).fill(undefined));
});
