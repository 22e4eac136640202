import { type Coefficients, fromComputed, MAX_DEGREE, NARROW_MAX } from './coefficients.js';
import { TropsigError } from './error.js';
import { copy, FLOAT_MAX, multiply } from './kernel/dispatch.js';
import { allocate } from './slab.js';

/** (r/s)[i] = max over j of r[i + j] − s[j], leaving out each j where s[j] is ε. */
export function residual(r: Coefficients, s: Coefficients): Coefficients {
  if (s.values.length === 0) throw new TropsigError('ERR_DIVISION_BY_EPSILON', 'cannot divide by ε');
  const out = new Float64Array(Math.max(0, r.values.length - s.values.length + 1));
  const modest = [r, s].every(({ min, max }) => min >= -FLOAT_MAX && max <= FLOAT_MAX);
  if (modest && out.length > 0 && r.values.length + s.values.length <= MAX_DEGREE) {
    // max(r − s) = max r − min((max r − r) + s), which is the middle of a product with s reversed.
    const flipped =
      r.max - r.min <= NARROW_MAX ? allocate(r.values.length, NARROW_MAX) : new Float64Array(r.values.length);
    for (let i = 0; i < flipped.length; i++) flipped[i] = r.max - r.values[i];
    const { values } = multiply(copy(flipped), { ...s, values: s.values.toReversed() });
    for (let i = 0; i < out.length; i++) out[i] = r.max - values[i + s.values.length - 1];
    return fromComputed(out);
  }
  out.fill(-Infinity);
  for (let j = 0; j < s.values.length; j++) {
    if (s.values[j] === Infinity) continue;
    for (let i = 0; i < out.length; i++) out[i] = Math.max(out[i], r.values[i + j] - s.values[j]);
  }
  return fromComputed(out);
}

/** Whether r = c ⊗ s for an integer c. */
export function isConstantMultiple({ values: r }: Coefficients, { values: s }: Coefficients): boolean {
  if (r.length !== s.length) return false;
  const last = r.length - 1;
  const c = r[last] - s[last];
  for (let i = 0; i < last; i++) {
    if (r[i] === Infinity && s[i] === Infinity) continue;
    if (r[i] - s[i] !== c) return false;
    // Two differences past 2^53 can round to the same float.
    if (!Number.isSafeInteger(c) && BigInt(r[i]) - BigInt(s[i]) !== BigInt(r[last]) - BigInt(s[last])) return false;
  }
  return true;
}
