import { copy, Doubles, doubles, Words, words } from './vectors';

const FIRST_ROOM = 1024;

/** Transitions in the order that they are found. Nothing is freed here, so one list serves all chains in turn. */
export class TransitionList {
  count: i32 = 0;
  scaledCount: i32 = 0;
  /** For each transition: its source and its destination. */
  ends: Words = words(2 * FIRST_ROOM);
  rates: Doubles = doubles(FIRST_ROOM);
  /** For each transition that a slot's factor scales: its place in this list, its left slot and its right slot. */
  scaled: Words = words(3 * FIRST_ROOM);

  clear(): void {
    this.count = this.scaledCount = 0;
  }

  add(from: i32, to: i32, rate: f64, leftSlot: i32, rightSlot: i32): void {
    const place = this.count++;
    if (place === this.rates.length) {
      this.ends = copy<i32>(this.ends, words(4 * place), 2 * place);
      this.rates = copy<f64>(this.rates, doubles(2 * place), place);
    }
    this.ends[2 * place] = from;
    this.ends[2 * place + 1] = to;
    this.rates[place] = rate;
    if (leftSlot + rightSlot === 0) return;
    const at = 3 * this.scaledCount++;
    if (at === this.scaled.length) this.scaled = copy<i32>(this.scaled, words(2 * at), at);
    this.scaled[at] = place;
    this.scaled[at + 1] = leftSlot;
    this.scaled[at + 2] = rightSlot;
  }
}
