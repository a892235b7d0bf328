import { availableParallelism } from 'node:os';
import { STUDY_LIMITS } from '../importer/values/limits.js';
import { count, duration } from '../report/format.js';
import { studyWarnings } from '../report/log-fit.js';
import { simulates } from '../search/effort/effort.js';
import { Objective } from '../search/goal/objective.js';
import { asksForPlan } from '../search/goal/planning.js';
import { startsWithOptions } from '../search/local-search/option-starts.js';
import { answeredAmong, type Problem, scenariosIn } from '../search/problem.js';
import {
  optionsAmong,
  quantitiesAmong,
  singleOptionSets,
  withHighestQuantities,
} from '../search/space/decision.js';
import { costOf, evenSplit } from '../search/space/space.js';
import { likelyCost } from '../search/space/useful-space.js';
import { searchSize } from '../search/strategies/choose.js';
import type { Size } from '../search/strategies/size.js';
import { fixedBuffers } from '../search/sweep/settings.js';
import { sweepSize } from '../search/sweep/size.js';
import { leastOutputSeconds } from '../solver/analysis/output.js';
import { showValue } from '../solver/checks.js';
import { findDeadlock, refuseDeadlock } from '../solver/deadlock/index.js';
import { InputError } from '../solver/errors.js';
import { createEvaluator } from '../solver/evaluator.js';
import { estimateCost, whyNot } from '../solver/methods/table.js';
import { isNetwork, placesCanHurt } from '../solver/model/features.js';
import { sum } from '../solver/numeric/sums.js';
import { checkOptions } from '../solver/options.js';
import { type ConcreteMethod, TRUE_TIMES } from '../solver/types.js';
import { problemsOf } from '../study/problems.js';
import { acrossOf } from '../study/run-lines.js';
import { batchingKeys } from '../study/task-rules.js';
import type { RunKind, Study } from '../study/types.js';
import { checkTarget } from './reach.js';

/** Starting the database and the threads. */
const START_SECONDS = 1.5;
/** A dry run times a short simulation, with enough allocations to share its random times as a batch would. */
const TRIAL_SECONDS = 0.3;
const TRIAL_PARTS = 100_000;
const TRIAL_ALLOCATIONS = 16;
/** The fluid model makes TRIAL_PARTS so quickly that a trial would measure only its set-up. */
const SHORTEST_TRIAL_SECONDS = 0.1;

export interface RunEstimate {
  kind: RunKind;
  scenarios: number;
  /** In each scenario; null for a target, or if there are too many for a JSON number. */
  allocations: number | null;
  /** Exact for a sweep, and a guess for a search. */
  evaluations: number;
  method: ConcreteMethod;
  threads: number;
  estimatedSeconds: number;
  warnings: string[];
}

/** Refuses, before anything is stored, a run that cannot succeed. */
export function preflight(
  kind: RunKind,
  study: Study,
): { problems: Problem[]; sizes: Size[]; warnings: string[] } {
  if (kind === 'sweep' && study.search.target !== null)
    throw new InputError('a sweep needs --budget; a target is for optimize');
  if (kind === 'optimize' && study.search.thorough && study.search.timeLimit === null)
    throw new InputError(
      'a thorough search goes on until its time limit, so it needs one, such as --time-limit 8h',
      'thorough-needs-limit',
    );
  if (kind === 'sweep') refuseOnePlan(study);
  checkSampling(kind, study);
  const problems = answeredAmong(problemsOf(study));
  const warnings = [
    ...studyWarnings(study),
    ...checkPlanning(kind, study, problems),
    ...checkTarget(study, problems),
    ...unusedTargets(study, problems),
    ...sharedSample(study),
    ...heldTasks(study),
  ];
  problems.flatMap(scenariosIn).forEach(refuseDeadlockedSearch);
  warnings.push(...todaysDeadlock(problems[0]));
  const sizes = problems.flatMap(searchesOf).map(kind === 'sweep' ? sweepSize : searchSize);
  if (kind === 'sweep') checkSweep(sizes, study.search.sample !== undefined);
  const [{ space, budgets }] = problems;
  if (
    kind === 'sweep' &&
    !fixedBuffers(problems[0]) &&
    budgets[0] > costOf(space, space.min) &&
    problems.some(({ line }) => placesCanHurt(line))
  )
    warnings.push(
      'on this line a place can lower throughput, and the sweep tries no allocation below its budget; give a range from 0, or use optimize',
    );
  const capacity = costOf(space, space.max);
  if (space.min.length > 0 && !study.options && capacity < budgets[budgets.length - 1]) {
    warnings.push(
      `the maximum sizes come to ${capacity}, so the rest of the budget of ${budgets[budgets.length - 1]} is not used`,
    );
  }
  return { problems, sizes, warnings };
}

