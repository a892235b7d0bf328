import type { Annealed } from '../../solver/assignment/annealing.js';
import { lineModelOf } from '../../solver/assignment/line-model.js';
import type { LineModel } from '../../solver/assignment/load-model.js';
import { type Proposing, STEP_SECONDS } from '../../solver/assignment/propose.js';
import type { Surrogate } from '../../solver/assignment/surrogate.js';
import { findBottleneck } from '../../solver/model/capacity.js';
import { carryAnalysis } from '../effort/carry-analysis.js';
import { STREAMS } from '../effort/simulations.js';
import type { Objective } from '../goal/objective.js';
import { lineOf, ownBestAt, type Problem, scenariosIn } from '../problem.js';
import type { Search } from '../protocol.js';
import type { Candidate } from '../space/candidate.js';
import { type Assignment, assignmentIn, type TaskSpace, withAssignment } from '../space/task-space.js';

// Has the workers propose assignments for a plan, by annealing on a surrogate.

/** A move must promise more than this share of the throughput, so that no task moves for nothing. */
const MOVE_PRICE = 5e-6;
/** Times the number of stations, since each adds as much to the excess of a warm state. */
const TEMPERATURES = { hot: 0.06, warm: 0.015, cold: 0.0004 };
/** The worst scenario leads if it is worse by about one part in so many. */
const SHARPNESS_OF_WORST = 60;

export interface Chain {
  start: Candidate;
  heat: 'hot' | 'warm';
  seconds: number;
  /** The number of its random stream. */
  stream: number;
  snapshots?: number;
  elites?: number;
  /** It starts from a balance of the mean loads, if the moves are not limited. */
  fromBalance?: boolean;
}

export function taskSpaceOf({ tasks }: Problem): TaskSpace {
  return tasks as TaskSpace;
}

export function assignmentOf(problem: Problem, { decisions }: Omit<Candidate, 'buffers'>): Assignment {
  return assignmentIn(problem.planning.decisions, taskSpaceOf(problem).rules, decisions);
}

export function reassigned(
  problem: Problem,
  { buffers, decisions }: Candidate,
  assignment: Assignment,
): Candidate {
  const { rules } = taskSpaceOf(problem);
  return { buffers, decisions: withAssignment(problem.planning.decisions, rules, assignment, decisions) };
}

/** A plan's line, with its times divided by `unit`. */
function modelOf(problem: Problem, { buffers, decisions }: Candidate, unit: number): LineModel {
  const { rules, contentWith } = taskSpaceOf(problem);
  return lineModelOf(lineOf(problem, decisions), buffers, contentWith(decisions), rules, unit);
}

/** A plan's line in each scenario. For a target or for regret, each counts by how far it falls short of its own aim. */
export function surrogateLines(objective: Objective, plan: Candidate): Surrogate['lines'] {
  const { problem, budget } = objective;
  const { ensemble } = problem;
  return scenariosIn(problem).map((own, at, { length }) => {
    const unit = 1 / findBottleneck(lineOf(own, plan.decisions)).ofStations;
    const member = length > 1 ? ensemble?.members[at] : undefined;
    const ownBest = ensemble?.across === 'regret' && member && ownBestAt(member, budget)?.throughput;
    const wanted = (objective.seeksCheapest ? own.target : ownBest) || 1 / unitOf(problem);
    const weight = sharpnessOf(objective) > 1 ? 1 : (member?.weight ?? 1);
    return { model: modelOf(own, plan, unit), weight, level: Math.log(unit * wanted) };
  });
}

function unitOf({ line }: Problem): number {
  return 1 / findBottleneck(line).ofStations;
}

export function sharpnessOf({ problem, seeksCheapest }: Objective): number {
  return seeksCheapest || (problem.ensemble?.across ?? 'mean') !== 'mean' ? SHARPNESS_OF_WORST : 1;
}

/** The best that the chain found, and then the states that it kept on its way. Empty if a time limit cut it. */
export function* propose(objective: Objective, surrogate: Surrogate, chain: Chain): Search<Candidate[]> {
  const { problem, mostMoves } = objective;
  const { start, heat, seconds, snapshots = 0, elites = 1, fromBalance = false } = chain;
  const { rules } = taskSpaceOf(problem);
  const annealed = yield* annealInWorker(problem, chain, {
    rules,
    today: assignmentOf(problem, {}),
    start: assignmentOf(problem, start),
    mostMoves: Math.min(mostMoves, Number.MAX_SAFE_INTEGER),
    movePrice: problem.planning.tasks?.hasToday ? MOVE_PRICE : 0,
    hottest: TEMPERATURES[heat] / rules.stations.length,
    coldest: TEMPERATURES.cold / rules.stations.length,
    steps: Math.ceil(seconds / STEP_SECONDS / surrogate.lines.length),
    snapshots,
    elites,
    surrogate,
    fromBalance: fromBalance && !Number.isFinite(mostMoves),
  });
  const assignments = annealed ? [...annealed.elites, ...annealed.visited] : [];
  return assignments.map((assignment) => reassigned(problem, start, assignment));
}

/** The surrogate holds all scenarios, so one of them carries it. */
export function* annealInWorker(
  problem: Problem,
  { start, seconds, stream }: Pick<Chain, 'start' | 'seconds' | 'stream'>,
  task: Proposing,
): Search<Annealed | undefined> {
  const [own] = scenariosIn({
    ...problem,
    ensemble: problem.ensemble?.isSample ? undefined : problem.ensemble,
  });
  const analysis = { about: 'assignments' as const, seconds, task };
  const [findings] = yield* carryAnalysis(own, analysis, [start], { stream: STREAMS.annealing + stream });
  return findings?.annealed;
}
