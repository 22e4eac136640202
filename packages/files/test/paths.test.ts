import * as fs from 'node:fs';
import { relative } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  checkReplaceable,
  checkSameForAll,
  descriptorAt,
  Inputs,
  isExposed,
  makePrivateFolder,
  nameWithin,
  withFileName,
} from '../src/index.js';
import { at, failure, isLinux, link, pipe, put } from './folder.js';

test.each([
  ['the folder itself', 'in', ''],
  ['a file', 'in/a/f', 'a/f'],
  ['a name that starts with two dots', 'in/..f', '..f'],
  ['a link from outside', 'to-in/f', 'a/f'],
  ['the parent of a link', 'to-in/../..f', '..f'],
  ['the parent', 'in/..', undefined],
  ['a neighbour with a longer name', 'inner', undefined],
  ['a link to outside', 'in/out', undefined],
  ['a link in a circle', 'in/circle', undefined],
  ['a missing file', 'in/missing', undefined],
])('nameWithin of %s', (_, path, name) => {
  fs.mkdirSync(at('in/a'), { recursive: true });
  for (const file of ['in/a/f', 'in/..f', 'inner']) put(file, '');
  link('to-in', 'in/a');
  link('in/out', '../inner');
  link('in/circle', 'circle');
  expect(nameWithin(at('in'), `${at()}/${path}`)).toBe(name);
});

test.runIf(isLinux)('descriptorAt follows links, and takes no other numbered file for a descriptor', () => {
  const paths = ['/dev/stdout', '/dev/fd/2', link('log', '/dev/stderr'), put('1', ''), at('missing/1'), '/dev/null'];
  expect(paths.map(descriptorAt)).toEqual([1, 2, 2, undefined, undefined, undefined]);
});

describe('withFileName', () => {
  const throwing = (name, error) => () =>
    withFileName(name, () => {
      throw error;
    });

  test.each([
    ['ENOENT', 'ERR_NOT_FOUND'],
    ['ENOTDIR', 'ERR_NOT_FOUND'],
    ['EISDIR', 'ERR_NOT_A_FILE'],
    ['ELOOP', 'ERR_NOT_A_FILE'],
    ['EEXIST', 'ERR_EXISTS'],
    ['EACCES', 'ERR_PERMISSION'],
    ['EPERM', 'ERR_PERMISSION'],
    ['ERR_ACCESS_DENIED', 'ERR_PERMISSION'],
    ['ENOSPC', 'ERR_NO_SPACE'],
    ['EDQUOT', 'ERR_NO_SPACE'],
    ['EPIPE', 'ERR_CLOSED_PIPE'],
    ['EIO', 'ERR_IO'],
  ])('turns %s into %s', (code, ours) => {
    expect(throwing('name', { code, errno: -5 })).toThrow(failure(ours, 'name: '));
  });

  test('leaves other errors as they are', () => expect(throwing('name', new RangeError('x'))).toThrow(RangeError));

  test("does not print a key's text", () => {
    const message = "a key's text, given in place of a file's name: no such file or folder";
    expect(throwing('-----BEGIN TROPSIG SECRET KEY-----\nabc', { code: 'ENOENT' })).toThrow(
      expect.objectContaining({ message }),
    );
  });
});

describe('Inputs', () => {
  test('finds each of several files, and a pipe that is repeated after them', () => {
    const files = [...'abc'].map((name) => put(name, ''));
    const inputs = new Inputs(files);
    expect(files.map((it) => inputs.find(it))).toEqual(files);
    if (isLinux) expect(() => new Inputs([...files, pipe('p'), at('p')])).toThrow('only once');
  });

  test('finds a file under any name, and nothing else', () => {
    const inputs = new Inputs([put('f', 'x'), at('f'), at('missing'), at('f/below'), at()]);
    fs.linkSync(at('f'), at('hard'));
    const fd = fs.openSync(at('f'));
    const found = [link('soft', 'f'), at('hard'), fd, put('g', 'x'), at('missing'), at()].map((it) => inputs.find(it));
    fs.closeSync(fd);
    expect(found).toEqual([at('f'), at('f'), at('f'), undefined, undefined, undefined]);
  });

  test.runIf(isLinux)('refuses one stream twice', () => {
    expect(() => new Inputs([pipe('p'), link('q', 'p')])).toThrow(failure('ERR_USAGE', 'are one stream'));
    expect(() => new Inputs([0, 0])).toThrow('stdin can be read only once');
    expect(() => new Inputs([0, '/dev/stdin'])).toThrow('stdin and /dev/stdin');
  });
});

