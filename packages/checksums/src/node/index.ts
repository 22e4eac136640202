export type { FolderOptions } from './location.js';
export { type SignedFolder, type SignFolderOptions, signFolder } from './sign.js';
export {
  type FolderVerdict,
  type VerifyFolderOptions,
  type VerifyListOptions,
  verifyFolder,
  verifyList,
} from './verify.js';
