// What differs between systems: closed folders, permission models, odd names, and how stdin is given.
import * as fs from 'node:fs';
import { relative } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import {
  checkReplaceable,
  checkSameForAll,
  Inputs,
  nameWithin,
  writeFileSafely,
  writePair,
  writeWithSidecar,
} from '../src/index.js';
import { beside, linkChain } from '../src/paths.js';
import { allOrNothing } from '../src/staged.js';
import { at, contents, failure, isLinux, link, openFiles, pipe, put } from './folder.js';

vi.mock('node:fs', async (actual) => {
  const real = await actual();
  const calls = ['readlinkSync', 'linkSync', 'fsyncSync', 'openSync', 'fstatSync', 'statSync'].map((name) => [
    name,
    vi.fn(real[name]),
  ]);
  return {
    ...real,
    ...Object.fromEntries(calls),
    realpathSync: Object.assign((path) => real.realpathSync(path), { native: vi.fn(real.realpathSync.native) }),
  };
});
const real = await vi.importActual('node:fs');
afterEach(() => {
  vi.resetAllMocks();
  delete process.permission;
});

const failing =
  (code, more = { errno: -1 }) =>
  () => {
    throw Object.assign(new Error(code), { code, ...more });
  };
const file = (name, more) => ({ path: at(name), bytes: Buffer.from(name), ...more });

test("a name beside a path keeps the path's own words", () => {
  expect(['a', 'l/../a', '/a'].map((path) => beside(path, 'b'))).toEqual(['b', 'l/../b', '/b']);
});

