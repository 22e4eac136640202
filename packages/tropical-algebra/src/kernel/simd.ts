import { type Coefficients, fromComputed } from '../coefficients.js';
import { allocate } from '../slab.js';

/** What assembly/kernel.ts exports. Arrays are passed as byte addresses. */
export interface KernelExports {
  memory: WebAssembly.Memory;
  bounds(a: number, length: number): number;
  equal(a: number, b: number, length: number): number;
  add(a: number, aLength: number, b: number, bLength: number): number;
  multiply(a: number, aLength: number, b: number, bLength: number, out: number, a8: number, b8: number): number;
  multiplyFloat(a: number, aLength: number, b: number, bLength: number, out: number): void;
}

const PAGE = 65536;
const MARGIN = 256;
const SLOTS = 5;
/** The address of the first slot. Slot k is at A + k * stride: two operands, the result, and two for scratch. */
const A = MARGIN;

/** Moves non-empty arrays in and out of the kernel's memory. */
export class SimdKernel {
  readonly #wasm: KernelExports;
  #heap = new Uint16Array(0);
  #stride = 0;

  constructor(wasm: KernelExports) {
    this.#wasm = wasm;
  }

  /** Copies 16-bit coefficients, and finds their bounds. */
  copy(list: Uint16Array | Uint8Array): Coefficients {
    this.#reserve(2 * list.length);
    const values = allocate(list.length);
    values.set(list);
    this.#heap.set(values, A / 2);
    return withBounds(values, this.#wasm.bounds(A, values.length));
  }

  /** For 16-bit coefficients. */
  add({ values: longer }: Coefficients, { values: shorter }: Coefficients): Coefficients {
    const stride = this.#load(longer, shorter);
    return this.#take(A, longer.length, this.#wasm.add(A, longer.length, A + stride, shorter.length));
  }

  /** For 16-bit coefficients, as many in a as in b. */
  equal({ values: a }: Coefficients, { values: b }: Coefficients): boolean {
    return this.#wasm.equal(A, A + this.#load(a, b), a.length) !== 0;
  }

  /** For 16-bit coefficients whose sums also fit 16 bits. */
  multiply({ values: a }: Coefficients, { values: b }: Coefficients): Coefficients {
    const stride = this.#load(a, b);
    const out = A + 2 * stride;
    const bounds = this.#wasm.multiply(A, a.length, A + stride, b.length, out, out + stride, out + 2 * stride);
    return this.#take(out, a.length + b.length - 1, bounds);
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
      const missing = A + SLOTS * stride - memory.buffer.byteLength;
      if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
      this.#heap = new Uint16Array(memory.buffer);
      this.#stride = stride;
    }
    return this.#stride;
  }

  #load(a: ArrayLike<number>, b: ArrayLike<number>): number {
    const stride = this.#reserve(2 * (a.length + b.length));
    this.#heap.set(a, A / 2);
    this.#heap.set(b, (A + stride) / 2);
    return stride;
  }

  #take(address: number, length: number, bounds: number): Coefficients {
    const values = allocate(length);
    values.set(this.#heap.subarray(address / 2, address / 2 + length));
    return withBounds(values, bounds);
  }
}

function withBounds(values: Uint16Array, bounds: number): Coefficients {
  return { values, min: bounds >>> 16, max: bounds & 0xffff };
}
