import { ConvergenceError, InputError } from '../errors.js';
import { meanWaiting, type Waits } from '../measures.js';
import { Anderson } from '../numeric/anderson.js';
import { sum } from '../numeric/sums.js';
import type { PhaseType } from '../types.js';
import { Downstream, Upstream } from './sides.js';
import { Subsystem } from './subsystem.js';
import { WarmStart } from './warm-start.js';

const MOON_SHIN_TOLERANCE = 1e-6;
const MOST_SWEEPS = 3000;
/** Acceleration that has not settled by then is circling, and plain sweeps take over. */
const MOST_ACCELERATED_SWEEPS = 100;
/** A guided iteration that has not settled by then was misled, and starts again cold. */
const MOST_GUIDED_SWEEPS = 25;
/** A warm start takes memory and time by the square of the unknowns. */
const MOST_UNKNOWNS_GUIDED = 600;
/** A subsystem is not solved again for a move of less than this share of the tolerance. */
const NEGLIGIBLE = 0.25;
const MOST_NUMBERS_HELD = 100e6;
/** Subsystems that differ on throughput by more than this share deserve a warning. */
const NOTABLE_DISAGREEMENT = 0.02;

/** The decomposition of Moon and Shin (2019) for two or more stations: one two-station subsystem per buffer. */
export class MoonShin {
  private readonly subsystems: Subsystem[];
  /** Every inner station's `blocking`, end to end: the unknowns of the fixed point. */
  private readonly unknowns: Float64Array;
  private readonly tried: Float64Array;
  private readonly anderson: Anderson;
  private readonly plain: Float64Array;
  /** The allocation that the unknowns solve, if any. */
  private solved: readonly number[] | null = null;
  private warmStart: WarmStart | null = null;

  constructor(
    times: readonly PhaseType[],
    private readonly tolerance = MOON_SHIN_TOLERANCE,
    private readonly mostSweeps = MOST_SWEEPS,
  ) {
    const sizes = times.slice(1, -1).map(({ alpha }) => alpha.length + 1);
    this.unknowns = new Float64Array(sum(sizes));
    this.tried = new Float64Array(this.unknowns.length);
    this.plain = new Float64Array(this.unknowns.length);
    this.anderson = new Anderson(this.unknowns.length, 8);
    let at = 0;
    this.subsystems = times.slice(1).map((time, gap) => {
      const blocking = gap < sizes.length ? this.unknowns.subarray(at, at + sizes[gap]) : null;
      at += sizes[gap];
      return new Subsystem(new Upstream(times[gap], gap > 0), new Downstream(time, blocking));
    });
  }

  /** Starts from the last solution, if there is one. */
  solve(buffers: readonly number[]): Waits {
    const { subsystems } = this;
    subsystems.forEach((subsystem, gap) => {
      if (subsystem.memoryFor(buffers[gap]) > MOST_NUMBERS_HELD) {
        throw new InputError(
          `moon-shin cannot hold a buffer of ${buffers[gap]} between stations of so many phases; use --method simulation`,
        );
      }
      subsystem.resize(buffers[gap]);
    });
    const before = this.solved;
    this.solved = null;
    if (!(before && this.solveWarm(before, buffers)) && !this.solveCold())
      throw new ConvergenceError(
        `moon-shin did not converge in ${this.mostSweeps} sweeps; use --method simulation`,
      );
    this.solved = buffers;
    return this.measure();
  }

  private solveCold(): boolean {
    const { subsystems } = this;
    this.warmStart = null;
    for (const { upstream } of subsystems) upstream.neverStarve();
    subsystems[subsystems.length - 1].solve();
    this.sweepBackward();
    return this.iterate(null, this.mostSweeps);
  }

