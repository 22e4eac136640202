// What a walk finds in a folder, and where it stops.
import * as fs from 'node:fs';
import { Watch } from '@tropsig/hash-to-poly';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Root } from '../src/node/folders/root.js';
import { walk } from '../src/node/folders/walk.js';
import { plant } from './cases.js';

const limit = vi.hoisted(() => ({ entries: Infinity }));
vi.mock('node:fs', { spy: true });
vi.mock('../src/list/list.js', async (actual) => ({
  ...(await actual()),
  get MAX_LIST_ENTRIES() {
    return limit.entries;
  },
}));
const real = await vi.importActual('node:fs');
afterEach(() => {
  vi.resetAllMocks();
  limit.entries = Infinity;
});

const follows = () => true;
const walkIn = (at, rules) => walk(new Root(at('')), { excludes: () => false, ...rules }, new Watch({}));
const whyUnfit = ({ unfit }) => unfit.map(({ name, why }) => `${name}: ${why}`).sort();

describe.runIf(process.platform === 'linux')('a walk', () => {
  test('does not follow a link into a folder that it is in, at any distance', async () => {
    const tree = await walkIn(plant({ 'd/e/a': '', 'd/e/here': '->.', 'd/e/top': '->../..' }), { follows });
    expect([tree.files, whyUnfit(tree)]).toEqual([
      ['d/e/a'],
      ['here', 'top'].map((name) => `d/e/${name}: leads back to a folder that it is in`),
    ]);
  });

  test.each([
    ['none is expected', () => false, 2],
    ['each is expected', () => true, 0],
    ['there is no list', undefined, 0],
  ])('reads one folder under many names only so often, where %s', async (_, expects, refused) => {
    const at = plant({ 'd/a': '', l1: '->d', l2: '->d', l3: '->d', l4: '->d', 'z/y/b': '' });
    // Each reading of that folder gives just as many entries as may be read again.
    fs.readdirSync.mockImplementation((path, options) => {
      const entries = real.readdirSync(path, options);
      return entries[0].name === 'a' ? Array(2 ** 14).fill(entries[0]) : entries;
    });
    const tree = await walkIn(at, { follows, expects });
    expect(whyUnfit(tree)).toEqual(Array(refused).fill(expect.stringContaining('seen before')));
    expect(tree.files.length).toBe((5 - refused) * 2 ** 14 + 1);
  });

  test.each([
    ['files', { a: '', b: '', c: '' }, undefined],
    ['files and links', { a: '', b: '', l: '->a' }, undefined],
    ['files and dead links', { a: '', b: '', l: '->gone' }, follows],
    ['folders, where links are followed', { d: '/', e: '/' }, follows],
  ])('is bounded in its %s', async (_, entries, follows) => {
    const at = plant(entries);
    limit.entries = 3;
    await walkIn(at, { follows });
    limit.entries = 2;
    await expect(walkIn(at, { follows })).rejects.toMatchObject({ code: 'ERR_TOO_LARGE' });
  });

  test('takes a dead link for no folder, and U+FFFD for a character like any other', async () => {
    const at = plant({ l: '->gone', 'x\ufffd': '' });
    const tree = await walkIn(at, { follows, excludes: (_, isFolder) => isFolder });
    expect([tree.files, whyUnfit(tree)]).toEqual([['x\ufffd'], [expect.stringContaining('l: is a link')]]);
  });

  test('notes an entry that is gone before it is looked at, and goes on', async () => {
    const at = plant({ l: '->z', z: '' });
    fs.lstatSync.mockReturnValue(undefined);
    const tree = await walkIn(at);
    expect([tree.files, tree.unfit.map(({ name }) => name)]).toEqual([['z'], ['l']]);
  });
});
