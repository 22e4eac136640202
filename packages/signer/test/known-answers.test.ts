// The files in known-answers/ pin format version 1. They are never regenerated: a later format adds its own.
import { createHash, scryptSync } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { xchacha20poly1305 } from '@noble/ciphers/chacha.js';
import { ml_dsa65 } from '@noble/post-quantum/ml-dsa.js';
import { decode, encode, encodeAs, FORMATS, identify, SCHEME_IDS } from '@tropsig/codec';
import { describe, expect, test } from 'vitest';
import { inspect, SigningKey, VerifyingKey } from '../src/index.js';

const folder = new URL('known-answers/', import.meta.url);
const read = (name) => new Uint8Array(readFileSync(new URL(name, folder)));
const { message: text, passphrase, cases } = JSON.parse(readFileSync(new URL('index.json', folder), 'utf8'));
const message = Buffer.from(text);
const files = readdirSync(folder).filter((name) => name !== 'index.json');

describe.each(cases)('$name', ({ name, options, comment, format, fingerprint }) => {
  test('the stored files open, sign and verify', () => {
    const key = VerifyingKey.decode(read(`${name}.pub`));
    const verdict = { valid: true, sealed: options.seal, scheme: options.scheme, fingerprint };
    expect(key.verify(read(`${name}.tsig`), message)).toEqual({ ...verdict, comment });
    expect(key.verify(SigningKey.decode(read(`${name}.key`)).sign(message), message)).toEqual(verdict);
    expect(SigningKey.decode(read(`${name}.encrypted.key`), { passphrase }).encode({ format })).toEqual(
      read(`${name}.key`),
    );
  });

  test('the seed gives the same files', () => {
    const key = SigningKey.generate(options);
    expect(key.encode({ format })).toEqual(read(`${name}.key`));
    expect(key.verifyingKey.encode({ format })).toEqual(read(`${name}.pub`));
    expect(key.sign(message, { comment, format, seed: options.seed })).toEqual(read(`${name}.tsig`));
  });
});

test.each(files)('%s re-encodes to itself', (name) => {
  const { object, format } = identify(read(name));
  expect(encodeAs(object, format)).toEqual(read(name));
});

test('a secret key and a signature without fingerprints open', () => {
  const key = SigningKey.decode(read('anonymous.key')).verifyingKey;
  expect(inspect(read('anonymous.tsig')).fingerprint).toBeUndefined();
  expect(key.verify(read('anonymous.tsig'), message).valid).toBe(true);
});

test('the files cover every type in every format, and every scheme, sealed and bare', () => {
  const described = files.map((name) => inspect(read(name)));
  const kinds = (field) => new Set(described.map((it) => `${it.type} ${it.sealed} ${it[field]}`)).size;
  expect(kinds('format')).toBe(4 * 2 * FORMATS.length);
  expect(kinds('scheme')).toBe(4 * 2 * SCHEME_IDS.length);
});

describe('against docs/format.md, with the CBOR written out', () => {
  const hex = (digits) => Buffer.from(digits, 'hex');
  const long = (bytes) => Buffer.concat([Buffer.of(0x59, bytes.length >> 8, bytes.length & 255), bytes]);
  const publicKey = decode(read('v2-sealed.pub'));

  test('the fingerprint and the seal', () => {
    const { seal, comment, fingerprint, ...bare } = decode(read('v2-sealed.tsig'));
    expect(Buffer.from(fingerprint)).toEqual(createHash('sha256').update(encode(publicKey)).digest());
    const digest = createHash('sha3-512').update(message).digest();
    const head = Buffer.concat([
      hex('866c'),
      Buffer.from('tropsig seal'),
      hex('015820'),
      fingerprint,
      hex('5840'),
      digest,
    ]);
    const covered = Buffer.concat([
      head,
      Buffer.of(0x40 + Buffer.byteLength(comment)),
      Buffer.from(comment),
      long(encode(bare)),
    ]);
    expect(ml_dsa65.verify(seal, covered, publicKey.seal)).toBe(true);
  });

  const lockedWith = (it) => SigningKey.decode(read('v2-sealed.key')).encode({ passphrase: it });
  test.each([
    ['as it is stored', passphrase, () => read('v2-sealed.encrypted.key')],
    ['under every character of a long passphrase', `${' Two  Words\u00b2\t'.repeat(100)}\n`, lockedWith],
  ])('the encrypted key, %s', (_, passphrase, locked) => {
    const { salt, nonce, ciphertext } = decode(locked(passphrase));
    const key = scryptSync(passphrase, salt, 32, { N: 2 ** 16, r: 8, p: 1, maxmem: 2 ** 27 });
    const associated = Buffer.concat([
      hex('8472'),
      Buffer.from('tropsig secret key'),
      hex('01'),
      long(encode(publicKey)),
      hex('83100801'),
    ]);
    expect(xchacha20poly1305(key, nonce, associated).decrypt(ciphertext)).toEqual(
      encode(decode(read('v2-sealed.key'))),
    );
  });
});
