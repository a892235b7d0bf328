import { LEAST_PROBABILITY } from './chain';
import { Axis } from './grid';
import { clear, Doubles, doubles, Words, words } from './vectors';

/** One buffer's view of every state. */
export class BufferView extends Axis {
  /** The rate at which the level rises. */
  readonly rises: Doubles;
  /** The rate at which it falls, before the right end's factor in `fallSlots`. */
  readonly falls: Doubles;
  readonly fallSlots: Words;
  // For each level.
  private readonly mass: Doubles;
  private readonly up: Doubles;
  private readonly down: Doubles;
  private readonly scales: Doubles;

  constructor(top: i32, size: i32) {
    super(top, words(size));
    this.rises = doubles(size);
    this.falls = doubles(size);
    this.fallSlots = words(size);
    this.mass = doubles(top + 1);
    this.up = doubles(top + 1);
    this.down = doubles(top + 1);
    this.scales = doubles(top + 1);
  }

  outflow(chances: Doubles, rightFactors: Doubles): f64 {
    let flow: f64 = 0;
    for (let state = 0; state < this.levels.length; state++)
      flow += this.fallFrom(state, chances, rightFactors);
    return flow;
  }

  fallFrom(state: i32, chances: Doubles, rightFactors: Doubles): f64 {
    return chances[state] * this.falls[state] * rightFactors[this.fallSlots[state]];
  }

  /** Valid until the next call. */
  levelChances(chances: Doubles): Doubles {
    const levels = this.levels;
    const mass = this.mass;
    clear(mass);
    for (let state = 0, count = levels.length; state < count; state++) mass[levels[state]] += chances[state];
    return mass;
  }

  /** Multiplies each chance by exp(tilt · level), but for a common factor. */
  tilt(chances: Doubles, tilt: f64): void {
    // No scale is above 1, so none overflows.
    const favoured = tilt > 0 ? this.top : 0;
    for (let level = 0; level <= this.top; level++) this.scales[level] = Math.exp(tilt * (level - favoured));
    this.scale(chances);
  }

  /** A level moves by one at a time, so its chances follow from the flows between neighbouring levels. */
  balance(chances: Doubles, rightFactors: Doubles): void {
    const mass = this.levelChances(chances);
    const up = this.up;
    const down = this.down;
    const scales = this.scales;
    clear(up);
    clear(down);
    for (let state = 0; state < this.levels.length; state++) {
      up[this.levels[state]] += chances[state] * this.rises[state];
      down[this.levels[state]] += this.fallFrom(state, chances, rightFactors);
    }
    // In logarithms, since the ratios multiply over hundreds of levels.
    let largest = Math.log(mass[0]);
    scales[0] = 0;
    for (let level = 1; level <= this.top; level++) {
      scales[level] = scales[level - 1] + Math.log(up[level - 1] / down[level]);
      largest = max(largest, scales[level] + Math.log(mass[level]));
    }
    for (let level = 0; level <= this.top; level++) scales[level] = Math.exp(scales[level] - largest);
    this.scale(chances);
  }

  private scale(chances: Doubles): void {
    const levels = this.levels;
    const scales = this.scales;
    for (let state = 0, count = levels.length; state < count; state++)
      chances[state] = chances[state] * scales[levels[state]] + LEAST_PROBABILITY;
  }
}
