import { chainWithin, chooseSettings } from '../../solver/choose.js';
import { secondsPerPart } from '../../solver/engines/table.js';
import { rankingMethod } from '../../solver/fluid/regime.js';
import type { Line } from '../../solver/model/line.js';
import { mean, sum } from '../../solver/numeric/sums.js';
import { checkOptions } from '../../solver/options.js';
import { likelyParts } from '../../solver/simulation/affordable-length.js';
import { halfWidthOf } from '../../solver/simulation/batch-means.js';
import { derivedSeed } from '../../solver/simulation/replications.js';
import { warmUpParts } from '../../solver/simulation/run-length.js';
import type { EvaluateOptions, Settings } from '../../solver/types.js';
import { simulates } from '../effort/effort.js';
import { STREAMS, seedOf } from '../effort/simulations.js';
import { inParallel } from '../parallel.js';
import type { Problem } from '../problem.js';
import { type Driven, type Range, type Score, type Search, score } from '../protocol.js';
import type { Candidate } from '../space/candidate.js';

// How far the long-run throughput of a plan can lie, where inputs are uncertain. Each draw is run beside the study's own
// line on common random numbers, and only their ratio is used. The length of those runs does not follow the precision.

/** Estimated work for all draws, and the precision beyond which a draw gains nothing. */
const EFFORT = { seconds: 2, precision: 0.003, warmUps: 4, exactSeconds: 0.02 };
/** The draws take turns among so many sets of random numbers, so that no one run of the study's own line shifts them all. */
const SEEDS = 8;
const STANDARD_ERRORS_IN_HALF_WIDTH = 2;

export const SHORT_RANGE =
  'the runs for the range were too short for some draws, whose buffers were still filling, so the range may be too high';

type Variant = Pick<Problem, 'scenario' | 'lineWith'>;

export interface UncertainLines {
  nominal: Variant;
  draws: Variant[];
  inputs: { key: string; low: Variant; high: Variant }[];
  options: EvaluateOptions;
}

/** A plan with its throughput at the study's own values. */
type Known = Candidate & { throughput: number };

/** A ratio of two throughputs, with the variance that the simulation gave it. */
interface Ratio {
  value: number;
  noise: number;
}

export interface Spread {
  /** The throughput in each draw, in rising order and without the simulation's noise. */
  throughputs: number[];
  /** The same for the gain over today. Empty without today's line. */
  gains: number[];
  failsAudit: boolean;
}

export function uncertainLinesOf(problem: Problem): UncertainLines | null {
  const { uncertainty, options } = problem;
  return uncertainty
    ? { nominal: problem, draws: uncertainty.draws, inputs: uncertainty.inputs, options }
    : null;
}

/** Null if a time limit cut it short. */
export function* measureSpread(
  lines: UncertainLines,
  plan: Known,
  today: Known | null = null,
): Search<Spread | null> {
  const { nominal, draws } = lines;
  const settings = settingsFor(lines, plan);
  const variants = [...Array.from({ length: SEEDS }, () => nominal), ...draws];
  const scores = yield* inParallel(
    (today ? [plan, today] : [plan]).flatMap((one) =>
      variants.map((variant, i) => scoreOn(variant, withSeed(settings, i % SEEDS), one)),
    ),
  );
  const ofPlan = scores.slice(0, variants.length).filter((one) => one !== null);
  const ofToday = scores.slice(variants.length).filter((one) => one !== null);
  if (ofPlan.length < variants.length) return null;
  const ratios = ofPlan.slice(SEEDS).map((own, draw) => ratioOf(own, ofPlan[draw % SEEDS]));
  const hasToday = ofToday.length === variants.length;
  const gains = hasToday ? ofPlan.slice(SEEDS).map((own, draw) => ratioOf(own, ofToday[SEEDS + draw])) : [];
  return {
    throughputs: withoutNoise(ratios).map((ratio) => ratio * plan.throughput),
    gains: withoutNoise(gains).map((ratio) => ratio - 1),
    failsAudit: ofPlan.some(({ failsAudit }) => failsAudit),
  };
}

