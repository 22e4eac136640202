import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sha512 } from '@noble/hashes/sha2.js';
import { sha3_512 } from '@noble/hashes/sha3.js';
import { HASHES } from '@tropsig/hash-to-poly';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { SigningKey, TrustPolicy } from '../src/index.js';
import { digestFile, signFile, verifyFile, writeKeyPair, writeSignedFile } from '../src/node/index.js';

vi.mock('node:fs', { spy: true });
const real = await vi.importActual('node:fs');

let folder;
const at = (name) => join(folder, name);
const contents = () =>
  Object.fromEntries(fs.readdirSync(folder).map((name) => [name, fs.readFileSync(at(name), 'utf8')]));
const failWith = (code) => () => {
  throw Object.assign(new Error(code), { code, errno: -5 });
};
const [first, second] = ['first', 'second'].map((seed) => SigningKey.generate({ seed }));

beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), 'tropsig-'));
});
afterEach(() => {
  vi.resetAllMocks();
  fs.rmSync(folder, { recursive: true });
});

test.each(HASHES)('native %s agrees with the portable one', (hash) => {
  const bytes = Buffer.alloc(600001, 'tropical');
  fs.writeFileSync(at('file'), bytes);
  const onProgress = vi.fn();
  expect([...digestFile(at('file'), hash, onProgress).digest]).toEqual([
    ...(hash === 'sha512' ? sha512 : sha3_512)(bytes),
  ]);
  expect(onProgress).toHaveBeenLastCalledWith(600001, 600001);
});

test('a pair is never half written', () => {
  fs.writeFileSync(at('k.pub'), 'in the way');
  expect(() => writeKeyPair(at('k'), first)).toThrow('k.pub: already exists');
  expect(contents()).toEqual({ 'k.pub': 'in the way' });

  writeKeyPair(at('k'), first, { overwrite: true });
  const before = contents();
  expect(fs.statSync(at('k.key')).mode & 0o777).toBe(0o600);
  expect(Object.keys(before)).toEqual(['k.key', 'k.pub']);
  fs.renameSync.mockImplementationOnce(real.renameSync).mockImplementationOnce(failWith('ENOSPC'));
  expect(() => writeKeyPair(at('k'), second, { overwrite: true })).toThrow('k.pub: no space left');
  expect(contents()).toEqual(before);
});

test.each([{ passphrase: 'secret' }, { format: 'json' }, { format: 'binary' }])(
  'a key written with %o replaces none unasked',
  (options) => {
    fs.writeFileSync(at('k.key'), 'old');
    expect(() => writeKeyPair(at('k'), first, options)).toThrow('k.key: already exists');
    expect(contents()).toEqual({ 'k.key': 'old' });
  },
);

test.each([{}, { format: 'json' }, { overwrite: true }])(
  'a key written with a passphrase and %o is locked',
  (options) => {
    writeKeyPair(at('k'), first, { ...options, passphrase: 'secret' });
    expect(() => SigningKey.decode(contents()['k.key'])).toThrow('protected by a passphrase');
  },
);

test.each([{ requireSeal: true }, { fingerprint: '0'.repeat(64) }, { comment: 'v2' }])(
  'a file fails the demand %o, with its steps or without',
  async (demand) => {
    const bare = SigningKey.generate({ seed: 'bare', d: 16, seal: false });
    fs.writeFileSync(at('f'), 'one');
    await signFile(at('f'), bare);
    const policy = new TrustPolicy({ keys: [bare.verifyingKey], ...demand });
    for (const explain of [false, true]) expect((await verifyFile(at('f'), policy, { explain })).valid).toBe(false);
  },
);

test('a file is signed and verified by its path', async () => {
  const policy = new TrustPolicy({ keys: [first.verifyingKey], comment: 'v1' });
  fs.writeFileSync(at('f'), 'one');
  await expect(verifyFile(at('f'), policy)).rejects.toThrow('f.tsig: no such file');
  await signFile(at('f'), first, { comment: 'v1' });
  expect(await verifyFile(at('f'), policy)).toMatchObject({ valid: true, comment: 'v1' });
  fs.writeFileSync(at('f'), 'two');
  expect(await verifyFile(at('f'), policy)).toMatchObject({ valid: false, cause: 'message' });
  fs.writeFileSync(at('f.tsig'), 'junk');
  expect(await verifyFile(at('f'), policy)).toMatchObject({ valid: false, cause: 'malformed' });
});

