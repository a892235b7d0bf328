import { checkOptions, chooseSettings, isExact } from '../solver/choose.js';
import { estimateCost, phaseCounts } from '../solver/cost.js';
import { DEFAULT_PRECISION, fewestParts, likelyParts } from '../solver/simulation/run-length.js';
import { downRatio } from '../solver/station.js';
import type { AnalyticSettings, Fit, Settings, SimulationSettings } from '../solver/types.js';
import { MOST_STATES, stateCounts } from '../solver/window/size.js';
import type { Problem } from './problem.js';
import { Scorer } from './scorer.js';
import { type Allocation, evenSplit } from './space.js';

// A search climbs with a cheap scorer first and goes on with ever better ones. All of its effort is set here, from
// estimated costs and the precision asked for, so the same study always takes the same steps.

/** Each simulation is this many times as long as the one before. */
const GROWTH = 5;
/** Estimated work of one pass of the best scorer over the neighbours of an allocation, at the default precision. */
const PASS_SECONDS = 5;
/** The exact chain is used for climbing, or for the finalists only, if one solve takes no longer than this. */
const EXACT_CLIMB_SECONDS = 0.02;
const EXACT_FINALIST_SECONDS = 0.25;
const EXACT_OUTSIDER_SECONDS = 1;
/** On longer lines moon-shin loses flow, and with it the order of allocations. */
const MOST_STATIONS_FOR_MOON_SHIN = 10;

/** Each use of random numbers has its own streams, so that no estimate inherits the luck of a selection. */
export const SEEDS = { bound: 1, race: 2, rerun: 3, confirm: 4, firstScreen: 5 } as const;

export class Effort {
  /** What the climbs score by, from the cheapest to the finest. */
  readonly screens: Scorer[];
  /** Decides among the finalists and gives the reported figures. Null if simulation does that. */
  readonly analytic: Scorer | null;
  readonly precision: number;
  /** The length of the last screen's simulation. */
  readonly finestParts: number;
  /** An even split of the largest budget. */
  readonly typical: Allocation;

  constructor(
    private readonly problem: Problem,
    largestBudget: number,
    budgetCount: number,
    private readonly fit?: Fit,
  ) {
    const { stations, space } = problem;
    const { method, precision, maxPhases } = checkOptions(problem.options);
    this.typical = evenSplit(space, largestBudget);
    this.precision = precision;
    this.finestParts = this.affordableParts(budgetCount);
    const scorer = (settings: Settings): Scorer => new Scorer(problem, settings, this.typical);

    if (method !== 'auto' && method !== 'simulation') {
      this.analytic = scorer(chooseSettings(stations, [this.typical], { ...problem.options, fit }));
      this.screens = [this.analytic];
      return;
    }
    const exact: AnalyticSettings = { method: 'exact', fit: fit ?? 'two-moment', maxPhases };
    const solvable = method === 'auto' && (fit !== undefined || isExact(stations, exact));
    const chain = solvable ? scorer(exact) : null;
    this.analytic = chain && chain.cost.each <= EXACT_FINALIST_SECONDS ? chain : null;

    const simulations = this.simulationScreens();
    const ranksWell = solvable && stations.length <= MOST_STATIONS_FOR_MOON_SHIN && !stations.some(downRatio);
    const decomposition = ranksWell ? scorer({ ...exact, method: 'moon-shin' }) : null;
    const screen =
      decomposition && decomposition.cost.each <= 2 * simulations[0].cost.each
        ? decomposition
        : simulations[0];
    const climbsExactly = this.analytic && this.analytic.cost.each <= EXACT_CLIMB_SECONDS;
    this.screens = [
      ...new Set([
        screen,
        ...(this.analytic && climbsExactly
          ? [this.analytic]
          : [...simulations.slice(1), ...simulations.slice(-1)]),
      ]),
    ];
  }

  /** Whether the solver suits an allocation that may be far larger than the budget. */
  canSolve(buffers: Allocation): boolean {
    const { stations, options } = this.problem;
    const settings = this.analytic?.settings;
    if (settings?.method !== 'exact') return settings !== undefined;
    return options.method === 'exact'
      ? stateCounts(phaseCounts(stations, settings), buffers, buffers.length).total <= MOST_STATES
      : estimateCost(stations, buffers, settings).each <= EXACT_OUTSIDER_SECONDS;
  }

  /** A gain smaller than this share is not worth another pass. */
  leastGain({ settings }: Scorer): number {
    return 'parts' in settings ? (this.precision / 20) * Math.sqrt(this.finestParts / settings.parts) : 0;
  }

  simulation(purpose: number, parts: number): Scorer {
    return new Scorer(this.problem, this.simulationSettings(purpose, parts), this.typical);
  }

  private simulationSettings(purpose: number, parts: number): SimulationSettings {
    const { seed, maxPhases } = checkOptions(this.problem.options);
    const times = this.fit ? { fit: this.fit, maxPhases } : { fit: null };
    return {
      method: 'simulation',
      seed: seed + purpose * 2 ** 32,
      ...times,
      parts: Math.max(4096, Math.ceil(parts)),
    };
  }

  private simulationScreens(): Scorer[] {
    const shortest = Math.min(fewestParts(this.problem.stations, this.typical), this.finestParts / GROWTH);
    const count =
      1 + Math.max(1, Math.round(Math.log(this.finestParts / shortest) / Math.log(GROWTH) - 0.25));
    return Array.from({ length: count }, (_, level) =>
      this.simulation(SEEDS.firstScreen + level, this.finestParts / GROWTH ** (count - 1 - level)),
    );
  }

  private affordableParts(budgetCount: number): number {
    const { stations } = this.problem;
    const wanted = likelyParts(stations, this.typical, this.precision);
    const { shared, each } = estimateCost(stations, this.typical, this.simulationSettings(0, wanted));
    const pass = 2 * shared + 4 * stations.length * each * Math.sqrt(budgetCount);
    return Math.ceil(wanted * Math.min(1, (PASS_SECONDS * (DEFAULT_PRECISION / this.precision) ** 2) / pass));
  }
}
