// Where a file's signature is.

import { resolve } from 'node:path';
import { identify } from '@tropsig/codec';
import { readAs } from './files.js';
import { STANDARD } from './names.js';

const EXTENSION = '.tsig';

export function signaturePathFor(file: string): string {
  return file + EXTENSION;
}

/** Where a new signature goes without --out: beside its file, or to stdout for stdin. */
export function defaultOutputFor(file: string): string {
  return file === STANDARD ? STANDARD : signaturePathFor(file);
}

/** Reads a signature, and makes sure that it is one before a long message is hashed. Armour comes back as binary. */
export function readSignature(path: string): Uint8Array {
  return readAs(path, (bytes) => identify(bytes, 'signature').binary ?? bytes);
}

/** A wildcard names signatures along with their files. This gives, for each FILE.tsig in the list, its FILE. */
export function companionsIn(files: readonly string[]): Map<string, string> {
  const named = new Map(
    files.filter((file) => file !== STANDARD).map((file) => [resolve(signaturePathFor(file)), file]),
  );
  return new Map(
    files.flatMap((file): [string, string][] => {
      const signed = named.get(resolve(file));
      return signed === undefined ? [] : [[file, signed]];
    }),
  );
}
