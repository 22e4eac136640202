import { TropsigError } from '@tropsig/scheme-core';
import { fromBase64, toBase64 } from './base64.js';
import { decodeBinary, encode } from './binary.js';
import { malformed, truncated } from './errors.js';
import { describeType, type Identified, type ObjectType, type StoredObject } from './objects.js';
import { looksBinary } from './scan.js';

/** Markers are matched once all white space is gone, so that no re-wrapping can hide them. */
const BEGIN = /-----BEGINTROPSIG([A-Z]{1,40})-----/g;

function label(type: ObjectType): string {
  return type.toUpperCase().replaceAll('-', ' ');
}

/** PEM-style text, with a label that says what it holds. */
export function encodeArmour(object: StoredObject): string {
  const lines = toBase64(encode(object)).replace(/.{1,64}/g, '$&\n');
  return `-----BEGIN TROPSIG ${label(object.type)}-----\n${lines}-----END TROPSIG ${label(object.type)}-----\n`;
}

/** Other characters outside ASCII become "?". A regular expression is far slower on megabytes of short words. */
function withoutWhiteSpace(text: string): string {
  const kept = new Uint8Array(text.length);
  let length = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const isSpace = code < 128 ? code === 32 || (code >= 9 && code <= 13) : /\s/.test(text[i]);
    if (!isSpace) kept[length++] = code < 128 ? code : 63;
  }
  return new TextDecoder().decode(kept.subarray(0, length));
}

/** Returns undefined if the text has no armour of ours. */
export function decodeArmour(text: string): Identified | undefined {
  const dense = withoutWhiteSpace(text);
  const [begin, another] = dense.matchAll(BEGIN);
  if (!begin) return undefined;
  if (another) throw new TropsigError('ERR_AMBIGUOUS', 'there is more than one armoured block; keep only one');
  const start = begin.index + begin[0].length;
  const end = dense.indexOf(`-----ENDTROPSIG${begin[1]}-----`, start);
  if (end < 0) throw truncated('the armour has no END line to match its BEGIN line');

  const bytes = fromBase64(dense.slice(start, end));
  if (!bytes) throw malformed('the armour is damaged: its body is not canonical Base64');
  if (!looksBinary(bytes)) throw malformed('the armour is damaged: its body is not a tropsig object');
  const object = decodeBinary(bytes);
  if (label(object.type).replaceAll(' ', '') !== begin[1]) {
    throw malformed(`the armour's label is wrong: it holds ${describeType(object.type)}`);
  }
  return { object, format: 'armour', binary: bytes };
}
