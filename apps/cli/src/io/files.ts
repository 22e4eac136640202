// Paths as the command line gives them, where `-` is stdin or stdout.

import { fstatSync, statSync } from 'node:fs';
import { decode, type Format, identify } from '@tropsig/codec';
import { type Digest, type HashName, TropsigError } from '@tropsig/signer';
import { digestFile, readSmallFile, type WriteOptions, withFileName, writeFileSafely } from '@tropsig/signer/node';
import { withProgress } from './progress.js';
import type { ReportOptions } from './report.js';
import { isTerminal, STDOUT, usageError } from './terminal.js';

export const STANDARD = '-';

export function inputName(path: string): string {
  return path === STANDARD ? 'stdin' : path;
}

export function signaturePathFor(file: string): string {
  return `${file}.tsig`;
}

/** Where a new signature goes without --out: beside its file, or to stdout for stdin. */
export function defaultOutputFor(file: string): string {
  return file === STANDARD ? STANDARD : signaturePathFor(file);
}

export function readBytes(path: string): Uint8Array {
  return readSmallFile(path === STANDARD ? 0 : path);
}

/** Reads a small file and interprets it, with its name in any error. */
export function readAs<Result>(path: string, interpret: (bytes: Uint8Array) => Result): Result {
  const bytes = readBytes(path);
  return withFileName(inputName(path), () => interpret(bytes));
}

/** Reads a signature, and makes sure that it is one before a long message is hashed. Armour comes back as binary. */
export function readSignature(path: string): Uint8Array {
  return readAs(path, (bytes) => identify(bytes, 'signature').binary ?? bytes);
}

export function digestOf(path: string, hash: HashName, options: ReportOptions): Digest {
  return withProgress(inputName(path), options, (onProgress) =>
    digestFile(path === STANDARD ? 0 : path, hash, onProgress),
  );
}

/** The same for every name of one regular file, and undefined for anything else. */
function identity(path: string, standard: number): string | undefined {
  try {
    const stats = path === STANDARD ? fstatSync(standard, { bigint: true }) : statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  } catch {
    return undefined; // whoever opens it will say why
  }
}

export function checkStdin(...paths: readonly (string | undefined)[]): void {
  if (paths.filter((path) => path === STANDARD).length > 1) throw usageError('stdin (-) can be read only once');
}

/** Names a missing file or a folder itself, before the signature beside it is found missing. */
export function checkReadable(path: string): void {
  if (path !== STANDARD && withFileName(path, () => statSync(path)).isDirectory()) {
    throw new TropsigError('ERR_NOT_A_FILE', `${path}: is a folder, not a file`);
  }
}

/** The files that a command reads. */
export class Inputs {
  readonly #byIdentity = new Map<string | undefined, string>();

  constructor(...paths: readonly (string | undefined)[]) {
    checkStdin(...paths);
    for (const path of paths) if (path !== undefined) this.#byIdentity.set(identity(path, 0), path);
    this.#byIdentity.delete(undefined);
  }

  /** Refuses, before any work, an output that is an input under any name, or that would replace a file unasked. */
  checkOutput(path: string, overwrite: boolean | undefined): void {
    const existing = identity(path, STDOUT);
    const input = this.#byIdentity.get(existing);
    if (input !== undefined) {
      const name = path === STANDARD ? 'stdout' : path;
      throw new TropsigError('ERR_OUTPUT_IS_INPUT', `${name}: refusing to write over the input ${inputName(input)}`);
    }
    if (!overwrite && path !== STANDARD && existing) {
      throw new TropsigError('ERR_EXISTS', `${path}: already exists; --force replaces it`);
    }
  }
}

export function writeOutput(path: string, bytes: Uint8Array, format: Format, options: WriteOptions): void {
  if (path === STANDARD && format === 'binary' && isTerminal(STDOUT)) {
    throw usageError('stdout: refusing to write binary to a terminal; give --out, or redirect it');
  }
  writeFileSafely(path === STANDARD ? STDOUT : path, bytes, options);
}

/** With data on stdout, nothing else may go there. */
export function reportingBeside(out: string, options: ReportOptions): ReportOptions {
  if (out !== STANDARD) return options;
  if (options.json) throw usageError('--json and the output cannot both go to stdout; give --out a file');
  return { quiet: true };
}

/** Whether a path is a file that holds a key, which a signature must not replace by accident. */
export function holdsKey(path: string): boolean {
  try {
    return path !== STANDARD && identity(path, STDOUT) !== undefined && decode(readBytes(path)).type !== 'signature';
  } catch {
    return false;
  }
}
