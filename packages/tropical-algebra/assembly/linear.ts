// One-pass operations on arrays of 16-bit coefficients, and padding.

/** Writes 64 bytes, which is the padding that a product needs on each side of an operand. */
export function fill(at: usize, value: v128): void {
  v128.store(at, value, 0);
  v128.store(at, value, 16);
  v128.store(at, value, 32);
  v128.store(at, value, 48);
}

function smallestLane(lanes: v128): u32 {
  let v = i16x8.min_u(lanes, i64x2.shuffle(lanes, lanes, 1, 0));
  v = i16x8.min_u(v, i64x2.shr_u(v, 32));
  v = i16x8.min_u(v, i64x2.shr_u(v, 16));
  return i16x8.extract_lane_u(v, 0);
}

/** The smallest coefficient in the high half of the result, and the largest in the low half. */
export function bounds(a: usize, length: i32): u32 {
  const end = a + 2 * length;
  let low = v128.load16_splat(a);
  let high = low;
  v128.store(end, low);
  for (let at = a; at < end; at += 16) {
    const v = v128.load(at);
    low = i16x8.min_u(low, v);
    high = i16x8.max_u(high, v);
  }
  return (smallestLane(low) << 16) | (0xffff - smallestLane(v128.not(high)));
}

/** a ⊕ b, written over a, which is at least as long as b. Returns the result's bounds. */
export function add(a: usize, aLength: i32, b: usize, bLength: i32): u32 {
  v128.store(b + 2 * bLength, i16x8.splat(-1));
  for (let at = 0; at < 2 * bLength; at += 16) {
    v128.store(a + at, i16x8.min_u(v128.load(a + at), v128.load(b + at)));
  }
  return bounds(a, aLength);
}

export function equal(a: usize, b: usize, length: i32): bool {
  let difference = i16x8.splat(0);
  v128.store(a + 2 * length, difference);
  v128.store(b + 2 * length, difference);
  for (let at = 0; at < 2 * length; at += 16) {
    difference = v128.or(difference, v128.xor(v128.load(a + at), v128.load(b + at)));
  }
  return !v128.any_true(difference);
}
