// Finds the entries of files that the user chose.

import { TropsigError } from '@tropsig/tropical-algebra';
import { byName, type Checksum } from '../list/list.js';
import type { ReadList } from '../list/parse.js';
import { addTo, baseName, childOf, composed, foldersOf, parentOf, spellingsOf } from '../list/spellings.js';
import { ambiguous, type Findings, takenFor } from './findings.js';
import type { Pair } from './reader.js';
import { recordedRoute, targetsOf } from './route.js';

export interface Chosen<File> {
  /** As the user knows it. */
  readonly name: string;
  /** From the list's folder, if the file lies there. */
  readonly path: string | undefined;
  /** Undefined where only the path counts. */
  readonly base: string | undefined;
  readonly file: File;
}

/** The name that patterns are held against: the path as it is written, whichever part of the list it stands for. */
export function nameForPatterns({ path, base }: Chosen<unknown>): string {
  return path ?? `/${base}`;
}

type Spelt = Record<'paths' | 'bases' | 'exactBases' | 'links' | 'linkBases', Map<string, string[]>>;

export class ListIndex {
  readonly #list: ReadList;
  readonly #files: Map<string, Checksum[]>;
  /** The recorded links. */
  readonly targets: ReadonlyMap<string, string>;
  /** Those of the chosen files. An entry that has its very file is meant by no other. */
  #paths = new Set<string | undefined>();
  #loose: Spelt | undefined;
  #folders: Set<string> | undefined;
  /** The listed names that have a file so far. */
  readonly found = new Set<string>();

  constructor(list: ReadList) {
    this.#list = list;
    this.#files = byName(list.files);
    this.targets = targetsOf(list);
  }

  /** The listed names, by each spelling of their paths and base names. Most work never needs them. */
  get #spelt(): Spelt {
    if (this.#loose) return this.#loose;
    this.#loose = { paths: new Map(), bases: new Map(), exactBases: new Map(), links: new Map(), linkBases: new Map() };
    for (const name of this.targets.keys()) {
      addTo(this.#loose.links, composed(name), name);
      addTo(this.#loose.linkBases, composed(baseName(name)), name);
    }
    for (const name of this.#files.keys()) {
      addTo(this.#loose.exactBases, baseName(name), name);
      const spellings = spellingsOf(name, this.#list.marked.has(name));
      for (const path of spellings) addTo(this.#loose.paths, path, name);
      for (const base of new Set(spellings.map(baseName))) addTo(this.#loose.bases, base, name);
    }
    return this.#loose;
  }

  endOf(path: string): string | undefined {
    return recordedRoute(path, this.targets)?.end;
  }

  /** A path's name in the list, once the recorded links above it are followed. */
  nameFor(path: string): string {
    const isBehindLink = [...foldersOf([path])].some((it) => this.targets.has(it));
    const folder = isBehindLink ? this.endOf(parentOf(path)) : undefined;
    return folder === undefined ? path : childOf(folder, baseName(path));
  }

  /** Of the listed files and the recorded links. */
  get names(): string[] {
    return [...this.#files.keys(), ...this.targets.keys()];
  }

  /** The folders that hold a listed file or a recorded link, under every spelling. */
  get folders(): ReadonlySet<string> {
    this.#folders ??= foldersOf([...this.#spelt.paths.keys(), ...this.#spelt.links.keys()]);
    return this.#folders;
  }

  /** Whether a listed file could be at this name, or any entry under it. */
  hasFileAt(name: string): boolean {
    return this.#spelt.paths.has(composed(name)) || this.folders.has(composed(name));
  }

  /** Whether a name is a spelling of a listed file or a recorded link. */
  hasName(name: string): boolean {
    return this.#spelt.paths.has(composed(name)) || this.#spelt.links.has(composed(name));
  }

  #byPath({ name, path }: Chosen<unknown>, findings: Findings): string | undefined {
    if (path === undefined) return undefined;
    if (this.#files.has(path)) {
      this.found.add(path);
      return path;
    }
    // A Blob's name can start at the root or climb, and is then no path from the list's folder.
    const target = path.startsWith('/') || path.split('/').includes('..') ? undefined : this.endOf(path);
    if (this.#files.has(target as string)) return target;
    const [meant, other] = this.#spelt.paths.get(composed(path)) ?? [];
    if (other !== undefined) throw ambiguous(name, [meant, other]);
    if (meant === undefined || this.#paths.has(meant)) return undefined;
    findings.warnOf(name, takenFor(meant, name));
    this.found.add(meant);
    return meant;
  }

  #byBase({ name, path, base }: Chosen<unknown>, findings: Findings): string | undefined {
    // A path that the list knows, in whatever way, is never taken for another entry.
    if (base === undefined || (path !== undefined && this.hasName(this.nameFor(path)))) return undefined;
    const [meant, second] = this.#spelt.exactBases.get(base) ?? this.#spelt.bases.get(composed(base)) ?? [];
    if (meant === undefined) return undefined;
    const other = second ?? this.#spelt.linkBases.get(composed(base))?.find((link) => this.endOf(link) !== meant);
    if (other !== undefined) {
      const advice = 'put it at its listed path';
      findings.warnOf(name, `${name}: several entries have its base name, such as ${meant} and ${other}; ${advice}`);
      return undefined;
    }
    if (meant !== base) findings.warnOf(name, takenFor(meant, name));
    return meant;
  }

  /** By its path from the list's folder, or else by its base name if exactly one entry has that. */
  #entriesFor(chosen: Chosen<unknown>, findings: Findings): Checksum[] | undefined {
    const listed = this.#byPath(chosen, findings) ?? this.#byBase(chosen, findings);
    return this.#files.get(listed as string);
  }

  /**
   * Whether the list has anything to say of a path, even if only that its name is ambiguous. Right beside the list, a
   * listed file would have its own path, so there a base name says nothing.
   */
  has(chosen: Chosen<unknown>): boolean {
    const base = chosen.path?.includes('/') === false ? undefined : chosen.base;
    if (chosen.path !== undefined && this.hasName(this.nameFor(chosen.path))) return true;
    return base !== undefined && this.#spelt.bases.has(composed(base));
  }

  /** Each file with its entries. One that has none is extra. */
  pair<File>(chosen: readonly Chosen<File>[], findings: Findings): Pair<File>[] {
    const { lone, files } = this.#list;
    if (lone && chosen.length === 1) return [{ ...chosen[0], entries: [lone] }];
    if (files.length === 0 && chosen.length > 1) {
      throw new TropsigError('ERR_INVALID_ARGUMENT', 'the list holds only a digest, so it checks one file');
    }
    this.#paths = new Set(chosen.map(({ path }) => path));
    const pairs: Pair<File>[] = [];
    for (const it of chosen) {
      findings.attempt(it.name, () => {
        const entries = this.#entriesFor(it, findings);
        if (entries) pairs.push({ name: it.name, file: it.file, entries });
        else findings.extra.add(it.name);
      });
    }
    return pairs;
  }
}
