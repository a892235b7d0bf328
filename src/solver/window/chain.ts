import type { Emit } from './transitions.js';

/** Keeps every conditional probability defined where the true one would underflow. */
export const LEAST_PROBABILITY = 1e-200;

/** A sparse Markov chain, stored by destination. Some rates are scaled by two tables of factors. */
export class Chain {
  private readonly firstInto: Int32Array;
  private readonly sources: Int32Array;
  private readonly rates: Float64Array;
  private readonly fixedOutflow: Float64Array;
  /** The mean stay in each state. */
  private readonly stays: Float64Array;
  /** For each scaled transition: its position, its left slot and its right slot. */
  private readonly scaled: Int32Array;
  private readonly unscaledRates: Float64Array;

  /** `transitions` is called twice: to count, then to fill. */
  constructor(
    private readonly size: number,
    transitions: (emit: Emit) => void,
  ) {
    const firstInto = new Int32Array(size + 1);
    let scaledCount = 0;
    transitions((_from, to, _rate, leftSlot, rightSlot) => {
      firstInto[to + 1]++;
      if (leftSlot + rightSlot > 0) scaledCount++;
    });
    for (let state = 0; state < size; state++) firstInto[state + 1] += firstInto[state];

    this.firstInto = firstInto;
    this.sources = new Int32Array(firstInto[size]);
    this.rates = new Float64Array(firstInto[size]);
    this.fixedOutflow = new Float64Array(size);
    this.stays = new Float64Array(size);
    this.scaled = new Int32Array(3 * scaledCount);
    this.unscaledRates = new Float64Array(scaledCount);
    const free = firstInto.slice();
    let count = 0;
    transitions((from, to, rate, leftSlot, rightSlot) => {
      const position = free[to]++;
      this.sources[position] = from;
      this.rates[position] = rate;
      if (leftSlot + rightSlot === 0) {
        this.fixedOutflow[from] += rate;
        return;
      }
      this.scaled[3 * count] = position;
      this.scaled[3 * count + 1] = leftSlot;
      this.scaled[3 * count + 2] = rightSlot;
      this.unscaledRates[count++] = rate;
    });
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