function refuseOnePlan(study: Study): void {
  if (study.uncertain)
    throw new InputError('a sweep evaluates the values in the file; uncertain is for evaluate and optimize');
  if (acrossOf(study) !== 'each')
    throw new InputError(
      'a sweep ranks each scenario on its own, so it needs --across each; one plan for all is for optimize',
    );
}

function checkSampling(kind: RunKind, { vary, scenarios, search }: Study): void {
  const range = vary.find(({ isRange }) => isRange);
  if (search.sample !== undefined && kind !== 'sweep')
    throw new InputError(
      'sample is for sweep; optimize chooses by itself what to evaluate',
      'sample-needs-sweep',
    );
  if (search.sample !== undefined && scenarios)
    throw new InputError(
      'a sample is drawn over vary, and cannot be combined with named scenarios',
      'sample-of-scenarios',
    );
  if (range && search.sample === undefined)
    throw new InputError(
      `vary: ${showValue(range.label)} has a range, which is for a sweep with --sample; list the values to try, or use that`,
      'range-needs-sample',
      { path: ['vary', range.label] },
    );
  if (kind === 'optimize' && search.fits.includes(TRUE_TIMES) && !simulates(search))
    throw new InputError(
      `${search.options.method} cannot take the true times; leave the method out, or compare the two with sweep`,
      'unfit-method',
    );
}

function sharedSample({ search: { sample, fits } }: Study): string[] {
  if (sample === undefined || fits.length < 2) return [];
  const first = fits.includes(TRUE_TIMES) ? 'the true times' : `the ${fits[0]} fit`;
  return [
    `the ${fits.length} fits share the sample, and the answer is the best variant of those with ${first}`,
  ];
}

function heldTasks(study: Study): string[] {
  const labels = new Set(study.search.moveTasks ? batchingKeys(study).map(({ label }) => label) : []);
  return [...labels].map(
    (label) =>
      `no task moves to or from the station of ${showValue(label)}, even in a plan that leaves that unchanged; search without that key too, and compare`,
  );
}

/** The searches that answering a problem takes. */
function searchesOf(problem: Problem): Problem[] {
  const { ensemble, uncertainty } = problem;
  return [uncertainty?.sampled ?? problem, ...(ensemble?.members.map((member) => member.problem) ?? [])];
}

/** The size of a run, and its duration going by a short trial on this machine. */
export function estimateRun(kind: RunKind, study: Study, threads = availableParallelism()): RunEstimate {
  const { problems, sizes, warnings } = preflight(kind, study);
  const [{ allocations, sample }] = sizes;
  const seconds =
    START_SECONDS +
    (sum(sizes.map((size) => size.seconds)) * slowness(problems[0], sample)) / Math.max(1, threads);
  return {
    kind,
    scenarios: problems.flatMap(scenariosIn).length,
    allocations: Number.isFinite(allocations) ? allocations : null,
    evaluations: sum(sizes.map(({ evaluations }) => evaluations)),
    method: sample.settings.method,
    threads: Math.max(1, threads),
    estimatedSeconds: Math.min(
      kind === 'optimize' && study.search.thorough ? Number.POSITIVE_INFINITY : seconds,
      study.search.timeLimit ?? seconds,
    ),
    warnings,
  };
}

/** Throws unless some start of a search is safe. */
function refuseDeadlockedSearch(problem: Problem): void {
  const { line, space, budgets, planning } = problem;
  if (!isNetwork(line)) return;
  const objective = new Objective(problem, budgets.at(-1));
  if (
    singleOptionSets(planning.decisions).some(
      (options) => startsWithOptions(objective, options, []).length > 0,
    )
  )
    return;
  refuseDeadlock(line, evenSplit(space, Math.min(objective.budget, likelyCost(problem))));
  if (quantitiesAmong(planning.decisions).length > 0)
    throw new InputError(
      'no counts in their ranges can be paid for and run without locking up',
      'counts-deadlock',
    );
}

function unusedTargets({ scenarios = [] }: Study, [{ budgets, ensemble }]: Problem[]): string[] {
  const isUnused = !ensemble && budgets.length > 0 && scenarios.some(({ target }) => target !== undefined);
  return isUnused
    ? ["each scenario gets the most throughput for the budget, so the scenarios' targets were not used"]
    : [];
}

function todaysDeadlock({ line, today }: Problem): string[] {
  const hazard = today && findDeadlock(line, today);
  return hazard
    ? [`with today's buffers the line can lock up, so they are not compared: ${hazard.reason}`]
    : [];
}

