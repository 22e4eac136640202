import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { Inputs } from '@tropsig/files';
import { SigningKey, TrustPolicy } from '@tropsig/signer';
import { expect, onTestFinished, test, vi } from 'vitest';
import { verifyBlobs } from '../src/index.js';
import { signFolder, signList, verifyFolder, verifyList, verifyListed } from '../src/node/index.js';

vi.mock('node:fs', { spy: true });
const real = await vi.importActual('node:fs');

const key = SigningKey.generate({ seed: 'folders' });
const policy = new TrustPolicy({ keys: [key.verifyingKey], requireSeal: true });
const onLinux = test.runIf(process.platform === 'linux');
const denied = () => Object.assign(new Error(), { code: 'EACCES', errno: -13 });

function tree(files = { a: '1', '.hidden': '2', 'sub/b': '3', 'sub/SHA512SUMS': '' }) {
  const parent = fs.mkdtempSync(join(tmpdir(), 'tropsig-'));
  onTestFinished(() => {
    vi.resetAllMocks();
    fs.rmSync(parent, { recursive: true });
  });
  const folder = join(parent, 'release');
  const at = (name) => join(folder, name);
  const write = (name, data) => {
    fs.mkdirSync(dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), data);
  };
  for (const [name, data] of Object.entries(files)) write(name, data);
  const sign = (options) => signFolder(folder, key, options);
  return { folder, at, write, sign, verify: (options) => verifyFolder(folder, policy, options) };
}

onLinux.each(['sha512', 'sha256'])('the list is the same each time, and %ssum accepts it', async (hash) => {
  const { folder, sign, verify, at } = tree({ '-': '', 'a\nb\\c\r': '1', ' *é': '2', '.git/x': '3' });
  fs.symlinkSync('.git', at('link'));
  const first = fs.readFileSync((await sign({ hash })).list);
  const { list } = await sign({ hash });
  expect(fs.readFileSync(list)).toEqual(first);
  expect(
    execFileSync(`${hash}sum`, ['--strict', '-c', list], { cwd: folder, encoding: 'utf8' }).match(/: OK/g),
  ).toHaveLength(4);
  expect(await verify()).toMatchObject({ valid: true, checked: 4, warnings: [] });
});

test('every changed, swapped, missing and extra file is reported', async () => {
  const { sign, verify, write, at } = tree();
  await sign();
  write('new/c', '');
  expect(await verify()).toMatchObject({ valid: false, cause: 'files', extra: ['new/c'] });
  fs.rmSync(at('.hidden'));
  for (const options of [{ allowExtra: true }, { ignoreMissing: true }])
    expect((await verify(options)).valid).toBe(false);
  const lenient = { allowExtra: true, ignoreMissing: true };
  expect(await verify(lenient)).toMatchObject({ valid: true, checked: 3, missing: ['.hidden'] });
  write('a', '3');
  write('sub/b', '1');
  expect(await verify(lenient)).toMatchObject({ valid: false, changed: ['a', 'sub/b'] });
  for (const name of ['a', 'sub']) fs.rmSync(at(name), { recursive: true });
  expect(await verify(lenient)).toMatchObject({ valid: false, reason: expect.stringContaining('no file was checked') });
});

test('every byte of a file is hashed, whether it is read at once or with pauses', async () => {
  const files = Object.fromEntries(
    [2 ** 18, 2 ** 20, 2 ** 20 + 1].map((size) => [size, Buffer.alloc(size, 'tropical!')]),
  );
  const signed = await tree(files).sign({ hash: 'sha256' });
  expect(signed.files).toHaveLength(3);
  for (const { name, digest } of signed.files) expect(digest, name).toBe(sum(files[name]));
});

test('each digest goes to its own file, although large files are hashed first', async () => {
  const files = { a: '1', b: Buffer.alloc(2 ** 21), c: '2', d: Buffer.alloc(2 ** 20) };
  const { sign, verify, write } = tree(files);
  for (const { name, digest } of (await sign({ hash: 'sha256' })).files) expect(digest, name).toBe(sum(files[name]));
  write('a', files.b);
  write('b', files.a);
  expect(await verify()).toMatchObject({ valid: false, changed: ['a', 'b'] });
});

