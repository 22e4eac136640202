// Keeps a command from reading one stream twice, and from writing over what it reads.

import { type BigIntStats, fstatSync, statSync } from 'node:fs';
import { TropsigError } from '@tropsig/signer';
import { descriptorAt } from '@tropsig/signer/node';
import { inputName, STANDARD } from './names.js';
import { STDOUT, usageError } from './terminal.js';

/** Undefined if it cannot be had: whoever opens the file will say why. `standard` is what `-` means here. */
export function statOf(path: string, standard: number): BigIntStats | undefined {
  try {
    return path === STANDARD
      ? fstatSync(standard, { bigint: true })
      : statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFolder(path: string): boolean {
  return path !== STANDARD && (statOf(path, 0)?.isDirectory() ?? false);
}

/** The same for every name of one file. */
function identity({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

export function alreadyExists(path: string): TropsigError {
  return new TropsigError('ERR_EXISTS', `${path}: already exists; --force replaces it`);
}

/** The files that a command reads. */
export class Inputs {
  readonly #byIdentity = new Map<string, string>();

  /** Refuses two names for one pipe, of which the second would read as empty. */
  constructor(paths: readonly (string | undefined)[]) {
    for (const path of paths) {
      if (path === undefined) continue;
      const stats = statOf(path, 0);
      if (!stats) continue;
      const earlier = this.#byIdentity.get(identity(stats));
      const isStdin = (name: string): boolean => name === STANDARD || descriptorAt(name) === 0;
      if (earlier !== undefined && (stats.isFIFO() || stats.isSocket() || [earlier, path].every(isStdin))) {
        const names =
          earlier === path ? inputName(path) : `${inputName(earlier)} and ${inputName(path)} are one stream, which`;
        throw usageError(`${names} can be read only once`);
      }
      this.#byIdentity.set(identity(stats), path);
    }
  }

  /** Refuses, before any work, an output that is an input under any name, or that would replace a file unasked. */
  checkOutput(path: string, overwrite: boolean | undefined): void {
    const stats = statOf(path, STDOUT);
    if (!stats?.isFile()) return;
    const input = this.#byIdentity.get(identity(stats));
    if (input !== undefined) {
      const name = path === STANDARD ? 'stdout' : path;
      throw new TropsigError('ERR_OUTPUT_IS_INPUT', `${name}: refusing to write over the input ${inputName(input)}`);
    }
    if (!overwrite && path !== STANDARD && descriptorAt(path) === undefined) {
      throw alreadyExists(path);
    }
  }
}
