import { once } from 'node:events';
import { expect, test, vi } from 'vitest';
import { expectProblem, form, startServer, TOKEN, temporaryFolder } from './server.js';

const upload = (length, extra = '') =>
  `POST /v1/keys/k/signatures HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer ${TOKEN}\r\nContent-Length: ${length}\r\n${extra}\r\n`;

test('with no configuration it listens on loopback, and shows its token once', async () => {
  const { url, output, postJson } = await startServer({ keys: null, env: { HOME: temporaryFolder() } });
  const [, token] = /shown only now: (\S{43})\n/.exec(output.stderr);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect((await postJson('/v1/keys', { name: 'k' }, { authorization: `Bearer ${token}` })).status).toBe(201);
  expect((output.stdout + output.stderr).split(token)).toHaveLength(2);
});

test('a bad setting or a busy port gets one line', async () => {
  const { url } = await startServer();
  await expect(startServer({ env: { TROPSIG_TOKEN: '' } })).rejects.toThrow(/^[^\n]*TROPSIG_TOKEN[^\n]*\n$/);
  await expect(startServer({ env: { TROPSIG_RATE_LIMIT: 'lots' } })).rejects.toThrow(/^[^\n]*whole number[^\n]*\n$/);
  await expect(startServer({ args: ['--port', new URL(url).port] })).rejects.toThrow(/^[^\n]*already in use[^\n]*\n$/);
});

test('serves its health, its OpenAPI document and the playground', async () => {
  const { get } = await startServer();
  expect(await (await get('/healthz')).json()).toEqual({ status: 'ok' });
  const { paths } = await (await get('/openapi.json')).json();
  expect(Object.keys(paths).sort()).toEqual([
    '/healthz',
    '/openapi.json',
    '/v1/keys',
    '/v1/keys/{name}',
    '/v1/keys/{name}/signatures',
    '/v1/verify',
  ]);
  expect(Object.keys(paths['/v1/verify'].post.requestBody.content)).toEqual([
    'application/json',
    'multipart/form-data',
  ]);
  expect(paths['/v1/keys'].post.security).toEqual([{ token: [] }]);
  expect(await (await get('/')).text()).toContain('tropsig playground');
});

test('size limits hold, whether or not the length is declared', async () => {
  const { create, sign, post, postJson, raw } = await startServer({
    args: ['--max-body-bytes', '1000', '--max-json-bytes', '100'],
  });
  await create({ name: 'k' });
  expect((await sign('k', Buffer.alloc(1000))).status).toBe(200);
  await expectProblem(sign('k', new Blob([Buffer.alloc(3e6)]).stream()), 413, 'ERR_TOO_LARGE');
  await expectProblem(post('/v1/verify', form([['message', Buffer.alloc(3e6)]])), 413, 'ERR_TOO_LARGE');
  await expectProblem(postJson('/v1/verify', { message: 'm'.repeat(3e6) }), 413, 'ERR_TOO_LARGE');
  expect(await raw(upload(1001)).answer).toMatch(/^HTTP\/1.1 413/);
});

test('slow, silent, abandoned and garbled requests are ended, and harm nobody else', async () => {
  const slow = await startServer({ args: ['--request-timeout', '1'] });
  await slow.create({ name: 'k' });
  slow.raw(`${upload(9)}half`).socket.end();
  expect(await slow.raw('NOT HTTP\r\n\r\n').answer).toMatch(/^HTTP\/1.1 400.*problem\+json/s);
  expect(await slow.raw(`${upload(9)}half`).answer).toMatch(/^HTTP\/1.1 408.*ERR_TIMEOUT/s);
  expect((await slow.sign('k', 'm')).status).toBe(200);
  expect(slow.output.stdout).not.toContain('"level":50');

  const silent = await startServer({ keys: slow.keys, args: ['--idle-timeout', '1'] });
  await once(silent.raw(upload(9)).socket, 'close');
});

test('the rate limit counts wrong tokens, spares health checks, and believes only a trusted proxy', async () => {
  for (const [args, statusOfOther] of [
    [[], 429],
    [['--trust-proxy', '127.0.0.1'], 200],
  ]) {
    const { get, post } = await startServer({ args: ['--rate-limit', '2', ...args] });
    await post('/v1/keys');
    await get('/v1/keys');
    const refused = await get('/v1/keys');
    await expectProblem(refused, 429, 'ERR_RATE_LIMITED');
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
    expect((await get('/healthz')).status).toBe(200);
    expect((await get('/v1/keys', { 'x-forwarded-for': '127.0.0.2' })).status).toBe(statusOfOther);
  }
});

test('SIGTERM finishes the request in flight, then exits', async () => {
  const { create, raw, child, exited, output } = await startServer();
  await create({ name: 'k' });
  raw('');
  const { socket, answer } = raw(upload(4, 'Expect: 100-continue\r\n'));
  expect(await answer).toContain('100 Continue');
  child.kill('SIGTERM');
  await vi.waitFor(() => expect(output.stdout).toContain('finishing'), { timeout: 10000 });
  socket.write('body');
  expect((await once(socket, 'data'))[0]).toMatch(/^HTTP\/1.1 200.*END TROPSIG SIGNATURE/s);
  expect(await exited).toEqual([0, null]);
});

test('after SIGTERM, a client that trickles is cut off at the deadline', async () => {
  const { create, raw, child, exited, output } = await startServer({ args: ['--shutdown-timeout', '1'] });
  await create({ name: 'k' });
  const { socket, answer } = raw(upload(1e6, 'Expect: 100-continue\r\n'));
  await answer;
  const trickle = setInterval(() => socket.write('x'), 50);
  child.kill('SIGTERM');
  expect(await exited.finally(() => clearInterval(trickle))).toEqual([0, null]);
  expect(output.stdout).toContain('did not finish in time');
});

test('the OpenAPI document names its operations and schemas, and has the statuses that routes answer with', async () => {
  const { get, create, sign, post } = await startServer();
  const { paths, components } = await (await get('/openapi.json')).json();
  const ids = Object.values(paths).flatMap((methods) => Object.values(methods).map(({ operationId }) => operationId));
  expect(ids.toSorted()).toEqual([
    'createKey',
    'getHealth',
    'getOpenApi',
    'getPublicKey',
    'listKeys',
    'sign',
    'verify',
  ]);
  const used = new Set(JSON.stringify(paths).match(/(?<=#\/components\/schemas\/)\w+/g));
  expect(used).toEqual(new Set(Object.keys(components.schemas)));
  expect([...used]).toEqual(expect.arrayContaining(['Problem', 'Verdict', 'KeyRequest']));
  await create({ name: 'k' });
  for (const [path, method, response] of [
    ['/v1/keys', 'post', await create({ name: 'k' })],
    ['/v1/keys', 'post', await post('/v1/keys', '')],
    ['/v1/keys/{name}/signatures', 'post', await sign('absent', 'm')],
    ['/v1/verify', 'post', await post('/v1/verify', 'text')],
  ]) {
    expect(Object.keys(paths[path][method].responses)).toContain(String(response.status));
  }
});
