// What a checksum list may hold, whether it is read or written.

import { TropsigError } from '@tropsig/tropical-algebra';
import { addTo } from './spellings.js';

/** SHA-512 is the default: FIPS 204 §5.4 asks for 192 bits of collision strength under ML-DSA-65. */
export const LIST_HASHES = ['sha512', 'sha256'] as const;
export type ListHash = (typeof LIST_HASHES)[number];

/** The most files and links in one list. */
export const MAX_LIST_ENTRIES: number = 2 ** 20;
export const MAX_LIST_BYTES: number = 2 ** 29;

export const HEX_DIGITS: Readonly<Record<ListHash, number>> = { sha512: 128, sha256: 64 };
/** The start of a comment that records a symbolic link. Other tools pass over it. */
export const LINK_PREFIX = '# tropsig-link ';

export interface Checksum {
  /** Relative to the folder, with `/` between its parts. */
  readonly name: string;
  readonly hash: ListHash;
  /** In lower-case hex. */
  readonly digest: string;
}

/** A symbolic link, and the text that it holds. */
export interface Link {
  readonly name: string;
  readonly target: string;
}

export interface ChecksumList {
  readonly files: readonly Checksum[];
  readonly links: readonly Link[];
}

/** A name can have a checksum under each hash. */
export function byName(files: readonly Checksum[]): Map<string, Checksum[]> {
  const checksums = new Map<string, Checksum[]>();
  for (const file of files) addTo(checksums, file.name, file);
  return checksums;
}

export function tooLarge(): TropsigError {
  return new TropsigError('ERR_TOO_LARGE', 'too large: a list is limited to 1,048,576 files and 512 MiB');
}

export function malformed(message: string): TropsigError {
  return new TropsigError('ERR_MALFORMED', message);
}

/** A name in its one spelling. One that would leave the folder, on any system, is refused. */
export function plainName(name: string): string {
  if (/^(?:\/|[A-Za-z]:[\\/])/.test(name)) throw malformed('the name is absolute');
  if (/(?:^|[\\/])\.\.(?:[\\/]|$)/.test(name)) throw malformed('the name climbs out of the folder with ..');
  if (/(?:^|\/)\.?$|\0|\p{Surrogate}/u.test(name)) throw malformed("the name is no file's name");
  return /(?:^|\/)\.?\//.test(name)
    ? name
        .split('/')
        .filter((part) => part !== '' && part !== '.')
        .join('/')
    : name;
}

/** Collects entries. It drops one that repeats another, and refuses one that contradicts another. */
export class Entries {
  readonly #files: Checksum[] = [];
  readonly #links: Link[] = [];
  readonly #seen = {
    sha512: new Map<string, string>(),
    sha256: new Map<string, string>(),
    link: new Map<string, string>(),
  };

  #isNew(kind: ListHash | 'link', name: string, value: string): boolean {
    const earlier = this.#seen[kind].get(name);
    const isOtherKind =
      kind === 'link' ? LIST_HASHES.some((hash) => this.#seen[hash].has(name)) : this.#seen.link.has(name);
    if (isOtherKind || (earlier ?? value) !== value) throw malformed(`${name} is listed twice, and the two conflict`);
    if (earlier === undefined && this.#files.length + this.#links.length === MAX_LIST_ENTRIES) throw tooLarge();
    this.#seen[kind].set(name, value);
    return earlier === undefined;
  }

  /** Returns the name as it is kept. */
  addFile({ name: given, hash, digest }: Checksum): string {
    const name = plainName(given);
    if (digest.length !== HEX_DIGITS[hash] || /[^0-9a-f]/.test(digest))
      throw malformed('the digest is neither SHA-256 nor SHA-512 in hex');
    if (this.#isNew(hash, name, digest)) this.#files.push({ name, hash, digest });
    return name;
  }

  addLink({ name: given, target }: Link): void {
    const name = plainName(given);
    if (this.#isNew('link', name, target)) this.#links.push({ name, target });
  }

  finish(): ChecksumList {
    if (this.#files.length === 0) throw malformed('the list is empty: it names no file');
    return { files: this.#files, links: this.#links };
  }
}

/** Runs an action, and says where any error of ours arose. */
export function at<Result>(place: () => string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof TropsigError ? new TropsigError(error.code, `${place()}: ${error.message}`) : error;
  }
}

/** `sha256sum < file` writes - for the name, and a lone digest may end in spaces. */
export function isNoName(name: string): boolean {
  return ['', '-'].includes(name.trim());
}
