import { addRow } from './gth.js';
import { dot } from './sums.js';

const LEAST_NEW_SHARE = 0.1;

/**
 * A linear map that is learnt from pairs of changes, by Broyden's update with projection.
 * It fits its last few pairs exactly, and keeps what older ones taught it in all other directions.
 */
export class SecantModel {
  /** A row of outputs for each input. */
  private readonly slopes: Float64Array;
  /** The recent changes of input, made orthonormal. */
  private readonly directions: Float64Array[] = [];
  private readonly surprise: Float64Array;
  private kept = 0;

  constructor(
    private readonly inputs: number,
    private readonly outputs: number,
    private readonly depth: number,
  ) {
    this.slopes = new Float64Array(inputs * outputs);
    this.surprise = new Float64Array(outputs);
  }

  /** Adds `weight` times the predicted change of output to `target`. */
  predict(change: Float64Array, weight: number, target: Float64Array): void {
    const { inputs, outputs, slopes } = this;
    for (let i = 0; i < inputs; i++) addRow(target, 0, weight * change[i], slopes, i * outputs, outputs);
  }

  learn(change: Float64Array, outcome: Float64Array): void {
    const { inputs, outputs, slopes, directions, surprise } = this;
    const squared = dot(change, change);
    if (!(squared > 0)) return;
    if (this.kept === this.depth) this.kept = 0;
    directions[this.kept] ??= new Float64Array(inputs);
    const direction = directions[this.kept];
    direction.set(change);
    for (let k = 0; k < this.kept; k++)
      addRow(direction, 0, -dot(directions[k], direction), directions[k], 0, inputs);
    const length = Math.sqrt(dot(direction, direction));
    // A change that the recent ones nearly span would magnify their errors, so it replaces them.
    if (length * length < LEAST_NEW_SHARE * squared) {
      this.kept = 0;
      this.learn(change, outcome);
      return;
    }
    surprise.set(outcome);
    this.predict(change, -1, surprise);
    for (let i = 0; i < inputs; i++) {
      direction[i] /= length;
      addRow(slopes, i * outputs, direction[i] / length, surprise, 0, outputs);
    }
    this.kept++;
  }

  /** The pairs so far need no longer be fitted exactly. */
  loosen(): void {
    this.kept = 0;
  }
}