describe.runIf(isLinux)('checkReplaceable', () => {
  const whyKeep = (path) => (fs.readFileSync(path, 'utf8') === 'spare' ? undefined : 'is precious');
  const overwrite = true;
  const PLACES = {
    nothing: () => at('out'),
    'a file': () => put('out', 'precious'),
    'an empty file': () => put('out', ''),
    'a file that takes no blocks': () => fs.truncateSync(put('out', ''), 9) ?? at('out'),
    'a file of one byte': () => put('out', '\n'),
    'a spare file': () => put('out', 'spare'),
    'a link': () => link('out', put('real', 'precious')),
    'a dead link': () => link('out', 'nowhere'),
    'a pipe': () => pipe('out'),
    'a descriptor': () => 1,
    "a descriptor's name": () => '/dev/stdout',
  };

  test.each([
    ['nothing', {}],
    ['nothing', { regular: true }],
    ['a file', { overwrite }],
    ['a file', { overwrite, regular: true }],
    ['an empty file', { whyKeep }],
    ['a spare file', { whyKeep }],
    ['a link', { overwrite, regular: true, follow: true }],
    ['a dead link', { overwrite }],
    ['a pipe', {}],
    ['a descriptor', {}],
    ["a descriptor's name", {}],
  ])('allows %s with %o', (place, options) => {
    expect(() => checkReplaceable(PLACES[place](), options)).not.toThrow();
  });

  test.each([
    ['a file', {}, /out: already exists$/],
    ['an empty file', {}, /out: already exists$/],
    ['a file', { whyKeep }, 'already exists, and is precious'],
    ['a file that takes no blocks', { whyKeep }, 'already exists, and is precious'],
    ['a file of one byte', { whyKeep }, 'already exists, and is precious'],
    ['a link', { whyKeep }, 'and is a link to a file that is precious'],
    ['a link', { overwrite, regular: true }, 'not a file'],
    ['a dead link', { whyKeep }, 'and is a link that leads nowhere'],
    ['a pipe', { overwrite, regular: true, follow: true }, 'not a file'],
    ["a descriptor's name", { regular: true, follow: true }, 'not a file'],
  ])('refuses %s with %o', (place, options, message) => {
    expect(() => checkReplaceable(PLACES[place](), options)).toThrow(message);
  });

  test('never allows an input', () => {
    const inputs = new Inputs([put('in', '')]);
    expect(() => checkReplaceable(link('out', 'in'), { inputs, overwrite })).toThrow(failure('ERR_OUTPUT_IS_INPUT'));
  });
});

test.runIf(isLinux)('a private folder and its new parents are closed to others', () => {
  for (let i = 0; i < 2; i++) makePrivateFolder(at('a/b'));
  expect(['a', 'a/b'].map((name) => fs.statSync(at(name)).mode & 0o777)).toEqual([0o700, 0o700]);
  expect(() => makePrivateFolder(put('f', ''))).toThrow(failure('ERR_NOT_A_FOLDER'));
  expect(() => makePrivateFolder('/proc/none/a')).toThrow('/proc/none/a: ');
});

test.runIf(isLinux)('only a file that others can read is exposed', () => {
  const withMode = (mode) => {
    fs.chmodSync(put('f', ''), mode);
    return isExposed(at('f'));
  };
  expect([0o600, 0o622, 0o640, 0o604].map(withMode)).toEqual([false, false, true, true]);
  expect([at('missing'), '/dev/null'].map(isExposed)).toEqual([false, false]);
});

test.runIf(isLinux)('a link that leads through a place that each process sees differently is refused', () => {
  const real = put('real', '');
  const climbing = `${'../'.repeat(20)}proc/self/root`;
  const links = {
    plain: 'real',
    absolute: real,
    loop: 'loop',
    self: `/proc/self/root${real}`,
    up: climbing,
    second: 'self',
    input: '/dev/stdin',
  };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, at(name));
  const isRefused = (path) => {
    try {
      checkSameForAll(path);
      return false;
    } catch (error) {
      return error.message === `${path}: is reached through a link whose end may depend on who reads it`;
    }
  };
  const fine = [
    real,
    ...['plain', 'absolute', 'loop', 'absent'].map(at),
    '/dev/stdin',
    '/dev/fd/0',
    '/proc/self/cwd',
    '.',
    'package.json',
  ];
  const refused = ['self', 'second', 'input', `up${real}`].map(at);
  const all = [...fine, ...refused, relative('.', at('self'))];
  expect(all.filter(isRefused)).toEqual(all.slice(fine.length));
});
