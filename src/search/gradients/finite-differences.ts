import { ON_MACHINES } from '../../solver/analysis/gradient-descent.js';
import { mean, sum } from '../../solver/numeric/sums.js';
import { meanList } from '../../solver/simulation/replications.js';
import { fewestParts } from '../../solver/simulation/run-length.js';
import type { Context } from '../effort/context.js';
import type { Scored, Scorer } from '../effort/scorer.js';
import { STREAMS } from '../effort/simulations.js';
import type { Objective, Totals } from '../goal/objective.js';
import type { Search } from '../protocol.js';
import { buffersOnly } from '../space/candidate.js';
import { type Allocation, distinct, type Space, withChange, withinLimits } from '../space/space.js';

// Under profit or a cap, a place is weighed against the stock that it lets in. The two nearly cancel, so perturbation
// analysis is too coarse a measure of the gain. Finite differences on common random numbers measure both, and each
// buffer grows or shrinks by how they compare.

/** The rounds, and their longest run against the finest screen: if they give the answer, and if a local search follows. */
const EFFORTS = { final: { rounds: 14, length: 0.5 }, start: { rounds: 8, length: 0.25 } };
/** From the first round to the last: the length of a run against the longest, and the rate of change. */
const LENGTHS = [1 / 15, 1];
const RATES = [0.8, 0.3];
/** The share of a round's change that is made again in the next. With more, sizes swing where two bottlenecks are level. */
const MOMENTUM = 0.5;
/** In one round, the logarithm of a size changes by no more than this. */
const LARGEST_CHANGE = 0.7;
/** A buffer whose gain and burden are under this share of the mean is mostly noise, and moves little. */
const NOISE = 0.2;
/** A buffer is tried this share larger or smaller. */
const TRIAL_STEP = 0.25;
const LAST_AVERAGED = 3;
/** The sizes of the whole that are tried first, and under a limit also after every few rounds. */
const SCALES = {
  first: [1, 0.25, 0.5, 1.6, 2.5, 4, 6.5, 10],
  later: [1, 0.6, 0.8, 0.9, 1.1, 1.25, 1.6],
  every: 4,
};
const TIME_SHARE = 0.5;

/** What one more place brings, and what it costs. */
interface Slope {
  gain: number;
  burden: number;
}

/** The most promising comes first. */
export function* finiteDifferenceSearch(
  context: Context,
  objective: Objective,
  start: Allocation,
): Search<Allocation[]> {
  const { space } = context.problem;
  const runs = runsFor(context, start);
  const isLimited = objective.hasLimits || Number.isFinite(objective.budget);
  // The latest comes first.
  const path = [yield* bestScaled(context, objective, start, SCALES.first, runs[0])];
  let changes = start.map(() => 0);
  for (const [round, run] of runs.entries()) {
    if (!context.deadline.affords(run.secondsFor(start.length + 1))) break;
    const [sizes] = path;
    const measured = yield* measureSlopes(objective, sizes, run, round);
    if (!measured) break;
    if (!isLimited) context.onLeader(objective.budgetOf(measured.centre), measured.centre);

    const rate = interpolated(RATES, round, runs.length);
    const moved = pulls(sizes, measured.slopes, isLimited).map((pull, link) => {
      const wanted = rate * pull + MOMENTUM * changes[link];
      const factor = Math.exp(Math.max(-LARGEST_CHANGE, Math.min(LARGEST_CHANGE, wanted)));
      return withinLimits(space, (sizes[link] + ON_MACHINES) * factor - ON_MACHINES, link);
    });
    changes = moved.map((size, link) => Math.log((size + ON_MACHINES) / (sizes[link] + ON_MACHINES)));
    const rescales = isLimited && (round + 1) % SCALES.every === 0;
    path.unshift(rescales ? yield* bestScaled(context, objective, moved, SCALES.later, run) : moved);
  }
  const last = path.slice(0, isLimited ? 1 : LAST_AVERAGED);
  return distinct([meanList(last), ...last].map(whole));
}

/** Geometrically, from the first round to the last. */
function interpolated([first, last]: number[], round: number, rounds: number): number {
  return first * (last / first) ** (round / (rounds - 1));
}

