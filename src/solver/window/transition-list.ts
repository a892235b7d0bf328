/** Transitions in the order that they are found. Those with a slot at either end are scaled by its factor. */
export class TransitionList {
  count = 0;
  scaledCount = 0;
  /** For each transition: its source and its destination. */
  ends: Int32Array;
  rates: Float64Array;
  /** For each scaled transition: its place in this list, its left slot and its right slot. */
  scaled: Int32Array = new Int32Array(3 * 256);

  constructor(expected: number) {
    this.ends = new Int32Array(2 * expected);
    this.rates = new Float64Array(expected);
  }

  add(from: number, to: number, rate: number, leftSlot: number, rightSlot: number): void {
    if (this.count === this.rates.length) {
      this.ends = copyInto(new Int32Array(4 * this.count), this.ends);
      this.rates = copyInto(new Float64Array(2 * this.count), this.rates);
    }
    const place = this.count++;
    this.ends[2 * place] = from;
    this.ends[2 * place + 1] = to;
    this.rates[place] = rate;
    if (leftSlot + rightSlot === 0) return;
    const at = 3 * this.scaledCount++;
    if (at === this.scaled.length) this.scaled = copyInto(new Int32Array(2 * at), this.scaled);
    this.scaled[at] = place;
    this.scaled[at + 1] = leftSlot;
    this.scaled[at + 2] = rightSlot;
  }
}

function copyInto<T extends Int32Array | Float64Array>(larger: T, values: T): T {
  larger.set(values);
  return larger;
}
