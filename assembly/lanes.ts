// The recursion is written once, for vectors of three kinds. Its type parameter names the kind:
//
//     f64   two allocations, on the same times
//     f32   four allocations, on the same times, for screening
//     i64   two allocations, each on its own times, whose lowest bits are a mark (see trail.ts)

import { BLOCK, BLOCK_PADDING } from './records';

export function isNarrow<Lane>(): bool {
  return sizeof<Lane>() === 4;
}

export function isMarked<Lane>(): bool {
  return isInteger<Lane>();
}

export function plus<Lane>(one: v128, other: v128): v128 {
  return isNarrow<Lane>() ? f32x4.add(one, other) : f64x2.add(one, other);
}

export function minus<Lane>(one: v128, other: v128): v128 {
  return isNarrow<Lane>() ? f32x4.sub(one, other) : f64x2.sub(one, other);
}

export function later<Lane>(one: v128, other: v128): v128 {
  return isNarrow<Lane>() ? f32x4.pmax(one, other) : f64x2.pmax(one, other);
}

export function earlier<Lane>(one: v128, other: v128): v128 {
  return isNarrow<Lane>() ? f32x4.pmin(one, other) : f64x2.pmin(one, other);
}

/** Of one step's time in a station's block. */
export function timeBytes<Lane>(): usize {
  return isMarked<Lane>() ? 16 : sizeof<Lane>();
}

export function rowBytes<Lane>(): usize {
  return <usize>(BLOCK + BLOCK_PADDING) * timeBytes<Lane>();
}

export function timeAt<Lane>(at: usize): v128 {
  if (isMarked<Lane>()) return v128.load(at);
  return isNarrow<Lane>() ? v128.load32_splat(at) : v128.load64_splat(at);
}
