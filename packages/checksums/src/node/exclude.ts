import { TropsigError } from '@tropsig/scheme-core';
import picomatch from 'picomatch';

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
      const isMatch = picomatch(glob.replace(/^\.?\//, ''), { dot: true, nonegate: true, windows: false, flags: 's' });
      const matches = (name: string, isFolder: boolean): boolean =>
        (isFolder || glob === pattern) && isMatch(glob.includes('/') ? name : name.slice(name.lastIndexOf('/') + 1));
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
