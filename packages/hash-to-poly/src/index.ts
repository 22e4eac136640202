export {
  type Chunks,
  createHasher,
  type Digest,
  digestMessage,
  digestStream,
  type Hasher,
  type Message,
} from './digest.js';
export { checkParams, DEFAULT_PARAMS, HASHES, type HashName, type Params } from './params.js';
export { hashToPolynomial } from './polynomial.js';
