// Finds the entries of files that the user chose.

import { TropsigError } from '@tropsig/scheme-core';
import type { Pair } from './compare.js';
import { ambiguous, type Findings, takenFor } from './findings.js';
import { byName, type Checksum } from './list.js';
import type { ReadList } from './parse.js';
import { routeOf } from './route.js';
import { addTo, baseName, composed, spellingsOf } from './spellings.js';

export interface Chosen<File> {
  /** As the user knows it. */
  readonly name: string;
  /** From the list's folder, if the file lies there. */
  readonly path: string | undefined;
  /** Undefined where only the path counts. */
  readonly base: string | undefined;
  readonly file: File;
}

export class ListIndex {
  readonly #list: ReadList;
  readonly #files: Map<string, Checksum[]>;
  readonly #links: Map<string, string>;
  #loose: Record<'paths' | 'bases', Map<string, string[]>> | undefined;
  /** The listed names that have a file so far. */
  readonly found = new Set<string>();

  constructor(list: ReadList) {
    this.#list = list;
    this.#files = byName(list.files);
    this.#links = new Map(list.links.map(({ name, target }) => [name, target]));
  }

  /** The listed names, by each spelling of their paths and base names. Most work never needs them. */
  get #spelt(): Record<'paths' | 'bases', Map<string, string[]>> {
    if (this.#loose) return this.#loose;
    this.#loose = { paths: new Map(), bases: new Map() };
    for (const name of this.#files.keys()) {
      const spellings = spellingsOf(name, this.#list.marked.has(name));
      for (const path of spellings) addTo(this.#loose.paths, path, name);
      for (const base of new Set(spellings.map(baseName))) addTo(this.#loose.bases, base, name);
    }
    return this.#loose;
  }

  #byPath({ name, path }: Chosen<unknown>, findings: Findings): string | undefined {
    if (path === undefined) return undefined;
    if (this.#files.has(path)) {
      this.found.add(path);
      return path;
    }
    // The links that the list records are signed too.
    const target = routeOf(path, (at) => this.#links.get(at) || true)?.end;
    if (target !== undefined && this.#files.has(target)) return target;
    const [meant, other] = this.#spelt.paths.get(composed(path)) ?? [];
    if (other !== undefined) throw ambiguous(name, [meant, other]);
    if (meant === undefined) return undefined;
    findings.warn([takenFor(meant, name)]);
    this.found.add(meant);
    return meant;
  }

  #byBase({ name, base }: Chosen<unknown>, findings: Findings): string | undefined {
    if (base === undefined) return undefined;
    const fitting = this.#spelt.bases.get(composed(base)) ?? [];
    const exact = fitting.filter((listed) => baseName(listed) === base);
    const [meant, other] = exact.length > 0 ? exact : fitting;
    if (other !== undefined) {
      findings.warn([
        `${name}: several entries have its base name, such as ${meant} and ${other}; put it at its listed path`,
      ]);
      return undefined;
    }
    if (meant !== undefined && meant !== base) findings.warn([takenFor(meant, name)]);
    return meant;
  }

  /** By its path from the list's folder, or else by its base name if exactly one entry has that. */
  pair<File>(chosen: readonly Chosen<File>[], findings: Findings): Pair<File>[] {
    const { lone, files } = this.#list;
    if (lone && chosen.length === 1) return [{ ...chosen[0], entries: [lone] }];
    if (files.length === 0 && chosen.length > 1) {
      throw new TropsigError('ERR_INVALID_ARGUMENT', 'the list holds only a digest, so it checks one file');
    }
    const pairs: Pair<File>[] = [];
    for (const it of chosen) {
      findings.attempt(it.name, () => {
        const listed = this.#byPath(it, findings) ?? this.#byBase(it, findings);
        const entries = listed === undefined ? undefined : this.#files.get(listed);
        if (entries) pairs.push({ name: it.name, file: it.file, entries });
        else findings.extra.add(it.name);
      });
    }
    return pairs;
  }
}
