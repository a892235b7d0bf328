import { addRow, factor, solveColumns, solveRow, stationary } from '../numeric/gth.js';
import { addMatrixProduct, addProduct } from '../numeric/product.js';
import { dot, sumVector } from '../numeric/sums.js';
import { zeros } from '../numeric/zeros.js';
import { InnerLevel } from './inner-level.js';
import { type Downstream, RESTART_ALONE, RESTART_WITH_QUEUE, STARVE, type Upstream } from './sides.js';

// Two stations and the buffer between them, as a finite quasi-birth-death chain on levels 0..top (X = 0..K).
// `descent` is the first-passage matrix G(n) seen from the gates up, and `descentAfterFall` is Ĝ(n), seen from
// the gates down. Both have one column per upstream state, which is what makes a level cheap.

/** Scratch space for each level's returns. Subsystems are solved one at a time, so they share it. */
let returns = new Float64Array(0);

export class Subsystem {
  throughput = 0;
  /** Chance of each level. */
  levels = new Float64Array(0);
  private top = 0;
  private readonly inner: InnerLevel;
  /** Rates of entry to each level by gate, scaled so that the gates up sum to 1; `weights` undoes that. Neither ever shrinks. */
  private entries = new Float64Array(0);
  private weights = new Float64Array(0);
  /** Level 0 by upstream state and the top level by downstream state, each up to a factor. */
  private readonly empty: Float64Array;
  private readonly full: Float64Array;
  private readonly descent: Float64Array;
  private readonly descentAfterFall: Float64Array;
  private readonly square: Float64Array;
  private readonly vector: Float64Array;
  private readonly totals: Float64Array;

  constructor(
    readonly upstream: Upstream,
    readonly downstream: Downstream,
  ) {
    const { size: u } = upstream;
    const { size: d } = downstream;
    this.inner = new InnerLevel(upstream, downstream);
    this.empty = zeros(u);
    this.full = zeros(d);
    this.descent = zeros((this.inner.gates - u) * u);
    this.descentAfterFall = zeros(u * u);
    this.square = zeros(Math.max(u, d) ** 2);
    this.vector = zeros(this.inner.gates);
    this.totals = zeros(Math.max(u, d));
  }

  /** Numbers held while a buffer of this size is solved. */
  memoryFor(capacity: number): number {
    return (capacity + 3) * this.inner.gates * this.upstream.size;
  }

  /** Whether the size is a new one. */
  resize(capacity: number): boolean {
    if (this.top === capacity + 2) return false;
    this.top = capacity + 2;
    this.levels = zeros(this.top + 1);
    if (this.weights.length <= this.top) {
      this.weights = zeros(this.top + 1);
      this.entries = zeros((this.top + 1) * this.inner.gates);
    }
    if (returns.length < this.memoryFor(capacity)) returns = new Float64Array(this.memoryFor(capacity));
    return true;
  }

  solve(): void {
    this.inner.refresh();
    this.descendFromTop();
    for (let level = this.top - 1; level >= 1; level--) this.descend(level);
    this.solveEmpty();
    for (let level = 1; level < this.top; level++) this.ascend(level);
    this.solveFull();

    const { levels, weights } = this;
    const scale = 1 / sumVector(levels);
    for (let level = 0; level <= this.top; level++) {
      levels[level] *= scale;
      weights[level] *= scale;
    }
    this.throughput = sumRange(weights, 1, this.top);
  }

  /** Tells the next subsystem how this one's downstream station is fed. */
  feed(next: Upstream): void {
    const { top, weights, full, totals, inner } = this;
    const { size: u, completions } = this.upstream;
    const { size: d } = this.downstream;
    const { arrivals, lastPart } = next;

    arrivals[d] = dot(this.empty, completions) / sumVector(this.empty);
    const alone = inner.occupy(this.entries, inner.gates);
    for (let b = 0; b < d; b++) {
      let time = 0;
      let arrived = 0;
      for (let a = 0; a < u; a++) {
        time += alone[a * d + b];
        arrived += alone[a * d + b] * completions[a];
      }
      arrivals[b] = arrived > 0 ? arrived / time : arrivals[d];
    }

    if (top === 2) {
      lastPart.fill(1);
    } else {
      const waiting = this.occupyFrom(2);
      for (let b = 0; b < d; b++) totals[b] = weights[top] * full[b];
      for (let a = 0; a < u; a++) addRow(totals, 0, 1, waiting, a * d, d);
      const one = inner.occupy(this.entries, 2 * inner.gates);
      lastPart.fill(0);
      for (let a = 0; a < u; a++) addRow(lastPart, 0, weights[2], one, a * d, d);
      for (let b = 0; b < d; b++) lastPart[b] = share(lastPart[b], totals[b]);
    }
    next.refresh();
  }

  /** Writes how this subsystem blocks its upstream station, for the subsystem before it. */
  block(blocking: Float64Array): void {
    const { top, totals, inner } = this;
    const { size: u, phases, queued } = this.upstream;
    const { size: d, departures } = this.downstream;

    const anyLevel = this.occupyFrom(1);
    for (let a = 0; a < u; a++) totals[a] = this.empty[a] * this.weights[1] + sumRange(anyLevel, a * d, d);
    const lastFree = inner.occupy(this.entries, (top - 1) * inner.gates);
    for (let phase = 0; phase < phases; phase++) {
      const alone = 1 + phase;
      const waiting = queued + phase;
      const time = sumRange(lastFree, alone * d, d) + sumRange(lastFree, waiting * d, d);
      blocking[phase] = share(this.weights[top - 1] * time, totals[alone] + totals[waiting]);
    }
    blocking[phases] = dot(this.full, departures) / sumVector(this.full);
  }