test('no file is looked at unless the signature is valid', async () => {
  const { sign, verify, at } = tree();
  await sign();
  fs.appendFileSync(at('SHA512SUMS'), 'junk\n');
  expect(await verify()).toMatchObject({ valid: false, cause: 'message', checked: 0 });
});

test('exclusions, and a list that is kept outside', async () => {
  const { sign, verify, write, at } = tree({ a: '', 'x.log': '', 'sub/y.log': '', 'sub/.git/z': '', 'sub/a': '' });
  const options = { list: at('../list'), exclude: ['*.log', '.git/', '/a', 'typo'] };
  expect(await sign(options)).toMatchObject({
    files: [{ name: 'sub/a' }],
    warnings: [expect.stringContaining('typo')],
  });
  expect(fs.existsSync(at('SHA512SUMS'))).toBe(false);
  expect((await verify(options)).valid).toBe(true);
  expect((await verify({ list: options.list })).extra).toHaveLength(4);
  write('sub/a', 'changed');
  expect((await verify({ ...options, exclude: ['*'] })).changed).toEqual(['sub/a']);
});

onLinux('a link is covered as its text, and nothing outside is read', async () => {
  const { sign, verify, write, at } = tree();
  write('../outside/b', '3');
  fs.symlinkSync('../outside', at('out'));
  fs.symlinkSync('.', at('loop'));
  expect((await sign()).warnings).toEqual([expect.stringMatching(/lead out.*: out$/)]);
  expect((await verify()).valid).toBe(true);
  fs.rmSync(at('loop'));
  fs.symlinkSync('sub', at('loop'));
  fs.rmSync(at('sub'), { recursive: true });
  fs.symlinkSync('../outside', at('sub'));
  expect(await verify()).toMatchObject({ changed: ['loop', 'sub/SHA512SUMS', 'sub/b'], extra: ['sub'], checked: 2 });
  expect(await verifyList(at('SHA512SUMS'), policy)).toMatchObject({
    changed: ['loop', 'sub/SHA512SUMS', 'sub/b'],
    checked: 2,
  });
});

onLinux("another tool's list may name a link that stays inside", async () => {
  const { folder, at, write } = tree();
  fs.symlinkSync('sub/b', at('latest'));
  const list = execFileSync('sha256sum', ['--tag', 'a', 'latest'], { cwd: folder });
  write('CHECKSUMS', list);
  write('CHECKSUMS.tsig', key.sign(list));
  expect(await verifyList(at('CHECKSUMS'), policy)).toMatchObject({ valid: true, checked: 2 });
});

onLinux('a pipe or an undecodable name stops signing, fails verifying, and is never opened', async () => {
  const { sign, verify, at } = tree();
  await sign();
  fs.writeFileSync(Buffer.concat([Buffer.from(at('caf')), Buffer.of(0xe9)]), '');
  await expect(sign()).rejects.toThrow('not UTF-8');
  fs.rmSync(at('a'));
  spawnSync('mkfifo', [at('a'), at('pipe')]);
  await expect(sign({ exclude: ['caf*'] })).rejects.toThrow('is a pipe');
  expect(await verify()).toMatchObject({ changed: ['a'], extra: ['caf\ufffd', 'pipe'] });
  for (const name of ['SHA512SUMS.tsig', 'SHA512SUMS']) {
    fs.renameSync(at(name.endsWith('tsig') ? 'pipe' : 'a'), at(name));
    await expect(verify()).rejects.toThrow('not a file');
    await expect(sign({ overwrite: true })).rejects.toThrow('not a file');
  }
});

onLinux('empty folders and twin Unicode forms get a warning', async () => {
  const { sign, at } = tree({ 'caf\u00e9': '1', 'cafe\u0301': '2' });
  fs.mkdirSync(at('empty'));
  expect((await sign()).warnings).toEqual([expect.stringContaining('empty'), expect.stringContaining('Unicode forms')]);
  await expect(signFolder(at('empty'), key)).rejects.toThrow('holds no file');
});

test.each(['openSync', 'readdirSync'])('what %s cannot read is no success', async (call) => {
  const { sign, verify } = tree();
  await sign();
  ({ ...fs })[call].mockImplementation((path, ...rest) => {
    if (/sub([\\/]b)?$/.test(path)) throw denied();
    return real[call](path, ...rest);
  });
  await expect(sign()).rejects.toThrow('permission denied');
  expect(await verify({ allowExtra: true, ignoreMissing: true })).toMatchObject({
    valid: false,
    unreadable: [expect.stringMatching(/^sub/)],
  });
});

