import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, onTestFinished } from 'vitest';

export const TOKEN = 'a-token-for-tests';
export const AUTH = { authorization: `Bearer ${TOKEN}` };

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tropsig-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts the real program on a free loopback port, until the test ends. */
export async function startServer({
  keys = temporaryFolder(),
  args = [],
  env = { TROPSIG_TOKEN: TOKEN },
  bin = join(import.meta.dirname, '../dist/main.js'),
  runtime: [program, ...flags] = [process.execPath],
  more = {},
  atEnd = onTestFinished,
} = {}) {
  const child = spawn(program, [...flags, bin, '--port', '0', ...(keys ? ['--keys', keys] : []), ...args], {
    env: { ...env, ...more },
  });
  atEnd(() => child.kill('SIGKILL'));
  const exited = once(child, 'close');
  const output = { stdout: '', stderr: '' };
  const url = await new Promise((resolve, reject) => {
    for (const name of ['stdout', 'stderr']) {
      child[name].on('data', (data) => {
        output[name] += data;
        const listening = /listening on (\S+) /.exec(output.stderr);
        if (listening) resolve(listening[1]);
      });
    }
    exited.then(() => reject(new Error(output.stderr)));
  });

  const post = (path, body, headers = {}) => fetch(url + path, { method: 'POST', body, headers, duplex: 'half' });
  const postJson = (path, body, headers = {}) =>
    post(path, JSON.stringify(body), { 'content-type': 'application/json', ...headers });
  return {
    url,
    keys,
    child,
    exited,
    output,
    post,
    postJson,
    get: (path, headers) => fetch(url + path, { headers }),
    create: (body) => postJson('/v1/keys', body, AUTH),
    sign: (name, body, headers) => post(`/v1/keys/${name}/signatures`, body, { ...AUTH, ...headers }),
    /** Sends text on a connection of its own, for what fetch would tidy up or refuse. */
    raw(text) {
      const socket = connect(Number(new URL(url).port), '127.0.0.1').setEncoding('utf8');
      onTestFinished(() => socket.destroy());
      socket.on('error', () => {}).write(text);
      return { socket, answer: once(socket, 'data').then(([data]) => data) };
    },
  };
}

/** One server for all the tests of a file that change nothing in it. */
export async function sharedServer() {
  const keys = mkdtempSync(join(tmpdir(), 'tropsig-'));
  afterAll(() => rmSync(keys, { recursive: true }));
  const stops = [];
  afterAll(() => stops.map((stop) => stop()));
  return startServer({ keys, atEnd: (stop) => stops.push(stop) });
}

export function form(parts) {
  const data = new FormData();
  for (const [name, value] of parts) data.append(name, new Blob([value]));
  return data;
}

export async function expectProblem(pending, status, code, detail = '') {
  const response = await pending;
  expect(await response.json()).toEqual({
    type: 'about:blank',
    title: expect.any(String),
    status,
    code,
    detail: expect.stringContaining(detail),
  });
  expect([response.status, response.headers.get('content-type')]).toEqual([
    status,
    expect.stringContaining('application/problem+json'),
  ]);
}
