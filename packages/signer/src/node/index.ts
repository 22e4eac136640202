export { digestStream } from '@tropsig/hash-to-poly';
export { descriptorAt, type FileRef } from './descriptors.js';
export { digestFile, nativeHasher, type Progress } from './digest.js';
export { withFileName } from './errors.js';
export { type FileVerdict, type SignFileOptions, signFile, type VerifyFileOptions, verifyFile } from './files.js';
export { configFolder, makePrivateFolder } from './home.js';
export { Inputs } from './inputs.js';
export { nameWithin } from './paths.js';
export {
  type ChunkOptions,
  isExposed,
  type RegularOptions,
  readChunks,
  readSmallFile,
  type SmallFileOptions,
} from './read.js';
export { checkReplaceable, type ReplaceOptions } from './replaceable.js';
export { type SharedWork, serveWork, shareWork, type Task } from './threads.js';
export { type KeyPairOptions, type WriteOptions, writeFileSafely, writeKeyPair, writeSignedFile } from './write.js';
