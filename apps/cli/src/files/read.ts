// Reading and writing the paths that the command line gives, where `-` is stdin or stdout.

import { decode, type Format, type ObjectType } from '@tropsig/codec';
import { type Digest, type HashName, TropsigError } from '@tropsig/signer';
import {
  digestFile,
  isExposed,
  type Progress,
  readSmallFile,
  type WriteOptions,
  withFileName,
  writeFileSafely,
} from '@tropsig/signer/node';
import { statOf } from './inputs.js';
import { checkName, inputName, isStdout, STANDARD } from './names.js';
import { withProgress } from './progress.js';
import type { ReportOptions } from './report.js';
import { isTerminal, STDOUT, usageError, warn } from './terminal.js';

export function readBytes(path: string): Uint8Array {
  checkName(path);
  return readSmallFile(path === STANDARD ? 0 : path);
}

/** Reads a small file and interprets it, with its name in any error. */
export function readAs<Result>(path: string, interpret: (bytes: Uint8Array) => Result): Result {
  const bytes = readBytes(path);
  return withFileName(inputName(path), () => interpret(bytes));
}

/** `readAs`, for an option whose value may be the secret itself, given by mistake for the name of its file. */
export function readSecretAs<Result>(flag: string, path: string, interpret: (bytes: Uint8Array) => Result): Result {
  if (statOf(path, 0)) return readAs(path, interpret);
  throw new TropsigError(
    'ERR_NOT_FOUND',
    `${flag}: no such file; it takes a file's name, or - for stdin, and not the secret itself`,
  );
}

export function readDigest(path: string, hash: HashName, onProgress: Progress | undefined): Digest {
  checkName(path);
  return digestFile(path === STANDARD ? 0 : path, hash, onProgress);
}

/** `readDigest`, with a progress bar of its own. */
export function digestOf(path: string, hash: HashName, options: ReportOptions): Digest {
  return withProgress(inputName(path), options, (onProgress) => readDigest(path, hash, onProgress));
}

/** For a file that holds a secret key. `standard` is what `-` means here. */
export function warnIfExposed(path: string, standard: 0 | typeof STDOUT): void {
  if (!isExposed(path === STANDARD ? standard : path)) return;
  const name = path === STANDARD ? `the file on ${standard === STDOUT ? 'stdout' : 'stdin'}` : path;
  warn(`warning: ${name} holds a secret key, and others can read it; run chmod 600 on it`);
}

export function writeOutput(path: string, bytes: Uint8Array, format: Format, options: WriteOptions): void {
  if (format === 'binary' && isStdout(path) && isTerminal(STDOUT)) {
    throw usageError('stdout: refusing to write binary to a terminal; give --out, or redirect it');
  }
  writeFileSafely(path === STANDARD ? STDOUT : path, bytes, options);
  if (options.secret) warnIfExposed(path, STDOUT);
}

/** With data on stdout, nothing else may go there, unless it was asked for under another name than `-`. */
export function reportingBeside(out: string, options: ReportOptions): ReportOptions {
  if (!isStdout(out)) return options;
  if (!options.json) return { quiet: true };
  if (out === STANDARD) throw usageError('--json and the output cannot both go to stdout; give --out a file');
  return options;
}

/** What a regular file holds, if it is one of ours. */
export function typeAt(path: string): ObjectType | undefined {
  try {
    return path !== STANDARD && statOf(path, 0)?.isFile() ? decode(readBytes(path)).type : undefined;
  } catch {
    return undefined;
  }
}