  /** The chance of each state, summed over the inner levels from `lowest` up. */
  private occupyFrom(lowest: number): Float64Array {
    const { vector, inner } = this;
    vector.fill(0);
    for (let level = lowest; level < this.top; level++) {
      addRow(vector, 0, this.weights[level], this.entries, level * inner.gates, inner.gates);
    }
    return inner.occupy(vector, 0);
  }

  /** At the top the upstream station is blocked: it only learns whether a part has come to wait for it. */
  private descendFromTop(): void {
    const { descent, vector: stillAlone } = this;
    const { size: u, phases, outcomes, restart, lastPart, arrivals, canStarve } = this.upstream;
    const { size: d, departures } = this.downstream;
    if (canStarve) {
      this.factorDownstream(arrivals[phases]);
      stillAlone.set(departures);
      solveColumns(this.square, 0, d, stillAlone, 1);
    }
    descent.fill(0);
    for (let c = 0; c < outcomes; c++) {
      for (let b = 0; b < d; b++) {
        const row = (c * d + b) * u;
        const starves = c === STARVE ? Math.min(1, stillAlone[b]) : 0;
        addRow(descent, row, starves, restart, STARVE * u, u);
        addRow(descent, row, (1 - starves) * lastPart[phases], restart, RESTART_ALONE * u, u);
        addRow(descent, row, (1 - starves) * (1 - lastPart[phases]), restart, RESTART_WITH_QUEUE * u, u);
      }
    }
  }

  private descend(level: number): void {
    const { descent, descentAfterFall, vector: exits } = this;
    const { gates, passage } = this.inner;
    const { size: u } = this.upstream;
    const width = gates + 1;
    const at = level * gates * u;
    const back = returns;

    // From each gate: the chance to go up, and to fall back to this level in each upstream state.
    back.fill(0, at, at + gates * u);
    addMatrixProduct(back, at, gates, u, passage, u, width, gates - u, descent);

    for (let a = 0; a < u; a++) {
      for (let to = 0; to < u; to++) descentAfterFall[a * u + to] = passage[a * width + to];
      exits[a] = sumRange(passage, a * width, u);
    }
    factor(back, at, u, exits);
    solveColumns(back, at, u, descentAfterFall, u);

    for (let up = u; up < gates; up++) {
      const row = (up - u) * u;
      for (let to = 0; to < u; to++) descent[row + to] = passage[up * width + to];
    }
    addMatrixProduct(descent, 0, gates - u, u, back, at + u * u, u, u, descentAfterFall);
  }

  private solveEmpty(): void {
    const { square, empty, entries } = this;
    const { size: u, outcomes, local, handOver, completions } = this.upstream;
    const { size: d, alpha } = this.downstream;
    square.set(local);
    for (let a = 0; a < u; a++) {
      for (let c = 0; c < outcomes; c++) {
        const rate = handOver[a * outcomes + c];
        for (let b = 0; b < d; b++) addRow(square, a * u, rate * alpha[b], this.descent, (c * d + b) * u, u);
      }
    }
    stationary(square, u, empty);

    const scale = 1 / dot(empty, completions);
    entries.fill(0, 0, (this.top + 1) * this.inner.gates);
    for (let a = 0; a < u; a++) {
      empty[a] *= scale;
      for (let c = 0; c < outcomes; c++) {
        addRow(entries, this.inner.gates + u + c * d, empty[a] * handOver[a * outcomes + c], alpha, 0, d);
      }
    }
    this.weights[1] = 1;
    this.levels[0] = sumVector(empty);
  }

  private ascend(level: number): void {
    const { entries, weights, levels, vector: falls } = this;
    const { gates, passage } = this.inner;
    const { size: u } = this.upstream;
    const here = level * gates;
    const above = here + gates;

    for (let a = 0; a < u; a++) falls[a] = 0;
    addProduct(falls, 0, u, entries, here + u, gates - u, returns, (here + u) * u, u);
    solveRow(returns, here * u, u, falls);
    for (let a = 0; a < u; a++) entries[here + a] = falls[a];

    let stay = 0;
    for (let gate = 0; gate < gates; gate++)
      stay += entries[here + gate] * passage[gate * (gates + 1) + gates];
    addProduct(entries, above + u, gates - u, entries, here, gates, passage, u, gates + 1);
    const growth = sumRange(entries, above + u, gates - u);
    for (let up = u; up < gates; up++) entries[above + up] /= growth;
    levels[level] = weights[level] * stay;
    weights[level + 1] = weights[level] * growth;

    // A fast station before a slow one multiplies the weights at every level, and would overflow them.
    if (weights[level + 1] < 1e100) return;
    for (let lower = 0; lower <= level + 1; lower++) {
      weights[lower] *= 1e-100;
      levels[lower] *= 1e-100;
    }
  }

  private solveFull(): void {
    const { full, top } = this;
    const { size: u, outcomes } = this.upstream;
    const { size: d } = this.downstream;
    full.fill(0);
    for (let c = 0; c < outcomes; c++)
      addRow(full, 0, 1, this.entries, top * this.inner.gates + u + c * d, d);
    this.factorDownstream(0);
    solveRow(this.square, 0, d, full);
    this.levels[top] = this.weights[top] * sumVector(full);
  }

  private factorDownstream(extraExit: number): void {
    const { size: d, local, departures } = this.downstream;
    this.square.set(local);
    for (let b = 0; b < d; b++) this.totals[b] = departures[b] + extraExit;
    factor(this.square, 0, d, this.totals);
  }
}

function sumRange(values: Float64Array, from: number, count: number): number {
  let total = 0;
  for (let i = from; i < from + count; i++) total += values[i];
  return total;
}

/** A conditional probability; 0 where the condition never holds. */
function share(part: number, whole: number): number {
  return whole > 0 ? Math.min(1, part / whole) : 0;
}