function checkPlanning(kind: RunKind, { search }: Study, problems: Problem[]): string[] {
  const [{ planning, budgets, line, lineWith, simulatedBy }] = problems;
  const { decisions, output, objective } = planning;
  const options = optionsAmong(decisions);
  const counts = quantitiesAmong(decisions);
  if (kind === 'sweep' && search.moveTasks)
    throw new InputError('a sweep moves no tasks; moveTasks, maxMoves and stationCount are for optimize');
  if (kind === 'sweep' && (asksForPlan(planning) || output))
    throw new InputError(
      'a sweep ranks buffers by throughput; an objective, caps, options, section, maxChanges, counts, a range of pallets and a horizon are for optimize',
    );
  if (output) leastOutputSeconds(line, simulatedBy, output.horizon);
  if (!lineWith(withHighestQuantities(decisions, [])))
    throw new InputError(
      `the line locks up even with ${counts.map(({ name, to }) => `${to} ${name}`).join(' and ')}`,
      'counts-deadlock',
    );
  const { method } = checkOptions(search.options);
  for (const bought of singleOptionSets(decisions)) {
    const reason =
      method !== 'auto' && whyNot(method, lineWith(withHighestQuantities(decisions, bought)) ?? line);
    if (reason) throw new InputError(reason, 'unfit-method');
  }
  const { add, cost: prices } = search;
  const hasLife = planning.economics?.life !== undefined;
  const warnings = [
    typeof add === 'object' &&
      add.to > 0 &&
      Boolean(prices?.every((price) => price > add.to)) &&
      `the ${add.to} to add is money, since places have a price, and it buys no place`,
    (options.length > 0 || counts.some(({ cost }) => cost > 0)) &&
      !search.cost &&
      (budgets.length > 0 || search.target !== null || hasLife) &&
      "a place counts as 1 beside the options' costs; search.cost gives its price",
    objective === 'profit' &&
      budgets.length === 0 &&
      !hasLife &&
      options.some(({ cost }) => cost > 0) &&
      "with no budget, an option's cost does not count against it, and only its runningCost does; see the payback",
    objective !== 'profit' &&
      (options.some(({ runningCost }) => runningCost > 0) ||
        counts.some(({ name }) => planning.runningCosts[name]?.runningCost)) &&
      'runningCost is weighed only with objective: profit',
    options.length > 0 &&
      options.every(({ cost }) => cost > (budgets.at(-1) ?? cost)) &&
      'every option costs more than the budget',
  ];
  return warnings.filter((warning) => warning !== false);
}

function checkSweep(sizes: Size[], isSampled: boolean): void {
  const variants = sum(sizes.map(({ evaluations }) => evaluations));
  const seconds = sum(sizes.map((size) => size.seconds));
  const { sweepVariants, sweepCoreDays } = STUDY_LIMITS;
  if (variants <= sweepVariants && seconds <= sweepCoreDays * 86_400) return;
  const excess =
    variants > sweepVariants
      ? `and the limit is ${count(sweepVariants)}`
      : `which would take ${duration(seconds)} on one core`;
  const remedy = isSampled
    ? 'take a smaller --sample, or a coarser --precision'
    : '--sample 10000 evaluates a sample of them, and "tandemline optimize" finds the best without trying them all';
  throw new InputError(`this sweep has ${count(variants)} variants, ${excess}; ${remedy}`, 'large-sweep', {
    variants,
    seconds,
  });
}

/** Measured time over estimated time. It is taken as 1 where a single evaluation is too long to try. */
function slowness({ line }: Problem, { settings, buffers }: Size['sample']): number {
  const whole = estimateCost(line, buffers, settings);
  const allocations = whole.shared > 0 ? TRIAL_ALLOCATIONS : 1;
  const leastShare = SHORTEST_TRIAL_SECONDS / (whole.shared + allocations * whole.each);
  const trialParts = (parts: number) => Math.min(parts, Math.max(TRIAL_PARTS, Math.ceil(leastShare * parts)));
  const trial = 'parts' in settings ? { ...settings, parts: trialParts(settings.parts) } : settings;
  const { shared, each } = estimateCost(line, buffers, trial);
  if (shared + each > 3 * TRIAL_SECONDS) return 1;
  const evaluate = createEvaluator(line, trial);
  const together = new Array(allocations).fill(buffers);
  let fastest = Number.POSITIVE_INFINITY;
  for (let spent = 0; spent < TRIAL_SECONDS; ) {
    const started = performance.now();
    evaluate(together);
    const seconds = (performance.now() - started) / 1000;
    fastest = Math.min(fastest, seconds);
    spent += seconds;
  }
  return fastest / (shared + allocations * each);
}
