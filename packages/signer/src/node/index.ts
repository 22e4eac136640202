export { digestStream } from '@tropsig/hash-to-poly';
export { descriptorAt, type FileRef } from './descriptors.js';
export { digestFile, nativeHasher, type Progress } from './digest.js';
export { withFileName } from './errors.js';
export { configFolder } from './home.js';
export { isExposed, readSmallFile } from './read.js';
export { type KeyPairOptions, type WriteOptions, writeFileSafely, writeKeyPair } from './write.js';
