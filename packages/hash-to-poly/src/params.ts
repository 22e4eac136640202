import { TropsigError } from '@tropsig/tropical-algebra';

/** SHA3-512 is the paper's suggestion (§4.2). SHA-512 is named in §3, and the authors' program uses it. */
export const HASHES = ['sha3-512', 'sha512'] as const;
export type HashName = (typeof HASHES)[number];

export interface Params {
  /** The degree of the hash polynomial, and the mean degree of the two secret ones: 4 to 4096. */
  readonly d: number;
  /** The largest coefficient of those polynomials: 2^b − 1, for b from 2 to 16. */
  readonly r: number;
  readonly hash: HashName;
}

/** The parameters that the paper suggests (§4). */
export const DEFAULT_PARAMS: Params = Object.freeze({ d: 150, r: 127, hash: 'sha3-512' });

function invalid(message: string): TropsigError {
  return new TropsigError('ERR_INVALID_PARAMS', message);
}

export function checkHash(hash: HashName): void {
  if (!HASHES.includes(hash)) throw invalid(`hash must be ${HASHES.join(' or ')}`);
}

/** Returns d, r and hash in a new object, or throws ERR_INVALID_PARAMS. */
export function checkParams(params: Params): Params {
  if (typeof params !== 'object' || params === null) throw invalid('params must be an object with d, r and hash');
  const { d, r, hash } = params;
  if (!Number.isInteger(d) || d < 4 || d > 4096) throw invalid('the degree d must be a whole number from 4 to 4096');
  if (!Number.isInteger(r) || r < 3 || r > 65535 || (r & (r + 1)) !== 0) {
    throw invalid('the range r must be 2^b − 1 for b from 2 to 16 (3, 7, 15, …, 65535)');
  }
  checkHash(hash);
  return { d, r, hash };
}
