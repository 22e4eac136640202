// Hashes one file, off the main thread.

import { createHasher, type Digest, type Hasher, type HashName } from '@tropsig/hash-to-poly';
import { createSHA3, createSHA512 } from 'hash-wasm';

export interface DigestRequest {
  readonly message: Blob;
  readonly hash: HashName;
}

export type DigestReply = { readonly done: number } | { readonly digest: Digest } | { readonly error: string };

const SLICE_BYTES = 2 ** 22;

/** The portable hash gives the same digest where WebAssembly is forbidden. */
async function hasherFor(hash: HashName): Promise<Hasher> {
  try {
    const hasher = await (hash === 'sha512' ? createSHA512() : createSHA3(512));
    return { update: (chunk) => hasher.update(chunk), digest: () => hasher.digest('binary') };
  } catch {
    return createHasher(hash);
  }
}

async function digest({ message, hash }: DigestRequest): Promise<DigestReply> {
  const hasher = await hasherFor(hash);
  const sliceAt = (at: number): Promise<ArrayBuffer> => message.slice(at, at + SLICE_BYTES).arrayBuffer();
  // The next slice is read while this one is hashed.
  for (let at = 0, next = sliceAt(0); at < message.size; at += SLICE_BYTES) {
    const slice = await next;
    next = sliceAt(at + SLICE_BYTES);
    hasher.update(new Uint8Array(slice));
    postMessage({ done: at + slice.byteLength } satisfies DigestReply);
  }
  return { digest: { hash, digest: hasher.digest() } };
}

addEventListener('message', async ({ data }: MessageEvent<DigestRequest>) => {
  postMessage(await digest(data).catch((error: Error): DigestReply => ({ error: error.message })));
});
