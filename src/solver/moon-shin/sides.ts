import { zeros } from '../numeric/zeros.js';
import type { PhaseType } from '../types.js';

// How a station looks from the buffer after it (Upstream) and from the buffer before it (Downstream).
// In the paper's symbols: `lastPart` is p, `blocking` is q, `departures` is δ, and `exits` is s = −S·1.

export interface StationTime extends PhaseType {
  exits: number[];
}

/** Where an upstream station goes after it hands on a part. */
export const RESTART_WITH_QUEUE = 0;
export const RESTART_ALONE = 1;
export const STARVE = 2;

/** States: starved, then each phase with no part waiting (w1), then each phase with parts waiting (w2). */
export class Upstream {
  readonly phases: number;
  readonly size: number;
  readonly outcomes: number;
  /** Index of the first w2 state; the first station has no others. */
  readonly queued: number;
  /** size × size: rates that leave the level as it is. */
  readonly local: Float64Array;
  /** size × outcomes: rates of handing on a part. */
  readonly handOver: Float64Array;
  /** outcomes × size: the state that each outcome starts in. */
  readonly restart: Float64Array;
  readonly completions: Float64Array;
  /** `lastPart`, then `arrivals`: all that the subsystem before tells this side. */
  readonly feeding: Float64Array;
  /** By phase, then blocked: the chance that only one part waits, given that any does. */
  readonly lastPart: Float64Array;
  /** By phase, then blocked, then starved: the rate at which a part arrives when none waits. */
  readonly arrivals: Float64Array;

  constructor(
    time: StationTime,
    readonly canStarve: boolean,
  ) {
    const phases = time.alpha.length;
    const size = canStarve ? 2 * phases + 1 : phases;
    this.phases = phases;
    this.size = size;
    this.outcomes = canStarve ? 3 : 1;
    this.queued = size - phases;
    this.local = zeros(size * size);
    this.handOver = zeros(size * this.outcomes);
    this.restart = zeros(this.outcomes * size);
    this.completions = zeros(size);
    this.feeding = zeros(2 * phases + 3);
    this.lastPart = this.feeding.subarray(0, phases + 1);
    this.arrivals = this.feeding.subarray(phases + 1);
    if (canStarve) this.restart[STARVE * size] = 1;
    this.setTime(time);
  }

  /** It must have as many phases as the first. */
  setTime(time: StationTime): void {
    this.setPhases(time, RESTART_WITH_QUEUE, this.queued);
    if (this.canStarve) this.setPhases(time, RESTART_ALONE, 1);
    this.neverStarve();
  }

  /** Writes the copy of the phases that begins at the state `first`, and in which this outcome starts. */
  private setPhases(time: StationTime, outcome: number, first: number): void {
    copyPhaseChanges(time, this.local, this.size, first);
    for (let phase = 0; phase < this.phases; phase++) {
      this.completions[first + phase] = time.exits[phase];
      this.restart[outcome * this.size + first + phase] = time.alpha[phase];
    }
  }

  neverStarve(): void {
    this.lastPart.fill(0);
    this.arrivals.fill(1);
    this.refresh();
  }

  /** Brings the rates in line with `lastPart` and `arrivals`. */
  refresh(): void {
    const { phases, size, queued, local, handOver, completions, lastPart, arrivals } = this;
    if (!this.canStarve) {
      handOver.set(completions);
      return;
    }
    for (let phase = 0; phase < phases; phase++) {
      const alone = 1 + phase;
      const waiting = queued + phase;
      local[alone] = arrivals[phases + 1] * this.restart[RESTART_ALONE * size + alone];
      local[alone * size + waiting] = arrivals[phase];
      handOver[alone * 3 + STARVE] = completions[alone];
      handOver[waiting * 3 + RESTART_ALONE] = completions[waiting] * lastPart[phase];
      handOver[waiting * 3 + RESTART_WITH_QUEUE] = completions[waiting] * (1 - lastPart[phase]);
    }
  }
}

/** States: each phase, then blocked. */
export class Downstream {
  readonly phases: number;
  readonly size: number;
  readonly alpha: Float64Array;
  /** size × size: rates that leave the level as it is. */
  readonly local: Float64Array;
  readonly departures: Float64Array;
  private exits: number[] = [];

  /** `blocking` holds each phase's chance to block when it ends, then the rate of release; the last station has none. */
  constructor(
    time: StationTime,
    readonly blocking: Float64Array | null,
  ) {
    this.phases = time.alpha.length;
    this.size = this.phases + (blocking ? 1 : 0);
    this.alpha = zeros(this.size);
    this.local = zeros(this.size ** 2);
    this.departures = zeros(this.size);
    this.setTime(time);
  }

  /** It must have as many phases as the first. */
  setTime(time: StationTime): void {
    this.exits = time.exits;
    copyPhaseChanges(time, this.local, this.size, 0);
    for (let phase = 0; phase < this.phases; phase++) {
      this.alpha[phase] = time.alpha[phase];
      this.departures[phase] = time.exits[phase];
    }
    // Any positive values will do, so that every rate that can occur shows in the sparsity pattern.
    this.blocking?.fill(0.5);
    this.refresh();
  }

  setBlocking(values: Float64Array): void {
    this.blocking?.set(values);
    this.refresh();
  }

  /** Brings the rates in line with `blocking`. */
  refresh(): void {
    const { phases, size, blocking, exits } = this;
    if (!blocking) return;
    for (let phase = 0; phase < phases; phase++) {
      this.local[phase * size + phases] = exits[phase] * blocking[phase];
      this.departures[phase] = exits[phase] * (1 - blocking[phase]);
    }
    this.departures[phases] = blocking[phases];
  }
}

function copyPhaseChanges({ generator }: PhaseType, local: Float64Array, size: number, first: number): void {
  for (let from = 0; from < generator.length; from++) {
    for (let to = 0; to < generator.length; to++) {
      if (to !== from) local[(first + from) * size + first + to] = generator[from][to];
    }
  }
}
