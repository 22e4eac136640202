import { checkParams, DEFAULT_PARAMS, type Params } from '@tropsig/hash-to-poly';
import { checkOptions, Polynomial, TropsigError } from '@tropsig/tropical-algebra';
import { type Layout, misfit, type Polynomials, publicKeyLayout, secretKeyLayout } from './layout.js';
import { Sampler, type Seed } from './sampler.js';
import { drawShaped, KEY_SHAPES, type KeyShape, SHAPES } from './shapes.js';

export interface SecretKey {
  readonly params: Params;
  readonly x: Polynomial;
  readonly y: Polynomial;
}

export interface PublicKey {
  readonly params: Params;
  /** M = X ⊗ Y. */
  readonly m: Polynomial;
}

export interface KeyPair {
  readonly secretKey: SecretKey;
  readonly publicKey: PublicKey;
}

export interface KeyOptions extends Partial<Params> {
  /** The same seed and options always give the same key. */
  readonly seed?: Seed;
  /** The first and last coefficients of X and Y: `zero` (§4.1, the default), or `uniform` as in the first preprint. */
  readonly ends?: 'zero' | 'uniform';
  /** `uniform` is the paper's. Any other has its own default r, gives X and Y degree d, and zeroes no ends. */
  readonly shape?: KeyShape;
}

/** A copy in an array of its own. A key lives long, and would keep the whole slab that it was computed in. */
function lasting(polynomial: Polynomial): Polynomial {
  return Polynomial.from(polynomial.toArray());
}

function withZeroEnds(polynomial: Polynomial): Polynomial {
  const coefficients = polynomial.toArray();
  coefficients[0] = coefficients[polynomial.degree] = 0;
  return Polynomial.from(coefficients);
}

function drawUniform(params: Params, ends: KeyOptions['ends'], sampler: Sampler): Polynomial[] {
  const lowest = Math.ceil((3 * params.d) / 4);
  const degreeOfX = lowest + sampler.integer(Math.floor((5 * params.d) / 4) - lowest);
  return secretKeyLayout(params, degreeOfX).map(({ degree, max }) => {
    const uniform = sampler.polynomial(degree, max);
    return ends === 'zero' ? withZeroEnds(uniform) : lasting(uniform);
  });
}

/**
 * §4: a key pair for any of the four schemes. The secret key can be recovered from the public key in milliseconds.
 *
 * @example
 * const { secretKey, publicKey } = generateKeyPair({ d: 150, r: 127 });
 */
export function generateKeyPair(options: KeyOptions = {}): KeyPair {
  checkOptions(options, ['d', 'r', 'hash', 'seed', 'ends', 'shape']);
  const { shape: name = 'uniform' } = options;
  if (!KEY_SHAPES.includes(name))
    throw new TropsigError('ERR_INVALID_ARGUMENT', `shape must be one of ${KEY_SHAPES.join(', ')}`);
  const shape = name === 'uniform' ? undefined : SHAPES[name];
  if (shape && options.ends !== undefined)
    throw new TropsigError('ERR_INVALID_ARGUMENT', 'the ends can be chosen only for the shape uniform');
  const {
    d = DEFAULT_PARAMS.d,
    r = shape?.r ?? DEFAULT_PARAMS.r,
    hash = DEFAULT_PARAMS.hash,
    seed,
    ends = 'zero',
  } = options;
  const params = checkParams({ d, r, hash });
  if (ends !== 'zero' && ends !== 'uniform') {
    throw new TropsigError('ERR_INVALID_ARGUMENT', "ends must be 'zero' or 'uniform'");
  }
  const sampler = seed === undefined ? Sampler.system() : Sampler.seeded(seed, 'key');

  const [x, y] = shape
    ? [d, d].map((degree) => drawShaped(shape, degree, r, sampler))
    : drawUniform(params, ends, sampler);
  return { secretKey: { params, x, y }, publicKey: { params, m: lasting(x.multiply(y)) } };
}

function checkKey<Name extends string>(kind: string, key: Polynomials<Name>, layout: Layout<Name>): void {
  for (const slot of layout) {
    const problem = misfit(key[slot.name], slot);
    if (problem) throw new TropsigError('ERR_INVALID_KEY', `not a valid ${kind}: ${problem}`);
  }
}

/** Throws unless M has degree 2d and coefficients in [0, 2r]. */
export function checkPublicKey(publicKey: PublicKey): void {
  checkKey<'m'>('public key', publicKey, publicKeyLayout(checkParams(publicKey?.params)));
}

/** `publicKeyOf`, for a key that is needed only for a moment. */
export function passingPublicKey(secretKey: SecretKey): PublicKey {
  const params = checkParams(secretKey?.params);
  const { x, y } = secretKey;
  // Neither may be a constant: the other would be M itself, and every signature the trivial forgery.
  const degreeOfX = Math.min(Math.max(x?.degree, 1), 2 * params.d - 1);
  checkKey('secret key', { x, y }, secretKeyLayout(params, degreeOfX));
  return { params, m: x.multiply(y) };
}

/** The public half of a secret key. Throws unless X and Y have degrees that add up to 2d and coefficients in [0, r]. */
export function publicKeyOf(secretKey: SecretKey): PublicKey {
  const { params, m } = passingPublicKey(secretKey);
  return { params, m: lasting(m) };
}
