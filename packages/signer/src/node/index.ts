export { digestStream } from '@tropsig/hash-to-poly';
export { descriptorAt, type FileRef } from './descriptors.js';
export { type ChunkOptions, digestFile, nativeHasher, type Progress, readChunks } from './digest.js';
export { withFileName } from './errors.js';
export { configFolder } from './home.js';
export { isExposed, readSmallFile } from './read.js';
export { type SharedWork, serveWork, shareWork, type Task } from './threads.js';
export { type KeyPairOptions, type WriteOptions, writeFileSafely, writeKeyPair, writeSignedFile } from './write.js';
