import { type Coefficients, fromComputed } from '../coefficients.js';
import { allocate } from '../slab.js';
import { reserve } from '../wasm.js';

/** What assembly/kernel.ts exports. Arrays are passed as byte addresses. */
export interface KernelExports {
  memory: WebAssembly.Memory;
  toBytes(from: number, length: number, to: number): void;
  fromBytes(from: number, length: number, to: number): void;
  bounds(a: number, length: number): number;
  equal(a: number, b: number, length: number): number;
  add(a: number, aLength: number, b: number, bLength: number): number;
  multiply(a: number, aLength: number, b: number, bLength: number, out: number, a8: number, b8: number): number;
  multiplyFloat(a: number, aLength: number, b: number, bLength: number, out: number): void;
}

const MARGIN = 256;
const SLOTS = 5;
/** The address of the first slot. Slot k is at A + k * stride: two operands, the result, and two for scratch. */
const A = MARGIN;

/** Moves non-empty arrays in and out of the kernel's memory. */
export class SimdKernel {
  readonly #wasm: KernelExports;
  #heap = new Uint16Array(0);
  #bytes = new Uint8Array(0);
  #stride = 0;

  constructor(wasm: KernelExports) {
    this.#wasm = wasm;
  }

  /** Copies 16-bit coefficients, and finds their bounds. */
  copy(list: Uint16Array | Uint8Array): Coefficients {
    this.#reserve(2 * list.length);
    this.#put(list, list instanceof Uint8Array, A);
    return this.#take(A, list.length, this.#wasm.bounds(A, list.length));
  }

  /** For 16-bit coefficients. */
  add(longer: Coefficients, shorter: Coefficients): Coefficients {
    const stride = this.#load(longer, shorter);
    const { length } = longer.values;
    return this.#take(A, length, this.#wasm.add(A, length, A + stride, shorter.values.length));
  }

  /** For 16-bit coefficients, as many in a as in b. */
  equal(a: Coefficients, b: Coefficients): boolean {
    return this.#wasm.equal(A, A + this.#load(a, b), a.values.length) !== 0;
  }

  /** For 16-bit coefficients whose sums also fit 16 bits. */
  multiply(a: Coefficients, b: Coefficients): Coefficients {
    const stride = this.#load(a, b);
    const aLength = a.values.length;
    const bLength = b.values.length;
    const out = A + 2 * stride;
    const b8 = out + (a === b ? stride : 2 * stride);
    const bounds = this.#wasm.multiply(A, aLength, A + stride, bLength, out, out + stride, b8);
    return this.#take(out, aLength + bLength - 1, bounds);
  }

  /** For ε, and coefficients of magnitude at most 2^23. */
  multiplyFloat({ values: a }: Coefficients, { values: b }: Coefficients): Coefficients {
    const length = a.length + b.length - 1;
    const stride = this.#reserve(4 * length);
    const heap = new Float32Array(this.#heap.buffer);
    heap.set(a, A / 4);
    heap.set(b, (A + stride) / 4);
    const out = A + 2 * stride;
    this.#wasm.multiplyFloat(A, a.length, A + stride, b.length, out);
    return fromComputed(new Float64Array(heap.subarray(out / 4, out / 4 + length)));
  }

  /** Makes every slot hold `bytes`, and returns the distance between slots. */
  #reserve(bytes: number): number {
    if (bytes + 2 * MARGIN > this.#stride) {
      const { memory } = this.#wasm;
      const stride = (Math.ceil(bytes / MARGIN) + 2) * MARGIN;
      reserve(memory, A + SLOTS * stride);
      this.#heap = new Uint16Array(memory.buffer);
      this.#bytes = new Uint8Array(memory.buffer);
      this.#stride = stride;
    }
    return this.#stride;
  }

  #load(a: Coefficients, b: Coefficients): number {
    const stride = this.#reserve(2 * (a.values.length + b.values.length));
    this.#put(a.values, a.max <= 0xff, A);
    this.#put(b.values, b.max <= 0xff, A + stride);
    return stride;
  }

  /** The kernel works on 16-bit arrays. It widens bytes itself, far faster than `set` would. */
  #put(values: ArrayLike<number>, areBytes: boolean, address: number): void {
    if (areBytes) {
      const scratch = A + 3 * this.#stride;
      this.#bytes.set(values, scratch);
      this.#wasm.fromBytes(scratch, values.length, address);
    } else {
      this.#heap.set(values, address / 2);
    }
  }

  #take(address: number, length: number, bounds: number): Coefficients {
    const max = bounds & 0xffff;
    const values = allocate(length, max);
    if (max <= 0xff) {
      const scratch = A + 3 * this.#stride;
      this.#wasm.toBytes(address, length, scratch);
      values.set(this.#bytes.subarray(scratch, scratch + length));
    } else {
      values.set(this.#heap.subarray(address / 2, address / 2 + length));
    }
    return { values, min: bounds >>> 16, max };
  }
}
