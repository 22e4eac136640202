// Holds the built libraries to the stored files, on whichever runtime runs this, and prints how many cases it checked.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { SigningKey, VerifyingKey } from '../../../packages/signer/dist/index.js';

const read = (name) => readFileSync(new URL(`../../../packages/signer/test/known-answers/${name}`, import.meta.url));
const { message: text, passphrase, cases } = JSON.parse(read('index.json'));
const message = new TextEncoder().encode(text);

for (const { name, fingerprint } of cases) {
  const key = VerifyingKey.decode(read(`${name}.pub`));
  const signer = SigningKey.decode(read(`${name}.key`));
  assert.deepEqual([key.fingerprint, signer.verifyingKey.fingerprint], [fingerprint, fingerprint]);
  for (const signature of [read(`${name}.tsig`), signer.sign(message)]) {
    assert.equal(key.verify(signature, message).valid, true);
    assert.equal(key.verify(signature, message.subarray(1)).valid, false);
  }
}
assert.equal(
  SigningKey.decode(read(`${cases[0].name}.encrypted.key`), { passphrase }).verifyingKey.fingerprint,
  cases[0].fingerprint,
);
console.log(`${cases.length} cases`);
