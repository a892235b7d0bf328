import type { LogFit } from '../floor/check/index.js';
import { kneeAnswer } from '../search/explain/knee.js';
import { type Planning, planCost } from '../search/goal/planning.js';
import { lineOf, type Problem } from '../search/problem.js';
import type { Answer, Insights, Rated } from '../search/protocol.js';
import { budgetFor } from '../search/space/space.js';
import { type Speeds, speedsOf } from '../solver/flow/speeds.js';
import { describeResources, describeStation } from '../solver/measures.js';
import type { Performance, StationFacts, StationPerformance } from '../solver/types.js';
import { readAnswers } from '../store/answers.js';
import type { Db } from '../store/database.js';
import { stationMeasures } from '../store/outcome.js';
import { readFailure, readResult } from '../store/read-results.js';
import { findRun, type Run, type RunStatus, readStudy } from '../store/runs.js';
import type { KindName } from '../study/kinds/names.js';
import { problemsOf } from '../study/problems.js';
import type { RunKind, SizeUnit, Study } from '../study/types.js';
import { plural } from './format.js';
import { findLeading } from './leading.js';
import { type NetworkFacts, networkOf } from './line-facts.js';
import { progressOf } from './progress.js';
import { nameScenarios } from './scenario-names.js';
import {
  type AnswerSummary,
  type ScenarioSummary,
  summariseAnswer,
  summariseScenario,
} from './scenario-summary.js';
import { costsLength } from './sizes.js';

export type { AllocationSummary, BestSummary, Comparison } from './scenario-summary.js';

/** The line under the best allocation. */
interface Measures {
  /** The shares of time are absent until there is one. */
  stations: (StationFacts & Partial<StationPerformance>)[];
  meanLevels: number[];
  linkFlows: number[];
  resources: Performance['resources'];
  /** Null without orders. */
  fillRate: number | null;
  wip: number | null;
  leadTime: number | null;
  /** Null unless stops last for many cycles. */
  speeds: Speeds | null;
  /** Under today's buffers. */
  baselineLeadTime: number | null;
}

/** The JSON document of a run. With several scenarios, the top level repeats the one that does best. */
export interface Summary
  extends ScenarioSummary,
    Measures,
    NetworkFacts,
    Pick<Planning, 'objective' | 'maxWip' | 'maxLeadTime'> {
  run: string;
  name: string;
  kind: RunKind;
  status: RunStatus;
  error: string | null;
  /** The command that reproduces the run, if a command made it. */
  command: string | null;
  createdAt: string;
  finishedAt: string | null;
  progress: number;
  evaluations: number;
  reused: number;
  failed: number;
  /** With "seconds", throughput is per second. Null if the study gave no units. */
  timeUnit: Study['timeUnit'];
  /** What the study's sizes were given in, if not in places. All sizes here are in places. */
  sizeUnit: SizeUnit | null;
  target: number | null;
  /** The same as a share of the orders, if it was given so. */
  targetFillRate: number | null;
  /** For a range of budgets that has a knee: the answer there. */
  recommended: (AnswerSummary & Measures) | null;
  scenarios: ScenarioSummary[];
  warnings: string[];
  /** What the rows of the study's table were read as. */
  readAs: KindName | null;
  /** How well the line with today's buffers matches the log that it rests on. */
  logFit: LogFit | null;
  /** What was ignored, skipped or assumed in reading the study. */
  notices: string[];
}

export type Adviser = (problem: Problem, answer: Answer) => Promise<Insights>;

/** `reference` is a run's id, its name, or "latest". */
export async function readSummary(db: Db, reference: string): Promise<Summary> {
  return (await readSummaryAndStudy(db, reference)).summary;
}