test.each([
  ['before the start', 9, (stop) => stop()],
  ['at the last chunk', 9, (stop) => stop],
  ['by a timer', 2 ** 36, (stop) => void setTimeout(stop, 1)],
])('work on a file that is stopped %s gives no verdict and no signature', async (_, size, arrange) => {
  fs.writeFileSync(at('f'), 'old');
  await signFile(at('f'), first);
  const [old, reason] = [fs.readFileSync(at('f.tsig')), new Error('enough')];
  fs.truncateSync(at('f'), size);
  const policy = new TrustPolicy({ keys: [first.verifyingKey] });
  for (const work of [(it) => signFile(at('f'), first, it), (it) => verifyFile(at('f'), policy, it)]) {
    const controller = new AbortController();
    const onProgress = arrange(() => controller.abort(reason));
    await expect(work({ signal: controller.signal, onProgress })).rejects.toBe(reason);
  }
  expect([fs.readdirSync(folder), fs.readFileSync(at('f.tsig'))]).toEqual([['f', 'f.tsig'], old]);
  expect(() => digestFile(at('f'), 'sha512', { signal: AbortSignal.abort(reason) })).toThrow(reason);
});

test('a signature replaces only what the rule allows, for every kind of contents and place', async () => {
  const text = (bytes) => Buffer.from(bytes).toString();
  const [signature, secret] = [second.sign(Buffer.of(), { format: 'armour' }), second.encode({ format: 'armour' })].map(
    text,
  );
  const pem = '-----BEGIN PRIVATE KEY-----\nMC4CAQAw\n-----END PRIVATE KEY-----\n';
  const kinds = {
    spare: ['', signature, second.sign(Buffer.of()), Buffer.from(`\ufeff${signature}`, 'utf16le')],
    other: ['notes', signature.slice(0, 99), `Dear Bob,\n${signature}`, `----- Notes -----\n${signature}`],
    key: [
      pem + signature,
      signature + pem,
      ' '.repeat(2 ** 22) + pem,
      Buffer.concat([Buffer.from(signature), second.encode()]),
      secret,
      secret.slice(0, 99),
      secret + secret,
      btoa(secret),
      second.encode(),
      second.verifyingKey.encode({ format: 'json' }),
    ],
  };
  fs.writeFileSync(at('f'), 'message');
  for (const [kind, old] of Object.entries(kinds).flatMap(([kind, all]) => all.map((it) => [kind, it]))) {
    for (const place of ['f.tsig', 'named', 'link']) {
      for (const overwrite of [false, true]) {
        for (const name of ['f.tsig', 'link']) fs.rmSync(at(name), { force: true });
        fs.writeFileSync(at(place), old);
        if (place === 'link') fs.symlinkSync('link', at('f.tsig'));
        const signatureFile = place === 'named' ? at(place) : undefined;
        const code = await signFile(at('f'), first, { overwrite, signatureFile }).then(
          () => 'done',
          (error) => error.code,
        );
        const mayGo = overwrite || kind === 'spare' || (kind === 'other' && place === 'f.tsig');
        const isKept = fs.readFileSync(at(place)).equals(Buffer.from(old));
        expect([kind, place, code, isKept]).toEqual([kind, place, mayGo ? 'done' : 'ERR_EXISTS', !mayGo]);
      }
    }
  }
});

test.each([
  ['an older PEM key', '-----BEGIN RSA PRIVATE KEY-----'],
  ['the end of one', 'abc\n-----END EC PRIVATE KEY-----'],
  ["age's key", 'AGE-SECRET-KEY-1ABC'],
  ["minisign's key", 'untrusted comment: minisign encrypted secret key\nRW'],
  ["minisign's key from Windows", 'untrusted comment: minisign encrypted secret key\r\nRW'],
  ["PuTTY's key", 'PuTTY-User-Key-File-3: ssh-ed25519'],
  ['a key in UTF-16', Buffer.from('-----BEGIN PRIVATE KEY-----', 'utf16le')],
  ["a key of age's plugins", 'AGE-PLUGIN-YUBIKEY-1ABC'],
  [
    'a key with hard spaces',
    Buffer.from(first.encode({ format: 'armour' }))
      .toString()
      .replaceAll(' ', '\u00a0'),
  ],
  [
    'a key with an escape',
    Buffer.from(first.encode({ format: 'json' }))
      .toString()
      .replace('t-k', 't\\u002dk'),
  ],
  ...['RSA-PSS PRIVATE KEY', 'X9.42 DH PRIVATE KEY', 'OpenVPN Static key V1', 'AGE ENCRYPTED FILE'].map((it) => [
    it,
    `-----BEGIN ${it}-----`,
  ]),
  ...['binary', 'json'].map((format) => [
    `${format} in Base64`,
    Buffer.from(first.encode({ format })).toString('base64'),
  ]),
  ['a key at the end of 4 MiB', '-----BEGIN PRIVATE KEY-----'.padStart(2 ** 22)],
  ['a large file', ' '.repeat(2 ** 22 + 1)],
])('%s at the usual name is kept', async (_, old) => {
  for (const name of ['f', 'f.tsig']) fs.writeFileSync(at(name), old);
  await expect(signFile(at('f'), first)).rejects.toMatchObject({ code: 'ERR_EXISTS' });
});