test('only a list that tropsig signed is replaced unasked, by whichever key', async () => {
  const { sign, write, folder } = tree({ a: '', SHA512SUMS: 'mine' });
  await expect(sign()).rejects.toThrow('did not sign it');
  await sign({ overwrite: true });
  await signFolder(folder, SigningKey.generate({ seed: 'next', scheme: 'v1', hash: 'sha512' }));
  write('SHA512SUMS', 'edited');
  await expect(sign()).rejects.toThrow('did not sign it');
});

test.each([1, 2, 3])('a failure of rename %i leaves the old pair', async (failing) => {
  const { sign, write, folder, at } = tree();
  await sign();
  write('a', 'new');
  const state = () => [
    fs.readdirSync(folder),
    fs.readFileSync(at('SHA512SUMS')),
    fs.readFileSync(at('SHA512SUMS.tsig')),
  ];
  const before = state();
  let calls = 0;
  fs.renameSync.mockImplementation((...paths) => {
    if (++calls === failing) throw denied();
    real.renameSync(...paths);
  });
  await expect(sign()).rejects.toThrow('permission denied');
  expect(state()).toEqual(before);
});

test('what Windows lists as a link is a file, if lstat says so', async () => {
  const { sign } = tree();
  const asLink = ({ name }) => ({ name, isFile: () => false, isDirectory: () => false, isSymbolicLink: () => true });
  fs.readdirSync.mockImplementation((path, options) => real.readdirSync(path, options).map(options ? asLink : String));
  expect(await sign()).toMatchObject({ files: { length: 4 }, links: [] });
});

test('a repository and any secret key in the folder are warned of', async () => {
  const armour = Buffer.from(key.encode({ format: 'armour' })).toString();
  const keys = {
    k1: armour,
    k2: key.encode(),
    k3: key.encode({ format: 'json' }),
    k4: Buffer.from(`\ufeff${armour}`, 'utf16le'),
    k5: '-----BEGIN RSA-PSS PRIVATE KEY-----\nb3Bl\n',
  };
  const { sign } = tree({
    ...keys,
    pub: key.verifyingKey.encode(),
    doc: 'keep your SECRET KEY safe',
    'sub/.git/HEAD': '',
  });
  expect((await sign()).warnings).toEqual([
    ...Object.keys(keys).map((name) => expect.stringContaining(`secret key ${name} `)),
    expect.stringMatching(/--exclude .git.*: sub\/.git$/),
  ]);
  expect((await sign({ exclude: ['.git', 'k?'] })).warnings).toEqual([]);
});

onLinux('a folder of links is signed through its targets, and a circle or a broken link is refused', async () => {
  const { sign, verify, write, at, folder } = tree({ '../blobs/1': 'weights' });
  fs.mkdirSync(folder);
  fs.symlinkSync('../blobs/1', at('model.bin'));
  await expect(sign()).rejects.toThrow('--follow-links');
  await sign({ followLinks: true });
  execFileSync('sha512sum', ['--strict', '-c', 'SHA512SUMS'], { cwd: folder });
  expect([(await verify()).valid, (await verify({ followLinks: true })).valid]).toEqual([false, true]);
  write('../blobs/1', 'poisoned');
  expect((await verifyList(at('SHA512SUMS'), policy, { followLinks: true })).changed).toEqual(['model.bin']);
  for (const target of ['.', '..', 'nowhere', 'odd', 'SHA512SUMS']) {
    fs.symlinkSync(target, at('odd'));
    await expect(sign({ followLinks: true })).rejects.toThrow('odd');
    await sign({ followLinks: true, exclude: ['odd'] });
    fs.unlinkSync(at('odd'));
  }
});

function published(files, text) {
  const space = tree({ ...files, SUMS: text, 'SUMS.tsig': key.sign(Buffer.from(text)) });
  return { ...space, check: (options) => verifyList(space.at('SUMS'), policy, options) };
}
const sum = (text) => createHash('sha256').update(text).digest('hex');

