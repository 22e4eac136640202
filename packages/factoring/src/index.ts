export { type Factorisation, factor } from './factor.js';
export { factorMatrix, type MatrixFactorisation } from './factor-matrix.js';
export type { FactorOptions } from './options.js';
