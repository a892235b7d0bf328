// Draws a block of random values, four at a time and in single precision. `scale` is applied in double precision.

import { BLOCK, Draw, Stream } from './records';
import { all, constant, exp, log, multiplyAdd, one, sin } from './vector-math';
import { drawWords } from './words';

const BLOCK_BYTES: usize = BLOCK * 8;
/** The vectors of four values in a block. */
const FOURS = BLOCK / 4;
const TO_UNIFORM = memory.data<f32>([4.656612873e-10, 2.328306437e-10]);
const TO_ANGLE = memory.data<f32>([7.314590396e-10]);
const MINUS_TWO = memory.data<f32>([-2]);
const HALF = memory.data<f32>([0.5]);

export function nextValue(stream: Stream): f64 {
  if (stream.cursor === stream.end) {
    stream.cursor = stream.end - BLOCK_BYTES;
    drawBlock(stream, stream.cursor);
  }
  const at = stream.cursor;
  stream.cursor = at + 8;
  return load<f64>(at);
}

/** The values that `nextValue` would give, from `first` up to `end`. */
export function takeValues(stream: Stream, first: usize, end: usize): void {
  for (let at = first; at < end; ) {
    store<f64>(at, nextValue(stream));
    const bytes = min<usize>(end - at - 8, stream.end - stream.cursor);
    memory.copy(at + 8, stream.cursor, bytes);
    stream.cursor += bytes;
    at += 8 + bytes;
  }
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

// Each of these reads random words that `drawWords` has made.

/** From 2^−32 to 1. */
function uniform(words: usize): v128 {
  const bits = f32x4.convert_i32x4_s(i32x4.shr_u(v128.load(words), 1));
  return multiplyAdd(bits, constant(TO_UNIFORM), constant(TO_UNIFORM, 1));
}

/** Two numbers strictly between 0 and 1, with all 32 bits. */
function fineUniform(words: usize): v128 {
  const bits = f64x2.add(f64x2.convert_low_i32x4_s(v128.load(words)), f64x2.splat(2147483648.5));
  return f64x2.mul(bits, f64x2.splat(2.3283064365386963e-10));
}

function exponential(words: usize): v128 {
  return f32x4.abs(log(uniform(words)));
}

// A long chain of arithmetic keeps the processor waiting, so the slower draws go over their words several times.

/** Turns the first two of every `stride` bytes' vectors into a normal, by Box and Muller's method, in place of the first. */
function toNormals(first: usize, count: i32, stride: usize): void {
  const end = first + <usize>count * stride;
  for (let words = first; words < end; words += stride)
    v128.store(words, f32x4.mul(log(uniform(words)), constant(MINUS_TWO)));
  for (let words = first; words < end; words += stride) {
    const angle = f32x4.mul(f32x4.convert_i32x4_s(v128.load(words, 16)), constant(TO_ANGLE));
    v128.store(words, f32x4.mul(f32x4.sqrt(v128.load(words)), sin(angle)));
  }
}

/** How many vectors of four fill the rest of a block, if none is rejected. */
function foursLeft(at: usize, end: usize): i32 {
  return <i32>((end - at + 31) >> 5);
}

function put(at: usize, values: v128, scale: f64): void {
  const upper = f64x2.shuffle(values, values, 1, 1);
  v128.store(at, f64x2.mul(f64x2.promote_low_f32x4(values), f64x2.splat(scale)));
  v128.store(at, f64x2.mul(f64x2.promote_low_f32x4(upper), f64x2.splat(scale)), 16);
}

/** Closes up the four values at `at` to those whose bit is set, and returns where they end. */
function keep(at: usize, accepted: i32): usize {
  if (accepted === 15) return at + 32;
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
  for (let at = out, words = drawWords(stream, 2 * FOURS); at < end; at += 16, words += 16)
    v128.store(at, f64x2.add(low, f64x2.mul(fineUniform(words), width)));
}

/** The sum of `first` exponentials, one of which is left out with the chance `second`. More than 20 would underflow. */
function erlangs(stream: Stream, out: usize, end: usize): void {
  const shorter = all(<f32>stream.second);
  const isMixed = <f32>stream.second > 0;
  const vectors = <i32>stream.first + i32(isMixed);
  const scale = stream.scale;
  let words = drawWords(stream, vectors * FOURS);
  for (let at = out; at < end; at += 32) {
    const next = words + ((<usize>vectors) << 4);
    let product = uniform(words);
    if (isMixed) {
      words += 16;
      product = v128.bitselect(one(), product, f32x4.lt(uniform(words), shorter));
    }
    for (words += 16; words < next; words += 16) product = f32x4.mul(product, uniform(words));
    v128.store(at, product);
  }
  for (let at = out; at < end; at += 32) put(at, f32x4.abs(log(v128.load(at))), scale);
}

/** An exponential, which with the chance `first` is `second` times as long. */
function hyperexponentials(stream: Stream, out: usize, end: usize): void {
  const slow = all(<f32>stream.first);
  const ratio = all(<f32>stream.second);
  const scale = stream.scale;
  for (let at = out, words = drawWords(stream, 2 * FOURS); at < end; at += 32, words += 32) {
    const factor = v128.bitselect(ratio, one(), f32x4.lt(uniform(words), slow));
    put(at, f32x4.mul(exponential(words + 16), factor), scale);
  }
}

/** `first` is the SD of the logarithm, and `scale` the median. */
function lognormals(stream: Stream, out: usize, end: usize): void {
  const sigma = all(<f32>stream.first);
  const scale = stream.scale;
  let words = drawWords(stream, 2 * FOURS);
  toNormals(words, FOURS, 32);
  for (let at = out; at < end; at += 32, words += 32) put(at, exp(f32x4.mul(v128.load(words), sigma)), scale);
}

/** An exponential to the power `first`. */
function weibulls(stream: Stream, out: usize, end: usize): void {
  const power = all(<f32>stream.first);
  const scale = stream.scale;
  for (let at = out, words = drawWords(stream, FOURS); at < end; at += 32, words += 16)
    v128.store(at, exponential(words));
  for (let at = out; at < end; at += 32) v128.store(at, f32x4.mul(log(v128.load(at)), power));
  for (let at = out; at < end; at += 32) put(at, exp(v128.load(at)), scale);
}

/** By Marsaglia and Tsang's method. A shape `first` below 1 is drawn one higher, and scaled by U^(1/shape). */
function gammas(stream: Stream, out: usize, end: usize): void {
  const shape = stream.first;
  const d = (shape < 1 ? shape + 1 : shape) - 1.0 / 3;
  const c = all(<f32>(1 / sqrt(9 * d)));
  const scale = d * stream.scale;
  const vectors = shape < 1 ? 4 : 3;
  const stride = (<usize>vectors) << 4;
  for (let at = out; at < end; ) {
    const count = foursLeft(at, end);
    const first = drawWords(stream, count * vectors);
    const last = first + <usize>count * stride;
    toNormals(first, count, stride);
    // The first two vectors become the cube, and the bound that the third must pass.
    for (let words = first; words < last; words += stride) {
      const x = v128.load(words);
      const root = multiplyAdd(x, c, one());
      const cube = f32x4.mul(root, f32x4.mul(root, root));
      const excess = f32x4.mul(all(<f32>d), f32x4.add(f32x4.sub(one(), cube), log(cube)));
      v128.store(words, cube);
      v128.store(words, multiplyAdd(f32x4.mul(x, x), constant(HALF), excess), 16);
    }
    for (let words = first; words < last; words += stride) {
      const cube = v128.load(words);
      const passed = v128.and(
        f32x4.lt(log(uniform(words + 32)), v128.load(words, 16)),
        f32x4.gt(cube, all(0)),
      );
      // Past a shape of 1000 the test rejects 3 in 100,000, and rounding would decide which.
      const accepted = d > 1000 ? 15 : i32x4.bitmask(passed);
      put(
        at,
        shape < 1 ? f32x4.mul(cube, exp(f32x4.div(log(uniform(words + 48)), all(<f32>shape)))) : cube,
        scale,
      );
      at = keep(at, accepted);
    }
  }
}

/** From `first` to `first + scale`, with the mode at the share `second` of that way. */
function triangulars(stream: Stream, out: usize, end: usize): void {
  const whole = f64x2.splat(1);
  const mode = f64x2.splat(stream.second);
  for (let at = out, words = drawWords(stream, 2 * FOURS); at < end; at += 16, words += 16) {
    const chance = fineUniform(words);
    const rising = f64x2.sqrt(f64x2.mul(chance, mode));
    const falling = f64x2.sub(whole, f64x2.sqrt(f64x2.mul(f64x2.sub(whole, chance), f64x2.sub(whole, mode))));
    const share = v128.bitselect(rising, falling, f64x2.lt(chance, mode));
    v128.store(at, f64x2.add(f64x2.splat(stream.first), f64x2.mul(share, f64x2.splat(stream.scale))));
  }
}

/** Of mean 1 and SD `first`, drawn again if not positive. */
function positiveNormals(stream: Stream, out: usize, end: usize): void {
  const deviation = all(<f32>stream.first);
  for (let at = out; at < end; ) {
    const count = foursLeft(at, end);
    const first = drawWords(stream, 2 * count);
    toNormals(first, count, 32);
    for (let words = first; words < first + ((<usize>count) << 5); words += 32) {
      const values = multiplyAdd(v128.load(words), deviation, one());
      put(at, values, stream.scale);
      at = keep(at, i32x4.bitmask(f32x4.gt(values, all(0))));
    }
  }
}

/** Any entry of the table. */
function resample(stream: Stream, out: usize, end: usize): void {
  const size = f64x2.splat(<f64>stream.tableSize);
  const table = stream.table;
  for (let at = out, words = drawWords(stream, 2 * FOURS); at < end; at += 16, words += 16) {
    const entries = i32x4.shl(i32x4.trunc_sat_f64x2_s_zero(f64x2.mul(fineUniform(words), size)), 3);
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
      const draws = uniform(drawWords(stream, 1));
      time -= load<f64>(entries) * <f64>f32x4.extract_lane(log(draws), 0);
      const chance = <f64>f32x4.extract_lane(draws, 1);
      row = 1;
      while (row <= phases && chance > load<f64>(entries + (row << 3))) row++;
    }
    store<f64>(at, time);
  }
}
