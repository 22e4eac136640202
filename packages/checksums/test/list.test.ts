import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_LIST_ENTRIES, parseList, printList } from '../src/index.js';
import { readList } from '../src/list/parse.js';

const [A, B, LONG] = ['a'.repeat(64), 'b'.repeat(64), 'c'.repeat(128)];
const withCode = (code, text = '') => expect.objectContaining({ code, message: expect.stringContaining(text) });

test.each(['-', ' ', ' - ', '\n'])('the only file keeps its name %j, and makes no list of one digest', (name) => {
  const { files, lone } = readList(printList({ files: [{ name, hash: 'sha256', digest: '0'.repeat(64) }] }));
  expect([files[0].name, lone]).toEqual([name, undefined]);
});

test('any names read back, in the order of their bytes', () => {
  const name = fc.string({ minLength: 1, unit: fc.constantFrom(...'a-* #\\\n\r\t()=é\ufeff\uffff😀\u2028') });
  fc.assert(
    fc.property(fc.uniqueArray(name, { minLength: 2 }), ([link, ...names]) => {
      const entry = (it) => ({ name: it, hash: 'sha512', digest: LONG });
      const links = [{ name: link, target: `../${link}` }];
      const sorted = names.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
      expect(parseList(printList({ files: names.map(entry), links }))).toEqual({ files: sorted.map(entry), links });
    }),
    { seed: 1, numRuns: 500 },
  );
});

test.each([
  ['binary mode', `${A} *a (1).txt`],
  ['one space', `${A} a (1).txt\n`],
  ['CRLF, capitals and a comment', `# made by hand\r\n\r\n${A.toUpperCase()}  ./a (1).txt\r\n`],
  ['a BSD line and a repeat', `SHA256 (a (1).txt) = ${A}\n${A}  .//a (1).txt\n`],
  ["OpenSSL's line", `SHA2-256(a (1).txt)= ${A}\n`],
  ['a byte-order mark', Buffer.from(`\ufeff${A}  a (1).txt\n`)],
  ['UTF-16', Buffer.from(`\ufeff${A}  a (1).txt\r\n`, 'utf16le')],
  ['a comment in Latin-1', Buffer.from(`# caf\xe9\n${A}  a (1).txt\n`, 'latin1')],
])('reads a list as people save it: %s', (_, input) => {
  expect(parseList(input)).toEqual({ files: [{ name: 'a (1).txt', hash: 'sha256', digest: A }], links: [] });
});

test.each([
  [`${A}  a\njunk\n`, 'line 2: this is no'],
  [`${'a'.repeat(32)}  a`, 'neither SHA-256'],
  [`SHA512 (a) = ${A}`, 'neither SHA-256'],
  [`${A}  a\n# note\r${B}  b\r`, 'a CR inside'],
  ['', 'empty'],
  ['# only a comment\n', 'empty'],
  [`${A}  a\n${B}  ./a\n`, 'conflict'],
  [`${A}  a\n# tropsig-link ["a","b"]\n`, 'conflict'],
  [`${A}  a\n# tropsig-link ["l","a"]\n# tropsig-link ["l","b"]\n`, 'conflict'],
  [`${LONG}  a\n${A}${B}  a\n`, 'conflict'],
  [`${A}  a\n# tropsig-link a b\n`, 'a link must be'],
  [`${A}  /etc/a`, 'absolute'],
  [`${A}  C:\\a`, 'absolute'],
  [`${A}  a/../../b`, 'climbs'],
  [`${A}  ..\\b`, 'climbs'],
  [`${A}  a/`, "no file's name"],
  [`${A}  a\0b`, "no file's name"],
  [`\\${A}  a\\tb`, 'unknown escape'],
])('refuses %j', (input, text) => expect(() => parseList(input)).toThrow(withCode('ERR_MALFORMED', text)));

test('a name that is not UTF-8, and a list past the limit, are refused', () => {
  expect(() => parseList(Buffer.from(`${A}  caf\xe9`, 'latin1'))).toThrow(withCode('ERR_ENCODING', 'line 1'));
  expect(() => parseList('x\n'.repeat(MAX_LIST_ENTRIES + 1))).toThrow(withCode('ERR_TOO_LARGE'));
  expect(() => printList({ files: [{ name: '../a', hash: 'sha256', digest: A }] })).toThrow('climbs');
});

const SIGNATURE = '-----BEGIN PGP SIGNATURE-----\nComment: by hand\n\niQIzBAEB\n=abcd\n-----END PGP SIGNATURE-----\n';
const FRAME = '-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n';

test.each([
  ['a title', `Checksums for 1.2 (2026-01-02)\n=====\n\n${A}  a\n`, 'a title, from line 1'],
  ['a title in Latin-1', Buffer.from(`Pr\xfcfsummen\n${A}  a\n`, 'latin1'), 'a title'],
  ['a PGP frame', `${FRAME}- -- sums --\n${A}  a\n${SIGNATURE}`, 'PGP frame, whose own signature was not checked'],
  ['a ; comment', `; ${B}  b\n${A}  a\n`, 'comments that start with ;'],
  ['a late byte-order mark', `# first\n\ufeff${A}  a\n`, 'a byte-order mark, from line 2'],
  ['MD5', `${'c'.repeat(32)}  a\n${A}  a\n`, 'MD5 lines'],
  ['SHA-1', `${A}  a\nSHA1 (./a) = ${'c'.repeat(40)}\n`, 'SHA-1 lines'],
  ['a size', `SHA256 (a) = ${A}\nSIZE (a) = 12\n`, 'SIZE lines'],
])('reads a list as it is published, and says what it passed over: %s', (_, input, text) => {
  const { files, warnings } = parseList(input);
  expect([files, warnings.join()]).toEqual([[{ name: 'a', hash: 'sha256', digest: A }], expect.stringContaining(text)]);
});

test.each([
  ['a lost digit', `${B.slice(1)}  b\n${A}  a\n`],
  ['a wrong digit', `${B.slice(0, 30)}x${B.slice(31)}  b\n${A}  a\n`],
  ['a short digest', `${B.slice(0, 7)}  b\n${A}  a\n`],
  ['the name first', `b: ${B}\n${A}  a\n`],
  ['digits in groups', `b: ${'BB '.repeat(32)}\n${A}  a\n`],
  ['no digest', `SHA256 (b) =\n${A}  a\n`],
  ['a digest without a name', `${B}\n${A}  a\n`],
  ['a size alone', `${A}  a\nSIZE (b) = 1\n`],
  ['SHA-1 alone', `${A}  a\n${'c'.repeat(40)}  b\n`],
  [
    'SHA-1 alone, between two that are not',
    `${A}  a\n${[...'aba'].map((it) => `${'c'.repeat(40)}  ${it}\n`).join('')}`,
  ],
  ['a frame without an end', `${FRAME}${A}  a\n`],
  ["an entry among the frame's headers", `${FRAME.trim()}\n${B}  b\n\n${A}  a\n${SIGNATURE}`],
  ["an entry in the frame's signature", `${FRAME}${A}  a\n${SIGNATURE.replace('=abcd', `${B}  b`)}`],
  ['a digest and nothing else', A],
])('refuses what may be a damaged or unchecked entry: %s', (_, input) => {
  expect(() => parseList(input)).toThrow(withCode('ERR_MALFORMED'));
});
