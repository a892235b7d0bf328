import { checkOptions, chooseSettings } from '../solver/choose.js';
import { effectiveVariance, findBottleneck } from '../solver/station.js';
import type { Fit } from '../solver/types.js';
import { type Context, climbBudget, searchBudgets } from './budgets.js';
import { Judge, type Scored } from './judge.js';
import { SEEDS } from './ladder.js';
import type { Problem } from './problem.js';
import type { Answer, Search } from './protocol.js';
import { settle } from './settle.js';
import { costOf, costUnit, evenSplit, resize, roundCost, type Space } from './space.js';

// More places never lower throughput, so the smallest budget that reaches a target can be bracketed and bisected.

/** A target that needs more than this in every buffer is out of any factory's reach. */
const LARGEST_BUFFER_TRIED = 4096;
const BOUND_PRECISION = 0.003;

/** Whether no buffers at all could reach the target. Only a line without variability reaches its ceiling. */
export function isBeyondCeiling({ stations, target }: Problem): boolean {
  const { ceiling } = findBottleneck(stations);
  const steady = stations.length === 1 || !stations.some(effectiveVariance);
  return target !== null && (steady ? target > ceiling * (1 + 1e-12) : target >= ceiling);
}

export function reaches(throughput: number, target: number): boolean {
  return throughput >= target * (1 - 1e-9);
}

function largestBudget(space: Space): number {
  return costOf(
    space,
    space.max.map((max, gap) => Math.max(space.min[gap], Math.min(max, LARGEST_BUFFER_TRIED))),
  );
}

/** A budget whose even split about reaches the target, or else the largest. It tells the size of the problem. */
export function* boundBudget(
  problem: Problem,
  target: number,
  fit: Fit | undefined,
  onLeader: Context['onLeader'],
): Search<number> {
  const { stations, space, options } = problem;
  const { seed } = checkOptions(options);
  const [least, most] = [costOf(space, space.min), largestBudget(space)];
  for (let extra = 0; ; extra = Math.ceil(Math.max(1, extra * 1.6))) {
    const budget = Math.min(
      most,
      least +
        costOf(
          space,
          space.min.map(() => extra),
        ),
    );
    const even = evenSplit(space, budget);
    const settings = chooseSettings(stations, [even], { ...options, fit, precision: BOUND_PRECISION });
    const judge = new Judge(
      problem,
      'seed' in settings ? { ...settings, seed: seed + SEEDS.bound * 2 ** 32 } : settings,
      even,
    );
    const [rated] = yield* judge.rate([even]);
    if (rated) onLeader(budget, rated);
    if (!rated || reaches(rated.throughput, target) || budget >= most) return budget;
  }
}

/** The cheapest allocation that reaches the target, or the closest one if none does. */
export function* searchTarget(context: Context, target: number, bound: number): Search<Answer | null> {
  const {
    problem: { space },
    ladder,
    pace,
  } = context;
  const [least, most] = [costOf(space, space.min), largestBudget(space)];
  const unit = costUnit(space) * Math.ceil(Math.min(...space.cost, 1e9) / 20 / costUnit(space));
  const clamp = (budget: number): number => Math.min(most, Math.max(least, roundCost(budget)));

  let guess = evenSplit(space, bound);
  for (const [rung, judge] of ladder.rungs.entries()) {
    if (rung > 0 && !pace.affords(judge.secondsFor(12 * space.min.length))) break;
    context.onProgress((0.6 * (rung + 1)) / ladder.rungs.length);
    const stride = rung === 0 ? Math.max(1, Math.round((bound - least) / 8 / unit)) * unit : unit;
    const found = yield* bisect(
      costOf(space, guess),
      stride,
      function* (budget): Search<Scored | null> {
        const [leader] = yield* climbBudget(
          context,
          judge,
          budget,
          [resize(space, guess, budget)],
          rung === 0,
        );
        guess = leader?.buffers ?? guess;
        return leader ?? null;
      },
      (leader) => leader,
    );
    guess = found?.buffers ?? guess;
  }

  // The confirmed figures have the last word, and may put the border a place or two away.
  const answers = new Map<number, Answer | null>();
  const answer = yield* bisect(
    costOf(space, guess),
    unit,
    function* (budget): Search<Answer | null> {
      if (
        answers.size > 0 &&
        pace.hurried &&
        [...answers.values()].some((known) => known && reaches(known.best.throughput, target))
      )
        return null;
      const [settled] = yield* settle(context, yield* searchBudgets(context, [budget], guess));
      answers.set(budget, settled);
      return settled;
    },
    ({ best }) => best,
  );
  if (!answer) return null;
  const cheaper = answers.get(clamp(costOf(space, answer.best.buffers) - costUnit(space)));
  const proven =
    answer.proven && (answer.budget === least || (cheaper !== answer && cheaper?.proven === true));
  return { ...answer, proven, warnings: borderWarnings(answer, target) };

  /** Gallops from `start` until the target lies between two budgets, then halves. Ends early on a null. */
  function* bisect<T>(
    start: number,
    firstStride: number,
    attempt: (budget: number) => Search<T | null>,
    bestOf: (result: T) => Pick<Scored, 'buffers' | 'throughput'>,
  ): Search<T | null> {
    let short: { budget: number; result: T } | null = null;
    let enough: { budget: number; result: T } | null = null;
    for (let [budget, stride] = [clamp(start), firstStride]; ; stride *= 2) {
      const result: T | null = yield* attempt(budget);
      if (!result) break;
      const { buffers, throughput } = bestOf(result);
      if (reaches(throughput, target)) enough = { budget: costOf(space, buffers), result };
      else short = { budget, result };
      if (enough && short) {
        const between: number = Math.floor(roundCost((enough.budget - short.budget) / unit) / 2);
        if (between < 1) break;
        budget = clamp(short.budget + between * unit);
      } else if (enough ? enough.budget <= least : budget >= most) break;
      else budget = clamp(enough ? enough.budget - stride : budget + stride);
    }
    return (enough ?? short)?.result ?? null;
  }
}

function borderWarnings({ best }: Answer, target: number): string[] {
  const close = reaches(best.throughput, target) && !reaches(best.throughput - (best.halfWidth ?? 0), target);
  return close
    ? [
        "the target lies inside the answer's interval, so one more place may be needed; a finer --precision would tell",
      ]
    : [];
}
