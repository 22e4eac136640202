import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { PassThrough, Readable } from 'node:stream';
import { runInNewContext } from 'node:vm';
import { describe, expect, test, vi } from 'vitest';
import { bytesOf, digestMessage, digestStream, forEachChunk } from '../src/index.js';

const TEXT = 'tropical';
const bytes = (text = TEXT) => new TextEncoder().encode(text);
const hashOf = (text) => ({ hash: 'sha512', digest: new Uint8Array(createHash('sha512').update(text).digest()) });
const digest = (source, options) => digestStream(source, 'sha512', options);
const coded = (code) => expect.objectContaining({ code });
const halves = () => [bytes('trop'), bytes('ical')];
const filled = (buffer) => {
  new Uint8Array(buffer).set(bytes());
  return buffer;
};
const padded = () => bytes(`12345678${TEXT}12345678`).buffer;
const detach = (buffer) => structuredClone(buffer, { transfer: [buffer] });

describe('bytes', () => {
  test.each(
    Object.entries({
      'an ArrayBuffer': () => bytes().buffer,
      'a Buffer': () => Buffer.from(TEXT),
      'a DataView': () => new DataView(padded(), 8, 8),
      'a Uint16Array': () => new Uint16Array(padded(), 8, 4),
      'a BigInt64Array': () => new BigInt64Array(padded(), 8, 1),
      'shared memory': () => filled(new SharedArrayBuffer(8)),
      'a view of shared memory': () => new Int32Array(filled(new SharedArrayBuffer(8))),
      'a resizable buffer': () => filled(new ArrayBuffer(8, { maxByteLength: 16 })),
      "another realm's buffer": () => filled(runInNewContext('new ArrayBuffer(8)')),
      "another realm's subclass": () => runInNewContext(`(class Mine extends Uint8Array {}).of(${bytes()})`),
    }),
  )('%s is a message, a chunk and a source', async (_, make) => {
    const digests = [digestMessage(make(), 'sha512'), await digest([make()]), await digest(make())];
    expect(digests).toEqual(Array(3).fill(hashOf(TEXT)));
    expect(bytesOf(make())).toBeInstanceOf(Uint8Array);
  });

  test.each(
    Object.entries({
      'a detached buffer': (buffer) => detach(buffer) && buffer,
      'a view of a detached buffer': (buffer, view = new Uint8Array(buffer)) => detach(buffer) && view,
      'a DataView of a detached buffer': (buffer, view = new DataView(buffer)) => detach(buffer) && view,
      'a view past the end of a shrunk buffer': (buffer, view = new Uint8Array(buffer, 0, 8)) =>
        buffer.resize(4) ?? view,
    }),
  )('%s is not the empty message', async (_, spoil) => {
    const spoilt = spoil(new ArrayBuffer(8, { maxByteLength: 8 }));
    expect(() => digestMessage(spoilt, 'sha512')).toThrow('detached');
    for (const source of [spoilt, [spoilt]]) await expect(digest(source)).rejects.toThrow('detached');
  });

  test('a chunk that is detached halfway is not cut short', async () => {
    const chunk = new Uint8Array(2 ** 20);
    await expect(digest([chunk], { onProgress: () => detach(chunk.buffer) })).rejects.toThrow('detached');
  });

  test('what is to be parsed is copied out of memory that is shared or resizable', () => {
    for (const buffer of [new SharedArrayBuffer(99), new ArrayBuffer(99, { maxByteLength: 99 })]) {
      const view = new Uint8Array(buffer);
      const kept = [bytesOf(view), digestMessage({ hash: 'sha512', digest: view.subarray(35) }, 'sha512').digest];
      view.fill(1);
      expect(kept).toEqual([new Uint8Array(99), new Uint8Array(64)]);
    }
  });

  test('a digest is measured in bytes', () => {
    expect(digestMessage({ hash: 'sha512', digest: new Uint16Array(32) }, 'sha512').digest).toHaveLength(64);
    expect(() => digestMessage({ hash: 'sha512', digest: new Uint16Array(64) }, 'sha512')).toThrow('64 bytes');
  });

  test('look-alikes are no bytes', () => {
    const others = [TEXT, [1], 8, null, { length: 1, 0: 1 }, { [Symbol.toStringTag]: 'ArrayBuffer' }];
    expect(others.map(bytesOf)).toEqual(others.map(() => undefined));
  });
});

