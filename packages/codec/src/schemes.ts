import { type Scheme, TropsigError } from '@tropsig/scheme-core';
import { v1, v1Patched } from '@tropsig/scheme-v1';
import { v2, v2Short } from '@tropsig/scheme-v2';

/** The schemes that a stored object can name. */
export const SCHEME_IDS = ['v1', 'v1-patched', 'v2', 'v2-short'] as const;
export type SchemeId = (typeof SCHEME_IDS)[number];

const SCHEMES: Record<SchemeId, Scheme> = { v1, 'v1-patched': v1Patched, v2, 'v2-short': v2Short };

export function schemeById(id: SchemeId): Scheme {
  if (SCHEME_IDS.includes(id)) return SCHEMES[id];
  throw new TropsigError('ERR_UNKNOWN_SCHEME', `the scheme must be one of ${SCHEME_IDS.join(', ')}`);
}
