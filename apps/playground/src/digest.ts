// The message's digest. A large file is hashed in a worker, with progress, and can be cancelled.

import { type Digest, digestMessage, type HashName } from '@tropsig/hash-to-poly';
import type { DigestReply, DigestRequest } from './digest-worker.js';
import { byId, refusal } from './dom.js';

/** Up to here, hashing takes less time than starting a worker. */
const SMALL_BYTES = 2 ** 18;

/** Undefined if the reading was cancelled, or another message took its place. */
type Reading = Promise<Digest | undefined>;

let latest: (DigestRequest & { readonly digest: Reading }) | undefined;
let stop: (() => void) | undefined;

function inWorker(request: DigestRequest): Reading {
  const worker = new Worker(new URL('./digest-worker.ts', import.meta.url), { type: 'module' });
  const bar = Object.assign(byId<HTMLProgressElement>('reading-progress'), { max: request.message.size, value: 0 });
  byId('reading').hidden = false;
  return new Promise((resolve, reject) => {
    const end = (digest: Digest | undefined, error?: string): void => {
      worker.terminate();
      stop = undefined;
      byId('reading').hidden = true;
      if (error === undefined) resolve(digest);
      else reject(refusal(`The file could not be read: ${error}`));
    };
    stop = () => end(undefined);
    worker.onerror = (event) => end(undefined, event.message ?? 'its script did not load');
    worker.onmessage = ({ data }: MessageEvent<DigestReply>) => {
      if ('done' in data) bar.value = data.done;
      else if ('digest' in data) end(data.digest);
      else end(undefined, data.error);
    };
    worker.postMessage(request);
  });
}

export function cancelReading(): void {
  if (stop) latest = undefined;
  stop?.();
}

/** A file is read once, and not again for every change to the signature. */
export function digestOf(message: Blob, hash: HashName): Reading {
  if (latest?.message === message && latest.hash === hash) return latest.digest;
  cancelReading();
  const digest =
    message.size > SMALL_BYTES
      ? inWorker({ message, hash })
      : message.arrayBuffer().then((bytes) => digestMessage(new Uint8Array(bytes), hash));
  latest = { message, hash, digest };
  digest.catch(() => {
    if (latest?.digest === digest) latest = undefined;
  });
  return digest;
}
