import { TransitionList } from './transition-list';
import { clear, copy, Doubles, doubles, Words, words } from './vectors';

/** Keeps every conditional probability defined where the true one would underflow. */
export const LEAST_PROBABILITY: f64 = 1e-200;

/** A sparse Markov chain, stored by destination. Some rates are scaled by two tables of factors. */
export class Chain {
  readonly firstInto: Words;
  readonly sources: Words;
  readonly rates: Doubles;
  private readonly fixedOutflow: Doubles;
  /** The mean stay in each state. */
  private readonly stays: Doubles;
  /** For each scaled transition: its position, its left slot and its right slot. */
  private readonly scaled: Words;
  private readonly unscaledRates: Doubles;

  constructor(
    readonly size: i32,
    list: TransitionList,
  ) {
    this.firstInto = countByDestination(size, list);
    this.sources = words(list.count);
    this.rates = doubles(list.count);
    this.fixedOutflow = doubles(size);
    this.stays = doubles(size);
    this.scaled = list.scaled.slice<Words>(0, 3 * list.scaledCount);
    this.unscaledRates = doubles(list.scaledCount);
    this.fill(list);
  }

  private fill(list: TransitionList): void {
    const free = this.firstInto.slice<Words>();
    for (let place = 0, next = 0; place < list.count; place++) {
      const from = list.ends[2 * place];
      const to = list.ends[2 * place + 1];
      const position = free[to];
      free[to] = position + 1;
      this.sources[position] = from;
      this.rates[position] = list.rates[place];
      if (next < list.scaledCount && this.scaled[3 * next] === place) {
        this.scaled[3 * next] = position;
        this.unscaledRates[next++] = list.rates[place];
      } else {
        this.fixedOutflow[from] += list.rates[place];
      }
    }
  }

  rescale(leftFactors: Doubles, rightFactors: Doubles): void {
    const scaled = this.scaled;
    const stays = copy<f64>(this.fixedOutflow, this.stays, this.size);
    for (let i = 0, count = this.unscaledRates.length; i < count; i++) {
      const position = scaled[3 * i];
      const rate = this.unscaledRates[i] * leftFactors[scaled[3 * i + 1]] * rightFactors[scaled[3 * i + 2]];
      this.rates[position] = rate;
      stays[this.sources[position]] += rate;
    }
    invert(stays);
  }

  /** Call this after writing to `rates`. */
  refreshStays(): void {
    const rates = this.rates;
    const sources = this.sources;
    const stays = this.stays;
    clear(stays);
    for (let e = 0, count = rates.length; e < count; e++) stays[sources[e]] += rates[e];
    invert(stays);
  }

  /** One Gauss-Seidel pass up the states and one down. */
  relax(chances: Doubles): void {
    this.balance(chances, 0, this.size, 1);
    this.balance(chances, this.size - 2, -1, -1);
  }

  private balance(chances: Doubles, first: i32, beyond: i32, step: i32): void {
    const firstInto = this.firstInto;
    const sources = this.sources;
    const rates = this.rates;
    const stays = this.stays;
    for (let state = first; state !== beyond; state += step) {
      let inflow: f64 = 0;
      for (let e = firstInto[state], end = firstInto[state + 1]; e < end; e++)
        inflow += chances[sources[e]] * rates[e];
      chances[state] = inflow * stays[state] + LEAST_PROBABILITY;
    }
  }
}

function invert(values: Doubles): void {
  for (let i = 0, count = values.length; i < count; i++) values[i] = 1 / values[i];
}

/** Where each state's incoming transitions start. */
function countByDestination(size: i32, list: TransitionList): Words {
  const firstInto = words(size + 1);
  for (let place = 0; place < list.count; place++) firstInto[list.ends[2 * place + 1] + 1] += 1;
  for (let state = 0; state < size; state++) firstInto[state + 1] += firstInto[state];
  return firstInto;
}
