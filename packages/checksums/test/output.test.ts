// What writing a list may replace or delete.
import * as fs from 'node:fs';
import { decode } from '@tropsig/codec';
import { SigningKey } from '@tropsig/signer';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { signList } from '../src/node/index.js';
import { key, listOf, plant, sign, signed, sum } from './cases.js';

vi.mock('node:fs', { spy: true });
const real = await vi.importActual('node:fs');
afterEach(() => vi.resetAllMocks());

const ID = '0'.repeat(36);
const OLD = listOf({ a: '0' });
const signIn = (at, options, names = ['a']) => signList(at('L'), names.map(at), key, options);

describe.runIf(process.platform === 'linux')('writing a list', () => {
  test('deletes just what an earlier write left over', async () => {
    const leftovers = {
      [`.L.tropsig-${ID}.old`]: OLD,
      [`.L.tropsig-${ID}.tmp`]: '',
      [`.L.tropsig-${'1'.repeat(36)}.old`]: sign(OLD),
    };
    const listed = `.L.tropsig-${'2'.repeat(36)}.old`;
    const others = {
      a: '1',
      [listed]: OLD,
      [`.M.tropsig-${ID}.old`]: OLD,
      [`.L.tropsig-${ID}.old.mine`]: OLD,
      [`.L.tropsig-my-${ID}.old`]: OLD,
      [`.L.tropsig-${'3'.repeat(36)}.old`]: 'notes',
      [`.L.tropsig-${'4'.repeat(36)}.old`]: `->${listed}`,
    };
    const at = plant({ ...leftovers, ...others });
    await signIn(at, {}, ['a', listed]);
    expect(fs.readdirSync(at('')).sort()).toEqual([...Object.keys(others), 'L', 'L.tsig'].sort());
  });

  test.each([
    ['a signed digest', signed('L', sum('0'))],
    ['a signed list with a title', signed('L', `Sums\n${OLD}`)],
    ['a list whose signature is a link', { L: OLD, 'L.tsig': '->s', s: sign(OLD) }],
  ])('does not replace %s unasked', async (_, entries) => {
    const at = plant({ a: '1', ...entries });
    await expect(signIn(at)).rejects.toThrow(/already exists|not a file/);
    expect(fs.readFileSync(at('L'), 'utf8')).toBe(entries.L);
  });

  test.each(['L', 'L.tsig'])('does not go through a link at %s, even with overwrite', async (name) => {
    const at = plant({ a: '1', [name]: '->../mine', '../mine': 'notes' });
    await expect(signIn(at, { overwrite: true })).rejects.toThrow('not a file');
    expect(fs.readFileSync(at('../mine'), 'utf8')).toBe('notes');
  });

  test.each([
    ['EACCES', 'ERR_PERMISSION'],
    ['EIO', 'ERR_IO'],
  ])("takes %s on an earlier list for an error, and not for a stranger's file", async (cause, code) => {
    const at = plant({ a: '1', ...signed('L', OLD) });
    fs.openSync.mockImplementation((path, ...rest) => {
      if (path === at('L')) throw Object.assign(new Error(), { code: cause, errno: -1 });
      return real.openSync(path, ...rest);
    });
    await expect(signIn(at)).rejects.toMatchObject({ code });
  });

  test('signs with the comment and in the format that it is given', async () => {
    const at = plant({ a: '1' });
    await signList(at('L'), [at('a')], SigningKey.generate({ seed: 'sealed', d: 16 }), {
      comment: 'v2',
      format: 'json',
    });
    const text = fs.readFileSync(at('L.tsig'), 'utf8');
    expect([text[0], decode(text).comment]).toEqual(['{', 'v2']);
  });

  test('hashes nothing for a comment that the key cannot carry', async () => {
    const onProgress = vi.fn();
    await expect(signIn(plant({ a: '1' }), { comment: 'v2', onProgress })).rejects.toThrow('comment');
    expect(onProgress).not.toHaveBeenCalled();
  });

  test('writes nothing if it is stopped while it signs', async () => {
    const [at, stop] = [plant({ a: '1' }), new AbortController()];
    const stopping = { checkSignOptions() {}, sign: (bytes) => stop.abort() ?? key.sign(bytes) };
    await expect(signList(at('L'), [at('a')], stopping, { signal: stop.signal })).rejects.toThrow('aborted');
    expect(fs.readdirSync(at(''))).toEqual(['a']);
  });
});
