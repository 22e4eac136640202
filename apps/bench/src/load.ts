// A bounded load of sealed verifications, on a server of our own on loopback.

import { SigningKey } from '@tropsig/signer';
import autocannon from 'autocannon';
import { must } from './measure.js';
import type { Server } from './server-process.js';

export const JSON_TYPE = { 'content-type': 'application/json' };

export type Input = Readonly<Record<'key' | 'signature' | 'message', string>>;

export function sealedInputs(): Input[] {
  return Array.from({ length: 64 }, () => {
    const [signer, message] = [SigningKey.generate(), crypto.randomUUID()];
    const files = [
      signer.verifyingKey.encode({ format: 'armour' }),
      signer.sign(Buffer.from(message), { format: 'armour' }),
    ];
    const [key, signature] = files.map((bytes) => Buffer.from(bytes).toString());
    return { key, signature, message };
  });
}

/** Over 64 connections. Every answer must say `valid`. */
export async function verificationsPerSecond(
  { url }: Server,
  inputs: readonly Input[],
  amount: number,
): Promise<number> {
  const result = await autocannon({
    url: `${url}/v1/verify`,
    connections: 64,
    amount,
    bailout: 100,
    sampleInt: 20,
    requests: inputs.map((input) => ({ method: 'POST', headers: JSON_TYPE, body: JSON.stringify(input) })),
    verifyBody: (body) => String(body).includes('"valid":true'),
  });
  must(result['2xx'] - result.mismatches === amount);
  return amount / result.duration;
}
