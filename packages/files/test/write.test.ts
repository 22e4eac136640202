import * as fs from 'node:fs';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { writeFileSafely, writePair, writeWithSidecar } from '../src/index.js';
import { at, contents, failure, isLinux, link, pipe, put } from './folder.js';

vi.mock('node:fs', { spy: true });
const spies = { ...fs };
const real = await vi.importActual('node:fs');
afterEach(() => vi.resetAllMocks());

const NEW = Buffer.from('new');
const file = (name, more) => ({ path: at(name), bytes: Buffer.from(`new ${name}`), ...more });
const failWith = (code) => () => {
  throw Object.assign(new Error(code), { code, errno: -5 });
};
const modeOf = (name) => fs.statSync(at(name)).mode & 0o777;

test('a file is replaced only with overwrite', () => {
  expect(() => writeFileSafely(put('out', 'old'), NEW)).toThrow(failure('ERR_EXISTS', 'out: already exists'));
  expect(() => writePair(file('a'), file('out'))).toThrow(failure('ERR_EXISTS', 'out: already exists'));
  expect(() => writeFileSafely(at('out'), NEW, { force: true })).toThrow('unknown option');
  expect(contents()).toEqual({ out: 'old' });
});

test('any bytes are written whole, and nothing else is written', () => {
  const { buffer } = new TextEncoder().encode('..view..');
  writeFileSafely(at('a'), buffer);
  writePair(file('b', { bytes: new Uint16Array(buffer, 2, 2) }), file('c', { bytes: new DataView(buffer, 2, 4) }));
  structuredClone(buffer, { transfer: [buffer] });
  for (const bytes of [buffer, 'text', {}]) {
    expect(() => writeFileSafely(at('a'), bytes, { overwrite: true })).toThrow(failure('ERR_INVALID_ARGUMENT'));
    expect(() => writeWithSidecar(file('b'), file('c', { bytes }))).toThrow(failure('ERR_INVALID_ARGUMENT'));
  }
  expect(contents()).toEqual({ a: '..view..', b: 'view', c: 'view' });
});

test.runIf(isLinux)("under Node's permission model, each write syncs in place of fsync", () => {
  process.permission = {};
  onTestFinished(() => delete process.permission);
  writeFileSafely(at('out'), NEW);
  const { O_EXCL, O_SYNC } = fs.constants;
  expect(fs.openSync.mock.lastCall[1] & (O_EXCL | O_SYNC)).toBe(O_EXCL | O_SYNC);
  expect([fs.fsyncSync.mock.calls, contents()]).toEqual([[], { out: 'new' }]);
});

test('a link keeps leading to the file that is replaced', () => {
  put('real', 'old');
  writeFileSafely(link('link', 'real'), NEW, { overwrite: true });
  expect([contents(), fs.readlinkSync(at('link'))]).toEqual([{ link: 'new', real: 'new' }, 'real']);
});

test.runIf(isLinux).each([
  ['as a rule', () => {}],
  ['without hard links', () => fs.linkSync.mockImplementation(failWith('EPERM'))],
  ["under Node's permission model", () => Object.assign(process, { permission: {} })],
])('only a secret is closed to others, %s', (_, arrange) => {
  onTestFinished(() => delete process.permission);
  arrange();
  const usual = fs.statSync(put('usual', '')).mode & 0o777;
  writeFileSafely(at('a'), NEW, { secret: true });
  writeFileSafely(at('b'), NEW);
  writePair(file('c', { secret: true }), file('d'));
  writeWithSidecar(file('e'), file('f', { secret: true }));
  expect([...'abcdef'].map(modeOf)).toEqual([0o600, usual, 0o600, usual, usual, 0o600]);
});

