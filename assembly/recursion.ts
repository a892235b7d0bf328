// Part k leaves station i at
//
//     D(i,k) = max( max(D(i−1,k), D(i,k−1)) + T(i,k),  D(i+1, k−c−1) )
//
// where c is the buffer after station i. Two allocations run at once, one in each lane of a vector. Which term of a
// maximum wins is random, so this is branch-free: JavaScript has no such maximum, and spends its time mispredicting.

import { drawBlock } from './draws';
import { overdueRepairs } from './loads';
import { BLOCK, BLOCK_PADDING, Recursion, Row, Stage } from './records';

const ROW_BYTES: usize = (BLOCK + BLOCK_PADDING) * 8;

/** Passes `parts` more parts through every allocation. */
export function advanceRecursion(recursion: Recursion, parts: f64): void {
  const stations = recursion.stations;
  for (let left = <i64>parts; left > 0; ) {
    const from = <i32>(recursion.step % BLOCK);
    const count = <i32>min<i64>(left, BLOCK - from);
    for (let station = 0; station < stations; station++) {
      const row = nth<Row>(recursion.rows, station);
      if (from === 0) fill(row);
      row.busy += total(row.times + ((<usize>from) << 3), count);
    }
    const times = recursion.rows.times + ((<usize>from) << 3);
    for (let pair = 0; pair < recursion.pairs; pair++)
      advancePair(nth<Stage>(recursion.stages, pair * stations), stations, times, recursion.step, count);
    recursion.step += count;
    left -= count;
  }
}

function nth<T>(first: T, index: i32): T {
  return changetype<T>(changetype<usize>(first) + <usize>index * ((offsetof<T>() + 15) & ~15));
}

function fill(row: Row): void {
  const group = row.group;
  drawBlock(group.times, row.times);
  if (!group.failures) return;
  // Most loads meet no failure, and the clock stays in a register for them.
  const rate = group.failureRate;
  let left = group.hazardLeft;
  for (let at = row.times, end = at + BLOCK * 8; at < end; at += 8) {
    left -= load<f64>(at) * rate;
    if (left >= 0) continue;
    store<f64>(at, load<f64>(at) + overdueRepairs(group, left));
    left = group.hazardLeft;
  }
  group.hazardLeft = left;
}

export function advancePair(first: Stage, stations: i32, times: usize, firstStep: i64, parts: i32): void {
  const last = nth<Stage>(first, stations - 1);
  for (let part = 0; part < parts; part++) {
    const position = (<u32>firstStep + <u32>part) << 4;
    let time = times + ((<usize>part) << 3);
    let start = first.departure;
    for (let stage = first; stage !== last; stage = nth<Stage>(stage, 1)) {
      const nextFree = nth<Stage>(stage, 1).departure;
      const departure = depart(stage, f64x2.add(start, v128.load64_splat(time)), nextFree, position);
      start = f64x2.pmax(departure, nextFree);
      stage.waiting = f64x2.add(stage.waiting, f64x2.sub(start, departure));
      time += ROW_BYTES;
    }
    last.departure = f64x2.add(start, v128.load64_splat(time));
  }
}

/** `nextFree` is the next station's last departure. */
function depart(stage: Stage, finish: v128, nextFree: v128, position: u32): v128 {
  const departure = f64x2.pmax(finish, lookBack(stage, nextFree, position));
  stage.departure = departure;
  stage.blocked = f64x2.add(stage.blocked, f64x2.sub(departure, finish));
  return departure;
}

/** Adds `newest` to the stage's ring, and returns what each lane's lag finds there. */
function lookBack(stage: Stage, newest: v128, position: u32): v128 {
  const ring = stage.ring;
  const mask = stage.ringMask;
  v128.store(ring + (position & mask), newest);
  const first = v128.load64_zero(ring + ((position - stage.firstLag) & mask));
  return v128.load64_lane(ring + ((position - stage.secondLag) & mask), first, 1, 8);
}

function total(times: usize, count: i32): f64 {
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