  private solveWarm(before: readonly number[], buffers: readonly number[]): boolean {
    const { unknowns } = this;
    if (unknowns.length > MOST_UNKNOWNS_GUIDED) return this.iterate(null, this.mostSweeps);
    this.warmStart ??= new WarmStart(before, unknowns);
    this.plain.set(unknowns);
    this.warmStart.guess(buffers);
    this.restrain();
    const settled = this.iterate(this.warmStart, Math.min(this.mostSweeps, MOST_GUIDED_SWEEPS));
    this.warmStart.learnSolution();
    return settled;
  }

  /** Whether the sweeps settled. */
  private iterate(guide: WarmStart | null, mostSweeps: number): boolean {
    const { subsystems, unknowns, tried, anderson } = this;
    const before = new Float64Array(subsystems.length);
    anderson.reset();
    for (let sweeps = 1; sweeps <= mostSweeps; sweeps++) {
      tried.set(unknowns);
      this.sweepForward();
      for (let gap = 0; gap < subsystems.length; gap++) before[gap] = subsystems[gap].throughput;
      this.sweepBackward();
      if (this.largestMove(before) < this.tolerance) return true;
      if (sweeps > MOST_ACCELERATED_SWEEPS) continue;
      this.plain.set(unknowns);
      if (guide) guide.accelerate(tried);
      else anderson.accelerate(tried, unknowns);
      this.restrain();
    }
    return false;
  }

  private sweepForward(): void {
    const { subsystems } = this;
    for (let gap = 0; gap < subsystems.length; gap++) {
      subsystems[gap].solve(NEGLIGIBLE * this.tolerance);
      if (gap + 1 < subsystems.length) subsystems[gap].feed(subsystems[gap + 1].upstream);
    }
  }

  /** Ends with the first subsystem's new rates in place but unsolved: the forward sweep begins there. */
  private sweepBackward(): void {
    const { subsystems } = this;
    for (let gap = subsystems.length - 1; gap > 0; gap--) {
      const { downstream } = subsystems[gap - 1];
      subsystems[gap].block(downstream.blocking as Float64Array);
      downstream.refresh();
      if (gap > 1) subsystems[gap - 1].solve(NEGLIGIBLE * this.tolerance);
    }
  }

  /** The largest relative move of a subsystem's throughput or of an unknown; NaN if anything is. */
  private largestMove(before: Float64Array): number {
    const { subsystems, unknowns, tried } = this;
    let move = 0;
    for (let gap = 0; gap < subsystems.length; gap++) {
      move = Math.max(move, Math.abs(subsystems[gap].throughput / before[gap] - 1));
    }
    for (let i = 0; i < unknowns.length; i++) {
      move = Math.max(move, Math.abs(unknowns[i] - tried[i]) / Math.max(1, unknowns[i]));
    }
    return move;
  }

  /** Keeps a step away from `plain` within what probabilities and rates allow. */
  private restrain(): void {
    const { unknowns, plain } = this;
    let at = 0;
    for (const { downstream } of this.subsystems.slice(0, -1)) {
      for (let state = 0; state < downstream.size; state++, at++) {
        const most = state < downstream.phases ? (1 + plain[at]) / 2 : 2 * plain[at];
        unknowns[at] = Math.min(most, Math.max(plain[at] / 2, unknowns[at]));
      }
      downstream.refresh();
    }
  }

  private measure(): Waits {
    const { subsystems } = this;
    const throughputs = subsystems.map((subsystem) => subsystem.throughput);
    const throughput = throughputs[throughputs.length - 1];
    const disagreement = (Math.max(...throughputs) - Math.min(...throughputs)) / throughput;
    const warning =
      `moon-shin's subsystems disagree on throughput by ${(100 * disagreement).toFixed(0)}%, ` +
      'so the result may be that far off; use --method auto';
    return {
      throughput,
      blocked: [...subsystems.map(({ levels }) => levels[levels.length - 1]), 0],
      starved: [0, ...subsystems.map(({ levels }) => levels[0])],
      levels: subsystems.map(({ levels }) => meanWaiting(levels)),
      warnings: disagreement > NOTABLE_DISAGREEMENT ? [warning] : [],
    };
  }
}
