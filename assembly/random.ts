// AssemblyScript, compiled to WebAssembly by the build. Draws four random times at once, from four sfc32 generators
// (Doty-Humphrey). Each exported function writes `count` doubles to OUT, and may write up to three more.

import { all, exp, log, multiplyAdd, sin } from './vector-math';

/** The generators' state is the four vectors before it. */
const OUT: usize = 64;

function words(): v128 {
  const b = v128.load(16);
  const c = v128.load(32);
  const counter = v128.load(48);
  const word = i32x4.add(i32x4.add(v128.load(0), b), counter);
  v128.store(0, v128.xor(b, i32x4.shr_u(b, 9)));
  v128.store(16, i32x4.add(c, i32x4.shl(c, 3)));
  v128.store(32, i32x4.add(v128.or(i32x4.shl(c, 21), i32x4.shr_u(c, 11)), word));
  v128.store(48, i32x4.add(counter, i32x4.splat(1)));
  return word;
}

/** From 2^−32 to 1. */
function uniform(): v128 {
  return multiplyAdd(f32x4.convert_i32x4_s(i32x4.shr_u(words(), 1)), all(4.656612873e-10), 2.328306437e-10);
}

/** By Box and Muller's method. */
function normal(): v128 {
  const radius = f32x4.sqrt(f32x4.mul(log(uniform()), all(-2)));
  return f32x4.mul(radius, sin(f32x4.mul(f32x4.convert_i32x4_s(words()), all(7.314590396e-10))));
}

function put(index: i32, values: v128, scale: f64): void {
  const at = OUT + ((<usize>index) << 3);
  v128.store(at, f64x2.mul(f64x2.promote_low_f32x4(values), f64x2.splat(scale)));
  v128.store(
    at,
    f64x2.mul(f64x2.promote_low_f32x4(f64x2.shuffle(values, values, 1, 1)), f64x2.splat(scale)),
    16,
  );
}

/** Strictly between 0 and 1, with all 32 bits. */
export function uniforms(count: i32): void {
  for (let i = 0; i < count; i += 2) {
    const centred = f64x2.mul(
      f64x2.add(f64x2.convert_low_i32x4_s(words()), f64x2.splat(2147483648.5)),
      f64x2.splat(2.3283064365386963e-10),
    );
    v128.store(OUT + ((<usize>i) << 3), centred);
  }
}

/** The sum of `phases` exponentials, one of which is left out with the chance `shorter`. More than 20 would underflow. */
export function erlangs(count: i32, phases: i32, shorter: f32, scale: f64): void {
  for (let i = 0; i < count; i += 4) {
    let product = uniform();
    if (shorter > 0) product = v128.bitselect(all(1), product, f32x4.lt(uniform(), all(shorter)));
    for (let phase = 1; phase < phases; phase++) product = f32x4.mul(product, uniform());
    put(i, f32x4.abs(log(product)), scale);
  }
}

/** An exponential of mean `scale`, which with the chance `slow` is `ratio` times as long. */
export function hyperexponentials(count: i32, slow: f32, ratio: f32, scale: f64): void {
  for (let i = 0; i < count; i += 4) {
    const factor = v128.bitselect(all(ratio), all(1), f32x4.lt(uniform(), all(slow)));
    put(i, f32x4.mul(f32x4.abs(log(uniform())), factor), scale);
  }
}

export function lognormals(count: i32, sigma: f32, median: f64): void {
  for (let i = 0; i < count; i += 4) put(i, exp(f32x4.mul(normal(), all(sigma))), median);
}

export function weibulls(count: i32, power: f32, scale: f64): void {
  for (let i = 0; i < count; i += 4)
    put(i, exp(f32x4.mul(log(f32x4.abs(log(uniform()))), all(power))), scale);
}

/** By Marsaglia and Tsang's method. A shape below 1 is drawn one higher, and scaled by U^(1/shape). */
export function gammas(count: i32, shape: f64, scale: f64): void {
  const d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  const c = <f32>(1 / sqrt(9 * d));
  let filled = 0;
  while (filled < count) {
    const x = normal();
    const root = multiplyAdd(x, all(c), 1);
    const cube = f32x4.mul(root, f32x4.mul(root, root));
    const excess = f32x4.mul(all(<f32>d), f32x4.add(f32x4.sub(all(1), cube), log(cube)));
    const passed = f32x4.lt(log(uniform()), f32x4.add(f32x4.mul(f32x4.mul(x, x), all(0.5)), excess));
    // Past a shape of 1000 the test rejects 3 in 100,000, and rounding would decide which.
    const accepted = d > 1000 ? 15 : i32x4.bitmask(v128.and(passed, f32x4.gt(root, all(0))));
    const first = filled;
    put(
      first,
      shape < 1 ? f32x4.mul(cube, exp(f32x4.div(log(uniform()), all(<f32>shape)))) : cube,
      d * scale,
    );
    for (let lane = 0; lane < 4; lane++) {
      store<f64>(OUT + ((<usize>filled) << 3), load<f64>(OUT + ((<usize>(first + lane)) << 3)));
      filled += (accepted >> lane) & 1;
    }
  }
}
