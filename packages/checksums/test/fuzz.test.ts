import { fuzz } from '../../codec/test/fuzzing.js';
import { parseList, printList } from '../src/index.js';

const [A, B, C] = ['0123456789abcdef'.repeat(4), 'fedcba98'.repeat(8), '5a'.repeat(64)];
const LISTS = [
  `${A}  a.txt\n${B} *sub/b\n\\${C}  c\\\\d\\n\n# tropsig-link ["l","a.txt"]\n`,
  `Release 1.2\r\n; made by hand\r\nSHA256 (a) = ${A}\r\nSIZE (a) = 12\r\nMD5 (a) = ${'c'.repeat(32)}\r\n`,
  `-----BEGIN PGP SIGNED MESSAGE-----\nHash: SHA256\n\n${A}  a\n${B}  b\n-----BEGIN PGP SIGNATURE-----\n\niQIz\n=abcd\n-----END PGP SIGNATURE-----\n`,
].map((text) => [Buffer.from(text)]);
const TOKENS = [...'\n\r\\ *#;()=-/\0\ufeff', '..', './', '- ', 'SHA512', A].map((text) => Buffer.from(text));

const sorted = ({ files, links }) =>
  JSON.stringify([files, links].map((entries) => entries.map(JSON.stringify).sort()));

/** A line that starts with a whole digest is never passed over. */
function keepsEveryDigest({ files }, input) {
  const digests = [...input.toString().matchAll(/^(?:\\|SHA256 \(.*\) = )?([0-9a-f]{64}|[0-9a-f]{128})(?: |\r?$)/gm)];
  return digests.every(([, digest]) => files.some((file) => file.digest === digest));
}

fuzz(
  'checksum lists',
  LISTS,
  TOKENS,
  parseList,
  (list, input) => keepsEveryDigest(list, input) && sorted(parseList(printList(list))) === sorted(list),
  { quotesNames: true },
);
