// `npm run demo [-- FILE]`. Keys and signatures stay in memory, and the changed copy is a stream, so nothing is written.

import { createReadStream } from 'node:fs';
import { join, resolve } from 'node:path';
import { printable } from '@tropsig/codec';
import { attackById, forge } from '@tropsig/cryptanalysis';
import { type GenerateOptions, SigningKey, TropsigError, type Verification } from '@tropsig/signer';
import { digestFile, digestStream } from '@tropsig/signer/node';
import { kernelInUse } from '@tropsig/tropical-algebra';

const KEYS: readonly [string, GenerateOptions][] = [
  ['v1, bare (can be forged)', { scheme: 'v1', seal: false }],
  ['v2, bare (can be forged)', { scheme: 'v2', seal: false }],
  ['v2, sealed with ML-DSA-65 (the default)', {}],
];

async function* withOneMoreByte(path: string): AsyncGenerator<Uint8Array> {
  yield* createReadStream(path);
  yield Uint8Array.of(0x21);
}

function print(line: string): void {
  console.log(printable(line));
}

function show(label: string, verdict: Verification, expected: boolean): void {
  print(`  ${label.padEnd(14)}${verdict.valid ? 'valid' : `rejected: ${verdict.reason}`}`);
  if (verdict.valid !== expected) process.exitCode = 1;
}

async function demo(path: string): Promise<void> {
  let size = 0;
  const original = digestFile(path, 'sha3-512', (bytesRead) => {
    size = bytesRead;
  });
  const changed = await digestStream(withOneMoreByte(path), 'sha3-512');
  print(`file:   ${path} (${size} bytes)`);
  print(`kernel: ${kernelInUse() === 'simd' ? 'WebAssembly SIMD' : 'plain JavaScript'}`);

  for (const [title, options] of KEYS) {
    const key = SigningKey.generate(options);
    const { verifyingKey } = key;
    const signature = key.sign(original);
    console.log(`\n${title}`);
    print(
      `  sizes         signature ${signature.length}, public key ${verifyingKey.encode().length}, secret key ${key.encode().length} bytes`,
    );
    show('the file', verifyingKey.verify(signature, original), true);
    show('changed copy', verifyingKey.verify(signature, changed), false);
    const forgery = forge(attackById('key-recovery'), verifyingKey, changed);
    if (forgery.status === 'succeeded') show('a forgery', forgery.verification, !verifyingKey.sealed);
  }
}

const [given] = process.argv.slice(2);
try {
  // npm runs scripts from the root of the checkout, and says in INIT_CWD where it was started.
  await demo(given ? resolve(process.env.INIT_CWD ?? '.', given) : join(import.meta.dirname, '../../../README.md'));
} catch (error) {
  if (!(error instanceof TropsigError)) throw error;
  console.error(`demo: ${printable(error.message)}`);
  process.exitCode = 2;
}
