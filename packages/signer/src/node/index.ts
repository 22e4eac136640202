export { digestStream } from '@tropsig/hash-to-poly';
export type { FileRef } from './descriptors.js';
export { digestFile, nativeHasher, type Progress } from './digest.js';
export { withFileName } from './errors.js';
export { configFolder } from './home.js';
export { readSmallFile } from './read.js';
export { type KeyPairOptions, type WriteOptions, writeFileSafely, writeKeyPair } from './write.js';
