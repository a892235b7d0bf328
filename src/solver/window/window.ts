import { dot, sumVector } from '../numeric/sums.js';
import { exitRates } from '../phase-type.js';
import type { PhaseType } from '../types.js';
import { Chain, LEAST_PROBABILITY } from './chain.js';
import { CoarseChain } from './coarse-chain.js';
import { pacesOf } from './grid.js';
import type { BufferFlows } from './line-balance.js';
import type { Shape } from './size.js';
import { BLOCKED, StateSpace } from './states.js';
import { FREE, HELD, listTransitions, RELEASED, slotOf } from './transitions.js';

/** Gauss-Seidel alone settles a buffer with fewer levels than this. */
const FEWEST_LEVELS_TO_BALANCE = 5;
const FEWEST_LEVELS_TO_LUMP = 4;

/** What helps Gauss-Seidel over large buffers: lumping all levels at once, or balancing each buffer's by itself. */
export type Aid = 'lumping' | 'balancing';

/** One buffer's view of every state. */
interface BufferView {
  top: number;
  levels: Int32Array;
  /** The rate at which the level rises. */
  rises: Float64Array;
  /** The rate at which it falls, before the right end's factor in `fallSlots`. */
  falls: Float64Array;
  fallSlots: Int32Array;
}

/** The Markov chain of some neighbouring stations, and what it tells the windows that overlap it. */
export class Window {
  readonly chain: Chain;
  private readonly coarse: CoarseChain | null;
  private readonly buffers: BufferView[];
  /** Each state without its last station, which the left neighbour shares, and without its first. */
  private readonly leftShared: Int32Array;
  private readonly rightShared: Int32Array;
  private readonly leftFactors: Float64Array;
  private readonly rightFactors: Float64Array;

  /** `chances` is the window's part of a vector that all windows share. */
  constructor(
    shape: Shape,
    times: readonly PhaseType[],
    readonly chances: Float64Array,
  ) {
    const { phases, capacities } = shape;
    const space = new StateSpace(shape);
    const open = { openLeft: true, openRight: true };
    const left = new StateSpace({
      phases: phases.slice(0, -1),
      capacities: capacities.slice(0, -1),
      ...open,
    });
    const right = new StateSpace({ phases: phases.slice(1), capacities: capacities.slice(1), ...open });
    const { size, tops } = space;
    this.leftShared = new Int32Array(size);
    this.rightShared = new Int32Array(size);
    this.leftFactors = new Float64Array(shape.openLeft ? 3 * left.size + 1 : 1);
    this.rightFactors = new Float64Array(shape.openRight ? 3 * right.size + 1 : 1);
    this.buffers = tops.map((top) => {
      const [levels, fallSlots] = [new Int32Array(size), new Int32Array(size)];
      return { top, levels, fallSlots, rises: new Float64Array(size), falls: new Float64Array(size) };
    });

    const exits = times.map(exitRates);
    const last = tops.length;
    const paces = times.map(pacesOf);
    const paceCounts = paces.map((ofPhases) => Math.max(...ofPhases) + 1);
    const paceAxis = { top: paceCounts.reduce((a, b) => a * b) - 1, levels: new Int32Array(size) };
    space.forEach((state, index) => {
      const { status, level } = state;
      let pace = 0;
      for (let station = 0; station <= last; station++)
        pace = pace * paceCounts[station] + (status[station] < 0 ? 0 : paces[station][status[station]]);
      paceAxis.levels[index] = pace;
      if (shape.openLeft) this.leftShared[index] = left.indexOf(state);
      if (shape.openRight) this.rightShared[index] = right.indexOf(state, 1);
      const isBlocked = status[last] === BLOCKED;
      let fall = isBlocked ? 1 : status[last] >= 0 ? exits[last][status[last]] : 0;
      let slot = shape.openRight ? slotOf(this.rightShared[index], isBlocked ? RELEASED : FREE) : 0;
      for (let gap = last - 1; gap >= 0; gap--) {
        const buffer = this.buffers[gap];
        const rise = status[gap] >= 0 ? exits[gap][status[gap]] : 0;
        buffer.levels[index] = level[gap];
        buffer.rises[index] = rise;
        buffer.falls[index] = fall;
        buffer.fallSlots[index] = slot;
        // A blocked station's part leaves together with the part that makes room for it.
        if (status[gap] === BLOCKED) continue;
        fall = level[gap] < tops[gap] - 1 ? rise : 0;
        slot = 0;
      }
    });
    this.chain = new Chain(size, listTransitions(space, times, this.leftShared, this.rightShared));
    this.coarse =
      Math.max(...tops) >= FEWEST_LEVELS_TO_LUMP
        ? new CoarseChain(this.chain, { paces: paceAxis, axes: this.buffers })
        : null;
    this.restart();
  }

  restart(): void {
    this.chances.fill(1 / this.chances.length);
    this.leftFactors.fill(1);
    this.rightFactors.fill(1);
  }

  throughput(): number {
    return dot(this.chances, this.buffers[0].rises);
  }

