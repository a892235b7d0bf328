import { Chain, LEAST_PROBABILITY } from './chain';
import { Grid } from './grid';
import { TransitionList } from './transition-list';
import { clear, copy, Doubles, doubles, sum, Words, words } from './vectors';

/** Gauss-Seidel alone settles a grid with no more cells than this along any buffer. */
const COARSEST_SIDE = 3;
/** No chance is scaled by more than this at once. */
const LARGEST_CORRECTION: f64 = 1e3;
/** One factor for a whole cell corrects too little of a smooth error, so this share is added, within a limit. */
const OVERSHOOT: f64 = 0.4;
const MOST_EXTRA: f64 = 0.3;

/**
 * Multilevel aggregation. Gauss-Seidel moves chance by about one level in a pass, which is slow over large buffers.
 * So states with neighbouring levels are lumped into the cells of a smaller chain, which is treated likewise, and its
 * solution rescales them. The solution of the fine chain is left as it is.
 */
export class CoarseChain {
  private readonly chain: Chain;
  private readonly cellOf: Words;
  /** For each fine transition, the coarse one that it is part of, or −1 if it stays in its cell. */
  private readonly transitionOf: Words;
  private readonly masses: Doubles;
  private readonly chances: Doubles;
  private readonly coarser: CoarseChain | null;

  constructor(
    private readonly fine: Chain,
    grid: Grid,
    list: TransitionList,
  ) {
    const cellOf = words(fine.size);
    const cells = grid.coarsen(cellOf);
    const size = cells.paces.levels.length;
    this.cellOf = cellOf;
    this.transitionOf = lumpTransitions(fine, cellOf, size, list);
    const chain = new Chain(size, list);
    this.chain = chain;
    this.masses = doubles(size);
    this.chances = doubles(size);
    this.coarser = cells.longestSide >= COARSEST_SIDE ? new CoarseChain(chain, cells, list) : null;
  }

  correct(fineChances: Doubles): void {
    const chain = this.chain;
    const masses = this.masses;
    const coarser = this.coarser;
    const cellOf = this.cellOf;
    this.lump(fineChances);
    const chances = copy<f64>(masses, this.chances, chain.size);
    chain.relax(chances);
    // Twice, or the error of each level of lumping would add to that of the next.
    for (let visit = 0; visit < 2; visit++) {
      if (coarser) coarser.correct(chances);
      chain.relax(chances);
    }
    const scale = sum(masses, chain.size) / sum(chances, chain.size);
    for (let cell = 0; cell < chain.size; cell++) {
      const factor = (scale * chances[cell]) / masses[cell];
      const extra = max(-MOST_EXTRA, min(MOST_EXTRA, OVERSHOOT * (factor - 1)));
      chances[cell] = factor < LARGEST_CORRECTION ? factor * (1 + extra) : LARGEST_CORRECTION;
    }
    for (let state = 0, count = cellOf.length; state < count; state++)
      fineChances[state] = fineChances[state] * chances[cellOf[state]] + LEAST_PROBABILITY;
  }

  /** Sets the rates between cells for the present chances within each. */
  private lump(fineChances: Doubles): void {
    const masses = this.masses;
    const cellOf = this.cellOf;
    const transitionOf = this.transitionOf;
    const rates = this.chain.rates;
    const sources = this.chain.sources;
    const fineRates = this.fine.rates;
    const fineSources = this.fine.sources;
    clear(masses);
    clear(rates);
    for (let state = 0, count = cellOf.length; state < count; state++)
      masses[cellOf[state]] += fineChances[state];
    for (let e = 0, count = transitionOf.length; e < count; e++) {
      const lumped = transitionOf[e];
      if (lumped >= 0) rates[lumped] += fineChances[fineSources[e]] * fineRates[e];
    }
    for (let e = 0, count = rates.length; e < count; e++) rates[e] /= masses[sources[e]];
    this.chain.refreshStays();
  }
}

/** Lists those between cells by destination, which is the order that a chain keeps them in. Returns `transitionOf`. */
function lumpTransitions(fine: Chain, cellOf: Words, size: i32, list: TransitionList): Words {
  const transitionOf = words(fine.rates.length);
  const firstMember = words(size).fill(-1);
  const nextMember = words(fine.size);
  for (let state = 0; state < fine.size; state++) {
    nextMember[state] = firstMember[cellOf[state]];
    firstMember[cellOf[state]] = state;
  }
  list.clear();
  const latestFrom = words(size).fill(-1);
  for (let to = 0; to < size; to++) {
    const first = list.count;
    for (let state = firstMember[to]; state >= 0; state = nextMember[state]) {
      for (let e = fine.firstInto[state]; e < fine.firstInto[state + 1]; e++) {
        const from = cellOf[fine.sources[e]];
        if (from !== to && latestFrom[from] < first) {
          latestFrom[from] = list.count;
          list.add(from, to, 0, 0, 0);
        }
        transitionOf[e] = from === to ? -1 : latestFrom[from];
      }
    }
  }
  return transitionOf;
}
