export { MAX_DEGREE } from './coefficients.js';
export { type ErrorCode, TropsigError } from './error.js';
export type { Root } from './graph.js';
export { kernelInUse } from './kernel/load.js';
export { Polynomial } from './polynomial.js';
export type { Notation } from './print.js';
