import { bytesToHex } from '@noble/hashes/utils.js';
import {
  type Encoded,
  encode,
  FORMAT_VERSION,
  type Format,
  identify,
  type ObjectType,
  type SchemeId,
  type ScryptCost,
  type StoredObject,
} from '@tropsig/codec';
import { type Params, type Polynomials, TropsigError } from '@tropsig/scheme-core';
import { expandSecretKey, identityOf } from './public-key.js';

/** What a key or signature says about itself. It holds no secret, and nothing in it has been verified. */
export interface Description {
  readonly type: ObjectType;
  readonly format: Format;
  readonly version: number;
  readonly scheme: SchemeId;
  readonly params: Params;
  readonly sealed: boolean;
  /** Of the key, or of the key that a signature names. */
  readonly fingerprint?: string;
  readonly comment?: string;
  readonly scrypt?: ScryptCost;
  /** Set for an encrypted key, whose public half anyone can edit. Only opening the key authenticates it. */
  readonly unchecked?: true;
  /** The size in binary; absent for a JSON signature that binary cannot hold. */
  readonly binaryBytes?: number;
  /** The degree of each public polynomial. */
  readonly degrees: Readonly<Record<string, number>>;
}

function fingerprintOf(object: StoredObject): Uint8Array | undefined {
  if (object.type === 'signature') return object.fingerprint;
  return (object.type === 'secret-key' ? expandSecretKey(object).identity : identityOf(object)).fingerprint;
}

function binarySize(object: StoredObject): number | undefined {
  try {
    return encode(object).length;
  } catch (error) {
    if (error instanceof TropsigError) return undefined;
    throw error;
  }
}

/** Describes a key or signature of any type, in any form. */
export function inspect(input: Encoded): Description {
  const { object, format } = identify(input);
  const { type, scheme, params } = object;
  const fingerprint = fingerprintOf(object);
  const shown: Polynomials = type === 'secret-key' ? {} : object.polynomials;
  return {
    type,
    format,
    version: FORMAT_VERSION,
    scheme,
    params,
    sealed: object.seal !== undefined,
    fingerprint: fingerprint && bytesToHex(fingerprint),
    comment: type === 'signature' ? object.comment : undefined,
    scrypt: type === 'encrypted-secret-key' ? object.scrypt : undefined,
    ...(type === 'encrypted-secret-key' && { unchecked: true }),
    binaryBytes: binarySize(object),
    degrees: Object.fromEntries(Object.entries(shown).map(([name, { degree }]) => [name, degree])),
  };
}
