import { TropsigError } from '@tropsig/scheme-core';
import { baseName } from '../spellings.js';
import { globToRegExp } from './glob.js';

/** A glob without a `/` matches a name at any depth, and one with it a path from the top. A final `/` means a folder. */
export class Exclusions {
  readonly #unused = new Set<string>();
  readonly #rules: { pattern: string; matches(name: string, isFolder: boolean): boolean }[];

  constructor(patterns: readonly string[] = []) {
    if (
      !Array.isArray(patterns) ||
      !patterns.every((pattern) => typeof pattern === 'string' && /[^./]/.test(pattern))
    ) {
      throw new TropsigError('ERR_INVALID_ARGUMENT', 'exclude must be a list of patterns, none of them empty');
    }
    this.#rules = patterns.map((pattern: string) => {
      this.#unused.add(pattern);
      const glob = pattern.replace(/\/+$/, '');
      const regExp = globToRegExp(glob.replace(/^\.?\//, ''));
      // A folder also matches what everything in it would match, as `build` does `build/**`.
      const isWhole = (name: string): boolean => glob.endsWith('/**') && regExp.test(`${name}/`);
      const matches = (name: string, isFolder: boolean): boolean =>
        (isFolder || glob === pattern) &&
        (regExp.test(glob.includes('/') ? name : baseName(name)) || (isFolder && isWhole(name)));
      return { pattern, matches };
    });
  }

  has(name: string, isFolder: boolean): boolean {
    const matching = this.#rules.filter(({ matches }) => matches(name, isFolder));
    for (const { pattern } of matching) this.#unused.delete(pattern);
    return matching.length > 0;
  }

  /** The patterns that have matched nothing so far. */
  get unused(): string[] {
    return [...this.#unused];
  }
}
