// The example that checks a seal with nothing but Node 24.
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode, encode } from '@tropsig/codec';
import { attackById, forge } from '@tropsig/cryptanalysis';
import { SigningKey } from '@tropsig/signer';
import { expect, test } from 'vitest';
import { temporaryFolder } from '../../server/test/server.js';
import { ROOT, read } from '../test/repository.js';

function run(...contents) {
  const folder = temporaryFolder();
  const paths = contents.map((_, i) => join(folder, String(i)));
  for (const [i, path] of paths.entries()) writeFileSync(path, contents[i]);
  const node = join(ROOT, '.runtimes/node24/node_modules/.bin/node');
  return spawnSync(node, [join(ROOT, 'examples/verify-seal.mjs'), ...paths], { encoding: 'utf8' });
}

const stored = (name) => readFileSync(join(ROOT, 'packages/signer/test/known-answers', name));
const { message, cases } = JSON.parse(stored('index.json'));

test.each(cases)('the known answer $name', ({ name, options, format, fingerprint }) => {
  const files = ['tsig', 'pub'].map((ending) => stored(`${name}.${ending}`));
  const readable = format === 'json' ? files.map((file) => encode(decode(file))) : files;
  expect(run(message, ...readable)).toMatchObject(
    options.seal
      ? { status: 0, stdout: expect.stringContaining(fingerprint) }
      : { status: 1, stderr: expect.stringContaining('bare') },
  );
  expect(run(`${message}!`, ...readable).status).toBe(1);
  if (format === 'json') expect(run(message, ...files).status).toBe(1);
});

test('no forgery passes', () => {
  const key = SigningKey.generate({ seed: 'owner' });
  const [publicKey, signed] = [key.verifyingKey.encode(), Buffer.from('signed')];
  const honest = key.sign(signed, { comment: 'v1' });
  const changed = (fields) => encode({ ...decode(honest), ...fields });
  const forged = (id, text) =>
    forge(attackById(id), key.verifyingKey, Buffer.from(text), { signed: [{ message: signed, signature: honest }] })
      .signature;
  expect(run(signed, honest, publicKey).status).toBe(0);
  for (const files of [
    ['forged', forged('key-recovery', 'forged'), publicKey],
    [signed, forged('malleability', 'signed'), publicKey],
    [signed, changed({ comment: 'v2' }), publicKey],
    [signed, changed({ comment: undefined, seal: undefined }), publicKey],
    [signed, Buffer.concat([honest, Buffer.of(0)]), publicKey],
    [signed, honest.subarray(0, 999), publicKey],
    [signed, honest, SigningKey.generate({ seed: 'other' }).verifyingKey.encode()],
    [signed, honest],
  ]) {
    expect(run(...files)).toMatchObject({ status: 1, stdout: '' });
  }
});

test("it imports only Node's own modules", () => {
  expect(read('examples/verify-seal.mjs').match(/(?<=from ')[^']+/g)).toEqual(['node:crypto', 'node:fs']);
});
