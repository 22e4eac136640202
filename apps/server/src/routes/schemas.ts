// JSON Schema fragments that several routes use.

import { SCHEME_IDS } from '@tropsig/codec';
import { HASHES } from '@tropsig/hash-to-poly';

export const TEXT = { type: 'string' } as const;
export const SCHEME = { type: 'string', enum: SCHEME_IDS } as const;
export const SEALED = {
  type: 'boolean',
  description: 'False for a bare key, whose signatures anyone can forge',
} as const;
export const BYTES = { contentMediaType: 'application/octet-stream' } as const;

export const PARAMS = {
  d: { type: 'integer', description: 'From 4 to 4096; 150 by default' },
  r: { type: 'integer', description: '2^b − 1, from 3 to 65535; 127 by default' },
  hash: { type: 'string', enum: HASHES },
} as const;

export function armoured(description: string): object {
  return { description, content: { 'text/plain': { schema: TEXT } } };
}

export function jsonObject(properties: object, required: readonly string[] = []): object {
  return { type: 'object', properties, required, additionalProperties: false };
}
