// Elementary functions of four single-precision numbers at once, good to about 1e-7. All are plain arithmetic, so a
// seed gives the same times on every processor.

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

export function multiplyAdd(a: v128, b: v128, c: f32): v128 {
  return f32x4.add(f32x4.mul(a, b), all(c));
}

/** Splits x into 2^e · m with m near 1, and sums the series of 2·atanh((m − 1) / (m + 1)). */
export function log(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, all(Mathf.SQRT1_2)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(mantissa, all(1)), f32x4.add(mantissa, all(1)));
  const square = f32x4.mul(s, s);
  const series = multiplyAdd(
    multiplyAdd(multiplyAdd(all(0.29582), square, 0.399888), square, 0.66666687),
    square,
    2,
  );
  return f32x4.add(f32x4.mul(series, s), f32x4.mul(f32x4.convert_i32x4_s(exponent), all(Mathf.LN2)));
}

/** Splits x into n·ln 2 + r, and sums Taylor's series of r. Below −80 the result is e^−80. */
export function exp(x: v128): v128 {
  const bounded = f32x4.pmax(x, all(-80));
  // Adding 1.5 · 2^23 rounds to a whole number, and leaves that number in the low bits.
  const shifted = multiplyAdd(bounded, all(Mathf.LOG2E), 12582912);
  const r = f32x4.sub(bounded, f32x4.mul(f32x4.sub(shifted, all(12582912)), all(Mathf.LN2)));
  const high = multiplyAdd(
    multiplyAdd(multiplyAdd(all(0.0013888889), r, 0.0083752), r, 0.041666667),
    r,
    0.16666499,
  );
  const series = multiplyAdd(multiplyAdd(multiplyAdd(high, r, 0.5), r, 1), r, 1);
  return i32x4.add(series, i32x4.shl(shifted, 23));
}

/** For x within ±π/2, by Taylor's series. */
export function sin(x: v128): v128 {
  const square = f32x4.mul(x, x);
  const high = multiplyAdd(multiplyAdd(all(-2.5052108e-8), square, 2.7557319e-6), square, -1.984127e-4);
  return f32x4.mul(
    x,
    multiplyAdd(multiplyAdd(multiplyAdd(high, square, 8.3333333e-3), square, -0.16666667), square, 1),
  );
}
