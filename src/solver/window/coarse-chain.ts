import { sumVector } from '../numeric/sums.js';
import { Chain, LEAST_PROBABILITY } from './chain.js';
import { coarsen, type Grid } from './grid.js';
import { TransitionList } from './transition-list.js';

/** Gauss-Seidel alone settles a grid with no more cells than this along any buffer. */
const COARSEST_SIDE = 3;
/** No chance is scaled by more than this at once. */
const LARGEST_CORRECTION = 1e3;
/** One factor for a whole cell corrects too little of a smooth error, so this share is added, within a limit. */
const OVERSHOOT = 0.4;
const MOST_EXTRA = 0.3;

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

  constructor(
    private readonly fine: Chain,
    grid: Grid,
  ) {
    const { cellOf, cells } = coarsen(grid);
    const size = cells.paces.levels.length;
    this.cellOf = cellOf;
    this.transitionOf = new Int32Array(fine.transitionCount);
    this.chain = new Chain(size, this.lumpTransitions(size));
    this.masses = new Float64Array(size);
    this.chances = new Float64Array(size);
    this.coarser = cells.axes.some(({ top }) => top >= COARSEST_SIDE)
      ? new CoarseChain(this.chain, cells)
      : null;
  }

  correct(fineChances: Float64Array): void {
    const { chain, chances, masses, coarser, cellOf } = this;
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
      const extra = Math.max(-MOST_EXTRA, Math.min(MOST_EXTRA, OVERSHOOT * (factor - 1)));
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
