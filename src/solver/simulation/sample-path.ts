import type { Measures } from '../measures.js';
import type { Engine } from './engine.js';
import { Controls, STRETCHES } from './estimate.js';

/** Slices that count in the shortest run. */
const FIRST_SLICES = 8 * STRETCHES;
/** One slice in front is discarded for this many that count, so the warm-up grows with the run. */
export const WARM_UP_RATIO = 16;
const FIRST_WARM_UP = FIRST_SLICES / WARM_UP_RATIO;
const MOST_SLICES = 2 * (FIRST_SLICES + FIRST_WARM_UP);
/** The step that keeps the warm-up and the stretches whole numbers of slices. */
const STEP = STRETCHES + STRETCHES / WARM_UP_RATIO;
/** Each control costs the estimate a degree of freedom, so on longer lines neighbours share one. */
export const MOST_CONTROLS = 32;

export type Simulated = Measures & { halfWidth: number };

/** An engine's run, cut into slices. Memory is constant: when the slices run out, pairs merge. */
export class SamplePath {
  private readonly cycles: Float64Array[];
  private readonly deviations: Float64Array[];
  private readonly clocks: Float64Array;
  private luck: number[];
  private slices = 0;
  private sliceParts: number;

  /** Runs a warm-up and then `parts` parts, rounded up to whole slices of whole periods. */
  constructor(
    private readonly engine: Engine,
    parts: number,
    period = 1,
  ) {
    this.cycles = Array.from({ length: engine.allocations }, () => new Float64Array(MOST_SLICES));
    this.luck = engine.luck();
    this.deviations = this.luck.slice(0, MOST_CONTROLS).map(() => new Float64Array(MOST_SLICES));
    this.clocks = new Float64Array(engine.allocations);
    this.sliceParts = period * Math.ceil(parts / FIRST_SLICES / period);

    this.runSlices(FIRST_WARM_UP);
    engine.startMeasuring();
    this.runSlices(FIRST_SLICES);
  }

  get parts(): number {
    return this.slices * this.sliceParts;
  }

  /** Makes the run 6% to 13% longer. */
  extend(): void {
    if (this.slices === MOST_SLICES) {
      for (const series of [...this.cycles, ...this.deviations]) {
        for (let slice = 0; slice < MOST_SLICES / 2; slice++)
          series[slice] = (series[2 * slice] + series[2 * slice + 1]) / 2;
        series.fill(0, MOST_SLICES / 2);
      }
      this.slices /= 2;
      this.sliceParts *= 2;
    }
    this.runSlices(STEP);
  }

  measure(): Simulated[] {
    const counted = (series: Float64Array): Float64Array =>
      series.subarray(this.slices / (WARM_UP_RATIO + 1), this.slices);
    const controls = new Controls(this.deviations.map(counted), this.clocks[0] / this.parts);
    return this.cycles.map((cycles, allocation) => {
      const { throughput, ...interval } = controls.estimate(counted(cycles));
      return { ...this.engine.measure(allocation, throughput), ...interval };
    });
  }

  private runSlices(count: number): void {
    const { engine, cycles, clocks, deviations, sliceParts } = this;
    for (const end = this.slices + count; this.slices < end; this.slices++) {
      engine.advance(sliceParts);
      for (let allocation = 0; allocation < cycles.length; allocation++) {
        const clock = engine.clock(allocation);
        cycles[allocation][this.slices] = (clock - clocks[allocation]) / sliceParts;
        clocks[allocation] = clock;
      }
      const luck = engine.luck();
      for (let source = 0; source < luck.length; source++) {
        const control = Math.floor((source * deviations.length) / luck.length);
        deviations[control][this.slices] += (luck[source] - this.luck[source]) / sliceParts;
      }
      this.luck = luck;
    }
  }
}
