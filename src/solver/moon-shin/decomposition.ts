import { ConvergenceError, InputError } from '../errors.js';
import { meanWaiting, type Waits } from '../measures.js';
import { exitRates } from '../phase-type.js';
import type { PhaseType } from '../types.js';
import { FixedPoint } from './fixed-point.js';
import { Response } from './response.js';
import { Downstream, type StationTime, Upstream } from './sides.js';
import { Subsystem } from './subsystem.js';

const MOON_SHIN_TOLERANCE = 1e-6;
const MOST_SWEEPS = 6000;
const MOST_NUMBERS_HELD = 100e6;
/** Subsystems that differ on throughput by more than this share deserve a warning. */
const NOTABLE_DISAGREEMENT = 0.02;

/** The decomposition of Moon and Shin (2019) for two or more stations: one two-station subsystem per buffer. */
export class MoonShin {
  private readonly firstTimes: StationTime[];
  private readonly subsystems: Subsystem[];
  private readonly responses: Response[];
  private readonly fixedPoint: FixedPoint;

  constructor(
    given: readonly PhaseType[],
    tolerance = MOON_SHIN_TOLERANCE,
    private readonly mostSweeps = MOST_SWEEPS,
  ) {
    const times = given.map(withExits);
    const subsystems = times.slice(1).map((time, buffer) => {
      const blocking = buffer + 2 < times.length ? new Float64Array(time.alpha.length + 1) : null;
      return new Subsystem(new Upstream(times[buffer], buffer > 0), new Downstream(time, blocking));
    });
    const responses = subsystems.map(
      (own, buffer) => new Response(own, subsystems[buffer + 1]?.upstream ?? null),
    );
    this.firstTimes = times;
    this.subsystems = subsystems;
    this.responses = responses;
    this.fixedPoint = new FixedPoint(times, responses, tolerance, mostSweeps);
  }

  /**
   * Becomes what a new decomposition of these times would be, but keeps its memory and its sparsity patterns. Returns
   * false, and stays as it is, if those do not suit the times.
   */
  restartWith(given: readonly PhaseType[]): boolean {
    const { firstTimes } = this;
    const times = given.map(withExits);
    if (times.length !== firstTimes.length || !times.every((time, i) => haveOnePattern(time, firstTimes[i])))
      return false;
    for (const [buffer, { upstream, downstream }] of this.subsystems.entries()) {
      upstream.setTime(times[buffer]);
      downstream.setTime(times[buffer + 1]);
    }
    this.fixedPoint.restart(times);
    return true;
  }

  /** Starts from the last solution, if there is one. */
  solve(buffers: readonly number[]): Waits {
    this.responses.forEach((response, buffer) => {
      if (response.subsystem.memoryFor(buffers[buffer]) > MOST_NUMBERS_HELD) {
        throw new InputError(
          `moon-shin cannot hold a buffer of ${buffers[buffer]} between stations of so many phases; use --method simulation`,
        );
      }
      response.resize(buffers[buffer]);
    });
    if (!this.fixedPoint.find())
      throw new ConvergenceError(
        `moon-shin did not converge in ${this.mostSweeps} sweeps; use --method simulation`,
      );
    return this.measure();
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

function withExits(time: PhaseType): StationTime {
  return { alpha: time.alpha, generator: time.generator, exits: exitRates(time) };
}

function haveOnePattern(one: StationTime, other: StationTime): boolean {
  return (
    haveSameZeros(one.alpha, other.alpha) &&
    haveSameZeros(one.exits, other.exits) &&
    one.generator.every((row, phase) => haveSameZeros(row, other.generator[phase]))
  );
}

function haveSameZeros(one: readonly number[], other: readonly number[]): boolean {
  return one.length === other.length && one.every((rate, i) => (rate === 0) === (other[i] === 0));
}
