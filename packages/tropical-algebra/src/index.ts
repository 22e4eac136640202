/**
 * Polynomials and matrices over min-plus.
 *
 * @module min-plus
 */

export { checkCount, checkOptions } from './arguments.js';
export { briefly } from './briefly.js';
export { MAX_DEGREE } from './coefficients.js';
export { type ErrorCode, TropsigError } from './error.js';
export type { Fraction } from './exact.js';
export type { LinearFactors, Piece, Root } from './graph.js';
export { kernelInUse } from './kernel/load.js';
export { MAX_DIMENSION } from './matrices/entries.js';
export { Matrix, type Paths } from './matrix.js';
export { Polynomial } from './polynomial.js';
export type { Notation } from './print.js';
