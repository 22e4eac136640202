// A key is also read out of a file that holds notes or other keys. Rewriting the key must not lose those.

import { identify, isNothingBut } from '@tropsig/codec';
import { usageError } from '../terminal/output.js';

/** Only on plain lines. New armour would break a string, a quotation or an indented block that held the old. */
const ARMOUR = /-----BEGIN TROPSIG [A-Z ]+-----(?:[ \t]*[\r\n][A-Za-z\d+/=]*)+-----END TROPSIG [A-Z ]+-----/;

/** The bytes of the file at `path`, with another encoding of the same form in the place of its key. */
export function withKeyReplaced(path: string, file: Uint8Array, key: Uint8Array): Uint8Array {
  if (isNothingBut(file, identify(file).object.type)) return key;
  // Latin-1 has one character for each byte, so the rest comes back as it was.
  const [text, armour] = [file, key].map((bytes) => Buffer.from(bytes).toString('latin1'));
  const replaced = text.replace(ARMOUR, () => armour.trimEnd());
  if (ARMOUR.test(text)) return Buffer.from(replaced, 'latin1');
  throw usageError(`${path}: holds more than the key, which would be lost; use --key - to go from stdin to stdout`);
}
