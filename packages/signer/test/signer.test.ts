import { inspect as show } from 'node:util';
import { runInNewContext } from 'node:vm';
import { decode, encode, encodeJson, FORMATS, SCHEME_IDS } from '@tropsig/codec';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { inspect, SigningKey, VerifyingKey } from '../src/index.js';
import { encrypt } from '../src/passphrase.js';

const message = Buffer.from('a message\r\n');
const key = SigningKey.generate({ seed: 'sealed' });
const bare = SigningKey.generate({ seed: 'sealed', seal: false });
const signature = key.sign(message, { comment: 'release 1', seed: 's' });
const parts = decode(signature);
const withCode = (code) => expect.objectContaining({ code });

test('the default is v2, sealed, and never the same twice', () => {
  const fresh = SigningKey.generate();
  expect(VerifyingKey.decode(fresh.verifyingKey.encode()).verify(fresh.sign(message), message)).toMatchObject({
    valid: true,
    sealed: true,
    scheme: 'v2',
  });
  expect(decode(fresh.encode()).seal).not.toEqual(decode(SigningKey.generate().encode()).seal);
});

test.each(SCHEME_IDS)('%s signs whole and streamed messages, sealed and bare, in every format', async (scheme) => {
  for (const seal of [true, false]) {
    for (const format of FORMATS) {
      const signer = SigningKey.decode(SigningKey.generate({ scheme, seal, seed: format }).encode({ format }));
      const verifier = VerifyingKey.decode(signer.verifyingKey.encode({ format }));
      const pieces = [message.subarray(0, 3), message.subarray(3)];
      expect(verifier.verify(await signer.signStream(pieces, { format }), message)).toMatchObject({
        valid: true,
        sealed: seal,
      });
      expect((await verifier.verifyStream(signer.sign(message), new Blob(pieces).stream())).valid).toBe(true);
    }
  }
});

test('the largest parameters work, under a passphrase too', () => {
  const stored = SigningKey.generate({ d: 4096, r: 65535, seed: 'large' }).encode({ passphrase: 'p' });
  const large = SigningKey.decode(stored, { passphrase: 'p' });
  expect(large.verifyingKey.verify(large.sign(message), message).valid).toBe(true);
});

test('a Uint8Array from another realm is accepted everywhere', () => {
  const foreign = (bytes) => runInNewContext('Uint8Array.from(bytes)', { bytes });
  const signed = SigningKey.decode(foreign(key.encode())).sign(foreign(message), { seed: foreign([1]) });
  expect(VerifyingKey.decode(foreign(key.verifyingKey.encode())).verify(foreign(signed), foreign(message)).valid).toBe(
    true,
  );
});

test('a rejection says what differs', () => {
  const cause = (...input) => key.verifyingKey.verify(...input).cause;
  expect(cause(signature, Buffer.from('a message\n'))).toBe('message');
  expect(cause(SigningKey.generate({ seed: 'other' }).sign(message), message)).toBe('key');
  expect(cause(SigningKey.generate({ seed: 'sealed', scheme: 'v1' }).sign(message), message)).toBe('key');
  expect(cause(encode({ ...parts, polynomials: { ...parts.polynomials, a: parts.polynomials.n } }), message)).toBe(
    'step',
  );
  expect(key.verifyingKey.verify(signature.subarray(0, 99), message)).toMatchObject({
    cause: 'malformed',
    code: 'ERR_TRUNCATED',
  });
});

test.each([
  ['scheme', { scheme: 'v2-short' }],
  ['degree', { params: { ...parts.params, d: 151 } }],
  ['range', { params: { ...parts.params, r: 255 } }],
  ['hash', { params: { ...parts.params, hash: 'sha512' } }],
  ['fingerprint', { fingerprint: bare.verifyingKey.encode().slice(0, 32) }],
])('a bare signature that is sound but for its %s is refused', (_, change) => {
  const edited = encodeJson({ ...decode(bare.sign(message)), ...change });
  expect(bare.verifyingKey.verify(edited, message)).toMatchObject({ valid: false, cause: 'key' });
  expect(bare.verifyingKey.explain(edited, message).filter(({ passed }) => !passed)).toMatchObject([{ step: 'key' }]);
});

