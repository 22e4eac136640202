import { TropsigError } from './error.js';
import { overflow } from './exact.js';
import { allocate } from './slab.js';

/** The largest degree of a polynomial. Storage is dense, so this bounds what a short input can ask for. */
export const MAX_DEGREE: number = 2 ** 20;

export const NARROW_MAX = 0xffff;

/**
 * What a polynomial holds: constant term first, with no ε (Infinity) at the end.
 * `values` is the narrowest of its three types that holds every coefficient.
 */
export interface Coefficients {
  readonly values: Uint8Array | Uint16Array | Float64Array;
  readonly min: number;
  readonly max: number;
}

export function checkDegree(degree: number): void {
  if (degree > MAX_DEGREE) {
    throw new TropsigError('ERR_TOO_LARGE', `degree ${degree} is above the limit of ${MAX_DEGREE}`);
  }
}

function isCoefficient(value: unknown): value is number {
  return Number.isSafeInteger(value) || value === Infinity;
}

/**
 * Takes over an array of computed values. Rounding is monotonic, so a sum that lost precision lies outside the safe
 * integers and is caught here, while one that overflowed and then lost a minimum did no harm.
 */
export function fromComputed(computed: Float64Array): Coefficients {
  let length = computed.length;
  while (length > 0 && computed[length - 1] === Infinity) length--;
  let min = Infinity;
  let max = -Infinity;
  for (let i = 0; i < length; i++) {
    const value = computed[i] + 0; // turns −0 into 0
    if (!isCoefficient(value)) throw overflow();
    computed[i] = value;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  const trimmed = length === computed.length ? computed : computed.subarray(0, length);
  if (min < 0 || max > NARROW_MAX) return { values: trimmed, min, max };
  const values = allocate(length, max);
  values.set(trimmed);
  return { values, min, max };
}

/** Checks and copies a caller's list. JSON writes ε as null. */
export function fromList(list: ArrayLike<number | null>): Coefficients {
  const values = new Float64Array(list.length);
  for (let i = 0; i < values.length; i++) {
    const value: unknown = list[i] === null ? Infinity : list[i];
    if (!isCoefficient(value)) {
      throw new TropsigError('ERR_INVALID_COEFFICIENT', `coefficient ${i} is neither a safe integer nor ε`);
    }
    values[i] = value;
  }
  return fromComputed(values);
}
