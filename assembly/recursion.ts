// Count a station's starts S, completions C and departures D, each in its own order. With m like machines at station
// i, a buffer c after it, and `next` the station that it feeds:
//
//     S(i,k) = max( D(p,k) + transit(p) for each input p,  D(i,k−m) )
//     C(i,k) = the k-th smallest of S(i,j) + T(i,j), for j < k + m
//     D(i,k) = max( C(i,k),  D(next, k−c−m(next)) )
//
// With P pallets, the first station's start also waits for D(last, k−P). In one step each station takes a part and lets
// one go. It runs m(next) − 1 parts ahead of `next`, so that it always looks c steps back for room.
//
// Two allocations run at once, one in each lane of a vector. Which term of a maximum wins is random, so this is
// branch-free: JavaScript has no such maximum, and spends its time mispredicting.

import { nth } from './arrays';
import { drawBlock } from './draws';
import { countedTime, overdueRepairs, repairTime, workTime } from './loads';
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
      if (from === 0) fill(row, recursion.step);
      row.busy += total(row.times + ((<usize>from) << 3), count);
    }
    const times = recursion.rows.times + ((<usize>from) << 3);
    for (let pair = 0; pair < recursion.pairs; pair++) {
      const stages = nth<Stage>(recursion.stages, pair * stations);
      if (recursion.isPlain) advancePlainPair(stages, stations, times, recursion.step, count);
      else advancePair(stages, stations, times, recursion.step, count);
    }
    recursion.step += count;
    left -= count;
  }
}

/** Draws the times for the block of steps that begins at `step`. */
export function fill(row: Row, step: i64): void {
  const group = row.group;
  if (row.firstStep === 0 && group.rework === 0 && group.slowness === 1 && !group.counted) {
    drawBlock(group.times, row.times);
    if (group.failures) addRepairs(row);
    return;
  }
  let loads = step - row.firstStep;
  for (let at = row.times, end = at + BLOCK * 8; at < end; at += 8, loads++) {
    if (loads < 0) continue;
    const work = workTime(group);
    store<f64>(at, countedTime(group, loads) + work + repairTime(group, work));
  }
}

/** Most loads meet no failure, and the clock stays in a register for them. */
function addRepairs(row: Row): void {
  const group = row.group;
  const rate = group.failureRate;
  let left = group.hazardLeft;
  for (let at = row.times, end = at + BLOCK * 8; at < end; at += 8) {
    left -= load<f64>(at) * rate;
    if (left >= 0) continue;
    group.hazardLeft = left;
    store<f64>(at, load<f64>(at) + overdueRepairs(group));
    left = group.hazardLeft;
  }
  group.hazardLeft = left;
}

export function advancePair(first: Stage, stations: i32, times: usize, firstStep: i64, parts: i32): void {
  const end = nth<Stage>(first, stations);
  for (let part = 0; part < parts; part++) {
    const step = firstStep + part;
    const position = (<u32>step) << 4;
    let time = times + ((<usize>part) << 3);
    for (let stage = first; stage !== end; stage = nth<Stage>(stage, 1), time += ROW_BYTES) {
      if (step < stage.firstStep) continue;
      const finish = firstToFinish(stage, f64x2.add(takeParts(stage, position), v128.load64_splat(time)));
      const next = stage.next;
      if (next) depart(stage, finish, next.departure, position);
      else stage.departure = finish;
    }
  }
}

/** When a machine, a part of each input and a pallet are all there. */
function takeParts(stage: Stage, position: u32): v128 {
  let start = stage.departure;
  const last = stage.palletsFrom;
  if (last) start = f64x2.pmax(start, lookBack(last, last.departure, position));
  for (let input = stage.firstInput; input; input = input!.nextInput)
    start = f64x2.pmax(start, f64x2.add(input.departure, f64x2.splat(input.transit)));
  for (let input = stage.firstInput; input; input = input!.nextInput)
    input.waiting = f64x2.add(input.waiting, f64x2.sub(start, input.departure));
  return start;
}

/** Sorts a new finishing time in among the other machines', and takes the earliest out. */
function firstToFinish(stage: Stage, finish: v128): v128 {
  let earliest = finish;
  for (let at = stage.unfinishedEnd; at > stage.unfinished; at -= 16) {
    const held = v128.load(at - 16);
    v128.store(at - 16, f64x2.pmax(held, earliest));
    earliest = f64x2.pmin(held, earliest);
  }
  return earliest;
}

/** The same steps for one machine at each station in series, where each start can stay in a register. */
export function advancePlainPair(
  first: Stage,
  stations: i32,
  times: usize,
  firstStep: i64,
  parts: i32,
): void {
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
