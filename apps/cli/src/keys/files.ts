import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Params, TropsigError, VerifyingKey } from '@tropsig/signer';
import { configFolder } from '@tropsig/signer/node';
import { readAs } from './files.js';
import type { Inputs } from './inputs.js';
import { STANDARD } from './names.js';
import { usageError, warn } from './terminal.js';

export function defaultKeyName(): string {
  return join(configFolder(), 'default');
}

/** The path given with --key, or else that half of the default pair. */
export function keyPath(given: string | undefined, extension: 'key' | 'pub'): string {
  if (given !== undefined) return given;
  const path = `${defaultKeyName()}.${extension}`;
  if (existsSync(path)) return path;
  throw new TropsigError('ERR_NOT_FOUND', `${path}: there is no default key; give --key, or run tropsig keygen`);
}

export function readVerifyingKey(path: string): VerifyingKey {
  return readAs(path, VerifyingKey.decode);
}

/** Shown in every mode, --quiet too. */
export function warnIfBare({ sealed }: Pick<VerifyingKey, 'sealed'>): void {
  if (!sealed) warn('warning: this key is bare, so its signatures can be forged by anyone');
}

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

export function checkPairName(name: string, inputs: Inputs, overwrite: boolean | undefined): void {
  if (/(^|[/\\])\.{0,2}$/.test(name) || name === STANDARD) {
    throw usageError('--out takes a name such as keys/alice, to which .key and .pub are added');
  }
  inputs.checkOutput(`${name}.key`, overwrite);
  inputs.checkOutput(`${name}.pub`, overwrite);
}