describe.runIf(isLinux)('on Linux', () => {
  test('a chain of links is followed to its end, and a circle as far as the system would', () => {
    put('end', 'old');
    link('b', 'end');
    writeFileSafely(link('a', 'b'), Buffer.from('new'), { overwrite: true });
    expect([contents().end, fs.lstatSync(at('b')).isSymbolicLink()]).toEqual(['new', true]);
    expect([...linkChain(link('dead', 'gone'))]).toEqual([at('dead'), at('gone')]);
    expect([...linkChain(link('circle', 'circle'))]).toHaveLength(41);
  });

  test.each([
    ['one path', {}, 'a'],
    ['a link to the first', { b: 'a' }, 'b'],
    ['two links', { a: 'end', b: 'end' }, 'b'],
  ])('two files are not written to one place, through %s', (_, links, second) => {
    for (const entry of Object.entries(links)) link(...entry);
    if (links.b) put(links.b, 'old');
    const before = contents();
    for (const write of [writePair, writeWithSidecar])
      expect(() => write(file('a'), file(second), { overwrite: true })).toThrow('are one file');
    expect(contents()).toEqual(before);
  });

  test('a chain that is too long from here may not be from elsewhere, while a circle leads nowhere for all', () => {
    put('41', '');
    for (let i = 0; i <= 40; i++) link(`${i}`, `${i + 1}`);
    link('a', 'b');
    for (const path of [at('1'), link('b', 'a')]) checkSameForAll(path);
    expect(() => checkSameForAll(at('0'))).toThrow('who reads it');
  });

  test('where the parents of the current folder are closed, a relative path is still placed', () => {
    fs.mkdirSync(at('in'));
    put('in/f', '');
    link('l', 'in/f');
    const near = (name) => relative('.', at(name));
    fs.realpathSync.native.mockImplementation(failing('EACCES'));
    expect([nameWithin(near('in'), near('l')), nameWithin(at('in'), at('l'))]).toEqual(['f', undefined]);
    fs.realpathSync.native.mockImplementation(failing('EIO'));
    expect(nameWithin(near('in'), near('l'))).toBeUndefined();
  });

  test('a link that cannot be traced is refused, and a path without links is not traced', () => {
    checkSameForAll(put('x\ufffd', ''));
    expect(fs.readlinkSync).not.toHaveBeenCalled();
    fs.symlinkSync(Buffer.of(0x78, 0xff), at('odd'));
    expect(() => checkSameForAll(at('odd'))).toThrow('who reads it');
    expect(() => checkSameForAll(link('long', 'x'.repeat(300)))).toThrow(failure('ERR_IO', 'too long'));
  });

  test('under a permission model, only what lies before the first link may be closed', () => {
    put('end', '');
    link('l', 'end');
    const closing = (isClosed) =>
      fs.readlinkSync.mockImplementation((path) =>
        isClosed(path) ? failing('ERR_ACCESS_DENIED', {})() : real.readlinkSync(path),
      );
    closing((path) => !path.startsWith(at()));
    checkSameForAll(at('l'));
    closing((path) => path === at('end'));
    expect(() => checkSameForAll(at('l'))).toThrow('permission model');
  });

  test.each(['proc', 'proc/x', 'dev/fd', 'dev/stdin'])('a folder called %s elsewhere is no excuse', (name) => {
    fs.mkdirSync(at(name), { recursive: true });
    checkSameForAll(link(`${name}/fine`, 'inner'));
    expect(() => checkSameForAll(link(`${name}/l`, '/proc/self/cwd'))).toThrow('who reads it');
  });

  test.each([
    ['a folder whose name starts like /proc', '/process/0', { '/process/0': '/proc/1' }],
    ['the last link that the system follows', '/0', { ...[...Array(39).keys()].map((i) => `${i + 1}`), 39: '/proc/1' }],
  ])('%s is traced too', (_, path, targets) => {
    fs.realpathSync.native.mockReturnValue('/proc/1');
    fs.readlinkSync.mockImplementation((it) => targets[it] ?? targets[it.slice(1)] ?? failing('EINVAL')());
    expect(() => checkSameForAll(path)).toThrow('who reads it');
  });

  test('stdin is one stream under any two names, even if it is a file', () => {
    const stats = real.statSync(put('f', ''), { bigint: true });
    for (const spy of [fs.statSync, fs.fstatSync]) spy.mockReturnValue(stats);
    expect(() => new Inputs([0, '/dev/stdin'])).toThrow('only once');
    expect(String(new Inputs([0, at('f')]))).toBe('[object Inputs]');
  });

  test("a descriptor's name is written to and not replaced, even if it is a file", () => {
    const fd = fs.openSync(put('log', 'old'), 'a');
    checkReplaceable(`/dev/fd/${fd}`);
    fs.closeSync(fd);
    expect(() => checkReplaceable(at('log'))).toThrow(failure('ERR_EXISTS', 'already exists'));
  });

  test('a pipe gets the bytes, and no descriptor stays open', () => {
    const reader = fs.openSync(pipe('p'), fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    writeFileSafely(at('p'), Buffer.from('new'));
    expect(openFiles()).toEqual([at('p')]);
    expect(fs.readFileSync(reader, 'utf8')).toBe('new');
    fs.closeSync(reader);
    writePair(file('a'), file('b'));
    expect(openFiles()).toEqual([]);
  });

  test.each([
    ['writePair', writePair],
    ['writeWithSidecar', writeWithSidecar],
  ])('%s keeps each file secret only if it is asked to', (_, write) => {
    write(file('a', { secret: true }), file('b'));
    write(file('c'), file('d', { secret: true }));
    const open = fs.statSync(put('open', '')).mode & 0o777;
    expect([...'abcd'].map((name) => fs.statSync(at(name)).mode & 0o777)).toEqual([0o600, open, open, 0o600]);
  });
});

test('a failure to link is passed on, unless the disk has no links', () => {
  fs.linkSync.mockImplementation(failing('EIO'));
  expect(() => writeFileSafely(at('a'), Buffer.from('new'))).toThrow(failure('ERR_IO'));
  fs.linkSync.mockImplementation(failing('EPERM'));
  writeFileSafely(at('a'), Buffer.from('new'));
  expect(fs.openSync).toHaveBeenCalledWith(at('a'), process.platform === 'win32' ? 'r+' : 'r');
});

test('a pair that may replace nothing makes no backup', () => {
  put('a', 'old');
  expect(() => writePair(file('a'), file('b'))).toThrow('already exists');
  expect(fs.linkSync).toHaveBeenCalledOnce();
});

test('under a permission model, each write syncs itself', () => {
  process.permission = {};
  writeFileSafely(at('a'), Buffer.from('new'));
  expect([fs.openSync.mock.calls[0][1] & fs.constants.O_SYNC, fs.fsyncSync.mock.calls]).toEqual([
    fs.constants.O_SYNC,
    [],
  ]);
});

test('an error that leaves nothing behind comes back as it is', () => {
  expect(() => allOrNothing([], () => null.length)).toThrow(TypeError);
});