test.each([
  ['a list in itself', { a: '1' }, `${sum('1')}  a\n${sum('')}  SUMS\n`, 'names itself'],
  ['a prefix', { a: '1' }, `${sum('1')}  release/a\n`, 'their own folder as a prefix'],
  ['CRLF for LF', { a: '1\r\n2\r\n' }, `${sum('1\n2\n')}  a\n`, 'only the line ends differ'],
  ['LF for CRLF', { a: '1\n' }, `${sum('1\r\n')}  a\n`, 'only the line ends differ'],
  ['two names for one file', { a: '1', b: '2' }, `${sum('1')}  a\n${sum('2')}  b \n${sum('3')}  b  \n`, 'ambiguous'],
  ['two files for one name', { a: '1', 'd/b': '2', 'd\\b': '3' }, `${sum('1')}  a\n${sum('2')}  d\\b \n`, 'ambiguous'],
])('a failure that is no tampering names its likely cause: %s', async (_, files, text, cause) => {
  const { valid, reason, warnings } = await published(files, text).check({ ignoreMissing: true });
  expect([valid, [reason, ...warnings].join()]).toEqual([false, expect.stringContaining(cause)]);
});

test('a named file is found by its path, or by a base name that one entry has', async () => {
  const files = { 'x/app': '1', 'y/app': '2', 'y/doc': '3', '../got/app': '1', '../got/doc': '3', '../got/new': '3' };
  const { at } = published(files, `${sum('1')}  x/app\n${sum('2')}  y/app\n${sum('3')}  y/doc\n`);
  const names = ['x/app', 'y/app', '../got/doc', '../got/app', '../got/new', 'absent'];
  const { valid, each, extra, unreadable } = await verifyListed(at('SUMS'), names.map(at), policy);
  expect([valid, extra.length, unreadable]).toEqual([false, 2, [at('absent')]]);
  expect(each.map((it) => it.valid)).toEqual([true, true, true, false, false, false]);
  for (const none of [[], [at('SUMS'), at('SUMS.tsig')]])
    expect((await verifyListed(at('SUMS'), none, policy)).valid).toBe(false);
});

test.each(['', '\n', '  -\n', ' \r\n'])('a digest and %j checks one named file', async (rest) => {
  const { at, check } = published({ a: '1', b: '2' }, sum('1') + rest);
  const verdicts = await Promise.all(
    [['a'], ['b'], ['a', 'b']].map((names) => verifyListed(at('SUMS'), names.map(at), policy).catch(() => ({}))),
  );
  expect(verdicts.map(({ valid }) => valid === true)).toEqual([true, false, false]);
  expect((await check().catch(() => ({}))).valid).not.toBe(true);
});

test('a list of named files holds paths from its folder, and never itself or two files under one name', async () => {
  const { at } = tree({ a: '1', 'sub/a': '2', '../far/b': '3', '../far/a': '4' });
  const sign = (...names) => signList(at('L'), names.map(at), key, { hash: 'sha256' });
  await sign('a', 'sub/a', '../far/b');
  expect((await sign('L', 'L.tsig', 'a', 'a', 'sub/a', '../far/b')).files.map(({ name }) => name)).toEqual([
    'a',
    'sub/a',
    'b',
  ]);
  await expect(sign('sub/a', '../far/a')).rejects.toThrow('both called a');
  await expect(signList(at('a'), [at('a')], key, { overwrite: true })).rejects.toThrow('over the input');
});

test('Blobs and streams get the same verdicts, and a whole folder must be whole', async () => {
  const text = `${sum('1')}  a\n${sum('2')}  sub/b\n# tropsig-link ["latest","sub/b"]\n`;
  const check = (files, options) => verifyBlobs(text, key.sign(Buffer.from(text)), files, policy, options);
  const [a, b] = [new File(['1'], 'a'), new File(['2'], 'sub/b')];
  const broken = (async function* () {
    yield Buffer.from('1');
    throw new Error('the connection was lost');
  })();
  expect((await check([a, { name: 'b', contents: b.stream() }, new File(['2'], 'latest')])).valid).toBe(true);
  expect((await check([a, b], { whole: true })).valid).toBe(true);
  expect(await check([a, new File(['2'], 'b')], { whole: true })).toMatchObject({
    valid: false,
    missing: ['sub/b'],
    extra: ['b'],
  });
  expect(await check([{ name: 'a', contents: broken }, b])).toMatchObject({ valid: false, unreadable: ['a'] });
  for (const files of [[], [a, new File(['x'], 'a')]]) expect((await check(files)).valid).toBe(false);
});