test('a signature is not written over its file, or over what appears while the file is read', async () => {
  fs.writeFileSync(at('f'), 'one');
  const onProgress = vi.fn(() => fs.writeFileSync(at('f.tsig'), second.encode()));
  await expect(signFile(at('f'), first, { signatureFile: at('f'), overwrite: true, onProgress })).rejects.toThrow(
    'over the input',
  );
  expect(onProgress).not.toHaveBeenCalled();
  await expect(signFile(at('f'), first, { onProgress })).rejects.toThrow('holds a key');
});

test('a name that only reads like the usual one is not the usual one', async () => {
  fs.mkdirSync(at('d/e'), { recursive: true });
  fs.symlinkSync('d/e', at('l'));
  for (const name of ['f', 'd/f.tsig']) fs.writeFileSync(at(name), 'notes');
  await expect(signFile(at('f'), first, { signatureFile: `${at('l')}/../f.tsig` })).rejects.toThrow('not a signature');
  expect(fs.readFileSync(at('d/f.tsig'), 'utf8')).toBe('notes');
});

test.each(['g.tsig', 'af.tsig', 'f.old.tsig'])('%s is not the usual name for the signature of f', async (other) => {
  for (const name of ['f', other]) fs.writeFileSync(at(name), 'notes');
  await expect(signFile(at('f'), first, { signatureFile: at(other) })).rejects.toThrow('not a signature');
});

test('descriptors stand for files, and the signature is then named', async () => {
  const policy = new TrustPolicy({ keys: [first.verifyingKey] });
  for (const name of ['f', 'notes']) fs.writeFileSync(at(name), 'one');
  const open = (name) => {
    const fd = fs.openSync(at(name));
    onTestFinished(() => fs.closeSync(fd));
    return fd;
  };
  await expect(signFile(open('f'), first)).rejects.toThrow('give signatureFile');
  await expect(signFile(open('f'), first, { signatureFile: at('notes') })).rejects.toThrow('is not a signature');
  await expect(signFile(open('f'), first, { signatureFile: at('f'), overwrite: true })).rejects.toThrow(
    'over the input',
  );
  expect(await signFile(open('f'), first, { signatureFile: at('s'), format: 'json' })).toEqual({
    signatureFile: at('s'),
  });
  const verdict = await verifyFile(open('f'), policy, { signatureFile: open('s'), explain: true });
  expect([verdict.valid, verdict.steps.length]).toEqual([true, 8]);
  expect(await verifyFile(at('f'), policy, { signatureFile: at('s') })).not.toHaveProperty('steps');
});

test.each([
  ['a file that is no path', 'must be a path', () => signFile({}, first)],
  ['a signature that is no path', 'must be a path', () => signFile(at('f'), first, { signatureFile: 0.5 })],
  ['no key', 'must be a SigningKey', () => signFile(at('f'))],
  ['a flag as text', 'true or false', () => signFile(at('f'), first, { overwrite: 'false' })],
  ['a bad comment', 'a comment must be', () => signFile(at('f'), first, { comment: '\ud800' })],
  ['a key for a policy', 'must be a TrustPolicy', () => verifyFile(at('f'), first.verifyingKey)],
  ['a missing file', /f: no such file/, () => verifyFile(at('f'), new TrustPolicy({ keys: [first.verifyingKey] }))],
])('%s is refused', (_, text, action) => expect(action()).rejects.toThrow(text));

