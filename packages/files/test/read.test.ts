import { spawn } from 'node:child_process';
import * as fs from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { readChunks, readChunksAsync, readSmallFile } from '../src/index.js';
import { at, failure, isLinux, link, openFiles, pipe, put } from './folder.js';

const LONG = Buffer.alloc(600001, 'tropical');

test('a small file is read whole, up to exactly its limit', () => {
  expect(LONG.equals(readSmallFile(put('f', LONG), { maxBytes: LONG.length }))).toBe(true);
  expect(() => readSmallFile(at('f'), { maxBytes: LONG.length - 1 })).toThrow(failure('ERR_TOO_LARGE'));
  expect(readSmallFile(put('empty', ''))).toHaveLength(0);
});

test.runIf(isLinux)('an oversized file is refused unread, and an endless one after the limit', () => {
  fs.truncateSync(put('huge', 'start'), 2 ** 33);
  const fd = fs.openSync(at('huge'));
  expect(() => readSmallFile(fd)).toThrow(`descriptor ${fd}: too large: such a file is limited to 4 MiB`);
  const next = Buffer.alloc(5);
  fs.readSync(fd, next);
  fs.closeSync(fd);
  expect(String(next)).toBe('start');
  expect(() => readSmallFile('/dev/zero')).toThrow('too large');
});

const READERS = {
  readSmallFile: (file, _consume, options) => readSmallFile(file, options),
  readChunks,
  readChunksAsync,
};

test.runIf(isLinux).each(Object.keys(READERS))(
  '%s with regular waits for no pipe, and leaves nothing open',
  async (name) => {
    const read = async (file, options) => READERS[name](file, () => {}, options);
    link('link', put('f', 'x'));
    for (const path of [pipe('pipe'), at('link'), at(), '/dev/null'])
      await expect(read(path, { regular: true })).rejects.toEqual(failure('ERR_NOT_A_FILE', `${path}: `));
    await read(at('link'), { regular: true, follow: true });
    await expect(read(at('missing'))).rejects.toEqual(failure('ERR_NOT_FOUND', 'missing: no such file'));
    expect(openFiles()).toEqual([]);
  },
);

const CHUNKED = Object.keys(READERS).slice(1);

test.each(CHUNKED)('%s gives the size, and then every byte', async (name) => {
  const [chunks, onOpen] = [[], vi.fn()];
  await READERS[name](put('f', LONG), (chunk) => chunks.push(Buffer.from(chunk)), { onOpen });
  expect([Buffer.concat(chunks).equals(LONG), onOpen.mock.calls]).toEqual([true, [[LONG.length]]]);
});

const CHANGES = {
  grows: (path) => fs.appendFileSync(path, 'more'),
  shrinks: (path) => fs.truncateSync(path, 10),
  'is written over': (path) => fs.writeFileSync(path, 'x', { flag: 'r+' }),
};

test.each(CHUNKED.flatMap((name) => Object.keys(CHANGES).map((how) => [name, how])))(
  '%s refuses a file that %s meanwhile',
  async (name, how) => {
    fs.utimesSync(put('f', LONG), 1, 1);
    const consume = vi.fn().mockImplementationOnce(() => CHANGES[how](at('f')));
    await expect(async () => READERS[name](at('f'), consume)).rejects.toEqual(failure('ERR_CHANGED', 'f: changed'));
  },
);

test.each(CHUNKED)('%s refuses a file that is written over meanwhile, and given its old date', async (name) => {
  fs.utimesSync(put('f', LONG), 1, 1);
  const { ctimeMs } = fs.statSync(at('f'));
  const consume = () => {
    // The file system's clock may be coarse.
    while (fs.statSync(at('f')).ctimeMs === ctimeMs) CHANGES['is written over'](at('f'));
    fs.utimesSync(at('f'), 1, 1);
  };
  await expect(async () => READERS[name](at('f'), consume)).rejects.toEqual(failure('ERR_CHANGED', 'f: changed'));
});