test.each([
  ['prose', 'and so it was decided\n'],
  ['a remark', '; ask Bob first\n'],
  ['an MD5 line', `${'c'.repeat(32)}  file0\n`],
  ['a heading', '# Minutes\n'],
  ['a key', '-----BEGIN PRIVATE KEY-----\n'],
])('a signed document that has %s after many checksum lines is no earlier list', async (_, rest) => {
  const lines = Array.from({ length: 200 }, (_, i) => `${sum('1')}  file${i}\n`).join('');
  const { at } = published({ a: '1' }, lines + rest);
  await expect(signList(at('SUMS'), [at('a')], key)).rejects.toMatchObject({ code: 'ERR_EXISTS' });
  expect(fs.readFileSync(at('SUMS'), 'utf8')).toBe(lines + rest);
  const earlier = published({ a: '1' }, lines);
  expect((await signList(earlier.at('SUMS'), [earlier.at('a')], key)).files).toHaveLength(1);
});

onLinux.each([
  ['letter case', 'abcd', (part, bits) => [...part].map((it, i) => (bits & (1 << i) ? it.toUpperCase() : it)).join('')],
  [
    'Unicode form',
    'éééé',
    (part, bits) => [...part].map((it, i) => (bits & (1 << i) ? it.normalize('NFD') : it)).join(''),
  ],
])('links under every other %s of a missing folder cost a few calls each', async (_, part, variant) => {
  const { sign, verify, at } = tree({ a: '1', [`${`${part}/`.repeat(4)}file`]: '2' });
  await sign();
  fs.rmSync(at(part), { recursive: true });
  for (let bits = 1; bits < 16; bits++) fs.symlinkSync('.', at(variant(part, bits)));
  fs.readdirSync.mockClear();
  expect((await verify()).valid).toBe(false);
  expect(fs.readdirSync.mock.calls.length).toBeLessThan(5);
});

onLinux('links that lead to one folder in a billion ways are not all followed', async () => {
  const { sign, verify, at, write } = tree({ a: '1' });
  await sign();
  for (let i = 0; i <= 30; i++) write(`d${i}/file`, '');
  for (let i = 0; i < 60; i++) fs.symlinkSync(`../d${(i >> 1) + 1}`, at(`d${i >> 1}/link${i & 1}`));
  const { valid, extra } = await verify({ followLinks: true });
  expect([valid, extra.length < 50000]).toEqual([false, true]);
});

onLinux.each(['v2/tool', 'v2/./tool', 'v2//tool', 'v2/../v2/tool', 'v2/sub/../tool', '../alias/v2/./tool'])(
  'a folder that has become a link does not change which entry %s means',
  async (path) => {
    const { sign, at, folder } = tree({ 'v1/tool': '1', 'v2/tool': '2', 'v1/sub/a': '', 'v2/sub/a': '' });
    fs.symlinkSync('release', at('../alias'));
    const { list } = await sign();
    const check = async () => (await verifyListed(list, [`${folder}/${path}`], policy)).valid;
    expect(await check()).toBe(true);
    fs.rmSync(at('v2'), { recursive: true });
    fs.symlinkSync('v1', at('v2'));
    expect(await check()).toBe(false);
  },
);

onLinux('a path with .. after a link is listed under the name of the file that it leads to', async () => {
  const { at, folder } = tree({ a: 'top', 'sub/a': 'inner', 'sub/deep/b': '' });
  fs.symlinkSync('sub/deep', at('link'));
  const { files } = await signList(at('L'), [`${folder}/link/../a`, `${folder}/sub/../a`], key);
  expect(files.map(({ name }) => name)).toEqual(['sub/a', 'a']);
});

onLinux('a wildcard over an honest folder passes, and a link that was added to it is not entered', async () => {
  const files = { a: '1', 'docs/a': '2', 'docs\\b': '3', 'build/x': '', 'x.log': '', 'docs/y.log': '' };
  const { sign, at, folder } = tree(files);
  fs.mkdirSync(at('empty'));
  for (const target of ['nowhere', 'docs', 'a', 'empty']) fs.symlinkSync(target, at(`to-${target}`));
  const exclude = ['build', '*.log'];
  const { list } = await sign({ exclude });
  const check = (options) => verifyListed(list, fs.readdirSync(folder).map(at), policy, options);
  expect(await check({ exclude })).toMatchObject({ valid: true, checked: 5 });
  expect((await check()).extra).toEqual(['build/x', 'docs/y.log', 'to-docs/y.log', 'x.log'].map(at));
  fs.symlinkSync('.', at('loop'));
  expect(await check({ exclude })).toMatchObject({ valid: false, extra: [at('loop')] });
});

