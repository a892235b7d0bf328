import type { Measures } from '../measures.js';
import { effectiveMean } from '../station.js';
import type { Station } from '../types.js';
import { Controls, STRETCHES } from './estimate.js';
import { Kernel } from './kernel.js';
import { BLOCK } from './random.js';
import { createSampler, type Sampler } from './samplers.js';

/** Slices that count in the shortest run. */
const FIRST_SLICES = 8 * STRETCHES;
/** One slice in front is discarded for this many that count, so the warm-up grows with the run. */
export const WARM_UP_RATIO = 16;
const FIRST_WARM_UP = FIRST_SLICES / WARM_UP_RATIO;
const MOST_SLICES = 2 * (FIRST_SLICES + FIRST_WARM_UP);
/** The step that keeps the warm-up and the stretches whole numbers of slices. */
const STEP = STRETCHES + STRETCHES / WARM_UP_RATIO;
/** On longer lines, neighbouring stations share a control. */
const MOST_CONTROLS = 32;

interface Totals {
  departures: number[];
  blocked: number[];
  waiting: number[];
}

/** Allocations simulated on the same random times. Memory is constant: when the slices run out, pairs merge. */
export class SamplePath {
  private readonly kernel: Kernel;
  private readonly samplers: Sampler[];
  private readonly means: number[];
  private readonly cycles: Float64Array[];
  private readonly deviations: Float64Array[];
  private readonly clocks: Float64Array;
  /** Each station's time spent on parts since the first warm-up. */
  private readonly busy: Float64Array;
  private readonly afterWarmUp: Totals[];
  private slices = 0;
  private sliceParts: number;

  /** Runs a warm-up and then `parts` parts, rounded up to whole slices. */
  constructor(
    stations: readonly Station[],
    allocations: readonly (readonly number[])[],
    seed: number,
    parts: number,
  ) {
    this.kernel = new Kernel(stations.length, allocations);
    this.samplers = stations.map((station, position) => createSampler(station, seed, position));
    this.means = stations.map(effectiveMean);
    this.cycles = allocations.map(() => new Float64Array(MOST_SLICES));
    this.deviations = stations.slice(0, MOST_CONTROLS).map(() => new Float64Array(MOST_SLICES));
    this.clocks = new Float64Array(allocations.length);
    this.busy = new Float64Array(stations.length);
    this.sliceParts = Math.ceil(parts / FIRST_SLICES);

    this.runSlices(FIRST_WARM_UP);
    this.busy.fill(0);
    this.afterWarmUp = allocations.map((_, allocation) => this.totals(allocation));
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

  measure(): (Measures & { halfWidth: number })[] {
    const counted = (series: Float64Array): Float64Array =>
      series.subarray(this.slices / (WARM_UP_RATIO + 1), this.slices);
    const controls = new Controls(this.deviations.map(counted));
    return this.cycles.map((cycles, allocation) => {
      const [before, now] = [this.afterWarmUp[allocation], this.totals(allocation)];
      const elapsed = now.departures.map((departure, station) => departure - before.departures[station]);
      const blocked = elapsed.map((time, station) => (now.blocked[station] - before.blocked[station]) / time);
      return {
        ...controls.estimate(counted(cycles)),
        blocked,
        starved: elapsed.map((time, station) =>
          station === 0 ? 0 : Math.max(0, 1 - blocked[station] - this.busy[station] / time),
        ),
        levels: elapsed.slice(1).map((time, gap) => (now.waiting[gap] - before.waiting[gap]) / time),
        warnings: [],
      };
    });
  }

  private totals(allocation: number): Totals {
    const { kernel } = this;
    return {
      departures: kernel.read('lastDeparture', allocation),
      blocked: kernel.read('blocked', allocation),
      waiting: kernel.read('waiting', allocation),
    };
  }

  private runSlices(count: number): void {
    const { kernel, cycles, clocks, sliceParts } = this;
    for (const end = this.slices + count; this.slices < end; this.slices++) {
      for (let left = sliceParts; left > 0; left -= BLOCK) this.runBlock(Math.min(left, BLOCK));
      for (let allocation = 0; allocation < cycles.length; allocation++) {
        const clock = kernel.clock(allocation);
        cycles[allocation][this.slices] = (clock - clocks[allocation]) / sliceParts;
        clocks[allocation] = clock;
      }
    }
  }

  private runBlock(parts: number): void {
    const { kernel, samplers, means, deviations } = this;
    for (let station = 0; station < samplers.length; station++) {
      samplers[station](kernel.times[station], parts);
      const total = kernel.total(station, parts);
      this.busy[station] += total;
      const control = Math.floor((station * deviations.length) / samplers.length);
      deviations[control][this.slices] += (total - parts * means[station]) / this.sliceParts;
    }
    kernel.advance(parts);
  }
}
