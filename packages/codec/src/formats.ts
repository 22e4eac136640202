import { isBytes, utf8ToBytes } from '@noble/hashes/utils.js';
import { TropsigError } from '@tropsig/scheme-core';
import { decodeArmour, encodeArmour } from './armour.js';
import { decodeBinary, encode } from './binary.js';
import { decodeJson, encodeJson } from './json.js';
import {
  describeType,
  type Encoded,
  FORMATS,
  type Format,
  type Identified,
  type ObjectOfType,
  type ObjectType,
  type StoredObject,
} from './objects.js';
import { looksBinary } from './scan.js';
import { decodeLoosely, decodeText } from './text.js';

/** The largest key or signature that is read. The largest parameters fit even as indented JSON in UTF-16. */
export const MAX_ENCODED_BYTES: number = 4 * 2 ** 20;

/** The bytes of a file that holds the object in this format. */
export function encodeAs(object: StoredObject, format: Format): Uint8Array {
  if (format === 'binary') return encode(object);
  if (format === 'armour') return utf8ToBytes(encodeArmour(object));
  if (format === 'json') return utf8ToBytes(encodeJson(object));
  throw new TropsigError('ERR_INVALID_ARGUMENT', `the format must be one of ${FORMATS.join(', ')}`);
}

function whyUnrecognised(text: string): string {
  if (text === '') return ': it is empty';
  if (text.includes('-----BEGIN ') && !text.includes('-----BEGIN TROPSIG'))
    return ": it holds another program's armour";
  if (text.includes('"tropsig"')) return ': JSON must be one object, with no text before its opening brace';
  return '';
}

function read(input: Encoded): Identified {
  if (typeof input !== 'string' && !isBytes(input)) {
    throw new TropsigError('ERR_INVALID_ARGUMENT', 'a key or signature must be a Uint8Array or a string');
  }
  if (input.length > MAX_ENCODED_BYTES) {
    throw new TropsigError('ERR_TOO_LARGE', 'too large for a key or signature, whose limit is 4 MiB');
  }
  if (typeof input !== 'string' && looksBinary(input))
    return { object: decodeBinary(input), format: 'binary', binary: input };

  const text = (typeof input === 'string' ? input : decodeLoosely(input)).trim();
  // A JSON comment may quote armour, and text before armour may start with a brace.
  const braced = text.startsWith('{');
  const armoured = braced && text.includes('"tropsig"') && text.endsWith('}') ? undefined : decodeArmour(text);
  if (armoured) return armoured;
  if (!braced) throw new TropsigError('ERR_UNRECOGNISED', `not a tropsig key or signature${whyUnrecognised(text)}`);
  return { object: decodeJson(typeof input === 'string' ? text : decodeText(input).trim()), format: 'json' };
}

/** Like `decode`, and also tells which form the object was in. */
export function identify<Type extends ObjectType = ObjectType>(input: Encoded, ...types: Type[]): Identified<Type> {
  const found = read(input);
  const { type } = found.object;
  if (types.length > 0 && !types.includes(type as Type)) {
    throw new TropsigError('ERR_WRONG_TYPE', `this is ${describeType(type)}, not ${describeType(types[0])}`);
  }
  return { ...found, object: found.object as ObjectOfType<Type> };
}

/**
 * Reads binary, armour or JSON. With `types`, an object of any other type throws ERR_WRONG_TYPE.
 *
 * @example
 * const { scheme, params, polynomials } = decode(text, 'signature');
 */
export function decode<Type extends ObjectType = ObjectType>(input: Encoded, ...types: Type[]): ObjectOfType<Type> {
  return identify(input, ...types).object;
}
