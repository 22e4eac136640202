import type { Params, VerifyingKey } from '@tropsig/signer';

export function describeParams({ d, r, hash }: Params): string {
  return `d = ${d}, r = ${r}, ${hash}`;
}

/** What a command that wrote a key pair says about it. */
export function describePair(name: string, key: VerifyingKey): { data: object; rows: string[][] } {
  const [secretKeyFile, publicKeyFile] = [`${name}.key`, `${name}.pub`];
  return {
    data: { secretKeyFile, publicKeyFile, ...key },
    rows: [
      ['secret key', secretKeyFile],
      ['public key', publicKeyFile],
      ['scheme', `${key.scheme}, ${key.sealed ? 'sealed with ML-DSA-65' : 'bare'} (${describeParams(key.params)})`],
      ['fingerprint', key.fingerprint],
    ],
  };
}