test.runIf(process.platform === 'linux')(
  'a pipe at the usual name is not waited for, and a link there is followed',
  async () => {
    const policy = new TrustPolicy({ keys: [first.verifyingKey] });
    for (const name of ['f', 'g', 'real']) fs.writeFileSync(at(name), '');
    execFileSync('mkfifo', [at('f.tsig')]);
    for (const action of [() => signFile(at('f'), first), () => verifyFile(at('f'), policy)])
      await expect(action()).rejects.toThrow('not a file');
    fs.symlinkSync('real', at('g.tsig'));
    await signFile(at('g'), first);
    expect((await verifyFile(at('g'), policy)).valid).toBe(true);
  },
);

test('a key pair is written as asked, and a signed file with its signature', () => {
  writeKeyPair(at('k'), first, { format: 'json' });
  expect([fs.statSync(at('k.key')).mode & 0o077, contents()['k.key'][0], contents()['k.pub'][0]]).toEqual([
    0,
    '{',
    '{',
  ]);
  writeSignedFile(at('L'), Buffer.from('list'), Buffer.from('signature'));
  expect(contents()).toMatchObject({ L: 'list', 'L.tsig': 'signature' });
});

test.runIf(process.platform === 'linux')(
  'a file is not read through a link whose end depends on the reader',
  async () => {
    fs.writeFileSync(at('real'), 'one');
    fs.symlinkSync(`/proc/self/root${at('real')}`, at('f'));
    await signFile(at('f'), first);
    fs.symlinkSync(`/proc/self/root${at('f.tsig')}`, at('real.tsig'));
    for (const name of ['f', 'real'])
      await expect(verifyFile(at(name), new TrustPolicy({ keys: [first.verifyingKey] }))).rejects.toThrow(
        'who reads it',
      );
  },
);

test('a descriptor that was partly read does not pass for the rest of its file', async () => {
  fs.writeFileSync(at('f'), 'evil, then signed');
  const fd = fs.openSync(at('f'));
  onTestFinished(() => fs.closeSync(fd));
  fs.readSync(fd, Buffer.alloc(1));
  await expect(signFile(fd, first, { signatureFile: at('s') })).rejects.toThrow('partly read');
});

test('a policy is not taken for the options', async () => {
  const policy = new TrustPolicy({ keys: [first.verifyingKey] });
  await expect(verifyFile(at('f'), policy, policy)).rejects.toThrow('not a TrustPolicy');
});

test.runIf(process.platform === 'linux')(
  'with a signal, a signature is read to its limit, and a pipe is given up',
  async () => {
    const policy = new TrustPolicy({ keys: [first.verifyingKey] });
    const verify = (name, signal = new AbortController().signal) =>
      verifyFile(at('f'), policy, { signatureFile: at(name), signal });
    fs.writeFileSync(at('f'), 'one');
    const signature = Buffer.from(first.sign(Buffer.from('one'), { format: 'armour' })).toString();
    for (const extra of [0, 1]) fs.writeFileSync(at(`s${extra}`), signature.padEnd(2 ** 22 + extra));
    expect((await verify('s0')).valid).toBe(true);
    await expect(verify('s1')).rejects.toThrow('too large');
    execFileSync('mkfifo', [at('pipe')]);
    await expect(verify('pipe', AbortSignal.timeout(20))).rejects.toMatchObject({ name: 'TimeoutError' });
  },
);

test.runIf(process.platform === 'linux')('one pipe is not both the file and its signature', async () => {
  const policy = new TrustPolicy({ keys: [first.verifyingKey] });
  execFileSync('mkfifo', [at('pipe')]);
  const signal = AbortSignal.timeout(2000);
  await expect(verifyFile(at('pipe'), policy, { signatureFile: at('pipe'), signal })).rejects.toThrow('only once');
});

test('a file is not hashed for what is no signature, and junk of up to 4 MiB gives way to one', async () => {
  const [policy, onProgress] = [new TrustPolicy({ keys: [first.verifyingKey] }), vi.fn()];
  fs.writeFileSync(at('f'), 'one');
  fs.writeFileSync(at('f.tsig'), 'BEGIN, and then a KEY'.padEnd(2 ** 22));
  expect([(await verifyFile(at('f'), policy, { onProgress })).cause, onProgress.mock.calls]).toEqual(['malformed', []]);
  await signFile(at('f'), first);
  await expect(signFile(at('f'), first, { overwrite: 1 })).rejects.toMatchObject({ code: 'ERR_INVALID_ARGUMENT' });
});
