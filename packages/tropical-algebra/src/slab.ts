// A typed array with a buffer of its own costs more to allocate than a small product costs to compute. So small
// arrays are cut from a shared slab, as Node cuts its Buffers. No view of a slab ever leaves this package.

const SLAB_BYTES = 64 * 1024;

let slab: ArrayBuffer | undefined;
let used = 0;

/** An array of `length` zeros. */
export function allocate(length: number): Uint16Array {
  const bytes = 2 * length;
  if (bytes > SLAB_BYTES / 2) return new Uint16Array(length);
  if (slab === undefined || used + bytes > SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  const array = new Uint16Array(slab, used, length);
  used += bytes;
  return array;
}