describe.each(CHUNKED)('%s', (name) => {
  const read = async (file, options, consume = () => {}) => READERS[name](file, consume, options);
  const reason = Object.assign(new Error('enough'), { code: 'ENOENT' });
  const fail = () => {
    throw reason;
  };

  test('tells of its progress', async () => {
    const onProgress = vi.fn();
    await read(put('f', LONG), { onProgress });
    expect(onProgress.mock.calls).toEqual([2 ** 18, 2 ** 19, LONG.length].map((done) => [done, LONG.length]));
  });

  test("throws the caller's own errors as they are, and leaves nothing open", async () => {
    const controller = new AbortController();
    const onProgress = vi.fn(() => controller.abort(reason));
    await expect(read(put('f', LONG), {}, fail)).rejects.toBe(reason);
    await expect(read(at('f'), { onProgress: fail })).rejects.toBe(reason);
    await expect(read(at('f'), { signal: controller.signal, onProgress })).rejects.toBe(reason);
    await expect(read(put('empty', ''), { signal: controller.signal })).rejects.toBe(reason);
    expect(onProgress).toHaveBeenCalledOnce();
    if (isLinux) expect(openFiles()).toEqual([]);
  });

  test.runIf(isLinux)('reads a pipe to its end, however little each read gives', async () => {
    const writer = fs.openSync(pipe('p'), 'r+');
    const [pieces, seen] = [['b', 'c'], []];
    fs.writeSync(writer, 'a');
    await read(at('p'), {}, (chunk) => {
      seen.push(Buffer.from(chunk).toString());
      if (pieces.length > 0) fs.writeSync(writer, pieces.shift());
      else fs.closeSync(writer);
    });
    expect(seen).toEqual(['a', 'b', 'c']);
  });

  test('refuses a descriptor at the end of its file, unless that is empty', async () => {
    const [full, empty] = [put('f', 'x'), put('empty', '')].map((path) => fs.openSync(path));
    for (const fd of [full, empty, empty]) await read(fd);
    await expect(read(full)).rejects.toEqual(failure('ERR_ALREADY_READ', `descriptor ${full}: `));
    for (const fd of [full, empty]) fs.closeSync(fd);
  });
});

describe.runIf(isLinux)('readChunksAsync with a signal', () => {
  const stopsAtTimer = (file) =>
    expect(readChunksAsync(file, () => {}, { signal: AbortSignal.timeout(20) })).rejects.toThrow('timeout');

  test.each([
    ['a huge file', () => fs.truncateSync(put('huge', ''), 2 ** 36) ?? at('huge')],
    ['an endless device', () => '/dev/zero'],
    ['a pipe without a writer', () => pipe('p')],
  ])('stops in %s, and leaves nothing open', async (_, make) => {
    await stopsAtTimer(make());
    expect(openFiles()).toEqual([]);
  });

  test('stops in a pipe that stalls, and takes nothing from it afterwards', async () => {
    const fd = fs.openSync(pipe('p'), 'r+');
    for (const file of [at('p'), fd, `/dev/fd/${fd}`]) await stopsAtTimer(file);
    expect(openFiles()).toHaveLength(1);
    fs.writeSync(fd, 'later');
    expect(fs.readSync(fd, Buffer.alloc(9))).toBe(5);
    fs.closeSync(fd);
  });

  test.each([
    ['comes late and pauses', 'sleep 0.05; (cat f; sleep 0.05; cat f) > p', 2],
    ['writes nothing', ': > p', 0],
  ])('reads a pipe whose writer %s', async (_, script, copies) => {
    const [chunks, onProgress] = [[], vi.fn()];
    put('f', LONG);
    const options = { signal: new AbortController().signal, onProgress };
    const reading = readChunksAsync(pipe('p'), (chunk) => chunks.push(Buffer.from(chunk)), options);
    spawn('sh', ['-c', script], { cwd: at() });
    await reading;
    expect(Buffer.concat(chunks).equals(Buffer.concat(Array(copies).fill(LONG)))).toBe(true);
    expect([onProgress.mock.lastCall, openFiles()]).toEqual([copies ? [2 * LONG.length, undefined] : undefined, []]);
  });

  test('reads a socket, which cannot be opened a second time', async () => {
    const program = `import { readChunksAsync } from '${new URL('../dist/index.js', import.meta.url)}';
      await readChunksAsync(0, (chunk) => process.stdout.write(chunk.slice()), { signal: new AbortController().signal });`;
    const child = spawn(process.execPath, ['--input-type=module', '--eval', program]);
    child.stdin.end('through');
    expect(String(Buffer.concat(await child.stdout.toArray()))).toBe('through');
  });
});

test('reading another file leaves the chunk in hand as it is', () => {
  const texts = [];
  readChunks(put('outer', 'hello'), (chunk) => {
    readChunks(put('inner', 'ZZZZZ'), () => {});
    texts.push(Buffer.from(chunk).toString());
  });
  expect(texts).toEqual(['hello']);
});
