import { decode, encode } from '@tropsig/codec';
import { expect, test } from 'vitest';
import { SigningKey, TrustPolicy } from '../src/index.js';

const message = Buffer.from('m');
const [sealed, bare, other] = [{}, { seal: false, hash: 'sha512' }, { seal: false, hash: 'sha512' }].map((options, i) =>
  SigningKey.generate({ ...options, seed: `key ${i}` }),
);
const keys = [other, bare, sealed].map((key) => key.verifyingKey);
const signature = sealed.sign(message, { comment: 'v2' });

test('any one key may have signed, even if the signature does not name it', () => {
  const policy = new TrustPolicy({ keys });
  const anonymous = encode({ ...decode(bare.sign(message)), fingerprint: undefined });
  expect(policy.verify(signature, message)).toMatchObject({ valid: true, fingerprint: keys[2].fingerprint });
  expect(policy.verify(anonymous, message)).toMatchObject({ valid: true, fingerprint: keys[1].fingerprint });
  expect([signature, anonymous].map((it) => policy.hashFor(it))).toEqual(['sha3-512', 'sha512']);
  expect(policy.verify(signature, Buffer.from('n')).cause).toBe('message');
  expect(policy.verify('junk', message).cause).toBe('malformed');
  expect(new TrustPolicy({ keys: keys.slice(0, 2) }).verify(signature, message).reason).toContain('none of the 2');
});

/** For each demand: a value that the signature meets, and some that it does not. */
const DEMANDS = (key) => ({
  unsealed: [{}, { requireSeal: false }, { requireSeal: true, fails: !key.sealed }],
  fingerprint: [
    {},
    { fingerprint: key.fingerprint },
    { fingerprint: key.fingerprint.slice(0, 32).toUpperCase().replace(/../g, '$&: ') },
    { fingerprint: key.fingerprint.slice(-32), fails: true },
    { fingerprint: key.fingerprint.replace(/.$/, (last) => (last === '0' ? '1' : '0')), fails: true },
  ],
  comment: [
    {},
    { comment: 'release 1.2-rc1', fails: !key.sealed },
    ...['release 1.2', 'rc1', 'Release 1.2-rc1', 'release 1.2-rc1 ', 'release 1.2-rc10'].map((comment) => ({
      comment,
      fails: true,
    })),
  ],
});

test.each([
  ['sealed', true],
  ['bare', false],
])('for a %s key, each demand refuses when it is false, in every combination of demands', (_, seal) => {
  const key = SigningKey.generate({ seed: 'demands', d: 16, seal });
  const signed = key.sign(message, { comment: seal ? 'release 1.2-rc1' : undefined });
  const demands = Object.entries(DEMANDS(key.verifyingKey)).map(([cause, all]) => all.map((it) => ({ ...it, cause })));
  for (const chosen of demands.reduce((all, next) => all.flatMap((some) => next.map((it) => [...some, it])), [[]])) {
    const options = chosen.map(({ cause: _, fails: __, ...option }) => option);
    const policy = new TrustPolicy(Object.assign({ keys: [keys[0], key.verifyingKey] }, ...options));
    const failing = chosen.filter(({ fails }) => fails);
    const { valid, cause, comment, fingerprint } = policy.verify(signed, message);
    expect({ valid, cause, fingerprint }, JSON.stringify(options)).toEqual({
      valid: failing.length === 0,
      cause: failing[0]?.cause,
      fingerprint: key.verifyingKey.fingerprint,
    });
    expect(comment).toBe(valid && seal ? 'release 1.2-rc1' : undefined);
    expect(policy.verify(signed, Buffer.from('n')).cause).toBe('message');
    if (failing.length < 2) continue;
    const failed = policy.explain(signed, message).filter(({ passed }) => !passed);
    expect(failed.map(({ step }) => step)).toEqual(failing.map(() => 'trust'));
  }
});

test('a sealed signature without a comment does not meet a demand for one', () => {
  const policy = new TrustPolicy({ keys, comment: 'v2' });
  expect(policy.verify(sealed.sign(message), message)).toMatchObject({ valid: false, cause: 'comment' });
  expect(policy.explain(signature, message).filter(({ step }) => step === 'trust')).toMatchObject([{ passed: true }]);
});

test('a comment in another Unicode form does not meet the demand', () => {
  const forms = ['caf\u00e9 2', 'cafe\u0301 2', 'caf\u00e9 \u00b2'];
  for (const comment of forms) {
    const signed = sealed.sign(message, { comment });
    expect(forms.filter((it) => new TrustPolicy({ keys, comment: it }).verify(signed, message).valid)).toEqual([
      comment,
    ]);
  }
});

test('a signature by no trusted key is refused for that, unless it is none at all', () => {
  const [one, two] = [1, 2].map((count) => new TrustPolicy({ keys: keys.slice(0, count) }));
  expect(one.verify(signature, message)).toMatchObject({
    valid: false,
    cause: 'key',
    reason: expect.stringContaining('is for'),
  });
  expect(two.verify('junk', message).reason).toContain('not a tropsig');
  expect(() => two.explain('junk', message)).toThrow('not a tropsig');
  const mixed = new TrustPolicy({ keys: [keys[0], SigningKey.generate({ seed: 'third', seal: false }).verifyingKey] });
  expect([signature, 'junk'].map((it) => mixed.hashFor(it))).toEqual(['sha512', 'sha512']);
});

test.each([
  ['no key', { keys: [] }],
  ['a secret key', { keys: [sealed] }],
  ['a flag as text', { requireSeal: 'true' }],
  ['an unknown name', { sealed: true }],
  ['an empty fingerprint', { fingerprint: '' }],
  ['a short fingerprint', { fingerprint: 'a'.repeat(31) }],
  ['a long fingerprint', { fingerprint: 'a'.repeat(65) }],
  ['a fingerprint that is no text', { fingerprint: 1 }],
  ['a key and a secret key', { keys: [keys[0], sealed] }],
  ['a fingerprint for a key', { keys: [{ fingerprint: 'a' }] }],
  ['keys that are no list', { keys: new Set(keys) }],
  ['an empty comment', { comment: '' }],
])('unsound options are refused: %s', (_, options) =>
  expect(() => new TrustPolicy({ keys, ...options })).toThrow(expect.objectContaining({ name: 'TropsigError' })),
);

test('a stream is verified under the policy, with the hash of the key that signed', async () => {
  const keys = [{}, { hash: 'sha512' }, { seal: false }].map((options) =>
    SigningKey.generate({ seed: 's', ...options }),
  );
  const policy = new TrustPolicy({ keys: keys.map((key) => key.verifyingKey), requireSeal: true });
  const causeOf = async (key, text) =>
    (await policy.verifyStream(key.sign(Buffer.from('ab')), new Blob([text]).stream())).cause;
  expect(await Promise.all([...keys.map((key) => causeOf(key, 'ab')), causeOf(keys[1], 'a')])).toEqual([
    undefined,
    undefined,
    'unsealed',
    'message',
  ]);
});

test('demands in a second argument are refused', () => {
  expect(() => new TrustPolicy({ keys }, { requireSeal: true })).toThrow('takes no options');
});

test('a key that is later added to the given list is not trusted', () => {
  const given = keys.slice(0, 2);
  const policy = new TrustPolicy({ keys: given });
  given.push(sealed.verifyingKey);
  expect(policy.verify(signature, message)).toMatchObject({ valid: false, cause: 'key' });
});
