import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { SigningKey, TrustPolicy } from '@tropsig/signer';
import { expect, onTestFinished, test, vi } from 'vitest';
import { signFolder, verifyFolder, verifyList } from '../src/node/index.js';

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
  expect(await verifyList(at('SHA512SUMS'), policy)).toMatchObject({ changed: ['loop', 'sub/b'], checked: 2 });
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
