// What a seed file means must never change, since a seed gives the same key in every release.

import { decodeText } from '@tropsig/codec';
import { usageError } from '../terminal/output.js';

const CONTROL = /[^\P{Cc}\t\r\n]/u;
const NOT_PLAIN_ASCII = /[^\t\r\n -~]/;

function asText(bytes: Uint8Array): string | undefined {
  let text: string;
  try {
    text = decodeText(bytes);
  } catch {
    return undefined;
  }
  // Random bytes often decode as UTF-16, so without a byte-order mark only ASCII counts as that.
  const unmarkedUtf16 = bytes.includes(0) && bytes[0] < 0xfe;
  return (unmarkedUtf16 ? NOT_PLAIN_ASCII : CONTROL).test(text) ? undefined : text;
}

/** Text becomes trimmed UTF-8, so that a seed survives being saved on another system. Other bytes stay as they are. */
export function seedOf(bytes: Uint8Array): Uint8Array {
  const text = asText(bytes)?.trim();
  if (text === '') throw usageError('the seed is empty');
  return text === undefined ? bytes : Buffer.from(text);
}
