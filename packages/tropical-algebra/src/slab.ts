// A typed array with a buffer of its own costs more to allocate than a small product costs to compute. So small
// arrays are cut from a shared slab, as Node cuts its Buffers. No view of a slab ever leaves this package.

const SLAB_BYTES = 64 * 1024;

let slab: ArrayBuffer | undefined;
let used = 0;

/** Zeros, in the narrowest array that holds `max`. The fewer bytes, the rarer the collections that free the slabs. */
export function allocate(length: number, max: number): Uint8Array | Uint16Array {
  const bytes = max <= 0xff ? length + (length & 1) : 2 * length;
  if (bytes > SLAB_BYTES / 2) return max <= 0xff ? new Uint8Array(length) : new Uint16Array(length);
  if (slab === undefined || used + bytes > SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  const array = max <= 0xff ? new Uint8Array(slab, used, length) : new Uint16Array(slab, used, length);
  used += bytes;
  return array;
}
