// Elementary functions of four single-precision numbers at once, good to about 1e-7. All are plain arithmetic, so a
// seed gives the same times on every processor.

// Constants stand in tables, since V8 builds one that is written in the code anew at each use.
const LOG = memory.data<f32>([0.29582, 0.399888, 0.66666687, 2]);
const EXP = memory.data<f32>([0.0013888889, 0.0083752, 0.041666667, 0.16666499, 0.5, 1]);
const SIN = memory.data<f32>([-2.5052108e-8, 2.7557319e-6, -1.984127e-4, 8.3333333e-3, -0.16666667, 1]);
const ONE = memory.data<f32>([1]);
const ROOT_OF_HALF = memory.data<f32>([Mathf.SQRT1_2]);
const LN2 = memory.data<f32>([Mathf.LN2]);
const LOG2E = memory.data<f32>([Mathf.LOG2E]);
const LEAST_EXPONENT = memory.data<f32>([-80]);
/** Adding 1.5 · 2^23 rounds to a whole number, and leaves that number in the low bits. */
const ROUNDING = memory.data<f32>([12582912]);

export function all(value: f32): v128 {
  return f32x4.splat(value);
}

export function constant(table: usize, index: usize = 0): v128 {
  return v128.load32_splat(table + 4 * index);
}

export function one(): v128 {
  return constant(ONE);
}

export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

/** By Horner's rule. The table begins with the highest coefficient. */
function cubic(x: v128, table: usize): v128 {
  const line = multiplyAdd(constant(table), x, constant(table, 1));
  return multiplyAdd(multiplyAdd(line, x, constant(table, 2)), x, constant(table, 3));
}

function quintic(x: v128, table: usize): v128 {
  return multiplyAdd(multiplyAdd(cubic(x, table), x, constant(table, 4)), x, constant(table, 5));
}

/** Splits x into 2^e · m with m near 1, and sums the series of 2·atanh((m − 1) / (m + 1)). */
export function log(x: v128): v128 {
  const exponent = i32x4.shr_s(i32x4.sub(x, constant(ROOT_OF_HALF)), 23);
  const mantissa = i32x4.sub(x, i32x4.shl(exponent, 23));
  const s = f32x4.div(f32x4.sub(mantissa, one()), f32x4.add(mantissa, one()));
  return multiplyAdd(
    cubic(f32x4.mul(s, s), LOG),
    s,
    f32x4.mul(f32x4.convert_i32x4_s(exponent), constant(LN2)),
  );
}

/** Splits x into n·ln 2 + r, and sums Taylor's series of r. Below −80 the result is e^−80. */
export function exp(x: v128): v128 {
  const bounded = f32x4.pmax(x, constant(LEAST_EXPONENT));
  const shifted = multiplyAdd(bounded, constant(LOG2E), constant(ROUNDING));
  const r = f32x4.sub(bounded, f32x4.mul(f32x4.sub(shifted, constant(ROUNDING)), constant(LN2)));
  return i32x4.add(multiplyAdd(quintic(r, EXP), r, one()), i32x4.shl(shifted, 23));
}

/** For x within ±π/2, by Taylor's series. */
export function sin(x: v128): v128 {
  return f32x4.mul(x, quintic(f32x4.mul(x, x), SIN));
}
