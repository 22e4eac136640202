import { type Digest, digestStream, type HashName } from '@tropsig/hash-to-poly';

const SLICE_BYTES = 2 ** 20;

let latest: { message: Blob; hash: HashName; digest: Promise<Digest> } | undefined;

/** Each slice is a turn of the event loop, so a large file does not freeze the page. */
async function* slices(blob: Blob): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < blob.size; at += SLICE_BYTES)
    yield new Uint8Array(await blob.slice(at, at + SLICE_BYTES).arrayBuffer());
}

/** The message's digest. A file is read once, and not again for every change to the signature. */
export function digestOf(message: Blob, hash: HashName): Promise<Digest> {
  if (latest?.message !== message || latest.hash !== hash)
    latest = { message, hash, digest: digestStream(slices(message), hash) };
  return latest.digest;
}
