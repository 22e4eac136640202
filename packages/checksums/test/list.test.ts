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
