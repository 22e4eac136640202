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
const narrow = new Uint16Array(16385);

function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}

/** Writes a value of `bits` (1 to 25) at bit `at` of the scratch space, and returns the new `pending`. */
function write(at: number, bits: number, pending: number, value: number): number {
  const joined = (pending << bits) | value;
  words.setInt32(at >>> 3, joined << (32 - bits - (at & 7)));
  return joined;
}

export function pack(polynomial: Polynomial, slot: Slot): Uint8Array {
  const problem = misfit(polynomial, slot);
  if (problem) throw malformed(`${problem}, which only the JSON form can hold`);
  const coefficients = polynomial.toArray();
  const widthBits = bitLength(bitLength(slot.max));

  let at = 0;
  let pending = 0; // its low bits are those of the byte that is not yet full
  for (let start = 0; start < coefficients.length; start += BLOCK) {
    const end = Math.min(start + BLOCK, coefficients.length);
    let all = 0;
    for (let i = start; i < end; i++) all |= coefficients[i];
    const width = bitLength(all);
    pending = write(at, widthBits, pending, width);
    at += widthBits;
    for (let i = start; i < end && width > 0; i++, at += width) pending = write(at, width, pending, coefficients[i]);
  }
  return scratch.slice(0, (at + 7) >>> 3);
}

/** The `bits` (1 to 25) that start at bit `at` of the scratch space. */
function read(at: number, bits: number): number {
  return (words.getInt32(at >>> 3) << (at & 7)) >>> (32 - bits);
}

export function unpack(bytes: Uint8Array, { name, degree, max }: Slot): Polynomial {
  if (bytes.length > SCRATCH_BYTES - 64) throw malformed(`${name} has bytes after its last coefficient`);
  scratch.set(bytes);
  const out = max <= 0xffff ? narrow : new Uint32Array(degree + 1);
  const widest = bitLength(max);
  const widthBits = bitLength(widest);

  let at = 0;
  for (let start = 0; start <= degree; start += BLOCK) {
    const end = Math.min(start + BLOCK, degree + 1);
    const width = read(at, widthBits);
    at += widthBits;
    if (at + width * (end - start) > 8 * bytes.length) throw malformed(`${name} ends before its last coefficient`);
    if (width > widest) throw malformed(`${name} has a block wider than its range allows`);
    if (width === 0) {
      out.fill(0, start, end);
      continue;
    }
    let all = 0;
    for (let i = start; i < end; i++, at += width) {
      const coefficient = read(at, width);
      out[i] = coefficient;
      all |= coefficient;
    }
    if (bitLength(all) !== width) throw malformed(`${name} has a block wider than its coefficients need`);
  }
  const padding = 8 * bytes.length - at;
  if (padding >= 8) throw malformed(`${name} has bytes after its last coefficient`);
  if (padding > 0 && read(at, padding) !== 0) throw malformed(`${name} has padding bits that are not zero`);

  const polynomial = Polynomial.from(out.subarray(0, degree + 1));
  if (!polynomial.isWithin(0, max)) throw malformed(`${name} has a coefficient outside [0, ${max}]`);
  return polynomial;
}
