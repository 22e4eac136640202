// Which file a listed name means, and which links lead to it.
import * as fs from 'node:fs';
import { decode, encode, encodeArmour } from '@tropsig/codec';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { routeOf } from '../src/check/route.js';
import { verifyFolder, verifyList, verifyListed } from '../src/node/index.js';
import { expectVerdict, listOf, policy, release, sign, signed, stranger, sum } from './cases.js';

vi.mock('node:fs', { spy: true });
const real = await vi.importActual('node:fs');
afterEach(() => vi.resetAllMocks());

const [NFC, NFD] = ['\u00e9', 'e\u0301'];
const A = { a: '1' };
const text = (files) => listOf({ ...A, ...files });
const OUT = 'is reached through a link that leads out';

describe.runIf(process.platform === 'linux')('on a disk', () => {
  // biome-ignore format: a table
  test.each([
    ['a right SHA-256 line and a wrong SHA-512 line', `${sum('1')}  a\n${sum('2', 'sha512')}  a\n`, A, {}, 'invalid 1, changed a'],
    ['a wrong SHA-256 line and a right SHA-512 line', `${sum('2')}  a\n${sum('1', 'sha512')}  a\n`, A, {}, 'invalid 1, changed a'],
    ['a digest that differs only in its last digit', `${sum('1').slice(0, -1)}0  a\n`, A, {}, 'invalid 1, changed a'],
    ['a title', `Sums\n${text()}`, A, {}, 'valid 1', 'SHA256SUMS: passed over a title'],
    ['a backslash', text({ 'd\\b': '2' }), { ...A, 'd/b': '2' }, {}, 'valid 2', 'checked "d/b" as the listed "d\\b"'],
    ['a changed file under another spelling', text({ [NFC]: '2' }), { ...A, [NFD]: '3' }, { ignoreMissing: true }, `invalid 2, changed ${NFC}`, 'checked'],
    ['a decoy at a name with a space', text({ 'b ': '2' }), { ...A, 'b ': '2', b: 'evil' }, {}, 'invalid 2, changed b ', 'checked "b" as'],
    ['a decoy at a name with a backslash', text({ 'd\\b': '2' }), { ...A, 'd\\b': '2', 'd/b': 'evil' }, {}, 'invalid 2, changed d\\b', 'checked'],
    ['a decoy at a composed name', text({ [NFC]: '2' }), { ...A, [NFC]: '2', [NFD]: 'evil' }, {}, `invalid 2, changed ${NFC}`, 'checked'],
    ['a decoy at a decomposed name', text({ [NFD]: '2' }), { ...A, [NFD]: '2', [NFC]: 'evil' }, {}, `invalid 2, changed ${NFD}`, 'checked'],
    ...['\u212a', '\u037e', '\u1fef'].map((sign) => [`a decoy at ${sign.normalize()}, which another sign composes to`, text({ [sign.normalize()]: '2' }), { ...A, [sign.normalize()]: '2', [sign]: 'evil' }, {}, `invalid 2, changed ${sign.normalize()}`, 'checked']),
    ['a decoy at a recorded link', text({ [NFD]: '->a' }), { ...A, [NFD]: '->a', [NFC]: 'evil' }, {}, `invalid 1, changed ${NFD}`, 'checked'],
    ['a link that leads out, on the way to a name from Windows', text({ 'd\\e\\b': '2' }), { ...A, d: '->../later' }, { ignoreMissing: true }, 'invalid 1, changed d\\e\\b', OUT, 'checked'],
    ['such a link in another form', text({ [`${NFD}/b`]: '2' }), { ...A, [`${NFD}/b`]: '2', [NFC]: '->../later' }, {}, `invalid 2, changed ${NFD}/b`, OUT, 'checked'],
    ['a link in another form that is turned aside', text({ [NFC]: '->d/../a' }), { ...A, [NFD]: '->d/../a', d: '->o/d', 'o/d': '/', 'o/a': 'evil' }, {}, `invalid 1, changed ${NFC}`, 'checked'],
    ['a listed folder that is a spelling of a file', text({ 'd ': '2', 'd/b': '3' }), { ...A, 'd ': '2', 'd/b': '3' }, {}, 'valid 3'],
    ['a decoy in the place of that folder', text({ 'd ': '2', 'd/b': '3' }), { ...A, 'd ': '2', d: 'evil' }, { ignoreMissing: true }, 'invalid 2, changed d , missing d/b', 'checked'],
    ['an unlisted folder that is a spelling of a file', text({ 'd ': '2' }), { ...A, 'd ': '2', 'd/b': '' }, {}, 'invalid 2, changed d ', 'not a regular file', 'checked'],
    ['a link that is turned aside, where its true end leads out too', text({ l: '->d/../a' }), { l: '->d/../a', a: '->../a', '../a': '1', d: '->../o/d', '../o/d': '/', '../o/a': 'evil' }, { followLinks: true }, 'invalid 1, changed l', 'lead out'],
    ['the same through /proc', text({ l: '->d/../a' }), { l: '->d/../a', a: '->../a', '../a': '1', d: '->/proc/self/rootROOT/e', e: '/' }, { followLinks: true }, 'invalid 1, unreadable l', 'who reads it', 'lead out'],
    ['a link to a file that is followed out', text({ l: '->a' }), { l: '->a', a: '->../a', '../a': '1' }, { followLinks: true }, 'valid 1', 'lead out'],
    ['a link through an unlisted one that leads out to nothing', text({ l: '->d/b' }), { ...A, l: '->d/b', d: '->../gone' }, {}, 'valid 1', 'lead out'],
    ['a link that is turned aside to nothing', text({ l: '->d/../a' }), { ...A, l: '->d/../a', d: '->../gone' }, {}, 'invalid 1, changed l', 'lead out'],
    ['a link to a name that is too long', { ...A, l: `->${'x'.repeat(256)}` }, {}, {}, 'valid 1', 'lead out'],
    ['a decoy in mixed forms', text({ [`${NFC}/${NFC}`]: '2' }), { ...A, [`${NFC}/${NFC}`]: '2', [`${NFC}/${NFD}`]: 'evil' }, {}, `invalid 2, changed ${NFC}/${NFC}`, 'checked'],
    ['a decoy with a sign that both forms change', text({ 'd\\\u2126': '2' }), { ...A, 'd\\\u2126': '2', 'd/\u2126': 'evil' }, {}, 'invalid 2, changed d\\\u2126', 'checked'],
    ['two folders whose names differ only in form', { [`${NFC}/b`]: '2', [`${NFD}/b`]: '3' }, {}, {}, 'valid 2'],
    ['a sound copy under another spelling', text({ 'b ': '2' }), { ...A, 'b ': '2', b: '2' }, {}, 'valid 2', 'checked'],
    ['two spellings that are both listed', { 'b ': '2', b: '3' }, {}, {}, 'valid 2'],
    ['a spelling that has its own entry', text({ [NFC]: '2', [NFD]: '2' }), { ...A, [NFD]: '2' }, {}, `invalid 2, missing ${NFC}`],
    ['two names for one file', text({ 'b ': '2', 'b  ': '2', 'b   ': '2' }), { ...A, b: '2' }, { ignoreMissing: true }, 'invalid 1, unreadable b  b   b   ', ...Array(3).fill('fits "b " and "b  "')],
    ['two folders for one name', text({ [`${NFC}/b`]: '2' }), { ...A, [`${NFC}/c`]: '', [`${NFD}/b`]: '2' }, { ignoreMissing: true }, `invalid 1, unreadable ${NFC}/b`, 'ambiguous'],
    ['a name that is too long for any file', text({ [`d/${'x'.repeat(256)}`]: '', ['y'.repeat(256)]: '->a' }), { ...A, d: '/' }, {}, `invalid 1, missing d/${'x'.repeat(256)} ${'y'.repeat(256)}`],
    ['the longest name', { ...A, [`d/${'x'.repeat(255)}`]: '' }, {}, {}, 'valid 2'],
    ['a missing folder', text({ 'd/e/b': '2' }), A, {}, 'invalid 1, missing d/e/b'],
    ['a file for a folder', text({ 'a/b': '2' }), A, {}, 'invalid 1, missing a/b'],
    ['a folder for a file', text({ b: '2' }), { ...A, b: '/' }, {}, 'invalid 1, changed b', 'b: is not a regular file; it was not read'],
    ['a prefix that is listed too', text({ 'd/a': '1', 'd/c': '' }), A, {}, 'invalid 1, missing d/a d/c'],
    ['a link that stays inside', text({ 'd/b': '1' }), { ...A, 'd/b': '->../a' }, {}, 'valid 2'],
    ['a link that leads nowhere', text({ b: '1', c: '1' }), { ...A, b: '->gone', c: '->a/../a' }, {}, 'invalid 1, missing b c'],
    ['an absolute link', text({ b: '1' }), { ...A, b: '->ROOT/a' }, {}, 'invalid 1, changed b', OUT],
    ['a link that goes out and back', text({ b: '1' }), { ...A, b: '->../r/a' }, {}, 'invalid 1, changed b', OUT],
    ['links in a circle', text({ b: '1' }), { ...A, b: '->b' }, {}, 'invalid 1, changed b', OUT],
    ['a link one level above a file', text({ 'd/b': '2' }), { ...A, '../o/b': '2', d: '->../o' }, {}, 'invalid 1, changed d/b', OUT],
    ['a link two levels above a file', text({ 'd/e/b': '2' }), { ...A, '../o/e/b': '2', d: '->../o' }, {}, 'invalid 1, changed d/e/b', OUT],
    ['a link three levels above a file', text({ 'c/d/e/f/b': '2' }), { ...A, '../o/e/f/b': '2', 'c/d': '->../../o' }, {}, 'invalid 1, changed c/d/e/f/b', OUT],
    ['such a link, on request', text({ 'd/b': '2' }), { ...A, '../o/b': '2', d: '->../o' }, { followLinks: true }, 'valid 2'],
    ['nothing behind a followed link', text({ 'd/e/b': '2' }), { ...A, '../o': '/', d: '->../o' }, { followLinks: true }, 'invalid 1, missing d/e/b'],
    ['a followed link that leads nowhere', text({ 'd/e/b': '2' }), { ...A, d: '->gone' }, { followLinks: true, ignoreMissing: true }, 'invalid 1, changed d/e/b', 'leads nowhere'],
    ['a followed link to a folder', text({ b: '2' }), { ...A, b: '->.' }, { followLinks: true }, 'invalid 1, changed b', 'not a regular file'],
    ['a recorded link', { ...A, l: '->a' }, {}, {}, 'valid 1'],
    ['a recorded link to an unlisted file', { ...A, l: '->x' }, { x: '' }, {}, 'valid 1', 'what the list leaves out'],
    ['a recorded link that another link turns aside', { ...A, l: '->d/../a' }, { 'x/a': 'evil', 'x/d': '/', d: '->x/d' }, {}, 'invalid 1, changed l', 'what the list leaves out'],
    ['a recorded link that another link turns out', { ...A, l: '->d/../a' }, { '../o': '/', d: '->../o' }, {}, 'invalid 1, changed l', 'lead out'],
    ['a recorded link whose way is gone', { ...A, l: '->d/../a' }, {}, {}, 'valid 1', 'or nowhere'],
    ['a recorded link that leads out', { ...A, l: '->../a' }, {}, {}, 'valid 1', 'lead out'],
    ['a recorded link that is gone', { ...A, l: '->a' }, { l: null }, {}, 'invalid 1, missing l'],
    ['a file for a recorded link', { ...A, l: '->a' }, { l: 'a' }, { ignoreMissing: true }, 'invalid 1, changed l'],
    ['a recorded link behind another', text({ 'd/l': '->x' }), { ...A, 'o/l': '->x', d: '->o' }, {}, 'invalid 1, changed d/l'],
    ['a signature behind a link', A, { 'SHA256SUMS.tsig': '->s', s: sign(listOf(A)) }, {}, 'valid 1'],
  ])('verifyList: %s', async (_, listed, changes, options, ...expected) => {
    const at = release(listed, changes);
    expectVerdict(await verifyList(at('SHA256SUMS'), policy, options), at, ...expected);
  });

  const list = listOf(A);
  const binary = encode(decode(sign(list)));
  const OWN = 'extra SHA256SUMS.tsig';
  // biome-ignore format: a table
  test.each([
    ['a script around the signature', A, { 'SHA256SUMS.tsig': `sh\n${sign(list)}` }, {}, `invalid 1, ${OWN}`, 'SHA256SUMS.tsig: is not just a signature'],
    ['a second sound signature', A, {}, { signature: sign(list) }, 'valid 1'],
    ["a stranger's signature beside the one given", A, signed('SHA256SUMS', list, stranger), { signature: Buffer.from(sign(list)) }, `invalid 1, ${OWN}`, 'no valid signature of SHA256SUMS'],
    ['a signature that differs from the one given in its last byte', A, { 'SHA256SUMS.tsig': encodeArmour(decode(binary.with(-1, binary.at(-1) ^ 1))) }, { signature: binary }, `invalid 1, ${OWN}`, 'no valid signature of SHA256SUMS'],
    ['only the signature given', A, { 'SHA256SUMS.tsig': null }, { signature: sign(list), hash: 'sha256' }, 'valid 1'],
    ['a list elsewhere, whose signature is in a letter', A, { SHA256SUMS: null, 'SHA256SUMS.tsig': null, '../L': '->M', '../M': list, '../L.tsig': `Hi\n${sign(list)}` }, { list: '../L' }, 'valid 1'],
    ['a renamed file', { ...A, b: '2' }, { b: null, c: '2' }, {}, 'invalid 1, missing b, extra c', 'c has the contents of the listed b'],
    ['a copy that is allowed', A, { c: '1' }, { allowExtra: true }, 'valid 1, extra c'],
    ['twins in two Unicode forms', { ...A, [NFC]: '2' }, { [NFD]: '3', [`x${NFC}`]: '', [`x${NFD}`]: '' }, {}, `invalid 2, extra ${NFD} x${NFD} x${NFC}`, 'two Unicode forms'],
    ['a decoy, where the file that was meant is excluded', text({ 'b ': '2' }), { ...A, 'b ': '2', b: 'evil' }, { exclude: ['b'] }, 'invalid 2, changed b ', 'checked'],
    ['a recorded link that an excluded link turns aside', { ...A, l: '->d/../a' }, { 'x/a': 'evil', 'x/d': '/', d: '->x/d' }, { exclude: ['d', 'x'] }, 'invalid 1, changed l', 'what the list leaves out'],
    ['a followed link that turns a recorded one aside', { ...A, 'd/b': '2', l: '->d/../a' }, { 'd/b': null, d: '->../o/d', '../o/d/b': '2', '../o/a': 'evil' }, { followLinks: true }, 'invalid 2, changed l', 'lead out'],
    ['a decoy, where extra files are allowed', text({ 'b ': '2' }), { ...A, 'b ': '2', b: 'evil' }, { allowExtra: true }, 'invalid 2, changed b , extra b', 'checked'],
    ['a file under another spelling', text({ [NFC]: '2' }), { ...A, [NFD]: '2' }, {}, 'valid 2', 'checked'],
    ...['A', 'a ', 'ab', 'ba'].map((target) => [`a link to "${target}" for a recorded one to a`, { ...A, [target]: '2', l: '->a' }, { l: `->${target}` }, {}, 'invalid 2, changed l']),
    ['an empty folder', A, { d: '/' }, {}, 'valid 1', 'empty folders: d'],
    ['a link to a folder with an excluded file', { 'd/a': '1', l: '->d' }, { 'd/x': '' }, { exclude: ['x'] }, 'valid 1', 'what the list leaves out'],
    ['a link to a folder with an extra file', { 'd/a': '1', l: '->d' }, { 'd/x': '' }, { allowExtra: true }, 'valid 1, extra d/x', 'what the list leaves out'],
    ['a link to a folder whose listed file is excluded', { 'd/a': '1', l: '->d' }, {}, { exclude: ['a'] }, 'valid 1'],
    ['a recorded link, while links are followed', { 'd/a': '1', l: '->d' }, {}, { followLinks: true }, 'valid 1'],
    ['an added link, while links are followed', A, { '../o/x': '1', l: '->../o' }, { followLinks: true }, 'invalid 1, extra l/x', 'the listed a'],
    ['a link for a file', { ...A, b: '1' }, { b: '->a' }, {}, 'invalid 1, changed b', 'only --follow-links follows'],
  ])('verifyFolder: %s', async (_, listed, changes, { list, ...options }, ...expected) => {
    const at = release(listed, changes);
    expectVerdict(await verifyFolder(at(''), policy, { ...options, list: list && at(list) }), at, ...expected);
  });

  test('a folder is found where .. leads after a link', async () => {
    const at = release(A, { d: '/', '../l': '->r/d' });
    for (const path of ['../l/..', 'd/..']) expect((await verifyFolder(at(path), policy)).valid).toBe(true);
    expect((await verifyFolder(at('d/..'), policy)).list).toBe(at('SHA256SUMS'));
    await expect(verifyFolder(at('a'), policy)).rejects.toMatchObject({ code: 'ERR_NOT_A_FOLDER' });
  });

  // biome-ignore format: a table
  test.each([
    ['its own path', { 'd/b': '2' }, 'd'],
    ['its base name', { 'd/b': '2' }, '../x/d'],
    ['the path of a subfolder', { 'e/d/b': '2' }, 'e/d'],
    ['a link on the outside to a subfolder', { 'e/d/b': '2' }, 'e/d', { '../l': '->r/e/d' }, '../l'],
    ['a name from Windows', { 'd\\b': '2' }, 'd'],
    ['a name with a space', { 'd/b ': '2' }, 'd'],
    ['another form', { [`${NFD}/b`]: '2' }, NFC],
    ['a recorded link to it', { 'v/b': '2', l: '->v' }, 'v', { l: '->v' }, 'l'],
    ['a recorded link that is now a folder', { 'v/b': '2', l: '->v' }, 'l'],
    ['a link on the outside', { 'v/b': '2' }, 'v', { '../l': '->r/v' }, '../l'],
    ['a recorded link in it', { 'd/b': '->a' }, 'd'],
  ])('a folder that stands for the whole list excuses no file that is listed by %s', async (_, listed, folder, more = {}, operand = folder) => {
    const at = release(listOf({ ...A, ...listed }), { [`${folder}/a`]: '1', [`${folder}/b`]: 'evil', ...more });
    for (const excuse of [{ allowExtra: true }, { exclude: ['b'] }]) {
      const options = { ...excuse, ignoreMissing: true };
      const whole = await verifyFolder(at(operand), policy, { ...options, list: at('SHA256SUMS') });
      const named = await verifyListed(at('SHA256SUMS'), [at(operand)], policy, options);
      expect([whole.valid, whole.unreadable.map((it) => it.trim()), named.valid]).toEqual([false, ['b'], false]);
    }
  });

  test('one link in two folders, by a hard link, is two files', async () => {
    const [listed, twin] = [`${NFC}/b`, `${NFD}/b`];
    const at = release({ [listed]: '2' }, { [listed]: '->x', [`${NFC}/x`]: '2', [`${NFD}/x`]: 'evil' });
    fs.linkSync(at(listed), at(twin));
    expectVerdict(await verifyList(at('SHA256SUMS'), policy), at, `invalid 1, changed ${listed}`, 'checked');
  });

  test.each([{ r: '1' }, { 'd/r': '1' }, { r: '->a' }])(
    'a folder with the name of a listed file is warned of: %j',
    async (file) => {
      const at = release({ ...A, ...file }, signed('../L', listOf({ ...A, ...file })));
      const verdict = await verifyFolder(at(''), policy, { exclude: ['SHA*'], list: at('../L') });
      expect([verdict.valid, ...verdict.warnings]).toEqual([true, expect.stringContaining('the whole list')]);
    },
  );

  test.each([
    ['no other file', {}, true],
    ["a changed file of the list's first folder of its name", { '../d/b': 'evil' }, false],
    ['another file than a subfolder of its name has', { '../d/y': 'mine' }, true],
    ['a changed file of the second', { '../d/c': 'evil' }, false],
    ['a file that fits two of their entries', { '../d/x': 'evil' }, false],
  ])('the folder d, held against all of d.sums beside it, with %s', async (_, changes, valid) => {
    const list = text({ 'd/b': '2', 'e/d/y': '', 'f/c': '3', 'f/x ': '4', 'f/x  ': '5' });
    const at = release(A, { ...signed('../d.sums', list), '../d/a': '1', '../f': '->d', ...changes });
    const options = { list: at('../d.sums'), allowExtra: true, ignoreMissing: true };
    expect((await verifyFolder(at('../f'), policy, options)).valid).toBe(valid);
  });

  // biome-ignore format: a table
  test.each([
    ['a file in the place of a listed folder', { 'b/x': '', 'd/b': '2' }, { b: 'evil' }, false],
    ['an unlisted folder in the place of its file', { 'd/b': '2' }, { b: '/' }, false],
    ['an unlisted folder in the place of its link', { 'd/b': '->a' }, { 'b/x': '' }, false],
    ['a changed file, and a folder under its other spelling', { 'd/b ': '2' }, { 'b ': 'evil', b: '/' }, false],
    ['a changed file whose other spelling is in the whole list', { b: '2', 'd/b ': '3' }, { b: '2', 'b ': 'evil' }, false],
    ['its own file, behind a link of the whole list', { s: '->d/s', 'd/s/b': '2' }, { s: '->d/s', 'd/s/b': '2' }, true],
    ['nothing in the place of a listed folder', { 'b/x': '', 'd/b': '2' }, {}, true],
    ['a decoy for its file', { 'd/b ': '2' }, { 'b ': '2', b: 'evil' }, false],
    ['a link that the whole list has', { l: '->a', 'd/l': '->b' }, { l: '->a' }, true],
    ['a file that the whole list has in one spelling', { 'e/b': '2', 'd/e\\b': '3' }, { 'e/b': '2' }, true],
    ['a file that is listed at the top, and a link of its name to the top', { d: '->.', b: '2' }, { b: '2' }, true],
  ])("against the whole list and the list's folder of its name: %s", async (_, listed, files, valid) => {
    const moved = Object.entries({ ...A, ...files }).map(([name, it]) => [`d/${name}`, it]);
    const at = release(text(listed), Object.fromEntries(moved));
    const options = { list: at('SHA256SUMS'), allowExtra: true, ignoreMissing: true };
    expect((await verifyFolder(at('d'), policy, options)).valid).toBe(valid);
  });

  test('on a disk where both Unicode forms name one file, it is checked once', async () => {
    const at = release({ [NFD]: '2' }, { [NFC]: '2' });
    fs.lstatSync.mockImplementation((path, options) => real.lstatSync(path.normalize('NFD'), options));
    expectVerdict(await verifyList(at('SHA256SUMS'), policy), at, 'valid 1');
  });

  test('a folder with a subfolder of its own name is valid, with a warning if its list is elsewhere', async () => {
    const files = { a: '1', l: '->a', 'r/a': '2', 'r/l': '->a', 'r/r': '3', 'r/b': '4' };
    const at = release(files, { ...signed('../L', listOf(files)), b: '4', x: '' });
    const exclude = ['x', '/b', 'SHA*'];
    expectVerdict(await verifyFolder(at(''), policy, { exclude, list: at('../L') }), at, 'valid 4', 'the whole list');
    expectVerdict(await verifyFolder(at(''), policy, { exclude: ['x', '/b'] }), at, 'valid 4');
  });

  test('a folder is never reached through /proc', async () => {
    const at = release(A, { '../l': '->/proc/self/rootROOT/' });
    await expect(verifyFolder(at('../l'), policy, { list: at('SHA256SUMS') })).rejects.toThrow('who reads it');
  });

  test("a link in the list's place is followed only if the user named it, and never through /proc", async () => {
    const at = release(A, {
      SHA256SUMS: '->../L',
      '../L': list,
      ...signed('P', list),
      P: '->/proc/self/rootROOT/SHA256SUMS',
    });
    await expect(verifyFolder(at(''), policy)).rejects.toThrow('not a file');
    expect((await verifyList(at('SHA256SUMS'), policy)).valid).toBe(true);
    await expect(verifyList(at('P'), policy)).rejects.toThrow('who reads it');
  });

  test.each([
    ['as bytes', (target) => target],
    ['as text, as Deno gives it', String],
  ])('a target that is not UTF-8 does not pass for the text that it decodes to: %s', async (_, as) => {
    fs.readlinkSync.mockImplementation((...input) => as(real.readlinkSync(...input)));
    const targets = { same: 'x\ufffd', absolute: 'ROOT/x\ufffd', gone: 'y\ufffd', plain: 'a' };
    const probe = release({ ...A, 'x\ufffd': '' });
    const links = Object.entries(targets).map(([name, it]) => [name, `->${it.replace('ROOT/', probe(''))}`]);
    const listed = { ...A, ...Object.fromEntries(links), short: '->y\ufffd', long: '->x\ufffd', lone: '->z\ufffd' };
    const at = release(listed, { 'x\ufffd': '', short: null, long: null, lone: null });
    // A cut four-byte character has three bytes, as U+FFFD does.
    const cut = (first) => Buffer.of(first.charCodeAt(0), 0xf0, 0x90, 0x80);
    for (const first of 'xz') fs.writeFileSync(Buffer.concat([Buffer.from(at('')), cut(first)]), '');
    for (const [name, target] of [
      ['short', Buffer.of(0x79, 0xff)],
      ['long', cut('x')],
      ['lone', cut('z')],
    ])
      fs.symlinkSync(target, at(name));
    expect(await verifyList(at('SHA256SUMS'), policy)).toMatchObject({
      changed: [],
      unreadable: ['lone', 'long', 'short'],
    });
    for (const first of 'xz') fs.unlinkSync(Buffer.concat([Buffer.from(at('')), cut(first)]));
  });

  test('a name that cannot be looked at is not missing', async () => {
    const at = release({ ...A, b: '2' });
    const denied = Object.assign(new Error(), { code: 'EACCES', errno: -13 });
    fs.lstatSync.mockImplementation((path, options) => {
      if (path === at('b')) throw denied;
      return real.lstatSync(path, options);
    });
    const verdict = await verifyList(at('SHA256SUMS'), policy, { ignoreMissing: true });
    expectVerdict(verdict, at, 'invalid 1, unreadable b', 'permission denied');
    expect(verdict.reason).toBe('0 changed, 0 missing, 0 not in the list, 1 unreadable; 1 checked');
  });

  test('a folder is read once, however many names are sought in it', async () => {
    const at = release(text({ 'd/x': '', 'e/x': '', 'e/y': '' }), { ...A, d: '->.', e: '->.' });
    fs.readdirSync.mockClear(); // On Node 20, removing the last test's folder counts too.
    expectVerdict(await verifyList(at('SHA256SUMS'), policy), at, 'invalid 1, missing d/x e/x e/y');
    expect(fs.readdirSync).toHaveBeenCalledOnce();
  });
});

test.each([
  ['40 links', 'l40', 'end'],
  ['41 links', 'l41', undefined],
  ['a climb within the folder', 'd/../end', 'end'],
  ['a target that ends in a slash', 'slash', 'd'],
])('the route through %s', (_, name, end) => {
  const look = (at) => ({ l1: 'end', slash: 'd/' })[at] ?? (/^l\d+$/.test(at) ? `l${at.slice(1) - 1}` : true);
  expect(routeOf(name, look)?.end).toBe(end);
});
