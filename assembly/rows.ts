// The times that the recursion works through, a block for each station.

import { drawBlock, takeValues } from './draws';
import { countedTime, overdueRepairs, workTime } from './loads';
import { BLOCK, Row } from './records';
import { LEAST_MARKED, TICK } from './trail';

/** Draws the times for the block of steps that begins at `step`. */
export function fill(row: Row, step: i64): void {
  const group = row.group;
  const idle = max<i64>(0, min<i64>(BLOCK, row.firstStep - step));
  const first = row.times + ((<usize>idle) << 3);
  const end = row.times + BLOCK * 8;
  if (group.rework > 0 || group.slowness !== 1)
    for (let at = first; at < end; at += 8) store<f64>(at, workTime(group));
  else if (row.firstStep === 0) drawBlock(group.times, first);
  else takeValues(group.times, first, end);
  if (group.failures) addRepairs(row, first, end);
  if (!group.counted) return;
  for (let at = first, loads = step + idle - row.firstStep; at < end; at += 8, loads++)
    store<f64>(at, load<f64>(at) + countedTime(group, loads));
}

/** Most loads meet no failure, and the clock stays in a register for them. */
function addRepairs(row: Row, first: usize, end: usize): void {
  const group = row.group;
  const rate = group.failureRate;
  let left = group.hazardLeft;
  for (let at = first; at < end; at += 8) {
    left -= load<f64>(at) * rate;
    if (left >= 0) continue;
    group.hazardLeft = left;
    store<f64>(at, load<f64>(at) + overdueRepairs(group));
    left = group.hazardLeft;
  }
  group.hazardLeft = left;
}

export function total(times: usize, count: i32): f64 {
  let even = f64x2.splat(0);
  let odd = f64x2.splat(0);
  let part = 0;
  for (; part + 4 <= count; part += 4) {
    even = f64x2.add(even, v128.load(times + ((<usize>part) << 3)));
    odd = f64x2.add(odd, v128.load(times + ((<usize>part) << 3), 16));
  }
  const both = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
  for (; part < count; part++) sum += load<f64>(times + ((<usize>part) << 3));
  return sum;
}

export function narrow(row: Row): void {
  for (let at = row.times, to = row.lanes, end = at + BLOCK * 8; at < end; at += 16, to += 8)
    v128.store64_lane(to, f32x4.demote_f64x2_zero(v128.load(at)), 0);
}

/** Draws the row's pool of times, in single precision, and sums them in `busy`. */
export function fillPool(row: Row): void {
  const lanes = row.lanes;
  // Whole pools are skipped until the station has begun, which keeps counted stops on their steps.
  const skipped = ((row.firstStep + row.poolSize - 1) / row.poolSize) * row.poolSize;
  for (let step = 0; step < row.poolSize + BLOCK; step += BLOCK) {
    fill(row, skipped + step);
    row.busy += total(row.times, max(0, min(BLOCK, row.poolSize - step)));
    row.lanes = row.pool + ((<usize>step) << 2);
    narrow(row);
  }
  row.lanes = lanes;
}

/** Each lane goes on from its own place in the pool. The times are rounded to ticks. */
export function takeFromPool(row: Row): void {
  const scale = f32x4.splat(<f32>(row.ticksPerTime * TICK));
  const longest = f32x4.splat(<f32>(LEAST_MARKED / 8));
  // Adding this leaves no bit below a tick.
  const rounding = f64x2.splat(TICK * LEAST_MARKED);
  let one = row.pool + ((<usize>row.firstPlace) << 2);
  let other = row.pool + ((<usize>row.secondPlace) << 2);
  for (let to = row.lanes, end = to + BLOCK * 16; to < end; to += 32, one += 8, other += 8) {
    const four = f32x4.shuffle(v128.load64_zero(one), v128.load64_zero(other), 0, 4, 1, 5);
    const times = f32x4.pmin(f32x4.mul(four, scale), longest);
    const upper = f64x2.shuffle(times, times, 1, 1);
    v128.store(to, f64x2.sub(f64x2.add(f64x2.promote_low_f32x4(times), rounding), rounding));
    v128.store(to, f64x2.sub(f64x2.add(f64x2.promote_low_f32x4(upper), rounding), rounding), 16);
  }
  row.firstPlace = (row.firstPlace + BLOCK) % row.poolSize;
  row.secondPlace = (row.secondPlace + BLOCK) % row.poolSize;
}
