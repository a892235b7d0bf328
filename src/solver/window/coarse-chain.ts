import { sumVector } from '../numeric/sums.js';
import { Chain, LEAST_PROBABILITY } from './chain.js';
import { TransitionList } from './transition-list.js';

/** Gauss-Seidel alone settles a grid with no more cells than this along any buffer. */
const COARSEST_SIDE = 3;
/** No chance is scaled by more than this at once. */
const LARGEST_CORRECTION = 1e3;
/** One factor for a whole cell corrects a smooth error by only about half, so this share is added, within a limit. */
const OVERSHOOT = 0.8;
const MOST_EXTRA = 0.3;

/** Where the states of a chain lie along one buffer: each at a place from 0 to `top`. */
export interface Axis {
  top: number;
  levels: Int32Array;
}

/**
 * Multilevel aggregation. Gauss-Seidel moves chance by about one level in a pass, which is slow over large buffers.
 * So states with neighbouring levels are lumped into the cells of a smaller chain, which is treated likewise, and its
 * solution rescales them. The solution of the fine chain is left as it is.
 */
export class CoarseChain {
  private readonly chain: Chain;
  private readonly cellOf: Int32Array;
  /** For each fine transition, the coarse one that it is part of, or −1 if it stays in its cell. */
  private readonly transitionOf: Int32Array;
  private readonly masses: Float64Array;
  private readonly chances: Float64Array;
  private readonly coarser: CoarseChain | null;
  private readonly overshoot: number;

  /** A cell spans `span` places along each axis, so by default only phases are lumped. */
  constructor(
    private readonly fine: Chain,
    axes: readonly Axis[],
    span = 1,
  ) {
    const { cellOf, cellAxes, size } = formCells(fine.size, axes, span);
    this.cellOf = cellOf;
    this.transitionOf = new Int32Array(fine.transitionCount);
    this.chain = new Chain(size, this.lumpTransitions(size));
    this.masses = new Float64Array(size);
    this.chances = new Float64Array(size);
    const isGrid = axes.filter(({ top }) => top >= COARSEST_SIDE).length > 1;
    this.overshoot = span > 1 && isGrid ? OVERSHOOT : 0;
    this.coarser = cellAxes.some(({ top }) => top >= COARSEST_SIDE)
      ? new CoarseChain(this.chain, cellAxes, 2)
      : null;
  }

  correct(fineChances: Float64Array): void {
    const { chain, chances, masses, coarser, cellOf, overshoot } = this;
    this.lump(fineChances);
    chances.set(masses);
    chain.relax(chances);
    // Twice, or the error of each level of lumping would add to that of the next.
    for (let visit = 0; visit < 2; visit++) {
      coarser?.correct(chances);
      chain.relax(chances);
    }
    const scale = sumVector(masses) / sumVector(chances);
    for (let cell = 0; cell < chances.length; cell++) {
      const factor = (scale * chances[cell]) / masses[cell];
      const extra = Math.max(-MOST_EXTRA, Math.min(MOST_EXTRA, overshoot * (factor - 1)));
      chances[cell] = factor < LARGEST_CORRECTION ? factor * (1 + extra) : LARGEST_CORRECTION;
    }
    for (let state = 0; state < cellOf.length; state++) {
      fineChances[state] = fineChances[state] * chances[cellOf[state]] + LEAST_PROBABILITY;
    }
  }

  /** Sets the rates between cells for the present chances within each. */
  private lump(fineChances: Float64Array): void {
    const { fine, chain, masses, cellOf, transitionOf } = this;
    const { rates, sources } = chain;
    const { rates: fineRates, sources: fineSources } = fine;
    masses.fill(0);
    rates.fill(0);
    for (let state = 0; state < cellOf.length; state++) masses[cellOf[state]] += fineChances[state];
    for (let e = 0; e < transitionOf.length; e++) {
      const lumped = transitionOf[e];
      if (lumped >= 0) rates[lumped] += fineChances[fineSources[e]] * fineRates[e];
    }
    for (let e = 0; e < rates.length; e++) rates[e] /= masses[sources[e]];
    chain.refreshStays();
  }

  /** Lists them by destination, which is the order that a chain keeps them in. */
  private lumpTransitions(size: number): TransitionList {
    const { cellOf, transitionOf } = this;
    const { firstInto, sources } = this.fine;
    const firstMember = new Int32Array(size).fill(-1);
    const nextMember = new Int32Array(cellOf.length);
    for (let state = 0; state < cellOf.length; state++) {
      nextMember[state] = firstMember[cellOf[state]];
      firstMember[cellOf[state]] = state;
    }
    const list = new TransitionList(4 * size);
    const latestFrom = new Int32Array(size).fill(-1);
    for (let to = 0; to < size; to++) {
      const first = list.count;
      for (let state = firstMember[to]; state >= 0; state = nextMember[state]) {
        for (let e = firstInto[state]; e < firstInto[state + 1]; e++) {
          const from = cellOf[sources[e]];
          if (from !== to && latestFrom[from] < first) {
            latestFrom[from] = list.count;
            list.add(from, to, 0, 0, 0);
          }
          transitionOf[e] = from === to ? -1 : latestFrom[from];
        }
      }
    }
    return list;
  }
}

/** Numbers the cells that hold any state, in dictionary order. */
function formCells(
  states: number,
  axes: readonly Axis[],
  span: number,
): { cellOf: Int32Array; cellAxes: Axis[]; size: number } {
  const cellOf = new Int32Array(states);
  const tops = axes.map(({ top }) => Math.floor(top / span));
  axes.forEach(({ levels }, axis) => {
    for (let state = 0; state < states; state++)
      cellOf[state] = cellOf[state] * (tops[axis] + 1) + Math.floor(levels[state] / span);
  });
  const numbers = new Int32Array(tops.reduce((places, top) => places * (top + 1), 1));
  for (let state = 0; state < states; state++) numbers[cellOf[state]] = 1;
  let size = 0;
  for (let place = 0; place < numbers.length; place++) if (numbers[place] === 1) numbers[place] = size++;
  for (let state = 0; state < states; state++) cellOf[state] = numbers[cellOf[state]];
  const cellAxes = axes.map(({ levels }, axis) => {
    const cellLevels = new Int32Array(size);
    for (let state = 0; state < states; state++) cellLevels[cellOf[state]] = Math.floor(levels[state] / span);
    return { top: tops[axis], levels: cellLevels };
  });
  return { cellOf, cellAxes, size };
}
