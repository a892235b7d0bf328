import type { GradientQuality } from '../../solver/engines/engine.js';
import { engineFor, SIMULATED_METHODS } from '../../solver/engines/table.js';
import { stepSizeOf } from '../../solver/fluid/regime.js';
import { sum } from '../../solver/numeric/sums.js';
import { checkOptions, DEFAULT_PRECISION } from '../../solver/options.js';
import { likelyParts } from '../../solver/simulation/affordable-length.js';
import { fewestParts } from '../../solver/simulation/run-length.js';
import type { Fit } from '../../solver/types.js';
import { linesOf, type Problem } from '../problem.js';
import { evenSplit, type Space } from '../space/space.js';
import { decompositionScorer, EXACT_SECONDS, exactScorer, forcedScorer } from './analytic.js';
import type { Scorer } from './scorer.js';
import { Simulations, STREAMS } from './simulations.js';

// A search screens with a cheap scorer first, and goes on with ever better ones. Its effort is set here, from estimated
// costs and the precision that was asked for, so the same study always takes the same steps.

/** What a round through the queue costs a thread, however little it holds. */
export const ROUND_SECONDS = 0.05;
/** Each screen's simulation is this many times as long as the one before. */
export const SCREEN_GROWTH = 5;
/** The number of screens is rounded down by this much, since each costs rounds through the queue. */
const SCREEN_ROUNDING = 0.25;
/** A pass that is shorter than this takes less time than its round through the queue. */
const NEGLIGIBLE_SECONDS = 0.03;
/** The decomposition screens if it costs no more than this many of the shortest simulations. */
const WORTH_OF_NO_NOISE = 2;
/** On common random numbers, the finest screen tells apart about this share of the precision. */
const LEAST_GAIN = 0.05;
/** Estimated work of one pass of the finest screen over the neighbours of an allocation, at the default precision. */
const PASS_SECONDS = 5;

/** Up to this many buffers, a local search is cheap enough to finish what the gradients began. */
export const MOST_BUFFERS_OF_SHORT_LINE = 12;
/** With fewer places than this in the average buffer, rounding is the whole question, and gradients are too coarse for it. */
const FEWEST_PLACES_ROUNDED = 2;
/** A thorough search also searches a long line locally, once its runs are this many times as long as the default. */
const LENGTH_FOR_LONG_LINES = 2;
/** Without a local search, so many allocations are tried to round the sizes, in this much work for each buffer. */
export const ROUNDING_TRIALS = 24;
const ROUNDING_SECONDS = { each: 0.025, most: 3 };

/** What a search has to cover. */
export interface Scope {
  /** What the places of the largest answer will cost. */
  cost: number;
  /** How many budgets are searched side by side. */
  budgetCount: number;
  fit?: Fit;
}

/** What a strategy lets the search be guided by. */
export interface Guidance {
  gradients: GradientQuality;
  decomposition: boolean;
  /** Whether the screens only compare candidates with each other, and never with a target or a cap. */
  onlyCompares: boolean;
}

export function simulates({ options }: Pick<Problem, 'options'>): boolean {
  const { method } = checkOptions(options);
  return method === 'auto' || SIMULATED_METHODS.some((one) => one === method);
}

/** What the gradients from perturbation analysis are good for on the problem's line. */
export function gradientQualityOf(problem: Problem): GradientQuality {
  const { line, simulatedBy, space } = problem;
  if (!simulates(problem) || space.min.length <= 1) return 'none';
  const qualities = [line, ...linesOf(problem)].map((one) =>
    engineFor(one, simulatedBy).gradients.quality(one),
  );
  if (qualities.includes('none')) return 'none';
  // The gradients are those of the mean.
  const seeksMean = (problem.ensemble?.across ?? 'mean') === 'mean';
  return seeksMean && !qualities.includes('rough') ? 'accurate' : 'rough';
}

/** The allocations in one pass of a local search: each buffer grown and shrunk, and about as many moves. */
export function passSize({ min }: Space): number {
  return 4 * (min.length + 1);
}

/** The scorers that a search uses, and how long they run. */
export class Effort extends Simulations {
  /** What candidates are screened by, from the cheapest to the finest. */
  readonly screens: Scorer[];
  /** Decides among the finalists and gives the reported figures. Null if simulation does that. */
  readonly analytic: Scorer | null;
  readonly gradients: GradientQuality;
  /** If not, the gradients give the sizes, which are only rounded. */
  readonly searchesLocally: boolean;
  /** The length of the finest screen's simulation. */
  readonly finestParts: number;
  /** The least change of a buffer that is tried. */
  readonly stepSize: number;

