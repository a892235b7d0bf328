import { mean } from '../../solver/numeric/sums.js';
import type { Context } from '../effort/context.js';
import { SEEDS } from '../effort/effort.js';
import type { Scored, Scorer } from '../effort/scorer.js';
import type { Objective } from '../goal/objective.js';
import { hasCaps } from '../goal/planning.js';
import type { Search } from '../protocol.js';
import { bare } from '../space/candidate.js';
import { type Allocation, costOf, withChange, withinLimits } from '../space/space.js';
import { type Balanced, descend } from './descend.js';

// Under profit or a cap, a place costs the stock that it lets in. Trials measure that for each buffer, and how large the
// buffers should be in all. A descent then shares them out as if those were their prices, and all of it is done again.

/** Each round's share of a descent's usual work, and how far the size of the whole may move in it. */
const ROUNDS = [
  { work: 0.1, scales: [0.25, 0.5, 0.7, 1.4, 2, 3, 5, 8] },
  { work: 0.2, scales: [0.5, 0.65, 0.8, 1.25, 1.55, 2] },
  { work: 0.4, scales: [0.7, 0.8, 0.9, 1.1, 1.25, 1.4] },
  { work: 0.8, scales: [0.8, 0.9, 1.1, 1.25] },
];
const LAST_SCALES = [0.86, 0.91, 0.96, 1.04, 1.1, 1.16];
/** A buffer is tried this share larger. */
const TRIAL_STEP = 0.25;
/** A place that seems to cost less than this share of the mean, or to lower the stock, is taken to cost that much. */
const LEAST_BURDEN = 0.25;
/** The weight of what earlier rounds measured. */
const MEMORY = 0.35;

export function* descendByWorth(context: Context, objective: Objective, start: Allocation): Search<Balanced> {
  const { problem, effort } = context;
  const { space } = problem;
  const whole = (sizes: readonly number[], scale = 1): Allocation =>
    sizes.map((size, gap) => withinLimits(space, Math.round(scale * size), gap));
  /** Runs of this share of the finest screen's length. */
  const runOf = (round: number, share: number): Scorer =>
    effort.simulation(SEEDS.firstBurden + round, share * effort.finestParts);
  function* bestScale(
    sizes: readonly number[],
    scales: number[],
    round: number,
    share: number,
  ): Search<number> {
    const all = [1, ...scales];
    const rated = yield* runOf(round, share).rateEach(
      all.map((scale) => bare(whole(sizes, scale))),
      'probe',
    );
    const [best] = objective.rank(rated.filter((one) => one !== null).filter((one) => objective.allows(one)));
    if (best) context.onLeader(objective.budgetOf(best), best);
    return best ? all[rated.indexOf(best)] : Math.min(...all);
  }

  let [sizes, cost]: [readonly number[], number[]] = [start, []];
  for (const [round, { work, scales }] of ROUNDS.entries()) {
    const scale = yield* bestScale(sizes, scales, round, work / 2);
    const centre = whole(sizes, scale);
    const steps = centre.map((size) => Math.max(1, Math.round(TRIAL_STEP * size)));
    const trials = [centre, ...steps.map((step, gap) => withChange(centre, gap, step))];
    const [own, ...grown] = yield* runOf(round, work / 4).rateEach(trials.map(bare), 'probe');
    const burdens = grown.map((one, gap) => (own && one ? burdenOf(objective, one, own) / steps[gap] : 0));
    const usual = mean(burdens.map(Math.abs)) || 1;
    cost = burdens.map((burden, gap) => {
      const measured = Math.max(LEAST_BURDEN, burden / usual);
      return measured ** (1 - MEMORY) * (cost[gap] ?? measured) ** MEMORY;
    });
    const priced = { ...space, cost };
    sizes = (yield* descend(
      { ...context, problem: { ...problem, space: priced } },
      costOf(priced, centre),
      centre,
      work,
    )).sizes;
  }
  const scale = yield* bestScale(sizes, LAST_SCALES, ROUNDS.length, 1 / 2);
  const scaled = sizes.map((size, gap) => withinLimits(space, scale * size, gap));
  return { space: { ...space, cost }, budget: costOf({ ...space, cost }, scaled), sizes: scaled };
}

/** What `grown` costs more than `own`, leaving its throughput aside. */
function burdenOf(objective: Objective, grown: Scored, own: Scored): number {
  const [after, before] = [grown, own].map((one) => ({
    ...objective.totalsOf(one),
    throughput: own.throughput,
  }));
  return hasCaps(objective.problem.planning)
    ? after.wip - before.wip
    : objective.worthOf(before) - objective.worthOf(after);
}
