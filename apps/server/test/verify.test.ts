import { createHash } from 'node:crypto';
import { SigningKey } from '@tropsig/signer';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { expectProblem, form, sharedServer } from './server.js';

const { post, postJson, get } = await sharedServer();
const text = (bytes) => Buffer.from(bytes).toString();
const signer = SigningKey.generate({ seed: 'server' });
const message = 'héllo\r\n';
const key = text(signer.verifyingKey.encode({ format: 'armour' }));
const signature = text(signer.sign(Buffer.from(message), { format: 'armour', comment: 'c', seed: 's' }));
const MULTIPART = { 'content-type': 'multipart/form-data; boundary=X' };
const part = (name, value) => `--X\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;
const whole = `${part('key', key)}${part('signature', signature)}${part('message', message)}--X--\r\n`;

test.each(['sha3-512', 'sha512'])('multipart verifies in any order, with %s', async (hash) => {
  const bare = SigningKey.generate({ seed: hash, hash, seal: false });
  const bytes = Buffer.alloc(300000, '\r\n--\xff\0', 'latin1');
  const parts = [
    ['key', bare.verifyingKey.encode()],
    ['signature', bare.sign(bytes)],
    ['message', bytes],
  ];
  for (const order of ['012', '021', '102', '120', '201', '210']) {
    const response = await post('/v1/verify', form([...order].map((i) => parts[i])));
    expect(await response.json()).toMatchObject({ valid: true, sealed: false });
  }
  expect(await (await post('/v1/verify', whole, MULTIPART)).json()).toMatchObject({ valid: true, sealed: true });
});

test('JSON verifies a message, its Base64 or its digest, and says why not', async () => {
  const verdict = async (fields) => (await postJson('/v1/verify', { key, signature, ...fields })).json();
  const valid = { valid: true, sealed: true, scheme: 'v2', fingerprint: signer.verifyingKey.fingerprint, comment: 'c' };
  expect(await verdict({ message })).toEqual(valid);
  expect(await verdict({ messageBase64: Buffer.from(message).toString('base64') })).toEqual(valid);
  expect(await verdict({ digest: createHash('sha3-512').update(message).digest('hex') })).toEqual(valid);
  expect(await verdict({ message, key: JSON.parse(text(signer.verifyingKey.encode({ format: 'json' }))) })).toEqual(
    valid,
  );
  expect(await verdict({ message: '' })).toMatchObject({
    valid: false,
    cause: 'message',
    reason: expect.stringContaining('differs'),
  });
});

test('malformed requests get a problem that names the cause', async () => {
  const json = (fields) => postJson('/v1/verify', { key, signature, message, ...fields });
  const rawJson = (body) => post('/v1/verify', body, { 'content-type': 'application/json' });
  const multipart = (body) => post('/v1/verify', body, MULTIPART);
  for (const [request, ...problem] of [
    [() => json({ key: signature }), 400, 'ERR_WRONG_TYPE', 'key: this is a signature'],
    [() => json({ signature: signature.slice(0, 99) }), 400, 'ERR_TRUNCATED', 'signature: '],
    [() => json({ key: undefined }), 400, 'ERR_BAD_REQUEST', "'key'"],
    [() => json({ mesage: '' }), 400, 'ERR_BAD_REQUEST', 'mesage'],
    [() => json({ message: 7 }), 400, 'ERR_BAD_REQUEST', 'must be string'],
    [() => json({ message: '\ud800' }), 400, 'ERR_BAD_REQUEST', 'not valid utf8'],
    [() => json({ digest: '00'.repeat(64) }), 400, 'ERR_BAD_REQUEST', 'exactly one'],
    [() => json({ message: undefined, messageBase64: '!' }), 400, 'ERR_BAD_REQUEST', 'not valid base64'],
    [() => rawJson('{,}'), 400, 'ERR_MALFORMED', 'syntax error'],
    [() => rawJson('null'), 400, 'ERR_BAD_REQUEST', 'must be object'],
    [
      () => rawJson(`{"signature":"","key":{"a":${'['.repeat(99999)}${']'.repeat(99999)}}}`),
      413,
      'ERR_TOO_LARGE',
      'more parts',
    ],
    [() => post('/v1/verify'), 400, 'ERR_BAD_REQUEST', 'JSON or multipart'],
    [() => post('/v1/verify', 'text'), 415, 'ERR_MEDIA_TYPE'],
    [() => multipart(`${part('key', key)}--X--`), 400, 'ERR_BAD_REQUEST', "'signature'"],
    [() => multipart(part('message', '') + whole), 400, 'ERR_BAD_REQUEST', 'once each'],
    [() => multipart(whole.slice(0, -12)), 400, 'ERR_BAD_REQUEST', 'cut short'],
    [() => multipart(''), 400, 'ERR_BAD_REQUEST'],
    [() => post('/v1/verify', whole, { 'content-type': 'multipart/form-data' }), 400, 'ERR_BAD_REQUEST', 'boundary'],
    [() => post('/v1/verify', form([['key', Buffer.alloc(5 * 2 ** 20)]])), 413, 'ERR_TOO_LARGE', 'key: '],
    [() => get('/v2'), 404, 'ERR_NOT_FOUND'],
    [() => get('/v1/keys/%zz'), 400, 'ERR_BAD_REQUEST'],
  ]) {
    await expectProblem(request(), ...problem);
  }
});

test('a damaged multipart body always gets an answer, and never a 500', async () => {
  // Damage goes near the boundaries and headers, where the parser has its states.
  const places = [...whole.matchAll(/--X/g)].map((match) => match.index);
  const damage = fc.tuple(
    fc.constantFrom(...places),
    fc.integer({ min: -3, max: 60 }),
    fc.constantFrom(0, 1, 2, 9, 99999),
    fc.constantFrom('', '\r\n', '--X', '--X--', '\r\n--X\r\n', '"', ':'),
  );
  const property = fc.asyncProperty(damage, async ([place, offset, removed, added]) => {
    const at = Math.max(0, place + offset);
    const response = await post('/v1/verify', whole.slice(0, at) + added + whole.slice(at + removed), MULTIPART);
    expect([200, 400]).toContain(response.status);
    await response.text();
  });
  await fc.assert(property, { seed: 6, numRuns: 600, timeout: 10000, endOnFailure: true });
});

test('no byte of a form goes unheeded', async () => {
  const head = part('key', key) + part('signature', signature);
  const after = (headers) => `${head}${part('message', message)}--X\r\n${headers}\r\n\r\nmore\r\n--X--\r\n`;
  for (const body of [
    ...['xx\r\nmore', 'xx\r\n\r\nmore', '--more', '--\r\nmore', ' more', '\r\n\r\nmore', '\nmore', '-'].map(
      (tail) => `${head}${part('message', `${message}\r\n--X${tail}`)}--X--\r\n`,
    ),
    after('Content-Disposition: attachment; name="message"'),
    after('Content-Disposition: form-data'),
    after('Content-Type: text/plain'),
    after('Content-Disposition: form-data; name="__proto__"'),
    whole.replace('name="message"', 'name="message"; name="other"'),
    whole.replace('name="message"', '$&\r\nContent-Disposition: form-data; name="other"'),
    whole.replace('name="message"', '$&\r\nmore'),
    part('message', 'more').slice(1) + whole,
    whole + whole,
  ]) {
    await expectProblem(post('/v1/verify', body, MULTIPART), 400, 'ERR_BAD_REQUEST');
  }
  const warned = await post('/v1/verify?x=1', `A preamble.\r\n${whole}`, MULTIPART);
  expect([warned.status, warned.headers.get('warning')]).toEqual([
    200,
    expect.stringMatching(/query.*before the first/),
  ]);
});

test('a form and JSON take the same trust policy', async () => {
  const bare = SigningKey.generate({ seed: 'bare', seal: false, hash: 'sha512' });
  const keys = [text(bare.verifyingKey.encode({ format: 'armour' })), key];
  const forgeable = text(bare.sign(Buffer.from(message), { format: 'armour' }));
  const { fingerprint } = signer.verifyingKey;
  for (const [fields, expected] of [
    [
      { requireSeal: true, fingerprint: fingerprint.slice(0, 32), comment: 'c' },
      { valid: true, fingerprint },
    ],
    [
      { signature: forgeable, requireSeal: false },
      { valid: true, fingerprint: bare.verifyingKey.fingerprint },
    ],
    [
      { signature: forgeable, requireSeal: true },
      { valid: false, cause: 'unsealed' },
    ],
    [
      { signature: forgeable, fingerprint },
      { valid: false, cause: 'fingerprint' },
    ],
    [{ comment: 'd' }, { valid: false, cause: 'comment' }],
    [{ comment: '' }, { status: 400 }],
    [
      { fingerprint: fingerprint.replace(/.$/, (last) => (last === '0' ? '1' : '0')) },
      { valid: false, cause: 'fingerprint' },
    ],
    [{ fingerprint: fingerprint.slice(0, 31) }, { status: 400 }],
    [{ requireSeal: 'yes' }, { status: 400 }],
    [{ key: Array(17).fill(key) }, { status: 400 }],
  ]) {
    const body = { key: keys, signature, message, ...fields };
    const parts = Object.entries(body).flatMap(([name, values]) =>
      [values].flat().map((value) => [name, String(value)]),
    );
    expect(await (await postJson('/v1/verify', body)).json()).toMatchObject(expected);
    expect(await (await post('/v1/verify', form(parts))).json()).toMatchObject(expected);
  }
  await expectProblem(post('/v1/verify?requireSeal=true', whole, MULTIPART), 400, 'ERR_BAD_REQUEST', 'in the body');
});
