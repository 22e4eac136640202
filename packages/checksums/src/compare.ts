// Holds files' contents against their entries, wherever the files are kept.

import { createHasher } from '@tropsig/hash-to-poly';
import { aboutSome, type Findings } from './findings.js';
import type { Checksum, ListHash } from './list.js';

/** A file, the name under which it is reported, and the checksums that it must have. */
export interface Pair<File> {
  readonly name: string;
  readonly file: File;
  readonly entries: readonly Omit<Checksum, 'name'>[];
}

/** How a runtime reads its files. */
export interface Reader<File> {
  /** Tells `onResult` of every pair, in any order: the file's digest in hex, for each entry. */
  hash(
    pairs: readonly Pair<File>[],
    onResult: (pair: Pair<File>, digests: PromiseSettledResult<readonly string[]>) => void,
  ): Promise<void>;
  /** The file once more, if it can be had and is no longer than this. */
  reread(file: File, maxBytes: number): Promise<Uint8Array | undefined>;
}

const [LF, CR] = [10, 13];
/** Only so much is read again to explain why files differ. */
const [MAX_EXPLAINED_FILES, MAX_EXPLAINED_BYTES] = [32, 4 * 2 ** 20];

export function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

function digestOf(bytes: Uint8Array, hash: ListHash): string {
  const hasher = createHasher(hash);
  hasher.update(bytes);
  return hex(hasher.digest());
}

/** The text with LF line ends, and with CRLF. */
function withEachLineEnd(text: Uint8Array): Uint8Array[] {
  const unix = text.filter((byte, i) => byte !== CR || text[i + 1] !== LF);
  const windows = new Uint8Array(2 * unix.length);
  let length = 0;
  for (const byte of unix) {
    if (byte === LF) windows[length++] = CR;
    windows[length++] = byte;
  }
  return [unix, windows.subarray(0, length)];
}

async function differsInLineEnds<File>({ file, entries: [entry] }: Pair<File>, reader: Reader<File>): Promise<boolean> {
  const bytes = await reader.reread(file, MAX_EXPLAINED_BYTES).catch(() => undefined);
  if (!bytes || bytes.includes(0) || digestOf(bytes, entry.hash) === entry.digest) return false;
  return withEachLineEnd(bytes).some((text) => digestOf(text, entry.hash) === entry.digest);
}

export async function compare<File>(
  pairs: readonly Pair<File>[],
  reader: Reader<File>,
  findings: Findings,
): Promise<void> {
  const differing = new Set<Pair<File>>();
  await reader.hash(pairs, (pair, digests) => {
    if (digests.status === 'rejected') return findings.cannotRead(pair.name, digests.reason);
    findings.checked.add(pair.name);
    if (pair.entries.every(({ digest }, i) => digests.value[i] === digest)) return;
    findings.changed.add(pair.name);
    differing.add(pair);
  });
  const converted: string[] = [];
  for (const pair of [...differing].slice(0, MAX_EXPLAINED_FILES)) {
    if (await differsInLineEnds(pair, reader)) converted.push(pair.name);
  }
  findings.warn(
    aboutSome(converted, 'only the line ends differ, as when git or an editor converts between LF and CRLF'),
  );
}