  /** The rate at which parts leave a buffer, by default the last; equal to `throughput` once the chain is solved. */
  outflow(gap = this.buffers.length - 1): number {
    const { falls, fallSlots } = this.buffers[gap];
    let flow = 0;
    for (let state = 0; state < falls.length; state++)
      flow += this.chances[state] * falls[state] * this.rightFactors[fallSlots[state]];
    return flow;
  }

  levelChances(gap: number): Float64Array {
    const { top, levels } = this.buffers[gap];
    const byLevel = new Float64Array(top + 1);
    for (let state = 0; state < levels.length; state++) byLevel[levels[state]] += this.chances[state];
    return byLevel;
  }

  flows(gap: number): BufferFlows {
    return {
      inflow: dot(this.chances, this.buffers[gap].rises),
      outflow: this.outflow(gap),
      levelChances: this.levelChances(gap),
    };
  }

  /** Multiplies each chance by exp(tilt · level), with a tilt for each buffer. */
  tilt(tilts: Float64Array): void {
    const { chances } = this;
    this.buffers.forEach(({ top, levels }, gap) => {
      const scales = new Float64Array(top + 1);
      // No scale is above 1, so none overflows.
      const favoured = tilts[gap] > 0 ? top : 0;
      for (let level = 0; level <= top; level++) scales[level] = Math.exp(tilts[gap] * (level - favoured));
      for (let state = 0; state < chances.length; state++)
        chances[state] = chances[state] * scales[levels[state]] + LEAST_PROBABILITY;
    });
    this.normalize();
  }

  /** Learns when the first station starves, and how soon it then gets a part. */
  readLeft(neighbour: Window): void {
    const { chances, rightShared } = neighbour;
    const { levels, rises } = neighbour.buffers[0];
    const factors = this.leftFactors.fill(0, 1);
    for (let state = 0; state < chances.length; state++) {
      factors[slotOf(rightShared[state], levels[state] === 1 ? HELD : FREE)] += chances[state];
      factors[slotOf(rightShared[state], RELEASED)] += chances[state] * rises[state];
    }
    condition(factors);
  }

  /** Learns when the last station blocks, and how soon it is then released. */
  readRight(neighbour: Window): void {
    const { chances, leftShared, rightFactors } = neighbour;
    const { top, levels, falls, fallSlots } = neighbour.buffers[neighbour.buffers.length - 1];
    const factors = this.rightFactors.fill(0, 1);
    for (let state = 0; state < chances.length; state++) {
      factors[slotOf(leftShared[state], levels[state] === top - 1 ? HELD : FREE)] += chances[state];
      factors[slotOf(leftShared[state], RELEASED)] +=
        chances[state] * falls[state] * rightFactors[fallSlots[state]];
    }
    condition(factors);
  }

  relax(passes: number, aid: Aid): void {
    const { chain, chances } = this;
    chain.rescale(this.leftFactors, this.rightFactors);
    for (let pass = 0; pass < passes; pass++) {
      if (aid === 'balancing') {
        for (const buffer of this.buffers)
          if (buffer.top >= FEWEST_LEVELS_TO_BALANCE) this.balanceLevels(buffer);
      } else if (pass > 0) {
        this.coarse?.correct(chances);
      }
      chain.relax(chances);
    }
    this.normalize();
  }

  private normalize(): void {
    const { chances } = this;
    const scale = 1 / sumVector(chances);
    for (let state = 0; state < chances.length; state++) chances[state] *= scale;
  }

  /** A level moves by one at a time, so its chances follow from the flows between neighbouring levels. */
  private balanceLevels({ top, levels, rises, falls, fallSlots }: BufferView): void {
    const { chances, rightFactors } = this;
    const [mass, up, down, scales] = [0, 0, 0, 0].map(() => new Float64Array(top + 1));
    for (let state = 0; state < chances.length; state++) {
      const level = levels[state];
      mass[level] += chances[state];
      up[level] += chances[state] * rises[state];
      down[level] += chances[state] * falls[state] * rightFactors[fallSlots[state]];
    }
    // In logarithms, since the ratios multiply over hundreds of levels.
    let largest = Math.log(mass[0]);
    for (let level = 1; level <= top; level++) {
      scales[level] = scales[level - 1] + Math.log(up[level - 1] / down[level]);
      largest = Math.max(largest, scales[level] + Math.log(mass[level]));
    }
    for (let level = 0; level <= top; level++) scales[level] = Math.exp(scales[level] - largest);
    for (let state = 0; state < chances.length; state++) {
      chances[state] = chances[state] * scales[levels[state]] + LEAST_PROBABILITY;
    }
  }
}

/** Turns sums of chances into values given the shared state. */
function condition(factors: Float64Array): void {
  for (let shared = 0; slotOf(shared, RELEASED) < factors.length; shared++) {
    const scale = 1 / (factors[slotOf(shared, HELD)] + factors[slotOf(shared, FREE)]);
    factors[slotOf(shared, HELD)] *= scale;
    factors[slotOf(shared, FREE)] *= scale;
    // A floor, so that no state of the window is ever without a way out.
    factors[slotOf(shared, RELEASED)] = Math.max(1e-12, factors[slotOf(shared, RELEASED)] * scale);
  }
}
