import type { TransitionList } from './transition-list.js';

/** Keeps every conditional probability defined where the true one would underflow. */
export const LEAST_PROBABILITY = 1e-200;

/** A sparse Markov chain, stored by destination. Some rates are scaled by two tables of factors. */
export class Chain {
  readonly firstInto: Int32Array;
  readonly sources: Int32Array;
  readonly rates: Float64Array;
  private readonly fixedOutflow: Float64Array;
  /** The mean stay in each state. */
  private readonly stays: Float64Array;
  /** For each scaled transition: its position, its left slot and its right slot. */
  private readonly scaled: Int32Array;
  private readonly unscaledRates: Float64Array;

  constructor(
    readonly size: number,
    list: TransitionList,
  ) {
    this.firstInto = countByDestination(size, list);
    this.sources = new Int32Array(list.count);
    this.rates = new Float64Array(list.count);
    this.fixedOutflow = new Float64Array(size);
    this.stays = new Float64Array(size);
    this.scaled = list.scaled.slice(0, 3 * list.scaledCount);
    this.unscaledRates = new Float64Array(list.scaledCount);
    this.fill(list);
  }

  private fill({ count, scaledCount, ends, rates: given }: TransitionList): void {
    const { sources, rates, fixedOutflow, scaled, unscaledRates } = this;
    const free = this.firstInto.slice();
    for (let place = 0, next = 0; place < count; place++) {
      const position = free[ends[2 * place + 1]]++;
      sources[position] = ends[2 * place];
      rates[position] = given[place];
      if (next < scaledCount && scaled[3 * next] === place) {
        scaled[3 * next] = position;
        unscaledRates[next++] = given[place];
      } else {
        fixedOutflow[ends[2 * place]] += given[place];
      }
    }
  }

  get transitionCount(): number {
    return this.rates.length;
  }

  rescale(leftFactors: Float64Array, rightFactors: Float64Array): void {
    const { scaled, unscaledRates, rates, sources, stays } = this;
    stays.set(this.fixedOutflow);
    for (let i = 0; i < unscaledRates.length; i++) {
      const position = scaled[3 * i];
      rates[position] = unscaledRates[i] * leftFactors[scaled[3 * i + 1]] * rightFactors[scaled[3 * i + 2]];
      stays[sources[position]] += rates[position];
    }
    for (let state = 0; state < this.size; state++) stays[state] = 1 / stays[state];
  }

  /** Call this after writing to `rates`. */
  refreshStays(): void {
    const { rates, sources, stays } = this;
    stays.fill(0);
    for (let e = 0; e < rates.length; e++) stays[sources[e]] += rates[e];
    for (let state = 0; state < this.size; state++) stays[state] = 1 / stays[state];
  }

  /** One Gauss-Seidel pass up the states and one down. */
  relax(chances: Float64Array): void {
    for (let state = 0; state < this.size; state++) this.balance(chances, state);
    for (let state = this.size - 2; state >= 0; state--) this.balance(chances, state);
  }

  private balance(chances: Float64Array, state: number): void {
    const { firstInto, sources, rates } = this;
    let inflow = 0;
    for (let e = firstInto[state], end = firstInto[state + 1]; e < end; e++)
      inflow += chances[sources[e]] * rates[e];
    chances[state] = inflow * this.stays[state] + LEAST_PROBABILITY;
  }
}

/** Where each state's incoming transitions start. */
function countByDestination(size: number, { count, ends }: TransitionList): Int32Array {
  const firstInto = new Int32Array(size + 1);
  for (let place = 0; place < count; place++) firstInto[ends[2 * place + 1] + 1]++;
  for (let state = 0; state < size; state++) firstInto[state + 1] += firstInto[state];
  return firstInto;
}