test('a fingerprint that differs in one byte names another key', () => {
  const honest = decode(bare.sign(message));
  const fingerprint = honest.fingerprint.with(31, honest.fingerprint[31] ^ 1);
  const { cause, reason } = bare.verifyingKey.verify(encode({ ...honest, fingerprint }), message);
  expect([cause, reason]).toEqual(['key', expect.stringMatching(/names key \w{16}, and this is key \w{16}$/)]);
});

test.each(['v1', 'v2'])('another message is the cause under %s', (scheme) => {
  const signer = SigningKey.generate({ scheme, seed: 's', seal: false });
  expect(signer.verifyingKey.verify(signer.sign(message), Buffer.of()).cause).toBe('message');
  expect(signer.verifyingKey.verify(signer.sign(message), message)).toStrictEqual({
    valid: true,
    sealed: false,
    scheme,
    fingerprint: signer.verifyingKey.fingerprint,
  });
});

test('a seed makes a signature repeatable, and nothing else does', () => {
  expect(key.sign(message, { comment: 'release 1', seed: 's' })).toEqual(signature);
  for (const signer of [key, bare]) expect(signer.sign(message)).not.toEqual(signer.sign(message));
  expect(decode(key.sign(message, { comment: '' })).comment).toBeUndefined();
  expect(decode(bare.sign(message, { comment: '' })).comment).toBeUndefined();
  expect(() => key.checkSignOptions({ comment: '\ud800' })).toThrow(withCode('ERR_INVALID_COMMENT'));
});

test.each([
  ['decode', () => SigningKey.decode(bare.encode(), { slip: 1 })],
  ['encode', () => bare.encode({ slip: 1 })],
  ["a public key's encode", () => bare.verifyingKey.encode({ slip: 1 })],
  ['sign', () => bare.sign(message, { slip: 1 })],
])('%s refuses an unknown option', (_, action) => expect(action).toThrow('unknown option'));

test('a stream is not read for a signature that cannot be made', async () => {
  const source = new Blob([message]).stream();
  await expect(bare.signStream(source, { comment: 'c' })).rejects.toThrow('bare key');
  expect(decode(await key.signStream(source, { comment: 'c' })).comment).toBe('c');
});

describe('the seal', () => {
  const verdict = (change) => key.verifyingKey.verify(encode({ ...parts, ...change }), message);

  test('cannot be stripped, moved, or kept over another comment', () => {
    expect(verdict({})).toMatchObject({ valid: true, comment: 'release 1' });
    for (const change of [
      { seal: undefined, comment: undefined },
      { seal: undefined, comment: undefined, fingerprint: undefined },
      { seal: decode(key.sign(message, { comment: 'release 1' })).seal },
      { comment: 'release 2' },
      { comment: undefined },
    ]) {
      expect(verdict(change)).toMatchObject({ valid: false, cause: 'seal' });
      expect(verdict(change)).not.toHaveProperty('comment');
    }
  });

  test('a bare key accepts neither a seal nor a comment', () => {
    const dressed = encode({ ...decode(bare.sign(message)), seal: parts.seal, comment: 'trust me' });
    expect(bare.verifyingKey.verify(dressed, message)).toMatchObject({ valid: false, cause: 'seal' });
    const failed = (it) => bare.verifyingKey.explain(it, message).filter(({ passed }) => !passed);
    expect([failed(dressed), failed(bare.sign(message))]).toMatchObject([[{ step: 'seal' }], []]);
    expect(bare.verifyingKey.explain(bare.sign(message), message).map(({ step }) => step)).not.toContain('seal');
    expect(() => bare.sign(message, { comment: 'c' })).toThrow(withCode('ERR_COMMENT_NEEDS_SEAL'));
    expect(() => key.sign(message, { comment: 'é'.repeat(513) })).toThrow(withCode('ERR_INVALID_COMMENT'));
  });

  test('explain shows each check, even for polynomials that binary cannot hold', () => {
    const failed = (change) =>
      key.verifyingKey
        .explain(encodeJson({ ...parts, ...change }), message)
        .filter((it) => !it.passed)
        .map((it) => it.step);
    expect(failed({})).toEqual([]);
    expect(failed({ comment: 'x' })).toEqual(['seal']);
    expect(failed({ comment: undefined, seal: undefined })).toEqual(['seal']);
    expect(failed({ polynomials: { ...parts.polynomials, c: parts.polynomials.a } })).toContain('seal');
    expect(failed({ polynomials: { ...parts.polynomials, n: parts.polynomials.n.scale(-1) } })).toEqual([
      "V'3",
      "V'6",
      'seal',
    ]);
  });
});

