/** The record `index` places after `first`. Records stand 16 bytes apart, or a multiple of that. */
export function nth<T>(first: T, index: i32): T {
  return changetype<T>(changetype<usize>(first) + <usize>index * ((offsetof<T>() + 15) & ~15));
}

/** The scalar maximum minds NaN and signed zeros, which takes branches. */
export function larger(one: f64, other: f64): f64 {
  return f64x2.extract_lane(f64x2.pmax(f64x2.splat(one), f64x2.splat(other)), 0);
}

export function smaller(one: f64, other: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.splat(one), f64x2.splat(other)), 0);
}

export function doubleAt(first: usize, index: i32): f64 {
  return load<f64>(first + ((<usize>index) << 3));
}
