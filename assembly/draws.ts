// Draws a block of random values, four at a time and in single precision. `scale` is applied in double precision.

import { BLOCK, Draw, Stream } from './records';
import { all, exp, log, multiplyAdd, sin } from './vector-math';

const BLOCK_BYTES: usize = BLOCK * 8;
/** The generator needs this many rounds to mix its seed. */
const MIXING_ROUNDS = 20;

export function mixSeed(stream: Stream): void {
  for (let round = 0; round < MIXING_ROUNDS; round++) words(stream);
}

export function nextValue(stream: Stream): f64 {
  if (stream.cursor === stream.end) {
    stream.cursor = stream.end - BLOCK_BYTES;
    drawBlock(stream, stream.cursor);
  }
  const at = stream.cursor;
  stream.cursor = at + 8;
  return load<f64>(at);
}

export function drawBlock(stream: Stream, out: usize): void {
  const end = out + BLOCK_BYTES;
  switch (stream.draw) {
    case Draw.constant:
      for (let at = out; at < end; at += 16) v128.store(at, f64x2.splat(stream.scale));
      break;
    case Draw.uniform:
      uniforms(stream, out, end);
      break;
    case Draw.erlang:
      erlangs(stream, out, end);
      break;
    case Draw.hyperexponential:
      hyperexponentials(stream, out, end);
      break;
    case Draw.lognormal:
      lognormals(stream, out, end);
      break;
    case Draw.weibull:
      weibulls(stream, out, end);
      break;
    case Draw.gamma:
      gammas(stream, out, end);
      break;
    case Draw.triangular:
      triangulars(stream, out, end);
      break;
    case Draw.normal:
      positiveNormals(stream, out, end);
      break;
    case Draw.samples:
      resample(stream, out, end);
      break;
    case Draw.phases:
      walkPhases(stream, out, end);
      break;
    default:
      unreachable();
  }
}

function words(stream: Stream): v128 {
  const b = stream.b;
  const c = stream.c;
  const word = i32x4.add(i32x4.add(stream.a, b), stream.counter);
  stream.a = v128.xor(b, i32x4.shr_u(b, 9));
  stream.b = i32x4.add(c, i32x4.shl(c, 3));
  stream.c = i32x4.add(v128.or(i32x4.shl(c, 21), i32x4.shr_u(c, 11)), word);
  stream.counter = i32x4.add(stream.counter, i32x4.splat(1));
  return word;
}

/** From 2^−32 to 1. */
function uniform(stream: Stream): v128 {
  const bits = f32x4.convert_i32x4_s(i32x4.shr_u(words(stream), 1));
  return multiplyAdd(bits, all(4.656612873e-10), 2.328306437e-10);
}

/** Two numbers strictly between 0 and 1, with all 32 bits. */
function fineUniform(stream: Stream): v128 {
  const bits = f64x2.add(f64x2.convert_low_i32x4_s(words(stream)), f64x2.splat(2147483648.5));
  return f64x2.mul(bits, f64x2.splat(2.3283064365386963e-10));
}

function exponential(stream: Stream): v128 {
  return f32x4.abs(log(uniform(stream)));
}

/** By Box and Muller's method. */
function normal(stream: Stream): v128 {
  const radius = f32x4.sqrt(f32x4.mul(log(uniform(stream)), all(-2)));
  return f32x4.mul(radius, sin(f32x4.mul(f32x4.convert_i32x4_s(words(stream)), all(7.314590396e-10))));
}

function put(at: usize, values: v128, scale: f64): void {
  const upper = f64x2.shuffle(values, values, 1, 1);
  v128.store(at, f64x2.mul(f64x2.promote_low_f32x4(values), f64x2.splat(scale)));
  v128.store(at, f64x2.mul(f64x2.promote_low_f32x4(upper), f64x2.splat(scale)), 16);
}

/** Closes up the four values at `at` to those whose bit is set, and returns where they end. */
function keep(at: usize, accepted: i32): usize {
  let filled = at;
  for (let lane = 0; lane < 4; lane++) {
    store<f64>(filled, load<f64>(at + ((<usize>lane) << 3)));
    filled += (<usize>((accepted >> lane) & 1)) << 3;
  }
  return filled;
}

/** From `first` to `first + scale`. */
function uniforms(stream: Stream, out: usize, end: usize): void {
  const low = f64x2.splat(stream.first);
  const width = f64x2.splat(stream.scale);
  for (let at = out; at < end; at += 16)
    v128.store(at, f64x2.add(low, f64x2.mul(fineUniform(stream), width)));
}

/** The sum of `first` exponentials, one of which is left out with the chance `second`. More than 20 would underflow. */
function erlangs(stream: Stream, out: usize, end: usize): void {
  const phases = <i32>stream.first;
  const shorter = <f32>stream.second;
  const scale = stream.scale;
  for (let at = out; at < end; at += 32) {
    let product = uniform(stream);
    if (shorter > 0) product = v128.bitselect(all(1), product, f32x4.lt(uniform(stream), all(shorter)));
    for (let phase = 1; phase < phases; phase++) product = f32x4.mul(product, uniform(stream));
    put(at, f32x4.abs(log(product)), scale);
  }
}

