import type { GradientQuality } from '../../solver/engines/engine.js';
import { meanList } from '../../solver/simulation/replications.js';
import type { Context, SearchSetup } from '../effort/context.js';
import { Effort, gradientQualityOf, MOST_BUFFERS_OF_SHORT_LINE, type Scope } from '../effort/effort.js';
import type { Objective } from '../goal/objective.js';
import { hasCaps } from '../goal/planning.js';
import { finiteDifferenceSearch } from '../gradients/finite-differences.js';
import { gradientDescent } from '../gradients/gradient-descent.js';
import { roundSizes } from '../gradients/round-by-trial.js';
import { COARSE_STRIDE, FINE_STRIDE } from '../local-search/local-search.js';
import { searchOptions } from '../local-search/options.js';
import { screenFurther, toScreened } from '../local-search/screening.js';
import { inParallel } from '../parallel.js';
import { canLiftCeiling, type Problem, scenariosIn, withLineOf } from '../problem.js';
import type { Answer, Answers, Search } from '../protocol.js';
import { type Shortlist, selectBest } from '../selection/select.js';
import { buffersOnly, type Candidate } from '../space/candidate.js';
import { optionsAmong } from '../space/decision.js';
import { type Allocation, costOf, evenSplit, largestOf } from '../space/space.js';
import { assignmentSeconds, improveAssignments } from '../tasks/assign.js';
import { beginSearch } from './begin.js';
import { enumerateSmall } from './enumeration.js';
import { completeShortlists, earlierBest, ownBestsFor } from './shortlists.js';
import { estimateSize, type Size } from './size.js';
import type { Strategy } from './strategy.js';

/** Choosing among options takes about as much work as so many searches. */
const SEARCHES_WITH_OPTIONS = 3;

/** The best plan: for profit, under caps, on an existing line, or with decisions besides the buffers. */
export const planStrategy: Strategy = {
  narrow: (problem) => problem,
  effortFor: planEffort,
  search: searchPlans,
  givesAdvice: true,
  size: planSize,
};

function planEffort(problem: Problem, scope: Scope): Effort {
  const onlyCompares =
    scenariosIn(problem).every(({ target }) => target === null) && !hasCaps(problem.planning);
  return new Effort(problem, scope, {
    gradients: planGradients(problem),
    decomposition: false,
    onlyCompares,
  });
}

/** Gradients are a rougher guide to a plan than to an allocation. On a short line, a local search is there before they are. */
function planGradients(problem: Problem): GradientQuality {
  // Those of today's assignment say nothing of a balanced one.
  if (problem.space.min.length <= MOST_BUFFERS_OF_SHORT_LINE || problem.tasks) return 'none';
  const quality = gradientQualityOf(problem);
  return quality === 'accurate' && !isUnconstrained(problem) ? 'rough' : quality;
}

/** Whether the best sizes are simply those where the gradient is zero. That leaves profit with no limit but the sizes'. */
function isUnconstrained({ planning, budgets, target }: Problem): boolean {
  const isContinuous = planning.existing === null && planning.decisions.length === 0;
  return isContinuous && !hasCaps(planning) && budgets.length === 0 && target === null;
}

function* searchPlans(setup: SearchSetup): Search<Answers> {
  const { context: first, objectives } = yield* beginSearch(setup, planEffort);
  const { context, shortlists } = yield* shortlistPlans(first, objectives);
  context.onProgress(1);
  const answers = yield* selectBest(context, shortlists, { evenSplit: false, singleMoves: false });
  return objectives.length > Math.max(1, setup.problem.budgets.length)
    ? [joinByMoves(objectives, answers)]
    : answers;
}

