import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_LIST_ENTRIES, parseList, printList } from '../src/index.js';

const [A, B, LONG] = ['a'.repeat(64), 'b'.repeat(64), 'c'.repeat(128)];
const withCode = (code, text = '') => expect.objectContaining({ code, message: expect.stringContaining(text) });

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
  `${A} *a (1).txt`,
  `${A} a (1).txt\n`,
  `# made by hand\r\n\r\n${A.toUpperCase()}  ./a (1).txt\r\n`,
  `SHA256 (a (1).txt) = ${A}\n${A}  .//a (1).txt\n`,
  `SHA2-256(a (1).txt)= ${A}\n`,
  Buffer.from(`\ufeff${A}  a (1).txt\n`),
  Buffer.from(`\ufeff${A}  a (1).txt\r\n`, 'utf16le'),
  Buffer.from(`# caf\xe9\n${A}  a (1).txt\n`, 'latin1'),
])('reads a list as people save it: %#', (input) => {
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
  [`Checksums for 1.2 (2026-01-02)\n=====\n\n${A}  a\n`, 'a title, from line 1'],
  [Buffer.from(`Pr\xfcfsummen\n${A}  a\n`, 'latin1'), 'a title'],
  [`${FRAME}- -- sums --\n${A}  a\n${SIGNATURE}`, 'PGP frame, whose own signature was not checked'],
  [`; ${B}  b\n${A}  a\n`, 'comments that start with ;'],
  [`# first\n\ufeff${A}  a\n`, 'a byte-order mark, from line 2'],
  [`${'c'.repeat(32)}  a\n${A}  a\n`, 'MD5 lines'],
  [`${A}  a\nSHA1 (./a) = ${'c'.repeat(40)}\n`, 'SHA-1 lines'],
  [`SHA256 (a) = ${A}\nSIZE (a) = 12\n`, 'SIZE lines'],
])('reads a list as it is published, and says what it passed over: %#', (input, text) => {
  const { files, warnings } = parseList(input);
  expect([files, warnings.join()]).toEqual([[{ name: 'a', hash: 'sha256', digest: A }], expect.stringContaining(text)]);
});

test.each([
  `${B.slice(1)}  b\n${A}  a\n`,
  `${B.slice(0, 30)}x${B.slice(31)}  b\n${A}  a\n`,
  `${B.slice(0, 7)}  b\n${A}  a\n`,
  `b: ${B}\n${A}  a\n`,
  `b: ${'BB '.repeat(32)}\n${A}  a\n`,
  `SHA256 (b) =\n${A}  a\n`,
  `${B}\n${A}  a\n`,
  `${A}  a\nSIZE (b) = 1\n`,
  `${A}  a\n${'c'.repeat(40)}  b\n`,
  `${FRAME}${A}  a\n`,
  `${FRAME.trim()}\n${B}  b\n\n${A}  a\n${SIGNATURE}`,
  `${FRAME}${A}  a\n${SIGNATURE.replace('=abcd', `${B}  b`)}`,
  A,
])('refuses what may be a damaged or unchecked entry: %#', (input) => {
  expect(() => parseList(input)).toThrow(withCode('ERR_MALFORMED'));
});