/** An exponential, which with the chance `first` is `second` times as long. */
function hyperexponentials(stream: Stream, out: usize, end: usize): void {
  const slow = all(<f32>stream.first);
  const ratio = all(<f32>stream.second);
  const scale = stream.scale;
  for (let at = out; at < end; at += 32) {
    const factor = v128.bitselect(ratio, all(1), f32x4.lt(uniform(stream), slow));
    put(at, f32x4.mul(exponential(stream), factor), scale);
  }
}

/** `first` is the SD of the logarithm, and `scale` the median. */
function lognormals(stream: Stream, out: usize, end: usize): void {
  const sigma = all(<f32>stream.first);
  const scale = stream.scale;
  for (let at = out; at < end; at += 32) put(at, exp(f32x4.mul(normal(stream), sigma)), scale);
}

/** An exponential to the power `first`. */
function weibulls(stream: Stream, out: usize, end: usize): void {
  const power = all(<f32>stream.first);
  const scale = stream.scale;
  for (let at = out; at < end; at += 32) put(at, exp(f32x4.mul(log(exponential(stream)), power)), scale);
}

/** By Marsaglia and Tsang's method. A shape `first` below 1 is drawn one higher, and scaled by U^(1/shape). */
function gammas(stream: Stream, out: usize, end: usize): void {
  const shape = stream.first;
  const d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  const c = <f32>(1 / sqrt(9 * d));
  const scale = d * stream.scale;
  for (let at = out; at < end; ) {
    const x = normal(stream);
    const root = multiplyAdd(x, all(c), 1);
    const cube = f32x4.mul(root, f32x4.mul(root, root));
    const excess = f32x4.mul(all(<f32>d), f32x4.add(f32x4.sub(all(1), cube), log(cube)));
    const passed = f32x4.lt(log(uniform(stream)), f32x4.add(f32x4.mul(f32x4.mul(x, x), all(0.5)), excess));
    // Past a shape of 1000 the test rejects 3 in 100,000, and rounding would decide which.
    const accepted = d > 1000 ? 15 : i32x4.bitmask(v128.and(passed, f32x4.gt(root, all(0))));
    put(at, shape < 1 ? f32x4.mul(cube, exp(f32x4.div(log(uniform(stream)), all(<f32>shape)))) : cube, scale);
    at = keep(at, accepted);
  }
}

/** From `first` to `first + scale`, with the mode at the share `second` of that way. */
function triangulars(stream: Stream, out: usize, end: usize): void {
  const one = f64x2.splat(1);
  const mode = f64x2.splat(stream.second);
  for (let at = out; at < end; at += 16) {
    const chance = fineUniform(stream);
    const rising = f64x2.sqrt(f64x2.mul(chance, mode));
    const falling = f64x2.sub(one, f64x2.sqrt(f64x2.mul(f64x2.sub(one, chance), f64x2.sub(one, mode))));
    const share = v128.bitselect(rising, falling, f64x2.lt(chance, mode));
    v128.store(at, f64x2.add(f64x2.splat(stream.first), f64x2.mul(share, f64x2.splat(stream.scale))));
  }
}

/** Of mean 1 and SD `first`, drawn again if not positive. */
function positiveNormals(stream: Stream, out: usize, end: usize): void {
  const deviation = all(<f32>stream.first);
  for (let at = out; at < end; ) {
    const values = multiplyAdd(normal(stream), deviation, 1);
    put(at, values, stream.scale);
    at = keep(at, i32x4.bitmask(f32x4.gt(values, all(0))));
  }
}

/** Any entry of the table. */
function resample(stream: Stream, out: usize, end: usize): void {
  const size = f64x2.splat(<f64>stream.tableSize);
  const table = stream.table;
  for (let at = out; at < end; at += 16) {
    const entries = i32x4.shl(i32x4.trunc_sat_f64x2_s_zero(f64x2.mul(fineUniform(stream), size)), 3);
    store<f64>(at, load<f64>(table + i32x4.extract_lane(entries, 0)));
    store<f64>(at, load<f64>(table + i32x4.extract_lane(entries, 1)), 8);
  }
}

/**
 * The table has a row for the start and one for each of `first` phases: the mean stay, and then the running sum of the
 * chances of going to each phase. What they leave of 1 ends the walk.
 */
function walkPhases(stream: Stream, out: usize, end: usize): void {
  const phases = <usize>stream.first;
  const rowBytes = (phases + 1) << 3;
  for (let at = out; at < end; at += 8) {
    let time: f64 = 0;
    for (let row: usize = 0; row <= phases; ) {
      const entries = stream.table + row * rowBytes;
      const draws = uniform(stream);
      time -= load<f64>(entries) * <f64>f32x4.extract_lane(log(draws), 0);
      const chance = <f64>f32x4.extract_lane(draws, 1);
      row = 1;
      while (row <= phases && chance > load<f64>(entries + (row << 3))) row++;
    }
    store<f64>(at, time);
  }
}
