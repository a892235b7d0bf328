import type { WorkContent } from '../solver/assignment/line-model.js';
import { findDeadlock } from '../solver/deadlock/index.js';
import { findBottleneck, typicalVariance } from '../solver/model/capacity.js';
import type { Line } from '../solver/model/line.js';
import type { EvaluateOptions, Fit, SimulatedMethod } from '../solver/types.js';
import type { Planning } from './goal/planning.js';
import type { Answer, Rated } from './protocol.js';
import type { Candidate } from './space/candidate.js';
import { type Decisions, type OptionSet, singleOptionSets, withHighestQuantities } from './space/decision.js';
import type { Allocation, Space } from './space/space.js';
import { ceilingWithTasksMoved, type TaskSpace } from './space/task-space.js';
import type { ScenarioValue } from './sweep/design.js';

/** What to search for, on one scenario of a study. */
export interface Problem {
  scenario: number;
  line: Line;
  /** The line with the changes that these decisions give. Null if that could not run. */
  lineWith(decisions?: Decisions): Line | null;
  planning: Planning;
  space: Space;
  /** Absent unless tasks move. */
  tasks?: TaskSpace;
  /** In rising order; empty for a target, and for profit at any cost. */
  budgets: readonly number[];
  target: number | null;
  today: Allocation | null;
  timeUnit: 'seconds' | null;
  fits: readonly Fit[];
  /** Whether the true times are asked for, as a reference for the fits. */
  withTrueTimes?: boolean;
  options: EvaluateOptions;
  /** The method of its simulations. A search of a fast line replaces it, in effort/regime.ts. */
  simulatedBy: SimulatedMethod;
  /** No run may be shorter, or its buffers would not fill. A search finds it, in effort/settling.ts. */
  settlingParts?: number;
  /** Whether a small problem may be solved by trying every allocation. */
  enumerate: boolean;
  /** Whether to search again and again, until the time limit. */
  thorough: boolean;
  /** In such a further pass, the answers so far. It starts from more places and tries wider moves. */
  earlier?: readonly Answer[];
  /** With it, every candidate is scored on all of these lines, and `line` only sets the effort. */
  ensemble?: Ensemble;
  /** With uncertain inputs: the problem that is searched in place of this one, and the lines of the range. */
  uncertainty?: {
    sampled: Problem;
    draws: Problem[];
    inputs: { key: string; low: Problem; high: Problem }[];
  };
  /** With it, a sweep evaluates these variants in place of every allocation on `line`. */
  sample?: Sample;
}

/** Variants that each have a line of their own. They are numbered from 0. */
export interface Sample {
  size: number;
  /** Whether all have today's buffers. Otherwise each gets an allocation drawn for it. */
  keepsBuffers: boolean;
  /** A text that decides the line of every variant. A thread builds the lines from it, and their keys rest on it. */
  recipe: string;
  valuesAt(variant: number): ScenarioValue[];
  /** Throws an `InputError` if the line cannot take the variant's values together. */
  lineAt(variant: number): Line;
  /**
   * A line with the variant's machines, carriers, people and hours, which is all that its row says of its line. The
   * times may be the study's own, and so is the whole line if the variant's cannot be built.
   */
  equipmentAt(variant: number): Line;
  planningAt(variant: number): Planning;
  /** The lines with each what-if in turn at each of its values, or at both ends of its range. */
  extremes(): Line[];
}

/** The problem of one variant of the sample, or the problem itself. */
export function ofVariant(problem: Problem, variant?: number): Problem {
  const { sample } = problem;
  if (!sample || variant === undefined) return problem;
  const line = sample.lineAt(variant);
  return { ...problem, line, lineWith: () => line, planning: sample.planningAt(variant), sample: undefined };
}

export type Across = 'mean' | 'worst' | 'regret' | 'each';

/** The lines that one plan must serve. */
export interface Ensemble {
  members: Member[];
  across: Exclude<Across, 'each'>;
  /** The member whose stations a report shows. */
  lead: number;
  /** The members are draws of uncertain inputs, so only their mean counts. */
  isSample?: boolean;
}

export interface Member {
  name: string;
  /** Those of an ensemble sum to 1. */
  weight: number;
  problem: Problem;
  /** It holds under a budget too. */
  target: number | null;
  /** The answers of its own search. */
  ownBests?: Answer[];
}

/** Those of a run's problems that get an answer. The others only serve one of these. */
export function answeredAmong(problems: readonly Problem[]): Problem[] {
  const joined = problems.filter(({ ensemble, uncertainty }) => ensemble ?? uncertainty);
  return joined.length > 0 ? joined : [...problems];
}

/** The scenarios that a problem stands for, each on its own and searched by the problem's method. */
export function scenariosIn(problem: Problem): Problem[] {
  const { ensemble, simulatedBy, settlingParts } = problem;
  if (!ensemble || ensemble.isSample) return [problem];
  return ensemble.members.map((member) => ({
    ...member.problem,
    target: member.target,
    simulatedBy,
    settlingParts,
  }));
}