/** The finalists for each objective, and the context whose effort suits them. */
export function* shortlistPlans(
  first: Context,
  objectives: Objective[],
): Search<{ context: Context; shortlists: Shortlist[] }> {
  const enumerated = yield* enumerateSmall(first, objectives);
  const open = objectives.filter((_, i) => !enumerated[i]);
  const shapes = yield* inParallel(open.map((objective) => findShapes(first, objective)));

  first.deadline.parallelSearches = Math.max(1, open.length);
  const { context, finalists } = first.effort.searchesLocally
    ? yield* searchLocally(first, open, shapes, objectives.length)
    : { context: first, finalists: shapes.map((own) => own.map(buffersOnly)) };
  return { context, shortlists: yield* completeShortlists(context, objectives, enumerated, finalists) };
}

/** A range of `maxMoves` has the answer of its largest, which lists the plans of all. */
function joinByMoves(objectives: Objective[], answers: Answers): Answer | null {
  const last = answers.findLast((answer) => answer !== null);
  const byMoves = answers.flatMap((answer, i) =>
    answer ? { maxMoves: objectives[i].mostMoves, best: answer.best, proven: answer.proven } : [],
  );
  return last ? { ...last, byMoves } : null;
}

/** Good allocations for the line as it is, the best first. Each set of options then adapts them. */
function* findShapes(context: Context, objective: Objective): Search<Allocation[]> {
  const { problem, effort } = context;
  const { space } = problem;
  if (effort.gradients === 'none') return shapesOfScenarios(objective);
  if (effort.searchesLocally && ownBestsFor(objective).length > 0) return shapesOfScenarios(objective);
  const start =
    earlierBest(objective)?.buffers ??
    evenSplit(space, Math.min(objective.budget, costOf(space, effort.typical)));
  if (objective.weighsStock) return yield* finiteDifferenceSearch(context, objective, start);
  return [roundSizes(space, yield* gradientDescent(context, costOf(space, start), start))];
}

/** For a target, every buffer as large as any scenario wants it comes first, since that serves them all. */
function shapesOfScenarios(objective: Objective): Allocation[] {
  const own = ownBestsFor(objective).map(({ buffers }) => buffers);
  if (own.length === 0) return [];
  return [objective.seeksCheapest ? largestOf(own) : meanList(own).map(Math.floor), ...own];
}

/** A plan's size is not known before the first screen, so the effort is set again after it. */
function* searchLocally(
  first: Context,
  objectives: Objective[],
  shapes: Allocation[][],
  budgetCount: number,
): Search<{ context: Context; finalists: Candidate[][] }> {
  const { problem, fit } = first;
  const screened = yield* inParallel(
    objectives.map(function* (objective, i) {
      const isNear = shapes[i].length > 0 && !objective.seeksCheapest && !canLiftCeiling(problem);
      const task = {
        objective,
        scorer: first.effort.screens[0],
        stride: isNear ? FINE_STRIDE : COARSE_STRIDE,
      };
      return toScreened(objective, yield* searchOptions(first, task, shapes[i]), []);
    }),
  );
  const largest = screened.findLast(({ finalists }) => finalists.length > 0)?.finalists[0];
  if (!largest) return { context: first, finalists: screened.map(() => []) };

  const scope = { cost: costOf(problem.space, largest.buffers), budgetCount, fit };
  const context = { ...first, effort: planEffort(withLineOf(problem, largest), scope) };
  // A lone screen is gone through again, now that it suits the size.
  const level = Math.min(1, context.effort.screens.length - 1);
  const assigned = problem.tasks ? yield* improveAssignments(context, screened) : screened;
  return { context, finalists: yield* screenFurther(context, assigned, level) };
}

function planSize(problem: Problem): Size {
  const { evaluations, seconds, sample } = estimateSize(problem, planEffort);
  const searches = optionsAmong(problem.planning.decisions).length > 0 ? SEARCHES_WITH_OPTIONS : 1;
  const ofTasks = problem.tasks ? assignmentSeconds(problem) : 0;
  return {
    allocations: null,
    evaluations: searches * evaluations,
    seconds: searches * seconds + ofTasks,
    sample,
  };
}
