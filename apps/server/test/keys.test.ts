import { chmodSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inspect, SigningKey, VerifyingKey } from '@tropsig/signer';
import { writeKeyPair } from '@tropsig/signer/node';
import { expect, test, vi } from 'vitest';
import { AUTH, expectProblem, startServer, TOKEN, temporaryFolder } from './server.js';

test('a new key is sealed, stored as the CLI stores it, and never shown', async () => {
  const { create, get, keys } = await startServer();
  const response = await create({ name: 'release' });
  const created = await response.json();
  expect([response.status, response.headers.get('location')]).toEqual([201, '/v1/keys/release']);
  const { verifyingKey } = SigningKey.decode(readFileSync(join(keys, 'release.key')));
  const publicKey = readFileSync(join(keys, 'release.pub'), 'utf8');
  expect(created).toEqual({ name: 'release', ...verifyingKey, sealed: true, scheme: 'v2', publicKey });
  expect(statSync(join(keys, 'release.key')).mode & 0o777).toBe(0o600);
  expect(await (await get('/v1/keys/release')).text()).toBe(publicKey);
  expect(await (await get('/v1/keys')).json()).toEqual({ keys: [{ name: 'release', ...verifyingKey }] });
  await expectProblem(get('/v1/keys/release.key'), 404, 'ERR_NOT_FOUND');
  await expectProblem(create({ name: 'release' }), 409, 'ERR_EXISTS');
  await expectProblem(create({ name: 'x', d: 5000 }), 400, 'ERR_INVALID_PARAMS');
  await expectProblem(create({ name: 'x', seal: 'false' }), 400, 'ERR_BAD_REQUEST');
});

test('the body is signed byte for byte, whatever its content type', async () => {
  const { create, sign, post } = await startServer();
  const key = VerifyingKey.decode((await (await create({ name: 'k', hash: 'sha512' })).json()).publicKey);
  const body = Buffer.from('\xef\xbb\xbf{ "a" : 1 \r\n\xff', 'latin1');
  for (const type of [
    'application/json',
    'text/plain; charset=utf-16',
    'multipart/form-data',
    'application/x-www-form-urlencoded',
    'not a type',
    undefined,
  ]) {
    expect(key.verify(await (await sign('k', body, type && { 'content-type': type })).text(), body).valid).toBe(true);
  }
  expect(
    key.verify(await (await sign('k', new Blob([body, body]).stream())).text(), Buffer.concat([body, body])).valid,
  ).toBe(true);
  const empty = await post('/v1/keys/k/signatures?comment=caf%C3%A9', undefined, AUTH);
  expect(key.verify(await empty.text(), Buffer.of())).toMatchObject({ valid: true, comment: 'café' });

  await create({ name: 'bare', seal: false, scheme: 'v1' });
  await expectProblem(post('/v1/keys/bare/signatures?comment=c', '', AUTH), 400, 'ERR_COMMENT_NEEDS_SEAL');
  await expectProblem(sign('nobody', ''), 404, 'ERR_NOT_FOUND');
});