const web = (chunks = halves()) => ReadableStream.from(chunks);
const request = (body) => new Request('http://localhost/', { method: 'POST', body });
const ONE_SHOT = {
  'a Node stream': (chunks) => Readable.from(chunks),
  'a web stream': web,
  'a stream that only has a reader': (chunks) => Object.assign(web(chunks), { [Symbol.asyncIterator]: undefined }),
  'a Response': (chunks) => new Response(new Blob(chunks)),
  'a Request': (chunks) => request(new Blob(chunks)),
  'a generator': function* (chunks) {
    yield* chunks;
  },
  'an async generator': async function* (chunks) {
    yield* chunks;
  },
  'a wrapper of one iterator': (chunks, iterator = chunks.values()) => ({ [Symbol.iterator]: () => iterator }),
};

describe('a source', () => {
  test.each(Object.entries(ONE_SHOT))('%s is read once, even if it is empty', async (_, make) => {
    for (const [chunks, text] of [
      [halves(), TEXT],
      [[], ''],
    ]) {
      const source = make(chunks);
      expect(await digest(source)).toEqual(hashOf(text));
      await expect(digest(source)).rejects.toEqual(coded('ERR_ALREADY_READ'));
    }
  });

  test.each(Object.entries(ONE_SHOT))('%s is not shared out between two readers', async (_, make) => {
    const source = make(halves());
    const outcomes = await Promise.allSettled([digest(source), digest(source)]);
    expect(outcomes.map((it) => it.value ?? it.reason.code)).toEqual([hashOf(TEXT), 'ERR_ALREADY_READ']);
  });

  test.each([
    ['an array', halves(), TEXT],
    ['a Blob', new Blob(halves()), TEXT],
    ['a Response without a body', new Response(null), ''],
  ])('%s can be read again', async (_, source, text) => {
    expect([await digest(source), await digest(source)]).toEqual([hashOf(text), hashOf(text)]);
  });

  const readOne = async (stream) => {
    const reader = stream.getReader();
    await reader.read();
    reader.releaseLock();
  };
  test.each([
    ['a Node stream read to its end', () => Readable.from(halves()), (it) => it.toArray()],
    ['a Node stream left to flow', () => Readable.from(halves()), (it) => once(it.resume(), 'end')],
    ['a Node stream read in part', () => new PassThrough().end(TEXT), (it) => it.read(4)],
    ['a Node stream that has a reader', () => new PassThrough(), (it) => void it.iterator().next()],
    ['a locked web stream', web, (it) => it.getReader()],
    ['a web stream read in part', web, readOne],
    ['a web stream read to its end', web, (it) => it.pipeTo(new WritableStream())],
    ['a cancelled web stream', web, (it) => it.cancel()],
    ['a Response read as text', () => new Response(TEXT), (it) => it.text()],
    ['a Response whose body was read', () => new Response(TEXT), (it) => readOne(it.body)],
    ['a Request read as text', () => request(TEXT), (it) => it.text()],
  ])('%s is refused', async (_, make, use) => {
    const source = make();
    await use(source);
    await expect(digest(source)).rejects.toEqual(coded('ERR_ALREADY_READ'));
  });

  test('a web stream that was read is refused where there is no Response', async ({ onTestFinished }) => {
    const [used, fresh] = [web(), web()];
    await used.cancel();
    vi.stubGlobal('Response', undefined);
    onTestFinished(() => vi.unstubAllGlobals());
    await expect(digest(used)).rejects.toEqual(coded('ERR_ALREADY_READ'));
    expect(await digest(fresh)).toEqual(hashOf(TEXT));
  });

  test.each([
    ['empty text', ''],
    ['an opaque response', { type: 'opaque', body: null, bodyUsed: false }],
    ['an opaque redirect', { type: 'opaqueredirect', body: null, bodyUsed: false }],
    ['a failed response', Response.error()],
    ['a Request that hides its body', { bodyUsed: false }],
    ['a promise', Promise.resolve([])],
    ['a stream of text', Readable.from(halves()).setEncoding('utf8')],
  ])('%s is no source', async (_, source) => {
    await expect(digest(source)).rejects.toEqual(coded('ERR_INVALID_MESSAGE'));
  });

  test('a Node stream that was destroyed is not the empty message', async () => {
    const stream = new PassThrough().destroy();
    await once(stream, 'close');
    await expect(digest(stream)).rejects.toThrow('Premature close');
  });

  test.each([0, 1, 7])('a Blob that gives %i of its 8 bytes is refused', async (length) => {
    const blob = Object.assign(new Blob([TEXT]), { stream: () => new Blob([TEXT.slice(0, length)]).stream() });
    await expect(digest(blob)).rejects.toEqual(coded('ERR_CHANGED'));
  });

  test("a Blob without a stream, like jsdom's, is read in slices", async () => {
    // Longer than a slice, and with a period that divides neither a slice nor a piece.
    const long = Buffer.alloc(2 ** 22 + 600001, `${TEXT}!`);
    expect(await digest(Object.assign(new Blob([long]), { stream: undefined }))).toEqual(hashOf(long));
  });
});

