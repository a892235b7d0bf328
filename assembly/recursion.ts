// Runs the steps of steps.ts block by block, so that all allocations share one drawing of the times.

import { nth } from './arrays';
import { isMarked, isNarrow, minus, timeBytes } from './lanes';
import { BLOCK, Recursion, Row, Stage } from './records';
import { fill, narrow, takeFromPool, total } from './rows';
import { stepAnyLine, stepPlainLine } from './steps';
import { ALL_MARKS, countReleases, LEAST_MARKED } from './trail';

/** Marked times begin here, with room below for those that the rings still hold. */
const MARKED_ORIGIN: f64 = LEAST_MARKED * 1.25;

/** Passes `parts` more parts through every allocation. */
export function advanceWide(recursion: Recursion, parts: f64): void {
  advance<f64>(recursion, <i64>parts);
}

export function advanceNarrow(recursion: Recursion, parts: f64): void {
  advance<f32>(recursion, <i64>parts);
}

/** Adds the critical paths of `parts` more parts to the stages' releases, but for those of the last `skipped`. */
export function traceRecursion(recursion: Recursion, parts: i32, skipped: i32): void {
  const stations = recursion.stations;
  const origin = v128.and(recursion.stages.departure, i64x2.splat(~ALL_MARKS));
  moveBack<i64>(recursion.stages, stations, f64x2.sub(origin, f64x2.splat(MARKED_ORIGIN)));
  recursion.cell = recursion.trail + ((<usize>(parts * stations)) << 3);
  advance<i64>(recursion, parts);
  countReleases(recursion, parts * stations, skipped * stations);
}

function advance<Lane>(recursion: Recursion, parts: i64): void {
  const stations = recursion.stations;
  for (let left = parts; left > 0; ) {
    const from = <i32>(recursion.step % BLOCK);
    const count = <i32>min<i64>(left, BLOCK - from);
    for (let station = 0; station < stations; station++) {
      const row = nth<Row>(recursion.rows, station);
      if (from === 0) nextBlock<Lane>(row, recursion.step);
      if (!isMarked<Lane>()) row.busy += total(row.times + ((<usize>from) << 3), count);
    }
    const times = recursion.rows.lanes + <usize>from * timeBytes<Lane>();
    for (let vector = 0; vector < recursion.vectors; vector++) {
      const stages = nth<Stage>(recursion.stages, vector * stations);
      if (isNarrow<Lane>() && from === 0) carryOver(stages, stations);
      if (recursion.isPlain) stepPlainLine<Lane>(recursion, stages, times, count);
      else stepAnyLine<Lane>(recursion, stages, times, count);
    }
    if (isMarked<Lane>()) recursion.cell -= (<usize>(count * stations)) << 3;
    recursion.step += count;
    left -= count;
  }
}

function nextBlock<Lane>(row: Row, step: i64): void {
  if (isMarked<Lane>()) takeFromPool(row);
  else fill(row, step);
  if (isNarrow<Lane>()) narrow(row);
}

/** Single precision lasts for a block. What has added up by then moves into doubles, and the clocks start again. */
function carryOver(first: Stage, stations: i32): void {
  const origin = nth<Stage>(first, stations - 1).departure;
  for (let station = 0; station < stations; station++) {
    const stage = nth<Stage>(first, station);
    addLanes(stage.carried, origin);
    addLanes(stage.carried + 32, stage.blocked);
    addLanes(stage.carried + 64, stage.waiting);
    stage.blocked = stage.waiting = f32x4.splat(0);
  }
  moveBack<f32>(first, stations, origin);
}

function addLanes(to: usize, values: v128): void {
  const upper = f64x2.shuffle(values, values, 1, 1);
  v128.store(to, f64x2.add(v128.load(to), f64x2.promote_low_f32x4(values)));
  v128.store(to, f64x2.add(v128.load(to, 16), f64x2.promote_low_f32x4(upper)), 16);
}

function moveBack<Lane>(first: Stage, stations: i32, by: v128): void {
  for (let station = 0; station < stations; station++) {
    const stage = nth<Stage>(first, station);
    stage.departure = movedBack<Lane>(stage.departure, by);
    moveAllBack<Lane>(stage.unfinished, stage.unfinishedEnd, by);
    if (stage.ring) moveAllBack<Lane>(stage.ring, stage.ring + stage.ringMask, by);
  }
}

function moveAllBack<Lane>(first: usize, end: usize, by: v128): void {
  for (let at = first; at < end; at += 16) v128.store(at, movedBack<Lane>(v128.load(at), by));
}

/** A marked time also loses its mark, since the trail begins again. */
function movedBack<Lane>(time: v128, by: v128): v128 {
  const moved = minus<Lane>(time, by);
  if (!isMarked<Lane>()) return moved;
  return v128.or(f64x2.pmax(moved, f64x2.splat(LEAST_MARKED)), i64x2.splat(ALL_MARKS));
}
