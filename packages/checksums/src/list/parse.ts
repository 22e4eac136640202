import type { Bytes } from '@tropsig/hash-to-poly';
import { TropsigError } from '@tropsig/tropical-algebra';
import { type Entry, entryIn, mayBeDamagedEntry } from './entry.js';
import { PgpFrame } from './frame.js';
import { forEachLine } from './lines.js';
import { type Checksum, type ChecksumList, Entries, isNoName, malformed, plainName } from './list.js';
import { spellingsOf } from './spellings.js';

export interface ParsedList extends ChecksumList {
  /** What was passed over, in words, if anything was. */
  readonly warnings?: readonly string[];
}

/** All that checking needs to know of a list. */
export interface ReadList extends ChecksumList {
  readonly warnings: readonly string[];
  /** The names that may start with a mark of `shasum`. */
  readonly marked: ReadonlySet<string>;
  /** The digest of a list that holds nothing else. */
  readonly lone?: Omit<Checksum, 'name'>;
  readonly hasComments: boolean;
  /** Whether the names are the ends of longer ones, as in the part for one folder. */
  readonly isPart?: boolean;
}

const NO_ENTRY = 'this is no SHA-256 or SHA-512 checksum line';

class Reader {
  readonly #entries = new Entries();
  readonly #frame = new PgpFrame();
  readonly #marked = new Set<string>();
  readonly #weak: { name: string; label: string; line: number }[] = [];
  /** The first line of each kind that was passed over. */
  readonly #passedOver = new Map<string, number>();
  #count = 0;
  #hasComments = false;
  #lone: ReadList['lone'];
  #digestLine: number | undefined;

  #passOver(what: string, line: number): void {
    if (!this.#passedOver.has(what)) this.#passedOver.set(what, line);
  }

  #add(entry: Entry, line: number): void {
    this.#count++;
    if (entry.kind === 'link') this.#entries.addLink(entry);
    else if (entry.kind === 'weak') this.#weak.push({ ...entry, name: plainName(entry.name), line });
    else if (entry.kind === 'digest') [this.#lone, this.#digestLine] = [entry, line];
    else {
      const name = this.#entries.addFile(entry);
      if (entry.hasMark) this.#marked.add(name);
      if (this.#count === 1 && isNoName(entry.name)) this.#lone = entry;
    }
  }

  read(given: string, number: number, isUtf8: boolean): void {
    if (given.startsWith('\ufeff')) this.#passOver('a byte-order mark', number);
    const line = this.#frame.unwrap(given.replace(/^\ufeff+/, ''));
    if (line === undefined) return;
    const entry = entryIn(line);
    if (entry && !isUtf8) throw new TropsigError('ERR_ENCODING', 'this is not UTF-8');
    if (entry) this.#add(entry, number);
    else if (/^[ \t]*;/.test(line)) this.#passOver('comments that start with ;', number);
    else if (/^[ \t]*#/.test(line)) this.#hasComments = true;
    else if (/^[ \t]*$/.test(line)) return;
    else if (this.#count === 0 && !mayBeDamagedEntry(line)) this.#passOver('a title', number);
    else throw malformed(NO_ENTRY);
  }

  /** A line that we do not check is harmless only beside one that we do. */
  #checkWeak({ files }: ChecksumList): void {
    if (this.#weak.length === 0) return;
    const covered = new Set(files.flatMap(({ name }) => spellingsOf(name, this.#marked.has(name))));
    for (const { name, label, line } of this.#weak) {
      if (!spellingsOf(name, false).some((spelling) => covered.has(spelling))) throw this.#uncovered(label, line);
      this.#passOver(`${label} lines`, line);
    }
  }

  #uncovered(label: string, line: number): TropsigError {
    return malformed(
      `line ${line}: ${label} is neither SHA-256 nor SHA-512, and no line with one of those has this name`,
    );
  }

  finish(): ReadList {
    this.#frame.finish();
    const title = this.#passedOver.get('a title');
    if (this.#count === 0 && title) throw malformed(`line ${title}: ${NO_ENTRY}`);
    if (this.#digestLine && this.#count > 1) throw malformed(`line ${this.#digestLine}: the digest has no name`);
    const isNameless = this.#digestLine !== undefined || this.#count === this.#weak.length;
    const list = isNameless && this.#count > 0 ? { files: [], links: [] } : this.#entries.finish();
    this.#checkWeak(list);
    const warnings = [...this.#passedOver].map(([what, line]) => `passed over ${what}, from line ${line}`);
    if (this.#frame.wasSeen) warnings.push('passed over a PGP frame, whose own signature was not checked');
    const lone = this.#count === 1 ? this.#lone : undefined;
    return { ...list, warnings, marked: this.#marked, lone, hasComments: this.#hasComments };
  }
}

export function readList(input: Bytes | string): ReadList {
  const reader = new Reader();
  forEachLine(input, (line, number, isUtf8) => reader.read(line, number, isUtf8));
  return reader.finish();
}

/** For work that starts from the list's names. */
export function checkHasNames({ files }: ChecksumList): void {
  if (files.length === 0) throw malformed('the list holds only a digest, so name the file to check against it');
}

/**
 * Reads GNU and BSD lines of SHA-256 and SHA-512. It refuses a line that may be a damaged entry, an empty list, entries
 * that conflict, and a name that leaves the folder. It verifies nothing.
 *
 * @example
 * parseList(`${'0'.repeat(64)}  ./a.txt\n`).files[0].name; // 'a.txt'
 */
export function parseList(input: Bytes | string): ParsedList {
  const { files, links, warnings } = readList(input);
  checkHasNames({ files, links });
  return warnings.length > 0 ? { files, links, warnings } : { files, links };
}
