import { digestMessage, type Message } from '@tropsig/hash-to-poly';
import {
  checkOptions,
  lazy,
  Sampler,
  type Seed,
  type Step,
  TropsigError,
  type Verifier,
  verifierOf,
} from '@tropsig/scheme-core';
import type { Matrix } from '@tropsig/tropical-algebra';
import {
  checkKey,
  fits,
  fromBytes,
  type MatrixPublicKey,
  type MatrixSecretKey,
  type MatrixSignature,
  PRODUCT,
  random,
  TALL,
  WIDE,
} from './parts.js';

/** Only a digest that is chosen for it, with bytes near 255 throughout, needs many. */
const MAX_DRAWS = 1000;

export interface MatrixScheme
  extends Verifier<[signature: MatrixSignature, message: Message, publicKey: MatrixPublicKey]> {
  readonly id: string;
  /** Draws the secret X and Y, whose product T is the public key. */
  generateKeyPair(options?: { readonly seed?: Seed }): { secretKey: MatrixSecretKey; publicKey: MatrixPublicKey };
  /** M, the matrix that stands for a message. */
  messageMatrix(message: Message): Matrix;
  /** Makes a signature of five matrices. */
  sign(message: Message, secretKey: MatrixSecretKey, options?: { readonly sampler?: Sampler }): MatrixSignature;
}

// Keys
const generateKeyPair: MatrixScheme['generateKeyPair'] = (options = {}) => {
  checkOptions(options, ['seed']);
  const sampler = options.seed === undefined ? Sampler.system() : Sampler.seeded(options.seed, 'matrix key');
  const [x, y] = [random(TALL, sampler), random(WIDE, sampler)];
  return { secretKey: { x, y }, publicKey: { t: x.multiply(y) } };
};

// Hash
function messageMatrix(message: Message): Matrix {
  return fromBytes(digestMessage(message, 'sha3-512').digest, PRODUCT);
}

// Nonces and signature
const sign: MatrixScheme['sign'] = (message, secretKey, options = {}) => {
  checkOptions(options, ['sampler']);
  checkKey('x', secretKey?.x, TALL);
  checkKey('y', secretKey.y, WIDE);
  const { sampler = Sampler.system() } = options;
  const { x, y } = secretKey;
  const M = messageMatrix(message);
  for (let draws = 0; draws < MAX_DRAWS; draws++) {
    const [u, v] = [random(TALL, sampler), random(WIDE, sampler)];
    const a = M.multiply(x).add(u);
    const b = y.multiply(M).add(v);
    if (!a.equals(u) && !b.equals(v)) return { a, b, p: x.multiply(v), r: u.multiply(y), s: u.multiply(v) };
  }
  throw new TropsigError('ERR_SIGNING_FAILED', `${MAX_DRAWS} draws of nonces all give A = U or B = V`);
};

// Checks
function steps(signature: MatrixSignature, message: Message, publicKey: MatrixPublicKey): Step[] {
  checkKey('t', publicKey?.t, PRODUCT);
  const { a, b, p, r, s }: MatrixSignature = Object(signature);
  const M = messageMatrix(message);
  const shaped = fits(a, TALL) && fits(b, WIDE) && [p, r, s].every((part) => fits(part, PRODUCT));
  const AB = lazy(() => a.multiply(b));
  const MTM = (): Matrix => M.multiply(publicKey.t).multiply(M);
  return [
    {
      step: 'shapes',
      rule: 'A is 8 × 7 and B is 7 × 8, in [0, 255], and P, R and S are 8 × 8, in [0, 510]',
      holds: () => shaped,
    },
    {
      step: 'check 1',
      rule: 'A ⊗ B = (M ⊗ T ⊗ M) ⊕ (M ⊗ P) ⊕ (R ⊗ M) ⊕ S',
      holds: () => shaped && AB().equals(MTM().add(M.multiply(p)).add(r.multiply(M)).add(s)),
    },
    {
      step: 'check 2',
      rule: 'A ⊗ B ≠ S',
      holds: () => shaped && !AB().equals(s),
    },
  ];
}

/**
 * The matrix scheme of Grigoriev, Monico and Shpilrain, as its breakers' code has it. It can be forged without any key.
 *
 * @example
 * const { secretKey, publicKey } = matrixScheme.generateKeyPair();
 * matrixScheme.verify(matrixScheme.sign(message, secretKey), message, publicKey); // true
 */
export const matrixScheme: MatrixScheme = Object.freeze({
  id: 'matrix',
  generateKeyPair,
  messageMatrix,
  sign,
  ...verifierOf(steps),
});
