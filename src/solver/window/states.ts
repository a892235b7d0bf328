import { countStates, type Shape } from './size.js';

// A state is a status for every station and a level for every buffer. A level is the count X of the method: the
// parts waiting, the one on the station after the buffer, and one blocked on the station before it. It runs from
// 0 (the station after is starved) to capacity + 2 (the station before is blocked). Buffer j follows station j.

/** A status is a phase from 0 up, or one of these. */
export const STARVED = -1;
export const BLOCKED = -2;

export interface State {
  status: Int32Array;
  level: Int32Array;
}

/** Numbers the states of a shape in dictionary order, from the first station on. */
export class StateSpace {
  readonly size: number;
  readonly tops: number[];
  /** For each station: the states of all that lies after it, if its buffer is empty, part full or full. */
  private readonly after: { empty: number; other: number; notFull: number }[] = [];

  constructor(readonly shape: Shape) {
    const { phases, capacities, openRight } = shape;
    this.size = countStates(shape);
    this.tops = capacities.map((capacity) => capacity + 2);
    let [starved, fed] = [1, phases[capacities.length] + (openRight ? 1 : 0)];
    for (let gap = capacities.length - 1; gap >= 0; gap--) {
      const notFull = starved + (capacities[gap] + 1) * fed;
      this.after[gap] = { empty: starved, other: fed, notFull };
      [starved, fed] = [notFull, phases[gap] * notFull + fed];
    }
  }

  /** The number of the part of `state` that starts at station `first`. */
  indexOf({ status, level }: State, first = 0): number {
    const { after, shape } = this;
    const gaps = after.length;
    let index = shape.openLeft && status[first] !== STARVED ? (after[0]?.notFull ?? 1) : 0;
    for (let gap = 0; gap < gaps; gap++) {
      const { empty, other, notFull } = after[gap];
      const own = status[first + gap];
      const filled = level[first + gap];
      if (own === BLOCKED) index += shape.phases[gap] * notFull;
      else index += (own === STARVED ? 0 : own * notFull) + (filled > 0 ? empty + (filled - 1) * other : 0);
    }
    const last = status[first + gaps];
    return index + (last === BLOCKED ? shape.phases[gaps] : Math.max(0, last));
  }

  /** Visits the states in the order of their numbers. The visitor must leave `state` as it found it. */
  forEach(visit: (state: State, index: number) => void): void {
    const { phases, openLeft, openRight } = this.shape;
    const { tops } = this;
    const state = { status: new Int32Array(phases.length), level: new Int32Array(tops.length) };
    let index = 0;

    const withStatus = (station: number, status: number): void => {
      state.status[station] = status;
      if (station === tops.length) {
        visit(state, index++);
        return;
      }
      const [lowest, highest] = status === BLOCKED ? [tops[station], tops[station]] : [0, tops[station] - 1];
      for (let level = lowest; level <= highest; level++) {
        state.level[station] = level;
        if (level === 0) withStatus(station + 1, STARVED);
        else withPart(station + 1);
      }
    };
    const withPart = (station: number): void => {
      for (let phase = 0; phase < phases[station]; phase++) withStatus(station, phase);
      if (station < tops.length || openRight) withStatus(station, BLOCKED);
    };
    if (openLeft) withStatus(0, STARVED);
    withPart(0);
  }
}