test('a listed file is kept, even if it is named like what a kill leaves', async () => {
  const name = '.L.tropsig-00000000-0000-0000-0000-000000000000.old';
  const { at } = tree({ [name]: `${sum('1')}  a` });
  await signList(at('L'), [at(name)], key);
  expect(fs.readFileSync(at(name), 'utf8')).toBe(`${sum('1')}  a`);
});

onLinux('a file that is named like a leftover is kept if it is listed by way of a link', async () => {
  const name = `.L.tropsig-${'0'.repeat(36)}.old`;
  const { at } = tree({ [name]: `${sum('1')}  a` });
  fs.symlinkSync('.', at('here'));
  await signList(at('L'), [at(`here/${name}`)], key);
  expect(fs.existsSync(at(name))).toBe(true);
});

test('a folder in place of a listed file is a change, even if it is empty or excluded', async () => {
  const { sign, at } = tree({ app: '1', notes: '2' });
  const { list } = await sign();
  fs.rmSync(at('app'));
  fs.mkdirSync(at('app'));
  for (const exclude of [[], ['app']])
    expect(await verifyListed(list, ['app', 'notes'].map(at), policy, { exclude })).toMatchObject({
      valid: false,
      changed: [at('app')],
    });
});

test.each(['SHA512SUMS', 'SHA512SUMS.tsig'])(
  'a key that appears at %s while the files are hashed is kept',
  async (name) => {
    const { sign, write, at } = tree();
    await expect(sign({ onProgress: () => write(name, key.encode()) })).rejects.toMatchObject({ code: 'ERR_EXISTS' });
    expect(fs.readFileSync(at(name))).toEqual(Buffer.from(key.encode()));
  },
);

test('a list that is edited in place while the files are hashed is kept, even at the same length', async () => {
  const { sign, write } = tree();
  const { list } = await sign();
  const { size, ctimeMs } = fs.statSync(list);
  const notes = 'x'.repeat(size);
  const onProgress = () => {
    // The file system's clock may be coarse.
    while (fs.statSync(list).ctimeMs === ctimeMs) write('SHA512SUMS', notes);
  };
  await expect(sign({ onProgress })).rejects.toMatchObject({ code: 'ERR_EXISTS' });
  expect(fs.readFileSync(list, 'utf8')).toBe(notes);
});

test.each(['SHA512SUMS', 'SHA512SUMS.tsig'])("the caller's input at %s is kept, even with overwrite", async (name) => {
  const { sign, at } = tree({ a: '1', [name]: 'key' });
  await expect(sign({ overwrite: true, inputs: new Inputs([at(name)]) })).rejects.toThrow('over the input');
  expect(fs.readFileSync(at(name), 'utf8')).toBe('key');
});

test('what a kill left of the old list stays until a new list is in place', async () => {
  const leftover = `.SHA512SUMS.tropsig-${'0'.repeat(36)}.old`;
  const { sign, at } = tree({ a: '1', [leftover]: `${sum('0')}  a\n` });
  fs.renameSync.mockImplementationOnce(() => {
    throw denied();
  });
  await expect(sign()).rejects.toThrow('permission denied');
  expect(fs.existsSync(at(leftover))).toBe(true);
  await sign();
  expect(fs.existsSync(at(leftover))).toBe(false);
});

test('a stream that fails before its turn is an unreadable file', async () => {
  const text = `${sum('1')}  a\n${sum('2')}  gone\n`;
  const slow = new Readable({ read() {} });
  const gone = new Readable().destroy(new Error('no such file')).on('close', () => slow.push('1') && slow.push(null));
  const files = [
    { name: 'a', contents: slow },
    { name: 'gone', contents: gone },
  ];
  expect(await verifyBlobs(text, key.sign(Buffer.from(text)), files, policy)).toMatchObject({
    valid: false,
    unreadable: ['gone'],
  });
});

onLinux('a named file is not read through a link whose end depends on the reader', async () => {
  const { sign, at, write } = tree({ app: '1' });
  const { list } = await sign();
  write('../real', '1');
  const check = async (target) => {
    fs.rmSync(at('app'));
    fs.symlinkSync(target, at('app'));
    return (await verifyListed(list, [at('app')], policy)).valid;
  };
  expect([await check(at('../real')), await check(`/proc/self/root${at('../real')}`)]).toEqual([true, false]);
});

