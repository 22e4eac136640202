import { decodeText } from '@tropsig/codec';
import { TropsigError } from '@tropsig/scheme-core';
import {
  at,
  type ChecksumList,
  Entries,
  HEX_DIGITS,
  LINK_PREFIX,
  type ListHash,
  MAX_LIST_BYTES,
  MAX_LIST_ENTRIES,
  malformed,
  tooLarge,
} from './list.js';

const [LF, CR, HASH_SIGN] = [10, 13, 35];
/** Room for a comment or a blank line beside every entry. */
const MAX_LINES = 2 * MAX_LIST_ENTRIES;
const MAX_LINE_BYTES = 2 ** 17;

/** With one space and no `*`, it is what `sha256 -r` writes. */
const GNU = /^[ \t]*(\\?)([0-9a-fA-F]+)[ \t][ *]?(.+)$/s;
/** OpenSSL leaves out two of the spaces, and has its own names for the hashes. */
const BSD = /^[ \t]*(\\?)SHA(?:2?-)?(256|512) ?\((.+)\) ?= ?([0-9a-fA-F]+)[ \t]*$/s;
const ESCAPES: Readonly<Record<string, string>> = { '\\\\': '\\', '\\n': '\n', '\\r': '\r' };

function unescaped(name: string): string {
  return name.replace(/\\.?/gs, (sequence) => {
    if (sequence in ESCAPES) return ESCAPES[sequence];
    throw malformed('the name has an unknown escape');
  });
}

function addLink(entries: Entries, json: string): void {
  let pair: unknown;
  try {
    pair = JSON.parse(json);
  } catch {
    // It is refused below.
  }
  if (!Array.isArray(pair) || pair.length !== 2 || !pair.every((text) => typeof text === 'string')) {
    throw malformed('a link must be a JSON list of its name and its target');
  }
  entries.addLink({ name: pair[0], target: pair[1] });
}

function addLine(entries: Entries, line: string): void {
  const gnu = GNU.exec(line);
  const bsd = gnu ? null : BSD.exec(line);
  const [escaped, digest, name] = gnu?.slice(1) ?? (bsd ? [bsd[1], bsd[4], bsd[3]] : []);
  if (name !== undefined) {
    const hash = bsd ? (`sha${bsd[2]}` as ListHash) : digest.length === HEX_DIGITS.sha256 ? 'sha256' : 'sha512';
    entries.addFile({ name: escaped ? unescaped(name) : name, hash, digest: digest.toLowerCase() });
  } else if (line.startsWith(LINK_PREFIX)) {
    addLink(entries, line.slice(LINK_PREFIX.length));
  } else if (!/^[ \t]*(?:#|$)/.test(line)) {
    throw malformed('this is no SHA-256 or SHA-512 checksum line');
  }
}

/** Without a byte-order mark. PowerShell saves text as UTF-16. */
function asUtf8(input: Uint8Array | string): Uint8Array {
  if (typeof input !== 'string' && !ArrayBuffer.isView(input)) {
    throw new TropsigError('ERR_INVALID_ARGUMENT', 'a list must be a Uint8Array or a string');
  }
  if (input.length > MAX_LIST_BYTES) throw tooLarge();
  if (typeof input === 'string') return new TextEncoder().encode(input.replace(/^\ufeff/, ''));
  if (input[0] >= 0xfe || input[0] === 0 || input[1] === 0) return asUtf8(decodeText(input));
  return input[0] === 0xef && input[1] === 0xbb && input[2] === 0xbf ? input.subarray(3) : input;
}

/** Where each line ends. A list that is too long is refused here, before any of it is decoded. */
function lineEnds(bytes: Uint8Array): number[] {
  const ends: number[] = [];
  for (let start = 0, entries = 0; start < bytes.length; start = ends[ends.length - 1] + 1) {
    const end = bytes.indexOf(LF, start);
    ends.push(end < 0 ? bytes.length : end);
    if (![LF, CR, HASH_SIGN].includes(bytes[start])) entries++;
    if (entries > MAX_LIST_ENTRIES || ends.length > MAX_LINES) throw tooLarge();
  }
  return ends;
}

/**
 * Reads GNU and BSD lines of SHA-256 and SHA-512. It refuses a line that it cannot read, an empty list, entries that
 * conflict, and a name that leaves the folder. It verifies nothing.
 *
 * @example
 * parseList(`${'0'.repeat(64)}  ./a.txt\n`).files[0].name; // 'a.txt'
 */
export function parseList(input: Uint8Array | string): ChecksumList {
  const bytes = asUtf8(input);
  const [strict, loose] = [true, false].map((fatal) => new TextDecoder('utf-8', { fatal, ignoreBOM: true }));
  const decode = (line: Uint8Array): string => {
    if (line.length > MAX_LINE_BYTES) throw new TropsigError('ERR_TOO_LARGE', 'a line is limited to 128 KiB');
    // The lines after it would pass for part of a name or a comment, and go unchecked.
    if (line.includes(CR)) throw malformed('there is a CR inside the line; save the list with LF or CRLF line ends');
    try {
      return strict.decode(line);
    } catch {
      // A comment may be in any encoding.
      if (line[0] === HASH_SIGN && !loose.decode(line).startsWith(LINK_PREFIX)) return '';
      throw new TropsigError('ERR_ENCODING', 'this is not UTF-8');
    }
  };
  const entries = new Entries();
  let start = 0;
  for (const [i, end] of lineEnds(bytes).entries()) {
    const line = bytes.subarray(start, end > start && bytes[end - 1] === CR ? end - 1 : end);
    at(
      () => `line ${i + 1}`,
      () => addLine(entries, decode(line)),
    );
    start = end + 1;
  }
  return entries.finish();
}
