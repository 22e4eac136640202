// Run under each runtime. It prints how fast the portable entry signs and verifies 32 MiB, against the platform's hash.

import { createHash } from 'node:crypto';
import { HASHES } from '@tropsig/hash-to-poly';
import { SigningKey } from '@tropsig/signer';

export type HashSpeeds = Record<string, Record<string, number>>;

const ROUNDS = 15;
const message = new Uint8Array(32 * 2 ** 20).fill(7);
const chunks = Array.from({ length: 512 }, (_, i) => message.subarray(i * 2 ** 16, (i + 1) * 2 ** 16));

async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  if (!(await work())) throw new Error('an operation under measurement gave the wrong result');
  return performance.now() - start;
}

const speeds: HashSpeeds = {};
for (const hash of HASHES) {
  const key = SigningKey.generate({ hash });
  const signature = key.sign(message);
  const tasks = {
    sign: () => key.sign(message),
    verify: () => key.verifyingKey.verify(signature, message).valid,
    signStream: () => key.signStream(chunks),
    verifyStream: async () => (await key.verifyingKey.verifyStream(signature, chunks)).valid,
  };
  speeds[hash] = {};
  for (const [name, task] of Object.entries(tasks)) {
    const ratios: number[] = [];
    for (let round = 0; round < ROUNDS; round++)
      ratios.push((await timed(() => createHash(hash).update(message).digest())) / (await timed(task)));
    speeds[hash][name] = ratios.sort((a, b) => a - b)[ROUNDS >> 1];
  }
}
console.log(JSON.stringify(speeds));
