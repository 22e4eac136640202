// What a signature may be written over.

import { lstatSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { decode, isNothingBut, MAX_ENCODED_BYTES } from '@tropsig/codec';
import { type FileRef, nameWithin, readSmallFile, withFileName } from '@tropsig/files';

/** A key at any place, even one that is damaged or wrapped in Base64: ours in any form, and another program's as text. */
const KEY = [
  /(?:BEGIN|END)[A-Z\d\s]{0,64}KEY|(?:public|secret)-key|SECRET-KEY|AGE-PLUGIN-|secret key\r?\n|PuTTY-User-Key|LS0tLS1CRUdJTi/,
  /BEGIN (?:[\w .-]{0,64}(?:KEY|key)|AGE ENCRYPTED)/,
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the binary form's header
  /[\xa0-\xb7]\x01\x01[\x01\x02\x04]\x02/,
];

/** The decoder mends damage that the patterns do not know. */
function decodesAsKey(bytes: Uint8Array): boolean {
  try {
    return decode(bytes).type !== 'signature';
  } catch {
    return false;
  }
}

/** Whether the path is `FILE.tsig` itself, and no link. */
function isUsual(path: string, signed: FileRef): boolean {
  if (typeof signed !== 'string' || basename(path) !== `${basename(signed)}.tsig`) return false;
  if (nameWithin(dirname(signed), dirname(path)) !== '') return false;
  return withFileName(path, () => lstatSync(path).isFile());
}

/**
 * Why the file at `path` must not give way to a signature of `signed`, if it must not. An earlier signature may, and so
 * may a regular file at the usual name that holds no key.
 */
export function whyKeepFromSignature(path: string, signed: FileRef): string | undefined {
  if (withFileName(path, () => statSync(path).size) > MAX_ENCODED_BYTES) return 'is not a signature';
  const bytes = readSmallFile(path, { regular: true, follow: true, maxBytes: MAX_ENCODED_BYTES });
  if (isNothingBut(bytes, 'signature')) return undefined;
  const text = Buffer.from(bytes).toString('latin1').replaceAll('\0', '');
  if (KEY.some((pattern) => pattern.test(text)) || [bytes, Buffer.from(text, 'base64')].some(decodesAsKey))
    return 'holds a key';
  return isUsual(path, signed) ? undefined : 'is not a signature';
}