/** One simulation for each round, each longer than the one before. */
function runsFor({ problem, effort, deadline }: Context, start: Allocation): Scorer[] {
  const { rounds, length } = effort.searchesLocally ? EFFORTS.start : EFFORTS.final;
  // A screen that hardly meets the line's rare events is not shortened for the answer.
  const least = effort.searchesLocally ? 0 : Math.min(effort.finestParts, fewestParts(problem.line, start));
  const longest = Math.max(least, length * effort.finestParts);
  const runsAt = (portion: number): Scorer[] =>
    Array.from({ length: rounds }, (_, round) =>
      effort.simulation(
        STREAMS.finiteDifferences + round,
        portion * interpolated(LENGTHS, round, rounds) * longest,
      ),
    );
  const seconds = sum(runsAt(1).map((run) => run.secondsFor(start.length + 1)));
  return runsAt(deadline.portion(seconds, TIME_SHARE, true));
}

/** A line search on the size of the whole. If none of the scales is allowed, it takes the smallest. */
function* bestScaled(
  { problem, onLeader }: Context,
  objective: Objective,
  sizes: readonly number[],
  scales: number[],
  run: Scorer,
): Search<number[]> {
  const scaled = scales.map((scale) =>
    sizes.map((size, link) => withinLimits(problem.space, scale * size, link)),
  );
  const rated = yield* run.rateEach(scaled.map(whole).map(buffersOnly), 'probe');
  const [best] = objective.rank(rated.filter((one) => one !== null).filter((one) => objective.allows(one)));
  if (!best) return scaled[scales.indexOf(Math.min(...scales))];
  onLeader(objective.budgetOf(best), best);
  return scaled[rated.indexOf(best)];
}

function* measureSlopes(
  objective: Objective,
  sizes: readonly number[],
  run: Scorer,
  round: number,
): Search<{ centre: Scored; slopes: Slope[] } | null> {
  const nearest = whole(sizes);
  const steps = sizes.map((size, link) =>
    trialStep(objective.problem.space, size, link, (link + round) % 2 === 1),
  );
  const trials = [nearest, ...steps.map((step, link) => withChange(nearest, link, step))];
  const [centre, ...tried] = yield* run.rateEach(trials.map(buffersOnly), 'probe');
  if (!centre) return null;
  return {
    centre,
    slopes: tried.map((one, link) => slopeOf(objective, one ?? centre, centre, steps[link] || 1)),
  };
}

function whole(sizes: readonly number[]): Allocation {
  return sizes.map(Math.round);
}

/** From the nearest whole size. One place goes toward the real size, and larger steps take turns, so that they lean to neither side. */
function trialStep(space: Space, size: number, link: number, isDownward: boolean): number {
  const centre = Math.round(size);
  const length = Math.max(1, Math.round(TRIAL_STEP * centre));
  const directions = (length === 1 ? size < centre : isDownward) ? [-length, length] : [length, -length];
  return (
    directions.map((step) => withinLimits(space, centre + step, link) - centre).find((step) => step !== 0) ??
    0
  );
}

function slopeOf(objective: Objective, tried: Scored, own: Scored, places: number): Slope {
  const after = objective.totalsOf(tried);
  const before = objective.totalsOf(own);
  const gain = objective.worthOf(withThroughputOf(after, before)) - objective.worthOf(before);
  const net = objective.worthOf(after) - objective.worthOf(before);
  return objective.hasCaps
    ? { gain: net / places, burden: (after.wip - before.wip) / places }
    : { gain: gain / places, burden: (gain - net) / places };
}

function withThroughputOf(source: Totals, totals: Totals): Totals {
  const members = totals.members?.map((own, at) => withThroughputOf(source.members?.[at] ?? own, own));
  return { ...totals, throughput: source.throughput, members };
}

/** For each buffer, from −1 to 1. Under a limit only the shape is sought, so burdens count as much in all as gains. */
function pulls(sizes: readonly number[], slopes: Slope[], isLimited: boolean): number[] {
  const gains = slopes.map(({ gain }, link) => gain * (sizes[link] + ON_MACHINES));
  const burdens = slopes.map(({ burden }, link) => burden * (sizes[link] + ON_MACHINES));
  const weight = isLimited ? sum(gains.map(Math.abs)) / (sum(burdens.map(Math.abs)) || 1) : 1;
  const stakes = gains.map((gain, link) => Math.abs(gain) + weight * Math.abs(burdens[link]));
  const noise = NOISE * mean(stakes) || 1;
  return gains.map((gain, link) => (gain - weight * burdens[link]) / (stakes[link] + noise));
}
