export type { MatrixPublicKey, MatrixSecretKey, MatrixSignature } from './parts.js';
export { type MatrixScheme, matrixScheme } from './scheme.js';