  constructor(problem: Problem, { cost, budgetCount, fit }: Scope, guidance: Guidance) {
    super(problem, evenSplit(problem.space, cost), fit);
    this.stepSize = stepSizeOf(problem.line, problem.simulatedBy, this.typical);
    const partsOfPass = this.affordableParts(passSize(problem.space), PASS_SECONDS, budgetCount);
    this.searchesLocally = guidance.gradients !== 'accurate' || this.isLocalSearchWorthwhile(partsOfPass);
    this.finestParts = this.searchesLocally ? partsOfPass : this.partsOfRounding(budgetCount);
    this.gradients = guidance.gradients;
    if (!simulates(problem)) {
      this.analytic = forcedScorer(this);
      this.screens = [this.analytic];
      return;
    }

    this.analytic = exactScorer(this, EXACT_SECONDS.finalist);
    const exact = this.analytic && exactScorer(this, EXACT_SECONDS.localSearch) ? [this.analytic] : null;
    const simulations = this.simulatedScreens(guidance);
    const later = exact ?? simulations.slice(1);
    const decomposition = guidance.decomposition ? decompositionScorer(this) : null;
    if (decomposition && decomposition.cost.each <= WORTH_OF_NO_NOISE * simulations[0].cost.each) {
      this.gradients = 'none';
      this.screens = [decomposition, ...later];
    } else if (this.gradients === 'accurate') {
      // The gradients do the work of the rough screens.
      this.screens = exact ?? simulations.slice(this.searchesLocally ? -2 : -1);
    } else if (problem.ensemble?.members.some(({ ownBests }) => ownBests) && this.gradients !== 'none') {
      // So do the scenarios' own best plans.
      this.screens = exact ?? simulations.slice(-2);
    } else this.screens = [simulations[0], ...later];
  }

  get finestScreen(): Scorer {
    return this.screens[this.screens.length - 1];
  }

  /** A gain smaller than this share is not worth another pass. */
  leastGain({ settings }: Scorer): number {
    if (!('parts' in settings)) return 0;
    return LEAST_GAIN * this.precision * Math.sqrt(this.finestParts / settings.parts);
  }

  /** The length of the roughest simulation that is worth running. */
  get roughestParts(): number {
    return Math.min(fewestParts(this.problem.line, this.typical), this.finestParts / SCREEN_GROWTH);
  }

  /** Where accurate gradients could give the answer alone. */
  private isLocalSearchWorthwhile(partsOfPass: number): boolean {
    const { line, simulatedBy, earlier } = this.problem;
    const { length } = this.typical;
    if (length <= MOST_BUFFERS_OF_SHORT_LINE || sum(this.typical) < FEWEST_PLACES_ROUNDED * length)
      return true;
    if (!earlier) return false;
    return (
      partsOfPass >= LENGTH_FOR_LONG_LINES * likelyParts(line, simulatedBy, this.typical, DEFAULT_PRECISION)
    );
  }

  private partsOfRounding(budgetCount: number): number {
    const seconds = Math.min(ROUNDING_SECONDS.most, ROUNDING_SECONDS.each * this.typical.length);
    const affordable = this.affordableParts(ROUNDING_TRIALS, seconds, budgetCount);
    // However rough the precision, a trial should outlast the line's warm-up, if that costs no more than usual.
    const usual = affordable / Math.min(1, this.scale);
    const pastWarmUp = Math.min(fewestParts(this.problem.line, this.typical) / 2, 2 * usual);
    return Math.max(affordable, pastWarmUp);
  }

  /** From the longest that costs next to nothing. */
  private simulatedScreens({ onlyCompares }: Guidance): Scorer[] {
    const growths = Math.log(this.finestParts / this.roughestParts) / Math.log(SCREEN_GROWTH);
    const last = Math.max(1, Math.round(growths - SCREEN_ROUNDING));
    const screens = Array.from({ length: last + 1 }, (_, level) => {
      const stream = STREAMS.screens + level;
      const parts = this.finestParts / SCREEN_GROWTH ** (last - level);
      return onlyCompares ? this.comparison(stream, parts) : this.simulation(stream, parts);
    });
    const isNegligible = (scorer: Scorer): boolean =>
      scorer.secondsFor(passSize(this.problem.space)) < NEGLIGIBLE_SECONDS;
    return screens.slice(Math.max(0, screens.findLastIndex(isNegligible)));
  }
}
