import { leastLoadsOf } from '../../solver/assignment/least-loads.js';
import { balancingOf } from '../../solver/assignment/line-model.js';
import type { LineModel } from '../../solver/assignment/load-model.js';
import { STEP_SECONDS } from '../../solver/assignment/propose.js';
import { OVERLOAD_STEP } from '../../solver/assignment/surrogate.js';
import { cycleOfStations, typicalVariance } from '../../solver/model/capacity.js';
import { availabilityOf } from '../../solver/model/line-stops.js';
import { workingShareOf } from '../../solver/model/working-time.js';
import { sum } from '../../solver/numeric/sums.js';
import { checkOptions, DEFAULT_PRECISION } from '../../solver/options.js';
import type { Context, SearchSetup } from '../effort/context.js';
import { type Objective, TIE } from '../goal/objective.js';
import { weighsStock } from '../goal/planning.js';
import { COARSE_STRIDE, localSearch } from '../local-search/local-search.js';
import { startsWithOptions } from '../local-search/option-starts.js';
import { inParallel } from '../parallel.js';
import { canLiftCeiling, type Problem } from '../problem.js';
import type { Answers, Search } from '../protocol.js';
import { selectBest } from '../selection/select.js';
import { buffersOnly, type Candidate, distinctCandidates } from '../space/candidate.js';
import type { Assignment } from '../space/task-space.js';
import { searchBalance } from '../tasks/classical.js';
import { annealInWorker, assignmentOf, reassigned, taskSpaceOf } from '../tasks/proposals.js';
import { beginSearch } from './begin.js';
import { planStrategy, shortlistPlans } from './plan.js';
import { completeShortlists } from './shortlists.js';
import type { Strategy } from './strategy.js';

/** For each of two threads, at the default precision. */
const BALANCING_SECONDS = 7;
/** The annealing that takes moves back, in steps for each pair of groups. Its temperatures are in moves. */
const TAKING_BACK = { stepsPerPair: 1000, mostSteps: 1e6, hottest: 1, coldest: 0.1 };
/** A station above the cycle time counts as so many moves, at the least. */
const MOVES_PER_OVERLOAD = 1;

/** Where nothing is random, the shortest cycle time is the classical problem of line balancing. */
export const balanceStrategy: Strategy = {
  ...planStrategy,
  search: searchBalances,
  givesAdvice: false,
};

/** Whether the throughput is that of the most loaded station, given enough places, and only the tasks decide that. */
export function isClassical(problem: Problem): boolean {
  const { line, planning, tasks, ensemble } = problem;
  if (!tasks || ensemble || canLiftCeiling(problem) || planning.tasks?.maxMoves) return false;
  const isShared = line.loops.length + line.resources.length > 0;
  return typicalVariance(line) === 0 && !line.mix && !isShared && !weighsStock(planning);
}

function* searchBalances(setup: SearchSetup): Search<Answers> {
  const { context, objectives } = yield* beginSearch(setup, planStrategy.effortFor);
  const { problem, deadline } = context;
  const { rules } = taskSpaceOf(problem);
  const balancing = balancingOf(loadsOfProblem(problem), rules);
  const seconds =
    BALANCING_SECONDS * Math.max(1, DEFAULT_PRECISION / checkOptions(problem.options).precision);
  const balance = yield* searchBalance(problem, balancing, deadline, seconds);
  if (!balance) return objectives.map(() => null);

  // A station that takes no tasks may be slower than any that do.
  const isClosed = (position: number): boolean => rules.stations.every((one) => one.position !== position);
  const ofOthers = cycleOfStations(problem.line, [...problem.line.stations.keys()].filter(isClosed));
  const bound = Math.max(balance.bound, ofOthers);
  const cycle = Math.max(balance.cycle, bound);
  const assignment = yield* withFewestMoves(context, balance.stations, cycle);
  const finalists = yield* finalistsFrom(context, objectives, assignment, cycle);
  const shortlists = yield* completeShortlists(
    context,
    objectives,
    objectives.map(() => null),
    finalists,
  );
  context.onProgress(1);
  const answers = yield* selectBest(context, shortlists, { evenSplit: false, singleMoves: false });
  return answers.map((answer, i) => {
    if (!answer) return null;
    const meetsBound = keepsCycle(problem, answer.best.throughput, bound);
    const isCheapest =
      objectives[i].costOf(answer.best) === objectives[i].costOf(buffersOnly(problem.space.min));
    const proven = meetsBound && (objectives[i].seeksMostThroughput || isCheapest);
    // The selection warns only that a better plan may exist.
    const warnings = proven ? [] : answer.warnings;
    const cycleBound = bound * workingShareOf(problem.line);
    return { ...answer, proven, warnings, assurance: undefined, cycleBound };
  });
}

