import type { PhaseType } from '../types.js';
import { iterateAsPaper, startFull } from './paper-iteration.js';
import type { Response } from './response.js';
import { Sweeps } from './sweeps.js';

/** Newton steps that have not settled by then are circling. */
const MOST_STEERED_SWEEPS = 40;
/** Far from the solution the slopes mislead, so they lose a share of trust as large as the residual, up to this. */
const MOST_DISTRUST = 0.3;
/** The first chance of blocking, times the levels of the buffer that blocks: about half that of a line in balance. */
const FIRST_BLOCKING = 0.6;
/** A residual at which it is plain which buffers are full and which are empty. */
const ROUGH_TOLERANCE = 1e-4;
/** A buffer that is fuller than one before it by this share of its size lies behind a front. */
const FRONT = 0.4;
/** A phase that lasts this many cycles can give a line two solutions even without a front. */
const LONG_PHASE = 25;
/** Two solutions are the same one if no buffer's fill differs by more. */
const SAME_FILL = 0.02;

/**
 * Finds the paper's fixed point, in few sweeps where it can.
 *
 * The subsystems do not conserve flow, so a front, where empty buffers give way to full ones, can come to rest at
 * more than one station. Each such place is a fixed point, and the paper's is the one that its sweeps reach from a
 * full line. Newton's method is quickest from a nearly empty line. Its result stands if it has no front, or if a
 * start from a full line leads to it too; otherwise the paper's own sweeps decide.
 */
export class FixedPoint {
  private readonly sweeps: Sweeps;
  private hasLongPhase = false;
  private isFound = false;

  constructor(
    times: readonly PhaseType[],
    private readonly responses: readonly Response[],
    private readonly tolerance: number,
    private readonly mostSweeps: number,
  ) {
    this.sweeps = new Sweeps(responses, tolerance);
    this.restart(times);
  }

  /** Forgets the last solution, since the subsystems now have these times. */
  restart(times: readonly PhaseType[]): void {
    this.isFound = false;
    this.hasLongPhase = times.some(({ generator }) =>
      generator.some((row, phase) => -row[phase] * LONG_PHASE < 1),
    );
  }

  /** Whether the subsystems now agree. Starts from the last solution, if there is one. */
  find(): boolean {
    const { sweeps, tolerance, mostSweeps } = this;
    sweeps.count = 0;
    this.isFound =
      (this.isFound && this.followLast()) ||
      this.findByNewton() ||
      iterateAsPaper(sweeps, tolerance, mostSweeps);
    return this.isFound;
  }

  private followLast(): boolean {
    for (const response of this.responses) if (!response.isSolved) response.solve(0);
    this.sweeps.steered(1);
    return this.steerTo(this.tolerance);
  }

  private findByNewton(): boolean {
    const { sweeps, tolerance } = this;
    this.startEmpty();
    this.learnFirstSlopes();
    if (!this.steerTo(Math.max(tolerance, ROUGH_TOLERANCE))) return false;
    if (!this.isAmbiguous()) {
      if (!this.steerTo(tolerance)) return false;
      if (!this.isAmbiguous()) return true;
    }

    const fromEmpty = this.fills();
    startFull(sweeps);
    this.learnFirstSlopes();
    return (
      this.steerTo(tolerance) &&
      this.fills().every((fill, buffer) => Math.abs(fill - fromEmpty[buffer]) < SAME_FILL)
    );
  }

  /** Whether the line may have another fixed point than the present one. */
  private isAmbiguous(): boolean {
    return this.hasLongPhase || hasFront(this.fills());
  }

  private startEmpty(): void {
    const { responses } = this;
    for (const response of responses) response.forget();
    for (let buffer = 1; buffer < responses.length; buffer++) {
      const { downstream } = responses[buffer - 1].subsystem;
      const chance = FIRST_BLOCKING / responses[buffer].subsystem.levels.length;
      // Times are in cycles of the bottleneck, so a blocked station is released at a rate of about 1.
      downstream.blocking?.fill(chance).fill(1, downstream.phases);
      downstream.refresh();
    }
  }

  /** A pass back moves only blocking and a pass forward only feeding, so the slopes by each are seen apart. */
  private learnFirstSlopes(): void {
    this.sweeps.forward();
    this.sweeps.backward();
    this.sweeps.forward();
  }

  private steerTo(tolerance: number): boolean {
    const { sweeps } = this;
    const lastSweep = Math.min(this.mostSweeps, sweeps.count + MOST_STEERED_SWEEPS);
    for (;;) {
      const residual = sweeps.residual();
      if (residual < tolerance) return true;
      if (Number.isNaN(residual) || sweeps.count >= lastSweep) return false;
      sweeps.steered(1 - Math.min(MOST_DISTRUST, residual));
    }
  }

  /** Each buffer's mean level, as a share of its top level. */
  private fills(): number[] {
    return this.responses.map(({ subsystem: { levels } }) => {
      let mean = 0;
      for (let level = 1; level < levels.length; level++) mean += level * levels[level];
      return mean / (levels.length - 1);
    });
  }
}

function hasFront(fills: readonly number[]): boolean {
  let emptiest = 1;
  return fills.some((fill) => {
    emptiest = Math.min(emptiest, fill);
    return fill - emptiest > FRONT;
  });
}
