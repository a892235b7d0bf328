import { InputError } from '../../solver/errors.js';
import { bonferroniFactor } from '../../solver/numeric/simultaneous.js';
import { inBrief } from '../format.js';
import { isSamePlan } from '../same-plan.js';
import type { StoredRun, Summary } from '../summary.js';
import { type Pairing, pairAnswers, type ScenarioAnswer } from './answers.js';
import { changedInputs } from './inputs.js';
import { drewApart, leadByDraw, sampleWarnings } from './samples.js';
import type { ComparedRun, RunComparison, ScenarioComparison, ScenarioPlan } from './types.js';

export function compareRuns(from: StoredRun, to: StoredRun): RunComparison {
  for (const { run, best } of [from.summary, to.summary])
    if (!best) throw new InputError(`the run ${run} has no plan to compare; see "tandemline show ${run}"`);
  const pairing = pairAnswers(from.summary, to.summary);
  const scenarios = pairing.pairs.flatMap((pair) => compareAnswers(from, to, pair) ?? []);
  const [worst = { scenario: null, throughput: null, plan: null }] = worstFirst(scenarios);
  return {
    from: factsOf(from.summary),
    to: factsOf(to.summary),
    ...worst,
    changed: changedInputs(from.study, to.study),
    scenarios,
    warnings: [
      ...pairingWarnings(from.summary, to.summary, pairing),
      ...figureWarnings(from.summary, to.summary, scenarios),
      ...sampleWarnings(from, to),
    ],
  };
}

export function worstFirst(scenarios: ScenarioComparison[]): ScenarioComparison[] {
  return [...scenarios].sort((a, b) => (a.throughput.change ?? 0) - (b.throughput.change ?? 0));
}

function factsOf({ run, name, kind, status, createdAt, timeUnit, sizeUnit }: Summary): ComparedRun {
  return { run, name, kind, status, createdAt, timeUnit, sizeUnit };
}

function compareAnswers(
  earlier: StoredRun,
  later: StoredRun,
  pair: [ScenarioAnswer, ScenarioAnswer],
): ScenarioComparison | null {
  const { summary: earlierRun } = earlier;
  const { summary: laterRun } = later;
  const movesTasks = pair.some(({ plan }) => plan?.tasks);
  const { plan: from } = movesTasks ? withTasks(pair[0], earlier) : pair[0];
  const { plan: to, scenario, tied } = movesTasks ? withTasks(pair[1], later) : pair[1];
  if (!from || !to) return null;
  const hasSameLinks = from.links.join('\n') === to.links.join('\n');
  const stands = hasSameLinks && [to, ...tied].some((plan) => isSamePlan(plan, from));
  const throughput = { from: from.throughput, to: to.throughput, change: null, halfWidth: null };
  const plan = { from, to, stands };
  if (earlierRun.timeUnit !== laterRun.timeUnit) return { scenario, throughput, plan };

  const ratio = to.throughput / from.throughput;
  // Only the higher figure can owe its lead to having been chosen as the best of many.
  const fromError = relativeError(from) * (ratio < 1 ? selectionFactor(earlierRun) : 1);
  const toError = relativeError(to) * (ratio > 1 ? selectionFactor(laterRun) : 1);
  // The errors are taken to be independent. With the same seed they go together, and this is on the safe side.
  const ofSimulation = ratio * Math.hypot(fromError, toError);
  const byDraw = ratio < 1 ? leadByDraw(earlierRun, laterRun) : ratio * leadByDraw(laterRun, earlierRun);
  const halfWidth = Math.hypot(ofSimulation, drewApart(earlier, later) ? byDraw : 0) || null;
  return { scenario, throughput: { ...throughput, change: ratio - 1, halfWidth }, plan };
}

/** A run that moves no tasks has them where its study does. */
function withTasks(answer: ScenarioAnswer, { summary, study }: StoredRun): ScenarioAnswer {
  const { plan, tied } = answer;
  if (!plan || plan.tasks || !study.tasks) return answer;
  const tasks = Object.fromEntries(
    study.tasks.map(({ name, station }) => [name, summary.stations[station].name]),
  );
  return { ...answer, plan: { ...plan, tasks }, tied: tied.map((other) => ({ ...other, tasks })) };
}

function relativeError({ throughput, halfWidth }: ScenarioPlan): number {
  return (halfWidth ?? 0) / throughput;
}

/**
 * A search confirms its winner with fresh random numbers. A sweep reports the very figure that won, which is biased
 * upward, so its interval must be one that holds for all of its variants at once.
 */
function selectionFactor({ kind, evaluations, scenarios }: Summary): number {
  return kind === 'sweep' ? bonferroniFactor(evaluations / Math.max(1, scenarios.length)) : 1;
}

function pairingWarnings(from: Summary, to: Summary, { pairs, onlyFrom, onlyTo }: Pairing): string[] {
  const unsolved = pairs
    .filter(([earlier, later]) => !earlier.plan || !later.plan)
    .map(([, { scenario }]) => scenario);
  const leftOut: [reason: string, scenarios: string[]][] = [
    [`only ${from.run} has`, onlyFrom],
    [`only ${to.run} has`, onlyTo],
    ['one of the runs has no plan for', unsolved],
  ];
  return leftOut
    .filter(([, scenarios]) => scenarios.length > 0)
    .map(
      ([reason, scenarios]) =>
        `${reason} ${inBrief(scenarios.map((label) => `"${label}"`))}, so that is left out`,
    );
}

function figureWarnings(from: Summary, to: Summary, scenarios: ScenarioComparison[]): string[] {
  const warnings = [from, to]
    .filter(({ status }) => status !== 'completed')
    .map(({ run }) => `${run} has not completed, so its plan is only the best so far`);
  if (from.timeUnit !== to.timeUnit)
    warnings.push(
      `only the times of ${(from.timeUnit ? from : to).run} have a unit, so the throughputs cannot be compared`,
    );
  const unlike = scenarios.find(({ plan }) => plan.from.method !== plan.to.method)?.plan;
  if (unlike)
    warnings.push(
      `the methods differ (${unlike.from.method}, then ${unlike.to.method}), so some of the change may be an error of approximation`,
    );
  return warnings;
}
