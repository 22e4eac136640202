import { readChunks } from '@tropsig/signer/node';
import type { ListHash } from '../list.js';

export type HashJob = readonly [path: string, hash: ListHash];

export function hashTask([path, hash]: HashJob, advance: (bytes: number) => void): string {
  const hasher = process.getBuiltinModule('node:crypto').createHash(hash);
  const consume = (chunk: Uint8Array): void => {
    hasher.update(chunk);
    advance(chunk.length);
  };
  readChunks(path, consume, { regular: true });
  return hasher.digest('hex');
}