describe('secret keys', () => {
  test('a passphrase protects one, however its accents are typed', () => {
    const stored = key.encode({ passphrase: 'caf\u00e9' });
    expect(SigningKey.decode(stored, { passphrase: 'cafe\u0301' }).encode()).toEqual(key.encode());
    expect(VerifyingKey.fromSecretKey(stored).fingerprint).toBe(key.verifyingKey.fingerprint);
    expect(Buffer.from(stored).includes(decode(key.encode()).seal)).toBe(false);
    expect(() => SigningKey.decode(stored)).toThrow(withCode('ERR_PASSPHRASE_REQUIRED'));
    expect(() => SigningKey.decode(stored, { passphrase: 'cafe' })).toThrow(withCode('ERR_WRONG_PASSPHRASE'));
    const downgraded = encode({ ...decode(stored), seal: undefined });
    expect(() => SigningKey.decode(downgraded, { passphrase: 'café' })).toThrow(withCode('ERR_WRONG_PASSPHRASE'));
  });

  test('damage shows', () => {
    const bytes = key.encode();
    for (const read of [SigningKey.decode, VerifyingKey.fromSecretKey])
      expect(() => read(bytes.with(-1, bytes.at(-1) ^ 1))).toThrow(withCode('ERR_INVALID_KEY'));
  });

  test('a locked one does not open under the public key of another', () => {
    const stored = encode(encrypt(decode(key.encode()), decode(bare.verifyingKey.encode()), 'p'));
    expect(() => SigningKey.decode(stored, { passphrase: 'p' })).toThrow(withCode('ERR_INVALID_KEY'));
  });

  test.each(['', null, false, 0])('the passphrase %j is refused, and does not stand for none', (passphrase) => {
    expect(() => key.encode({ passphrase })).toThrow(withCode('ERR_INVALID_ARGUMENT'));
  });

  test("the seal's seed, the salt and the nonce each come whole from the system", () => {
    const [draw, drawn] = [crypto.getRandomValues.bind(crypto), []];
    const spy = vi.spyOn(crypto, 'getRandomValues').mockImplementation((bytes) => {
      drawn.push(draw(bytes).join());
      return bytes;
    });
    onTestFinished(() => spy.mockRestore());
    const fresh = SigningKey.generate();
    const { salt, nonce } = decode(fresh.encode({ passphrase: 'p' }));
    for (const bytes of [decode(fresh.encode()).seal, salt, nonce]) expect(drawn).toContain(bytes.join());
  });

  test('logging or inspecting one shows nothing secret', () => {
    expect(Object.keys(JSON.parse(JSON.stringify(key)))).toEqual(['verifyingKey']);
    expect(show(key, { depth: 9, showHidden: true })).not.toMatch(/Uint8Array|⊕/);
    expect(inspect(key.encode())).toMatchObject({ type: 'secret-key', fingerprint: key.verifyingKey.fingerprint });
    expect(inspect(key.encode()).degrees).toEqual({});
  });

  test.each([{ sealed: false }, { seal: 'false' }, { scheme: 'v3' }])('generate refuses %j', (options) => {
    expect(() => SigningKey.generate(options)).toThrow(expect.objectContaining({ name: 'TropsigError' }));
  });
});

test('a key gives its public half, whole, and says what it is', () => {
  const { verifyingKey } = key;
  expect(VerifyingKey.fromSecretKey(key.encode()).fingerprint).toBe(verifyingKey.fingerprint);
  const { params, m } = verifyingKey.publicKey;
  expect([params.d, m.equals(decode(verifyingKey.encode()).polynomials.m)]).toEqual([150, true]);
  expect([key, verifyingKey].map(String)).toEqual(['[object SigningKey]', '[object VerifyingKey]']);
  expect(verifyingKey.verify(SigningKey.generate({ scheme: 'v1' }).sign(message), message).reason).toContain(
    'v1 (d = 150',
  );
});

test('an empty third argument asks for nothing', () => {
  for (const nothing of [null, {}]) expect(key.verifyingKey.verify(signature, message, nothing).valid).toBe(true);
  expect(() => key.verifyingKey.verify(signature, message, { a: 1 })).toThrow(withCode('ERR_INVALID_ARGUMENT'));
});