test('the token is checked before the body arrives, and never logged', async () => {
  const { post, raw, output, child, exited, create } = await startServer();
  for (const path of ['/v1/keys', '/v1/keys/k/signatures']) {
    for (const authorization of ['', 'Bearer', `Bearer ${TOKEN}x`, TOKEN]) {
      await expectProblem(post(`${path}?token=${TOKEN}`, '{', { authorization }), 401, 'ERR_UNAUTHORIZED');
    }
    const { answer, socket } = raw(
      `POST ${path} HTTP/1.1\r\nHost: x\r\nContent-Type: application/json\r\nContent-Length: 999\r\n\r\n`,
    );
    expect(await answer).toMatch(/^HTTP\/1.1 401/);
    socket.destroy();
  }
  await create({ name: 'k' });
  child.kill();
  await exited;
  expect(output.stdout + output.stderr).not.toContain(TOKEN);
  expect(
    output.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toContainEqual(expect.objectContaining({ method: 'POST', route: '/v1/keys', status: 201 }));
});

test('a name cannot leave the folder', async () => {
  const parent = temporaryFolder();
  writeKeyPair(join(parent, 'outside'), SigningKey.generate({ seed: 'outside' }));
  const { create, get, sign } = await startServer({ keys: join(parent, 'keys') });
  for (const name of ['../outside', '..\\outside', join(parent, 'outside'), '.hidden', 'a\0', 'a\n', 'x'.repeat(300)]) {
    for (const request of [
      create({ name }),
      get(`/v1/keys/${encodeURIComponent(name)}`),
      sign(encodeURIComponent(name), ''),
    ]) {
      await expectProblem(request, 400, 'ERR_INVALID_NAME');
    }
  }
  expect(readdirSync(parent, { recursive: true })).toEqual(['keys', 'outside.key', 'outside.pub']);
});

test('a corrupt or protected key gets its error, and does not stop the others', async () => {
  const { keys, get, sign } = await startServer();
  const key = SigningKey.generate({ seed: 'k' });
  writeKeyPair(join(keys, 'good'), key);
  writeKeyPair(join(keys, 'locked'), key, { passphrase: 'p' });
  writeFileSync(join(keys, 'corrupt.key'), key.encode().subarray(0, 50));
  writeFileSync(join(keys, 'misnamed.pub'), key.encode());
  mkdirSync(join(keys, 'folder.key'));
  await expectProblem(sign('corrupt', ''), 422, 'ERR_TRUNCATED', 'corrupt.key: truncated');
  await expectProblem(sign('locked', ''), 422, 'ERR_PASSPHRASE_REQUIRED', 'locked.key');
  await expectProblem(get('/v1/keys/misnamed'), 422, 'ERR_WRONG_TYPE');
  expect([(await sign('good', '')).status, (await get('/v1/keys/locked')).status]).toEqual([200, 200]);
  const listing = await (await get('/v1/keys')).text();
  expect(listing).not.toContain(keys);
  expect(JSON.parse(listing).keys.map(({ name, error }) => [name, error?.code])).toEqual([
    ['corrupt', 'ERR_TRUNCATED'],
    ['folder', 'ERR_NOT_A_FILE'],
    ['good', undefined],
    ['locked', 'ERR_PASSPHRASE_REQUIRED'],
    ['misnamed', 'ERR_WRONG_TYPE'],
  ]);
});

test('of simultaneous creations on two instances, exactly one wins, and both then use its key', async () => {
  const first = await startServer();
  const second = await startServer({ keys: first.keys });
  for (let round = 0; round < 15; round++) {
    const name = `k${round}`;
    const responses = await Promise.all([first, second, first, second].map((server) => server.create({ name })));
    expect(responses.map(({ status }) => status).sort()).toEqual([201, 409, 409, 409]);
    const { publicKey } = await responses.find(({ ok }) => ok).json();
    const signature = await (await first.sign(name, 'm')).text();
    expect(
      await (await second.postJson('/v1/verify', { key: publicKey, signature, message: 'm' })).json(),
    ).toMatchObject({ valid: true });
    expect(readFileSync(join(first.keys, `${name}.pub`), 'utf8')).toBe(publicKey);
  }
  expect(readdirSync(first.keys)).toHaveLength(30);
});

test.each([
  ['before the first file is in place', 1, 201],
  ['between the two files', 2, 409],
])('a kill %s leaves no half-written key', async (_, link, statusOfRetry) => {
  const preload = join(temporaryFolder(), 'kill.cjs');
  writeFileSync(
    preload,
    `const fs = require('fs'); const { linkSync } = fs; let calls = 0;
     fs.linkSync = (...paths) => (++calls === ${link} ? process.kill(process.pid, 'SIGKILL') : linkSync(...paths));`,
  );
  const doomed = await startServer({ env: { TROPSIG_TOKEN: TOKEN, NODE_OPTIONS: `--require ${preload}` } });
  await expect(doomed.create({ name: 'k' })).rejects.toThrow();
  const { create, get, sign } = await startServer({ keys: doomed.keys });
  expect((await create({ name: 'k' })).status).toBe(statusOfRetry);
  const key = VerifyingKey.decode(await (await get('/v1/keys/k')).text());
  expect(key.verify(await (await sign('k', 'm')).text(), Buffer.from('m')).valid).toBe(true);
});

test('a comment that does not decode is refused', async () => {
  const { create, post, raw } = await startServer();
  await create({ name: 'k' });
  for (const comment of ['100%+sure', '%FF', '%C3', '%EF%BF%BD', '%ED%A0%80', 'a&comment=b']) {
    await expectProblem(post(`/v1/keys/k/signatures?comment=${comment}`, '', AUTH), 400, 'ERR_BAD_REQUEST');
  }
  for (const comment of ['é', 'a#b']) {
    const request = `POST /v1/keys/k/signatures?comment=${comment} HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer ${TOKEN}\r\n\r\n`;
    expect(await raw(request).answer).toMatch(/^HTTP\/1.1 400/);
  }
  const signed = await post('/v1/keys/k/signatures?comment=100%25+sure', '', AUTH);
  expect(inspect(await signed.text()).comment).toBe('100% sure');
});

test("an encrypted key's public half is marked unchecked, and a readable key is logged", async () => {
  const { keys, get, output } = await startServer();
  const key = SigningKey.generate({ seed: 'k' });
  writeKeyPair(join(keys, 'locked'), key, { passphrase: 'p' });
  writeKeyPair(join(keys, 'open'), key);
  chmodSync(join(keys, 'open.key'), 0o644);
  expect((await get('/v1/keys/locked')).headers.get('warning')).toContain('unchecked');
  expect((await get('/v1/keys/open')).headers.get('warning')).toBeNull();
  expect((await (await get('/v1/keys')).json()).keys.map(({ unchecked }) => unchecked)).toEqual([true, undefined]);
  await vi.waitFor(() =>
    expect(output.stdout.match(/\S+ holds a secret key/g)).toEqual([expect.stringContaining('open.key')]),
  );
});
