import { exitRates } from '../phase-type.js';
import type { PhaseType } from '../types.js';
import { BLOCKED, STARVED, type State, type StateSpace } from './states.js';
import { TransitionList } from './transition-list.js';

// Inside a window the true rules of the line apply. A transition at an open end is also weighted by what the
// neighbouring window knows, given the state that the two share. Each end has a table of such factors, with
// three slots for each shared state; slot 0 of the table is always 1.

/** The end station runs into the outside: it starves (left end) or blocks (right end). */
export const HELD = 1;
/** It does not. */
export const FREE = 2;
/** The rate at which the outside lets it go on. */
export const RELEASED = 3;

export function slotOf(sharedState: number, factor: number): number {
  return 3 * sharedState + factor;
}

/** `left` and `right` give each state's shared state at that end. */
export function listTransitions(
  space: StateSpace,
  times: readonly PhaseType[],
  left: Int32Array,
  right: Int32Array,
): TransitionList {
  const list = new TransitionList(space.size * times.length);
  const { tops } = space;
  const { openLeft, openRight } = space.shape;
  const last = tops.length;
  const exits = times.map(exitRates);
  const next: State = { status: new Int32Array(last + 1), level: new Int32Array(last) };
  /** The stations that begin a part in the present event. */
  const starting = new Int32Array(last + 1);
  let from = 0;

  /** Adds one transition for each choice of first phases. */
  function start(count: number, rate: number, leftSlot: number, rightSlot: number): void {
    if (count === 0) {
      list.add(from, space.indexOf(next), rate, leftSlot, rightSlot);
      return;
    }
    const station = starting[count - 1];
    const { alpha } = times[station];
    for (let phase = 0; phase < alpha.length; phase++) {
      next.status[station] = phase;
      if (alpha[phase] > 0) start(count - 1, rate * alpha[phase], leftSlot, rightSlot);
    }
  }

  /** A part leaves `station`, which may release a chain of blocked stations in the same instant. */
  function leave(station: number, started: number, rate: number, rightSlot: number): void {
    let count = started;
    for (let freed = station; freed > 0; freed--) {
      const wasFull = next.level[freed - 1]-- === tops[freed - 1];
      if (next.level[freed - 1] === 0) next.status[freed] = STARVED;
      else starting[count++] = freed;
      if (wasFull) continue;
      start(count, rate, 0, rightSlot);
      return;
    }
    if (openLeft) {
      next.status[0] = STARVED;
      start(count, rate, slotOf(left[from], HELD), rightSlot);
    }
    starting[count] = 0;
    start(count + 1, rate, openLeft ? slotOf(left[from], FREE) : 0, rightSlot);
  }

  function finish(station: number, rate: number): void {
    if (station === last) {
      next.status[last] = BLOCKED;
      if (openRight) start(0, rate, 0, slotOf(right[from], HELD));
      leave(last, 0, rate, openRight ? slotOf(right[from], FREE) : 0);
    } else if (++next.level[station] === tops[station]) {
      next.status[station] = BLOCKED;
      start(0, rate, 0, 0);
    } else {
      starting[0] = station + 1;
      leave(station, next.level[station] === 1 ? 1 : 0, rate, 0);
    }
  }

  function reset({ status, level }: State): void {
    for (let station = 0; station <= last; station++) next.status[station] = status[station];
    for (let gap = 0; gap < last; gap++) next.level[gap] = level[gap];
  }

  space.forEach((state, index) => {
    from = index;
    for (let station = 0; station <= last; station++) {
      const status = state.status[station];
      reset(state);
      if (status >= 0) {
        const rates = times[station].generator[status];
        for (let phase = 0; phase < rates.length; phase++) {
          next.status[station] = phase;
          if (rates[phase] > 0) start(0, rates[phase], 0, 0);
        }
        if (exits[station][status] > 0) finish(station, exits[station][status]);
      } else if (station === 0 && status === STARVED) {
        starting[0] = 0;
        start(1, 1, slotOf(left[from], RELEASED), 0);
      } else if (station === last && status === BLOCKED) {
        leave(last, 0, 1, slotOf(right[from], RELEASED));
      }
    }
  });
  return list;
}
