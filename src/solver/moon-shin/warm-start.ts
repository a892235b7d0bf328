import { SecantModel } from '../numeric/secant-model.js';

const DEPTH = 12;
/** Keeps the logarithm of a chance finite. */
const LEAST_UNKNOWN = 1e-9;

/**
 * What earlier allocations of a line teach about the next one: where its unknowns will lie, and how a sweep's
 * step relates to the step that is needed. Both change slowly from one allocation to its neighbour.
 */
export class WarmStart {
  /** From the logarithms of buffer sizes to those of the unknowns, since blocking falls roughly as a power of size. */
  private readonly solutions: SecantModel;
  /** From a change of the residual to a change of the sweep's result. */
  private readonly sweeps: SecantModel;
  private readonly sizes: Tracked;
  private readonly solution: Tracked;
  private readonly residual: Tracked;
  private readonly image: Tracked;
  private swept = false;

  /** Begins with one solved allocation. */
  constructor(
    buffers: readonly number[],
    private readonly unknowns: Float64Array,
  ) {
    const { length } = unknowns;
    this.solutions = new SecantModel(buffers.length, length, DEPTH);
    this.sweeps = new SecantModel(length, length, DEPTH);
    this.sizes = new Tracked(buffers.length);
    this.solution = new Tracked(length);
    this.residual = new Tracked(length);
    this.image = new Tracked(length);
    this.noteSizes(buffers);
    this.noteSolution();
  }

  /** Moves the unknowns from the last solution toward that of `buffers`. */
  guess(buffers: readonly number[]): void {
    const { unknowns } = this;
    this.noteSizes(buffers);
    unknowns.set(this.solution.values);
    this.solutions.predict(this.sizes.change, 1, unknowns);
    for (let i = 0; i < unknowns.length; i++) unknowns[i] = Math.exp(unknowns[i]);
    this.sweeps.loosen();
    this.swept = false;
  }

  /** After a sweep from `tried`, moves the unknowns to the next point to try. */
  accelerate(tried: Float64Array): void {
    const { unknowns, residual, image } = this;
    for (let i = 0; i < unknowns.length; i++) {
      residual.set(i, unknowns[i] - tried[i]);
      image.set(i, unknowns[i]);
    }
    if (this.swept) this.sweeps.learn(residual.change, image.change);
    this.swept = true;
    this.sweeps.predict(residual.values, -1, unknowns);
  }

  /** The unknowns now solve the allocation of the last `guess`. */
  learnSolution(): void {
    this.noteSolution();
    this.solutions.learn(this.sizes.change, this.solution.change);
  }

  private noteSizes(buffers: readonly number[]): void {
    // The two machines hold a part each, and a third place makes the power law nearly exact for equal stations.
    for (let gap = 0; gap < buffers.length; gap++) this.sizes.set(gap, Math.log(buffers[gap] + 3));
  }

  private noteSolution(): void {
    const { unknowns } = this;
    for (let i = 0; i < unknowns.length; i++) this.solution.set(i, Math.log(unknowns[i] + LEAST_UNKNOWN));
  }
}

/** A vector, and its last change. */
class Tracked {
  readonly values: Float64Array;
  readonly change: Float64Array;

  constructor(size: number) {
    this.values = new Float64Array(size);
    this.change = new Float64Array(size);
  }

  set(i: number, value: number): void {
    this.change[i] = value - this.values[i];
    this.values[i] = value;
  }
}