/** A study with samples can be large, so whoever needs both reads it once. */
export async function readSummaryAndStudy(
  db: Db,
  reference: string,
  advise?: Adviser,
): Promise<{ summary: Summary; study: Study }> {
  const run = await findRun(db, reference);
  const study = await readStudy(db, run.id);
  const answers = await readAnswers(db, run.id);
  const [problems, names] = [problemsOf(study), nameScenarios(study)];
  const answersOf = (position: number): Answer[] => answers.filter(({ scenario }) => scenario === position);
  const scenarios = problems.map((problem, position) =>
    summariseScenario(problem, names[position], answersOf(position)),
  );
  const leading = findLeading(
    scenarios.map(({ best }) => best),
    study,
  );
  const problem = problems[leading];
  const { target, planning } = problem;
  const { objective, maxWip, maxLeadTime } = planning;
  const { warnings: ofResult, ...measures } = await readMeasures(db, run, problem, answersOf(leading).at(-1));
  const knee = run.status === 'completed' ? kneeAnswer(problem, answersOf(leading)) : null;
  const shown = knee ?? answersOf(leading).at(-1);
  if (advise && shown && run.kind === 'optimize' && run.status === 'completed' && !shown.insights?.ranking) {
    shown.insights = await advise(problem, shown);
    scenarios[leading] = summariseScenario(problem, names[leading], answersOf(leading));
  }
  const { warnings: _, ...atKnee } = await readMeasures(db, run, problem, knee ?? undefined);
  const warnings = [...(await runWarnings(db, run)), ...answerWarnings(answers, names), ...ofResult];
  const unpriced = costsLength(study) ? { investment: null, payback: null } : {};
  const summary: Summary = {
    run: run.id,
    name: run.name,
    kind: run.kind as RunKind,
    status: run.status as RunStatus,
    error: run.error,
    command: run.command,
    createdAt: run.createdAt.toISOString(),
    finishedAt: run.finishedAt?.toISOString() ?? null,
    progress: progressOf(run).share,
    evaluations: Number(run.evaluations),
    reused: Number(run.reused),
    failed: Number(run.failed),
    timeUnit: study.timeUnit,
    sizeUnit: study.sizeUnit ?? null,
    target,
    targetFillRate: study.search.fillRate ?? null,
    ...scenarios[leading],
    objective,
    maxWip,
    maxLeadTime,
    ...measures,
    ...networkOf(lineOf(problem, answersOf(leading).at(-1)?.best.equipment)),
    ...unpriced,
    recommended: knee && {
      ...summariseAnswer(problem, names[leading].scenario, knee),
      ...atKnee,
      ...unpriced,
    },
    scenarios: scenarios.length > 1 ? scenarios : [],
    warnings: [...new Set(warnings)],
    readAs: study.reading?.kind ?? null,
    logFit: study.logFit ?? null,
    notices: run.notices,
  };
  return { summary, study };
}

async function readMeasures(
  db: Db,
  run: Run,
  problem: Problem,
  answer?: Answer,
): Promise<Measures & { warnings: string[] }> {
  const { scenario, planning, space, budgets } = problem;
  const resultOf = async (rated?: Rated | null): ReturnType<typeof readResult> =>
    rated
      ? readResult(db, run.id, scenario, budgetFor(budgets, planCost(planning, space, rated)), rated)
      : null;
  const result = await resultOf(answer?.best);
  const line = lineOf(problem, answer?.best.equipment);
  return {
    stations: line.stations.map((station, i) => ({
      ...describeStation(station),
      ...(result && stationMeasures(result, i)),
    })),
    meanLevels: result?.levels ?? [],
    linkFlows:
      result?.levels.map(
        (_, link) => result.passing[link] ?? result.flow[line.links[link].to] ?? result.throughput,
      ) ?? [],
    resources: describeResources(line, result?.busy ?? []),
    fillRate: result?.fillRate ?? null,
    wip: result?.wip ?? null,
    leadTime: result?.leadTime ?? null,
    speeds: answer ? speedsOf(line, answer.best.throughput) : null,
    baselineLeadTime: (await resultOf(answer?.baseline))?.leadTime ?? null,
    warnings: result?.warnings ?? [],
  };
}

/** One that does not hold in every scenario says in which it does. */
function answerWarnings(answers: Answer[], names: { scenario: string }[]): string[] {
  const holders = new Map<string, Set<number>>();
  for (const { scenario, warnings } of answers)
    for (const warning of warnings) holders.set(warning, (holders.get(warning) ?? new Set()).add(scenario));
  const answered = new Set(answers.map(({ scenario }) => scenario)).size;
  return [...holders].flatMap(([warning, scenarios]) =>
    scenarios.size === answered
      ? warning
      : [...scenarios].map((scenario) => `with ${names[scenario].scenario}, ${warning}`),
  );
}

async function runWarnings(db: Db, run: Run): Promise<string[]> {
  const warnings = [...run.warnings];
  if (run.cutShort && run.kind === 'sweep')
    warnings.push(
      `the time limit ended the sweep after ${plural(Number(run.evaluations), 'variant')}. They come in dictionary order, ` +
        'so the best may lie far from them; resume the sweep, or use optimize',
    );
  if (run.failed > 0n) {
    const reason = await readFailure(db, run.id);
    warnings.push(
      `${run.failed} of ${run.evaluations} variants failed (${reason}); "tandemline resume ${run.id}" tries them again`,
    );
  }
  return warnings;
}