/** The throughput with one input at each end of its range, the widest first. */
export function* measureDrivers(lines: UncertainLines, plan: Known): Search<Driven[]> {
  const { nominal, inputs } = lines;
  const settings = withSeed(settingsFor(lines, plan), 0);
  const variants = [nominal, ...inputs.flatMap(({ low, high }) => [low, high])];
  const [own, ...ends] = yield* inParallel(variants.map((variant) => scoreOn(variant, settings, plan)));
  const drivers = inputs.flatMap(({ key }, i) => {
    const low = ends[2 * i];
    const high = ends[2 * i + 1];
    if (!own || !low || !high) return [];
    const scale = plan.throughput / own.throughput;
    return { key, low: scale * low.throughput, high: scale * high.throughput };
  });
  return drivers.sort((a, b) => Math.abs(b.high - b.low) - Math.abs(a.high - a.low));
}

export function rangeOf(sorted: number[]): Range {
  return {
    mean: mean(sorted),
    p05: quantileOf(sorted, 0.05),
    p50: quantileOf(sorted, 0.5),
    p95: quantileOf(sorted, 0.95),
  };
}

/** Each value stands for the middle of its share of the draws. */
export function quantileOf(sorted: number[], share: number): number {
  const place = Math.max(0, Math.min(sorted.length - 1, share * sorted.length - 0.5));
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}

function* scoreOn({ scenario }: Variant, settings: Settings, plan: Candidate): Search<Score | null> {
  const [found] = yield* score(scenario, 'reference', settings, [plan]);
  return found;
}

/** One method for all lines, since a switch would look like an effect. */
function settingsFor(
  { nominal, draws, inputs, options }: UncertainLines,
  { buffers, decisions }: Candidate,
): Settings {
  const variants = [nominal, ...draws, ...inputs.flatMap(({ low, high }) => [low, high])];
  const lines = variants.flatMap(({ lineWith }): Line | [] => lineWith(decisions) ?? []);
  const [line] = lines;
  if (!simulates({ options })) return chooseSettings(line, [buffers], options);
  const { method: asked } = checkOptions(options);
  const chainOf = (one: Line): Settings | null => chainWithin(EFFORT.exactSeconds, one, buffers, options);
  if (asked === 'auto' && lines.every(chainOf)) return chainOf(line) as Settings;
  const method = rankingMethod(line, buffers, options);
  const affordable = EFFORT.seconds / draws.length / secondsPerPart(line, method).alone;
  const wanted = Math.min(affordable, likelyParts(line, method, buffers, EFFORT.precision));
  const parts = Math.ceil(Math.max(wanted, EFFORT.warmUps * warmUpParts(line, buffers)));
  return { method, fit: null, parts, seed: seedOf({ options }, STREAMS.range) };
}

function withSeed(settings: Settings, index: number): Settings {
  return 'seed' in settings ? { ...settings, seed: derivedSeed(settings.seed, index) } : settings;
}

function ratioOf(own: Score, other: Score): Ratio {
  const value = own.throughput / other.throughput;
  if (own.batchMeans.length === 0 || own.batchMeans.length !== other.batchMeans.length)
    return { value, noise: 0 };
  const residuals = own.batchMeans.map(
    (batchMean, i) => (batchMean - value * other.batchMeans[i]) / other.throughput,
  );
  return { value, noise: (halfWidthOf(residuals) / STANDARD_ERRORS_IN_HALF_WIDTH) ** 2 };
}

/** In rising order, and drawn toward their mean so far that the variance of the noise is gone. */
function withoutNoise(ratios: Ratio[]): number[] {
  const values = ratios.map(({ value }) => value).sort((a, b) => a - b);
  if (values.length === 0) return [];
  const centre = mean(values);
  const spread = sum(values.map((value) => (value - centre) ** 2));
  const kept = spread > 0 ? Math.sqrt(Math.max(0, 1 - sum(ratios.map(({ noise }) => noise)) / spread)) : 0;
  return values.map((value) => centre + kept * (value - centre));
}
