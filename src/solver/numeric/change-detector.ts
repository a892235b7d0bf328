import { sum } from './sums.js';

/** Tells when some vectors have moved from where they were last noted. */
export class ChangeDetector {
  private readonly noted: Float64Array;

  constructor(private readonly vectors: Float64Array[]) {
    this.noted = new Float64Array(sum(vectors.map(({ length }) => length)));
    this.reset();
  }

  /** The next look will find a move. */
  reset(): void {
    this.noted.fill(Number.NaN);
  }

  /** A move is relative for values above 1, and absolute below. After one, the present values are noted. */
  hasMoved(negligible: number): boolean {
    const { vectors, noted } = this;
    let moved = false;
    for (let v = 0, at = 0; v < vectors.length; at += vectors[v++].length) {
      const vector = vectors[v];
      for (let i = 0; i < vector.length && !moved; i++)
        moved = !(Math.abs(vector[i] - noted[at + i]) <= negligible * Math.max(1, vector[i]));
    }
    for (let v = 0, at = 0; moved && v < vectors.length; at += vectors[v++].length) noted.set(vectors[v], at);
    return moved;
  }
}