describe('watching', () => {
  const reason = new Error('enough');
  const sized = (length, more) => new Response(web(), { headers: { 'content-length': length, ...more } });

  test.each([
    ['an array', halves(), [undefined, undefined]],
    ['a Blob', new Blob(halves()), [8, 8]],
    ['a Response', sized('8'), [8, 8]],
    ['a Response that is longer than it says', sized('5'), [5, undefined]],
    ['a compressed Response', sized('8', { 'content-encoding': 'gzip' }), [undefined, undefined]],
  ])('the progress of %s', async (_, source, [first, last]) => {
    const onProgress = vi.fn();
    await digest(source, { onProgress });
    expect([onProgress.mock.calls[0][1], onProgress.mock.lastCall]).toEqual([first, [8, last]]);
  });

  /** Each gives one chunk and then stalls, and tells whether it has been let go. */
  const STALLED = {
    'a Node stream': (stream = new PassThrough()) => stream.write(TEXT) && [stream, () => stream.destroyed],
    'a web stream': (cancel = vi.fn(() => new Promise(() => {}))) => [
      new ReadableStream({ start: (it) => it.enqueue(bytes()), cancel }),
      () => cancel.mock.calls.length > 0,
    ],
    'an iterator': (close = vi.fn(() => new Promise(() => {}))) => {
      const next = vi.fn(() => new Promise(() => {})).mockResolvedValueOnce({ value: bytes() });
      return [{ [Symbol.asyncIterator]: () => ({ next, return: close }) }, () => close.mock.calls.length > 0];
    },
  };
  const STOPS = {
    'an abort before the start': (stop) => stop() ?? {},
    'an abort in the stall': (stop) => ({ onProgress: () => setTimeout(stop) }),
    "the callback's error": () => ({
      onProgress() {
        throw reason;
      },
    }),
  };

  test.each(Object.keys(STALLED).flatMap((source) => Object.keys(STOPS).map((how) => [source, how])))(
    '%s that stalls is let go after %s',
    async (name, how) => {
      const [[source, isLetGo], controller] = [STALLED[name](), new AbortController()];
      const options = { signal: controller.signal, ...STOPS[how](() => controller.abort(reason)) };
      await expect(digest(source, options)).rejects.toBe(reason);
      expect(isLetGo()).toBe(true);
    },
  );

  test('an abort at the last chunk gives no digest', async () => {
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort(reason) };
    await expect(digest(web([bytes()]), options)).rejects.toBe(reason);
  });

  test('timers run while a source never waits', async () => {
    const chunks = (function* () {
      for (let i = 0; i < 20_000; i++) yield new Uint8Array(2 ** 18);
    })();
    const signal = AbortSignal.timeout(1);
    await expect(digest(chunks, { signal })).rejects.toThrow('timeout');
  });

  test('one large chunk comes in pieces', async () => {
    const lengths = [];
    await forEachChunk(new Uint8Array(2 ** 19 + 1), (chunk) => lengths.push(chunk.length));
    expect(lengths).toEqual([2 ** 18, 2 ** 18, 1]);
  });

  test('a signal keeps no listener', async () => {
    const { signal } = new AbortController();
    await digest(web(), { signal });
    expect(process.getBuiltinModule('node:events').getEventListeners(signal, 'abort')).toEqual([]);
  });

  test('a hasher is taken by itself or as an option', async () => {
    const other = { hash: 'sha512', digest: createHash('sha3-512').update(TEXT).digest() };
    expect(await digest(halves(), createHash('sha3-512'))).toEqual(other);
    expect(await digest(halves(), { hasher: createHash('sha3-512') })).toEqual(other);
  });

  test.each([
    ['a controller for a signal', { signal: new AbortController() }, 'signal must be'],
    ['a flag for a callback', { onProgress: true }, 'onProgress must be'],
    ['a slip', { onprogress() {} }, 'unknown option'],
    ['a signal for the options', new AbortController().signal, 'as { signal }'],
  ])('%s is refused', async (_, options, message) => {
    await expect(digest(halves(), options)).rejects.toThrow(message);
  });
});