function keepsCycle({ line }: Problem, throughput: number, cycle: number): boolean {
  return throughput * cycle >= (1 - TIE) * availabilityOf(line);
}

function loadsOfProblem(problem: Problem): LineModel {
  const { rules, contentWith } = taskSpaceOf(problem);
  return leastLoadsOf(problem.line, contentWith(), rules);
}

/** Of the many assignments that have this cycle time, one that is near to today's. */
function* withFewestMoves(
  { problem, effort, deadline }: Context,
  balanced: Assignment,
  cycle: number,
): Search<Assignment> {
  if (!problem.planning.tasks?.hasToday) return balanced;
  const { rules } = taskSpaceOf(problem);
  const today = assignmentOf(problem, {});
  const steps = Math.min(TAKING_BACK.mostSteps, TAKING_BACK.stepsPerPair * rules.groups.length ** 2);
  const seconds = steps * STEP_SECONDS;
  // A balance that exchanges whole stations cannot be undone step by step, so one chain sets out from today.
  const origins = [balanced, balanced, today];
  if (!deadline.affords(origins.length * seconds)) return balanced;
  const start = buffersOnly(effort.typical);
  const movePrice = OVERLOAD_STEP / MOVES_PER_OVERLOAD;
  const task = {
    rules,
    today,
    mostMoves: Number.MAX_SAFE_INTEGER,
    movePrice,
    hottest: TAKING_BACK.hottest * movePrice,
    coldest: TAKING_BACK.coldest * movePrice,
    steps,
    snapshots: 0,
    elites: 1,
    model: loadsOfProblem(problem),
    cycle,
  };
  const chains = origins.map((origin, stream) =>
    annealInWorker(problem, { start, seconds, stream }, { ...task, start: origin }),
  );
  const found = (yield* inParallel(chains)).flatMap((annealed) => annealed?.elites ?? []);
  const movesOf = (assignment: Assignment): number =>
    sum(rules.groups.map(({ tasks }, group) => (assignment[group] === today[group] ? 0 : tasks.length)));
  return found.reduce((best, other) => (movesOf(other) < movesOf(best) ? other : best), balanced);
}

/**
 * A balance is the answer only if the line runs at its cycle time. Conveyors, counted stops and unequal shifts need places
 * for that even if nothing is random. With too few, another assignment may be better, and the usual search must find it.
 */
function* finalistsFrom(
  context: Context,
  objectives: Objective[],
  assignment: Assignment,
  cycle: number,
): Search<Candidate[][]> {
  const fitted = yield* inParallel(
    objectives.map((objective) => fitBuffers(context, objective, assignment, cycle)),
  );
  const lagging = objectives.filter((_, i) => fitted[i].lags);
  const { shortlists } = lagging.length > 0 ? yield* shortlistPlans(context, lagging) : { shortlists: [] };
  return fitted.map(({ leaders }, i) => {
    const searched = shortlists.find(({ objective }) => objective === objectives[i]);
    return searched ? distinctCandidates([...searched.finalists, ...leaders.slice(0, 1)]) : leaders;
  });
}

/** The best buffers for a balance. It `lags` if the line stays slower than its cycle time even with them. */
function* fitBuffers(
  context: Context,
  objective: Objective,
  assignment: Assignment,
  cycle: number,
): Search<{ leaders: Candidate[]; lags: boolean }> {
  const { problem, effort } = context;
  const layouts = [...startsWithOptions(objective, [], []), buffersOnly(problem.space.min)];
  const starts = layouts
    .map((one) => reassigned(problem, one, assignment))
    .filter((one) => objective.allows(one));
  const [scorer] = effort.screens;
  const [best] = objective.rank(yield* scorer.rate(starts));
  if (!best) return { leaders: starts.slice(0, 1), lags: false };
  context.onLeader(objective.budgetOf(best), best);
  if (keepsCycle(problem, best.throughput, cycle)) return { leaders: [best], lags: false };

  const leaders = yield* localSearch(context, [best], { objective, scorer, stride: COARSE_STRIDE });
  const highest = Math.max(...leaders.map(({ throughput, halfWidth }) => throughput + (halfWidth ?? 0)));
  return { leaders, lags: !keepsCycle(problem, highest, cycle) };
}
