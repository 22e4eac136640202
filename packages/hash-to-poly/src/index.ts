export { type Chunks, type Digest, digestMessage, digestStream, forEachChunk, type Message } from './digest.js';
export { createHasher, type Hasher } from './hasher.js';
export { checkParams, DEFAULT_PARAMS, HASHES, type HashName, type Params } from './params.js';
export { hashToPolynomial } from './polynomial.js';
