import {
  at,
  type Checksum,
  type ChecksumList,
  Entries,
  isNoName,
  LINK_PREFIX,
  MAX_LIST_BYTES,
  tooLarge,
} from './list.js';

const ESCAPES: Readonly<Record<string, string>> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r' };
const LINES_AT_ONCE = 4096;

/** In the order of their names' UTF-8 bytes. JavaScript's own order differs, by putting surrogates before U+E000. */
export function sortedBy<Entry>(entries: readonly Entry[], nameOf: (entry: Entry) => string): Entry[] {
  const moved = (unit: string): string => String.fromCharCode(unit.charCodeAt(0) + (unit < '\ue000' ? 0x2000 : -0x800));
  return entries
    .map((entry) => ({ entry, key: nameOf(entry).replace(/[\ud800-\uffff]/g, moved) }))
    .sort((a, b) => (a.key < b.key ? -1 : Number(a.key > b.key)))
    .map(({ entry }) => entry);
}

function lineOf({ name, digest }: Checksum): string {
  const escaped = name.replace(/[\\\n\r]/g, (character) => ESCAPES[character]);
  return `${escaped === name ? '' : '\\'}${digest}  ${isNoName(name) ? './' : ''}${escaped}\n`;
}

/** GNU lines sorted by name, as `sha512sum --strict -c` reads them, and then any links as comments. */
export function printList({
  files,
  links = [],
}: Pick<ChecksumList, 'files'> & Partial<ChecksumList>): Uint8Array<ArrayBuffer> {
  const entries = new Entries();
  for (const file of files)
    at(
      () => file.name,
      () => entries.addFile(file),
    );
  for (const link of links)
    at(
      () => link.name,
      () => entries.addLink(link),
    );
  const list = entries.finish();
  const lines = [
    ...sortedBy(list.files, ({ name }) => name).map(lineOf),
    ...sortedBy(list.links, ({ name }) => name).map(
      ({ name, target }) => `${LINK_PREFIX}${JSON.stringify([name, target])}\n`,
    ),
  ];

  // In pieces, since the whole could be longer than a string may be.
  const pieces: Uint8Array[] = [];
  let length = 0;
  for (let i = 0; i < lines.length; i += LINES_AT_ONCE) {
    pieces.push(new TextEncoder().encode(lines.slice(i, i + LINES_AT_ONCE).join('')));
    length += pieces[pieces.length - 1].length;
    if (length > MAX_LIST_BYTES) throw tooLarge();
  }
  const bytes = new Uint8Array(length);
  for (const piece of pieces.reverse()) {
    length -= piece.length;
    bytes.set(piece, length);
  }
  return bytes;
}
