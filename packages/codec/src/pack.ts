// A polynomial as a bit string, most significant bit first. Each block of 16 coefficients is its width, then the
// coefficients at that width, which is the bit length of the block's largest. Zero bits pad the last byte.

import { misfit, type Slot } from '@tropsig/scheme-core';
import { Polynomial } from '@tropsig/tropical-algebra';
import { malformed } from './errors.js';

const BLOCK = 16;
/** Above the longest polynomial of any layout, 16385 coefficients of 18 bits, with room for a block to overrun. */
const SCRATCH_BYTES = 40000;

const scratch = new Uint8Array(SCRATCH_BYTES);
const words = new DataView(scratch.buffer);
/** The longest polynomial of any layout, in whole blocks. */
const narrow = new Uint16Array(16400);

type Values = Uint16Array | Uint32Array;

function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}

/** Whole blocks, with zeros after the last coefficient. */
function blocksOf(polynomial: Polynomial, { degree, max }: Slot): Values {
  if (max > 0xffff) return Uint32Array.from([...polynomial.toArray(), ...Array(BLOCK).fill(0)]);
  polynomial.copyInto(narrow);
  for (let i = degree + 1; i % BLOCK !== 0; i++) narrow[i] = 0;
  return narrow;
}

/** Writes a value of `bits` (1 to 25) at bit `at`, and returns the new `pending`. */
function write(to: DataView, at: number, bits: number, pending: number, value: number): number {
  const joined = (pending << bits) | value;
  to.setInt32(at >>> 3, joined << (32 - bits - (at & 7)));
  return joined;
}

/** Writes from bit `from`, and returns the bit after the last. Narrow coefficients go four or two to a write. */
function writeBlocks(to: DataView, values: Values, count: number, widthBits: number, from: number): number {
  let at = from;
  let pending = 0; // its low bits are those of the byte that is not yet full
  for (let start = 0; start < count; start += BLOCK) {
    const end = start + BLOCK;
    let all = 0;
    for (let i = start; i < end; i += 4) all |= values[i] | values[i + 1] | values[i + 2] | values[i + 3];
    const width = bitLength(all);
    pending = write(to, at, widthBits, pending, width);
    at += widthBits;
    if (width > 12) {
      for (let i = start; i < end; i++, at += width) pending = write(to, at, width, pending, values[i]);
    } else if (width > 6) {
      for (let i = start; i < end; i += 2, at += 2 * width)
        pending = write(to, at, 2 * width, pending, (values[i] << width) | values[i + 1]);
    } else if (width > 0) {
      for (let i = start; i < end; i += 4, at += 4 * width) {
        const four = (((((values[i] << width) | values[i + 1]) << width) | values[i + 2]) << width) | values[i + 3];
        pending = write(to, at, 4 * width, pending, four);
      }
    }
    // The zeros after the last coefficient are no part of it.
    if (end > count) at -= (end - count) * width;
  }
  return at;
}

/** A buffer for each result would cost as much as the packing, so they are cut from a pool, as Node's Buffers are. */
let pool = new DataView(new ArrayBuffer(0));
let used = 0;

export function pack(polynomial: Polynomial, slot: Slot): Uint8Array {
  const problem = misfit(polynomial, slot);
  if (problem) throw malformed(`${problem}, which only the JSON form can hold`);
  if (used + 3 * (slot.degree + 2 * BLOCK) > pool.byteLength)
    [pool, used] = [new DataView(new ArrayBuffer(2 ** 16)), 0];
  const start = used;
  used =
    (writeBlocks(pool, blocksOf(polynomial, slot), slot.degree + 1, bitLength(bitLength(slot.max)), 8 * start) + 7) >>>
    3;
  return new Uint8Array(pool.buffer, start, used - start);
}

/** The `bits` (1 to 25) that start at bit `at` of the scratch space. */
function read(at: number, bits: number): number {
  return (words.getInt32(at >>> 3) << (at & 7)) >>> (32 - bits);
}

/** Reads a block's coefficients, and returns their bitwise or. */
function readBlock(out: Values, start: number, end: number, from: number, width: number): number {
  const mask = (1 << width) - 1;
  let at = from;
  let all = 0;
  let i = start;
  if (width <= 6) {
    for (; i + 4 <= end; i += 4, at += 4 * width) {
      const four = width === 0 ? 0 : read(at, 4 * width);
      out[i] = four >>> (3 * width);
      out[i + 1] = (four >>> (2 * width)) & mask;
      out[i + 2] = (four >>> width) & mask;
      out[i + 3] = four & mask;
      all |= four;
    }
    all |= all >>> (2 * width);
  } else if (width <= 12) {
    for (; i + 2 <= end; i += 2, at += 2 * width) {
      const two = read(at, 2 * width);
      out[i] = two >>> width;
      out[i + 1] = two & mask;
      all |= two;
    }
  }
  all = (all | (all >>> width)) & mask;
  for (; i < end; i++, at += width) {
    out[i] = read(at, width) & mask;
    all |= out[i];
  }
  return all;
}

/** A key lives long, so it is `lasting`: it gets an array of its own, and no place in a shared slab. */
export function unpack(bytes: Uint8Array, { name, degree, max }: Slot, lasting: boolean = false): Polynomial {
  if (bytes.length > SCRATCH_BYTES - 64) throw malformed(`${name} has bytes after its last coefficient`);
  scratch.set(bytes);
  const out = max <= 0xffff ? narrow : new Uint32Array(degree + 1);
  const widest = bitLength(max);
  const widthBits = bitLength(widest);
  const bits = 8 * bytes.length;

  let at = 0;
  for (let start = 0; start <= degree; start += BLOCK) {
    const end = Math.min(start + BLOCK, degree + 1);
    const width = read(at, widthBits);
    const from = at + widthBits;
    at = from + width * (end - start);
    if (at > bits) throw malformed(`${name} ends before its last coefficient`);
    if (width > widest) throw malformed(`${name} has a block wider than its range allows`);
    if (bitLength(readBlock(out, start, end, from, width)) !== width)
      throw malformed(`${name} has a block wider than its coefficients need`);
  }
  const padding = bits - at;
  if (padding >= 8) throw malformed(`${name} has bytes after its last coefficient`);
  if (padding > 0 && read(at, padding) !== 0) throw malformed(`${name} has padding bits that are not zero`);

  const values = out.subarray(0, degree + 1);
  const polynomial = Polynomial.from(lasting ? new Float64Array(values) : values);
  if (!polynomial.isWithin(0, max)) throw malformed(`${name} has a coefficient outside [0, ${max}]`);
  return polynomial;
}