onLinux('folders whose names differ in Unicode form each have their own part of a list', async () => {
  const { sign, at } = tree({ '\u00e9/a': '1', 'e\u0301/b': '2' });
  expect((await verifyListed((await sign()).list, ['\u00e9', 'e\u0301'].map(at), policy)).valid).toBe(true);
});

test('a signature with notes after it is an input like any other, and a name alone makes no leftover', async () => {
  const leftover = `.L.tropsig-${'0'.repeat(36)}.old`;
  const { at } = tree({ a: '1', [leftover]: 'key' });
  await signList(at('L'), [at('a')], key);
  fs.appendFileSync(at('L.tsig'), 'my notes');
  await expect(signList(at('L'), ['a', 'L.tsig'].map(at), key)).rejects.toThrow('over the input');
  expect(fs.existsSync(at(leftover))).toBe(true);
});

test('a pattern from the top excuses nothing in a folder whose place is not known', async () => {
  const { sign, at, write } = tree({ a: '1', '../sums/keep': '' });
  const { list } = await sign({ list: at('../sums/L') });
  write('plugins/cache/evil', '');
  const check = async (path, glob) =>
    (await verifyListed(list, ['a', path].map(at), policy, { exclude: [glob] })).valid;
  for (const path of ['plugins', 'plugins/cache', 'plugins/cache/evil'])
    for (const glob of ['/cache', '*/cache', '/evil'])
      expect([path, glob, await check(path, glob)]).toEqual([path, glob, false]);
  expect(await check('plugins', 'cache')).toBe(true);
});

onLinux('a link that the list records does not pass for a file of its base name', async () => {
  const { sign, at } = tree({ 'old/app': '1' });
  fs.symlinkSync('/bin/sh', at('app'));
  const { list } = await sign();
  fs.rmSync(at('app'));
  fs.symlinkSync('old/app', at('app'));
  expect((await verifyListed(list, [at('app')], policy)).valid).toBe(false);
});

test('in a whole folder, a copy under another spelling is one file too many', async () => {
  const text = `${sum('1')}  caf\u00e9\n`;
  const files = ['cafe\u0301', 'caf\u00e9'].map((name) => new File(['1'], name));
  const check = (given) => verifyBlobs(text, key.sign(Buffer.from(text)), given, policy, { whole: true });
  expect([(await check(files)).extra, (await check(files.slice(0, 1))).valid]).toEqual([['cafe\u0301'], true]);
});

onLinux('a pattern goes by where a file is, and not by the part of the list that its folder stands for', async () => {
  const { sign, at, write } = tree({ 'v2/app': '1' });
  fs.symlinkSync('v2', at('latest'));
  const { list } = await sign();
  for (const [name, text] of Object.entries({ 'v2/x': '', 'all/v2/app': '1', 'all/x': '' })) write(name, text);
  const check = async (path, glob) =>
    (await verifyListed(list, [at(path)], policy, { exclude: [glob], ignoreMissing: true })).valid;
  expect([await check('latest', '/x'), await check('all', '/x'), await check('latest', '/latest/x')]).toEqual([
    false,
    false,
    true,
  ]);
});

test('an empty folder beside the list is not taken for a listed file of its base name', async () => {
  const { sign, at } = tree({ 'bin/logs': '1' });
  for (const name of ['logs', 'got/logs']) fs.mkdirSync(at(name), { recursive: true });
  const { list } = await sign();
  const check = async (path) => (await verifyListed(list, ['bin', path].map(at), policy)).valid;
  expect([await check('logs'), await check('got/logs')]).toEqual([true, false]);
});

test('a file in the place of a list that names itself is not valid by itself either', async () => {
  const text = `${sum('1')}  a\n${sum('')}  SUMS\n`;
  const files = [new File(['1'], 'a'), new File(['evil'], 'SUMS')];
  const { each, reason } = await verifyBlobs(text, key.sign(Buffer.from(text)), files, policy, {
    whole: true,
    listName: 'SUMS',
  });
  expect([each.map(({ valid }) => valid), reason]).toEqual([[true, false], expect.stringContaining('names itself')]);
});
