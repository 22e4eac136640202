import { afterEach, expect, test, vi } from 'vitest';
import { readConfig } from '../src/config.js';

afterEach(() => vi.unstubAllEnvs());

test.each(['', ' '])('the host %j is refused, since it would mean every interface', (host) => {
  expect(() => readConfig(['--host', host], vi.fn())).toThrow(/--host.*must not be empty/);
  vi.stubEnv('TROPSIG_HOST', host);
  expect(() => readConfig([], vi.fn())).toThrow(/TROPSIG_HOST.*must not be empty/);
  expect(readConfig(['--host', '127.0.0.1'], vi.fn()).host).toBe('127.0.0.1');
});

test('an empty key folder is refused', () => {
  vi.stubEnv('TROPSIG_KEYS', '');
  expect(() => readConfig([], vi.fn())).toThrow('must not be empty');
});

test.each([
  ['--token=hunter2'],
  ['-thunter2'],
  ['--port', 'hunter2'],
  ['--log-level', 'hunter2'],
  ['--host', 'hunter2'],
  ['hunter2'],
  ['-----BEGIN TROPSIG SECRET KEY-----\nhunter2'],
  ['--keys', '-----BEGIN TROPSIG SECRET KEY-----\nhunter2'],
])('the error for %j repeats no value', (...args) => {
  vi.stubEnv('TROPSIG_TOKEN', 'hunter2');
  expect(() => readConfig(args, vi.fn())).toThrow(/^(?!.*hunter2)[^\n]+$/s);
});

test('of a repeated option the last wins, with a warning', () => {
  const warn = vi.fn();
  expect(readConfig(['--port', '1', '--port=2'], warn).port).toBe(2);
  expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('--port is given more than once'));
});
