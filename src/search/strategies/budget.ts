import { usefulPlaces } from '../../solver/model/capacity.js';
import type { Fit } from '../../solver/types.js';
import { toFitComparison } from '../answer.js';
import { type Context, type SearchSetup, withoutLeaders } from '../effort/context.js';
import { Effort, gradientQualityOf, type Scope } from '../effort/effort.js';
import { STREAMS } from '../effort/simulations.js';
import { Objective } from '../goal/objective.js';
import { roundByTrial } from '../gradients/round-by-trial.js';
import { COARSE_STRIDE, FINE_STRIDE, localSearch } from '../local-search/local-search.js';
import { screenFurther, toScreened } from '../local-search/screening.js';
import { inParallel } from '../parallel.js';
import { linesOf, type Problem } from '../problem.js';
import type { Answer, Answers, FitComparison, Search } from '../protocol.js';
import { rankFinalists } from '../selection/ranking.js';
import { type Shortlist, selectBest } from '../selection/select.js';
import { buffersOnly, type Candidate, distinctCandidates, isSameCandidate } from '../space/candidate.js';
import { type Allocation, largestOf } from '../space/space.js';
import { withUsefulSizes } from '../space/useful-space.js';
import { beginSearch } from './begin.js';
import { findStarts, type Start } from './budget-starts.js';
import { enumerateSmall } from './enumeration.js';
import { completeShortlists } from './shortlists.js';
import { estimateSize } from './size.js';
import type { Strategy } from './strategy.js';

/** The buffers with the most throughput, for each budget. */
export const budgetStrategy: Strategy = {
  narrow: (problem) => withUsefulSizes(problem, largestOf(linesOf(problem).map(usefulPlaces))),
  effortFor: allocationEffort,
  search: searchBudgets,
  compareFits,
  givesAdvice: false,
  size: (problem) => estimateSize(problem, allocationEffort),
};

export function allocationEffort(problem: Problem, scope: Scope): Effort {
  const onlyCompares = problem.target === null;
  return new Effort(problem, scope, {
    gradients: gradientQualityOf(problem),
    decomposition: true,
    onlyCompares,
  });
}

function* searchBudgets(setup: SearchSetup): Search<Answers> {
  const { context, objectives } = yield* beginSearch(setup, allocationEffort);
  const shortlists = yield* shortlistAllocations(context, objectives);
  context.onProgress(1);
  return yield* selectAllocations(context, shortlists);
}

/** An allocation is also compared with an even split, and with every move of one place. */
export function selectAllocations(context: Context, shortlists: Shortlist[]): Search<Answers> {
  // The bound is on the mean throughput, and would say little of it if only some draws had been met.
  const { across = 'mean', isSample } = context.problem.ensemble ?? {};
  return selectBest(context, shortlists, { evenSplit: true, singleMoves: across === 'mean' && !isSample });
}

/** The finalists for each objective, by rising budget. `hint` is a good allocation of a like size, if one is known. */
export function* shortlistAllocations(
  context: Context,
  objectives: readonly Objective[],
  hint?: Allocation,
): Search<Shortlist[]> {
  const { effort, deadline } = context;
  const enumerated = yield* enumerateSmall(context, objectives);
  const open = objectives.filter((_, i) => !enumerated[i]);
  const starts = yield* findStarts(context, open, hint);

  deadline.parallelSearches = Math.max(1, open.length);
  const improve = effort.searchesLocally ? searchLocally : roundGradients;
  const finalists = yield* improve(context, open, starts);
  return yield* completeShortlists(context, objectives, enumerated, finalists);
}

function* searchLocally(context: Context, objectives: Objective[], starts: Start[]): Search<Candidate[][]> {
  const [scorer] = context.effort.screens;
  const screened = yield* inParallel(
    objectives.map(function* (objective, i) {
      const candidates = starts[i].allocations.map(buffersOnly);
      const stride = starts[i].isNear ? FINE_STRIDE : COARSE_STRIDE;
      const leaders = yield* localSearch(context, candidates, { objective, scorer, stride });
      return toScreened(objective, [leaders], candidates);
    }),
  );
  return yield* screenFurther(context, screened, 1);
}

function roundGradients(context: Context, objectives: Objective[], starts: Start[]): Search<Candidate[][]> {
  return inParallel(
    objectives.map(function* (objective, i) {
      const { allocations, continuous } = starts[i];
      const rounded = continuous ? yield* roundByTrial(context, objective, continuous) : [];
      return distinctCandidates([...rounded, ...allocations].map(buffersOnly));
    }),
  );
}

/** The best allocation if each fit were the truth, and what the recommended one would then lose. */
export function* compareFits(
  setup: SearchSetup,
  { budget, best }: Answer,
  fits: readonly Fit[],
): Search<FitComparison[]> {
  const objective = new Objective(setup.problem, budget);

  function* compare(fit: Fit): Search<FitComparison[]> {
    const effort = allocationEffort(setup.problem, { cost: budget, budgetCount: fits.length, fit });
    const context = { ...withoutLeaders(setup), onProgress: (): void => {}, fit, effort };
    const [{ finalists }] = yield* shortlistAllocations(context, [objective], best.buffers);
    const scorer = effort.analytic ?? effort.simulation(STREAMS.ranking, effort.finestParts);
    const ranked = yield* rankFinalists(objective, [scorer], distinctCandidates([best, ...finalists]));
    const recommended = ranked.find((one) => isSameCandidate(one, best));
    return recommended ? [toFitComparison(objective, fit, ranked[0], recommended)] : [];
  }
  const comparisons = yield* inParallel(fits.map(compare));
  return comparisons.flat();
}