/** A plan's figures in one scenario of its ensemble. */
export function inMember({ members = [], ...plan }: Rated, member: number): Rated {
  const { throughput, halfWidth, wip, leadTime } = members[member];
  return { ...plan, throughput, halfWidth, wip, leadTime };
}

/** The scenario whose stations are shown, and a plan's figures there. */
export function inLead(problem: Problem, plan: Rated): { problem: Problem; plan: Rated } {
  const lead = problem.ensemble?.lead ?? 0;
  return { problem: scenariosIn(problem)[lead], plan: plan.members ? inMember(plan, lead) : plan };
}

/** The plan that a scenario would have chosen for itself, within this budget if there is one. */
export function ownBestAt({ ownBests = [] }: Member, budget = Number.POSITIVE_INFINITY): Rated | undefined {
  return ownBests.findLast((answer) => answer.budget <= budget)?.best;
}

/** What a time limit leaves, in the seconds of the solver's cost estimates. */
export interface Allowance {
  /** For each thread. */
  seconds: number;
  threads: number;
  /** The share of the limit that has passed. */
  used?: number;
}

/** A search's link to whoever drives it. */
export interface Driver {
  /** As of the last reply; null without a time limit. */
  allowance(): Allowance | null;
  /** Replaces a scenario's answers so far. */
  post(scenario: number, answers: Answer[]): void;
  /** The share of a scenario's work that will be done when the next round ends. */
  expect(scenario: number, share: number): void;
}

/** The line of a plan, or the scenario's own where that could not run. */
export function lineOf({ line, lineWith }: Problem, decisions?: Decisions): Line {
  return lineWith(decisions) ?? line;
}

/** A plan's line in each member of the ensemble, or its one line. */
export function linesOf(problem: Problem, decisions?: Decisions): Line[] {
  return (problem.ensemble?.members.map((member) => member.problem) ?? [problem]).map((one) =>
    lineOf(one, decisions),
  );
}

/** For working out the effort that suits one plan. */
export function withLineOf(problem: Problem, { decisions }: Candidate): Problem {
  return { ...problem, line: lineOf(problem, decisions) };
}

/** The problem with these options bought and the highest quantities, and nothing left to choose. Null if that could not run. */
export function withOptionsBought(problem: Problem, options: OptionSet): Problem | null {
  const { planning } = problem;
  const decisions = withHighestQuantities(planning.decisions, options);
  const line = problem.lineWith(decisions);
  const { ensemble } = problem;
  const members = ensemble?.members.flatMap((member) => {
    const bought = withOptionsBought(member.problem, options);
    return bought ? { ...member, problem: bought } : [];
  });
  if (!line || members?.length !== ensemble?.members.length) return null;
  // The tasks may still move, and their times are those with the options.
  const tasks = problem.tasks && {
    ...problem.tasks,
    contentWith: (): WorkContent => (problem.tasks as TaskSpace).contentWith(decisions),
  };
  const bought = { ...problem, line, tasks, planning: { ...planning, decisions: [] } };
  return ensemble && members ? { ...bought, ensemble: { ...ensemble, members } } : bought;
}

/** The line as it is, and the line with each option alone. A method must suit them all. */
export function typicalLines(problem: Problem): Line[] {
  const { decisions } = problem.planning;
  const [, ...singles] = singleOptionSets(decisions);
  const own = problem.ensemble ? linesOf(problem) : [];
  return [
    problem.line,
    ...own,
    ...singles.flatMap((set) => linesOf(problem, withHighestQuantities(decisions, set))),
  ];
}

/** Buffers cannot raise the ceiling, but options and quantities may. So may tasks, as far as `ceilingOf` says. */
export function canLiftCeiling({ planning }: Problem): boolean {
  return planning.decisions.some(({ kind }) => kind !== 'task');
}

/** No buffers and no assignment of tasks can pass it. */
export function ceilingOf({ line, tasks }: Problem): number {
  return tasks ? ceilingWithTasksMoved(line, tasks) : findBottleneck(line).ceiling;
}

/** Whether no buffers at all could reach the target. Only a line without variability reaches its ceiling. */
export function isBeyondCeiling(problem: Problem): boolean {
  const { line, target } = problem;
  if (canLiftCeiling(problem) || target === null) return false;
  if (problem.ensemble && !problem.ensemble.isSample) return scenariosIn(problem).some(isBeyondCeiling);
  const ceiling = ceilingOf(problem);
  const steady = line.stations.length === 1 || typicalVariance(line) === 0;
  return steady ? target > ceiling * (1 + 1e-12) : target >= ceiling;
}

/** No plan may deadlock on any line of an ensemble. */
export function canRun({ lineWith, ensemble }: Problem, candidate: Candidate): boolean {
  if (ensemble) return ensemble.members.every(({ problem }) => canRun(problem, candidate));
  const line = lineWith(candidate.decisions);
  return line !== null && !findDeadlock(line, candidate.buffers);
}