// The pipe is the test's own. If the guard broke, a test that named a device of the system would replace that device.
test.runIf(isLinux)('a descriptor is written to, under any name, and a pipe is never replaced', () => {
  const fd = fs.openSync(put('log', 'old '), 'a');
  const reader = fs.openSync(pipe('pipe'), fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  for (const name of [fd, `/dev/fd/${fd}`, link('link', 'pipe')]) writeFileSafely(name, NEW);
  expect(() => writePair(file('a'), file('link'), { overwrite: true })).toThrow(failure('ERR_NOT_A_FILE'));
  expect([at('log'), reader].map((from) => fs.readFileSync(from, 'utf8'))).toEqual(['old newnew', 'new']);
  expect([fs.readdirSync(at()).sort(), fs.statSync(at('link')).isFIFO()]).toEqual([['link', 'log', 'pipe'], true]);
  for (const open of [fd, reader]) fs.closeSync(open);
});

test('a write that is short, or must be tried again, is finished', () => {
  fs.writeSync
    .mockImplementationOnce((fd, bytes) => real.writeSync(fd, bytes, 0, 1))
    .mockImplementationOnce(failWith('EAGAIN'));
  writeFileSafely(at('out'), NEW);
  expect(contents()).toEqual({ out: 'new' });
});

test.each([
  ['has hard links', undefined],
  ['refuses links with EPERM', 'EPERM'],
  ['refuses links with EISDIR', 'EISDIR'],
])('a file system that %s takes a pair, synced, once', (_, code) => {
  if (code) fs.linkSync.mockImplementation(failWith(code));
  const synced = [];
  fs.fsyncSync.mockImplementation((fd) => synced.push(fs.fstatSync(fd).ino));
  writePair(file('a'), file('b'));
  expect(synced).toEqual(expect.arrayContaining(['a', 'b', ''].map((name) => fs.statSync(at(name)).ino)));
  expect(() => writePair(file('a', { bytes: NEW }), file('b'))).toThrow('a: already exists');
  expect(contents()).toEqual({ a: 'new a', b: 'new b' });
});

test('new contents are synced once they are whole, and before they replace the old', () => {
  const seen = [];
  fs.fsyncSync.mockImplementation((fd) => seen.push([fs.fstatSync(fd).size, contents().out]));
  writeFileSafely(put('out', 'older'), NEW, { overwrite: true });
  expect(seen).toContainEqual([NEW.length, 'older']);
});

test('at no moment does a file stand beside another sidecar', () => {
  for (const name of 'ab') put(name, `old ${name}`);
  const seen = [];
  fs.renameSync.mockImplementation((...paths) => {
    real.renameSync(...paths);
    seen.push([contents().a, contents().b]);
  });
  writeWithSidecar(file('a'), file('b'));
  expect(seen).toEqual([
    [undefined, 'old b'],
    [undefined, 'new b'],
    ['new a', 'new b'],
  ]);
});

test('a file is not put back beside a sidecar that could not be', () => {
  for (const name of 'ab') put(name, `old ${name}`);
  fs.renameSync.mockImplementation((from, to) =>
    from.endsWith(to === at('a') ? '.tmp' : '.old') ? failWith('EIO')() : real.renameSync(from, to),
  );
  expect(() => writeWithSidecar(file('a'), file('b'))).toThrow('is kept as');
  expect([contents().a, contents().b]).toEqual([undefined, 'new b']);
  expect(Object.values(contents()).sort()).toEqual(['new b', 'old a', 'old b']);
});

const WRITES = {
  writeFileSafely: ['a', (overwrite) => writeFileSafely(at('a'), file('a').bytes, { overwrite })],
  writePair: ['ab', (overwrite) => writePair(file('a'), file('b'), { overwrite })],
  writeWithSidecar: ['ab', () => writeWithSidecar(file('a'), file('b'))],
};
const CALLS = ['stat', 'lstat', 'open', 'write', 'fsync', 'close', 'link', 'copyFile', 'rename', 'unlink'];
/** Whether a call fails, by how many calls after the first failure it comes. */
const DISKS = {
  once: (after) => after === 0,
  'from then on': (after) => after >= 0,
  'for that kind of call': (after, isSameKind) => after >= 0 && isSameKind,
};

/** Gives the error, if any, and whether the write made as many calls as `turn`. */
function onFailingDisk(write, fails, turn, hasLinks) {
  let [count, kind, error] = [0];
  for (const call of CALLS) {
    spies[`${call}Sync`].mockImplementation((...args) => {
      if (call === 'link' && !hasLinks) failWith('EPERM')();
      if (++count === turn) kind = call;
      if (fails(count - turn, call === kind)) failWith('EIO')();
      return call === 'fsync' ? undefined : real[`${call}Sync`](...args);
    });
  }
  try {
    write();
  } catch (thrown) {
    error = thrown;
  }
  for (const call of CALLS) spies[`${call}Sync`].mockReset();
  return { error, isReached: count >= turn };
}

test.each(
  Object.keys(WRITES).flatMap((name) =>
    [true, false].flatMap((hasOld) => [true, false].map((hasLinks) => [name, hasOld, hasLinks])),
  ),
)('%s loses nothing when each call fails in turn (old contents: %s, hard links: %s)', (name, hasOld, hasLinks) => {
  const [outputs, write] = WRITES[name];
  const aged = (age) => Object.fromEntries([...outputs].map((output) => [output, `${age} ${output}`]));
  const [before, after] = [hasOld ? aged('old') : {}, aged('new')];
  let failures = 0;
  for (const [disk, fails] of Object.entries(DISKS)) {
    for (let turn = 1; ; turn++) {
      for (const left of fs.readdirSync(at())) fs.rmSync(at(left));
      for (const entry of Object.entries(before)) put(...entry);
      const { error, isReached } = onFailingDisk(() => write(hasOld), fails, turn, hasLinks);
      const [now, where] = [contents(), `${disk}, at call ${turn}: ${error?.message}`];
      if (!error) expect(now, where).toEqual(after);
      if (!isReached) break;
      if (!error) continue;
      failures++;
      expect(error.code, where).toBe('ERR_IO');
      for (const left of Object.keys(now)) if (!(left in after)) expect(error.message, where).toContain(left);
      if (error.message.startsWith('the new contents are in place')) expect(now, where).toMatchObject(after);
      else if (disk === 'once') expect([now, /is kept|is left/.test(error.message)], where).toEqual([before, false]);
      else {
        expect(Object.values(now), where).toEqual(expect.arrayContaining(Object.values(before)));
        for (const output of outputs)
          if (now[output] !== before[output])
            expect(error.message, where).toMatch(`the ${hasOld ? 'old' : 'new'} ${at(output)} is`);
      }
    }
  }
  expect(failures).toBeGreaterThan(10);
});

test('the text "false" allows no overwriting', () => {
  const options = { overwrite: 'false' };
  expect(() => writeFileSafely(put('out', 'old'), NEW, options)).toThrow('true or false');
  expect(() => writePair(file('out'), file('b'), options)).toThrow('true or false');
  expect(contents()).toEqual({ out: 'old' });
});
