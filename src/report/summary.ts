import type { LogFit } from '../discovery/check/index.js';
import type { KindName } from '../importer/mapping/kinds.js';
import { kneeAnswer } from '../search/explain/knee.js';
import { passedOverBy } from '../search/explain/passed-over.js';
import type { Planning } from '../search/goal/planning.js';
import { type Across, answeredAmong, inLead, lineOf, type Problem } from '../search/problem.js';
import type { Answer, Insights } from '../search/protocol.js';
import { type ScenarioValue, variantLabel } from '../search/sweep/design.js';
import { type Speeds, speedsOf } from '../solver/fluid/speeds.js';
import { describeResources, describeStation } from '../solver/measures.js';
import type { Performance, StationFacts, StationPerformance } from '../solver/types.js';
import { stationMeasures } from '../store/outcome.js';
import type { RunStatus } from '../store/runs.js';
import { problemsOf } from '../study/problems.js';
import { acrossOf } from '../study/run-lines.js';
import { studyWithValues } from '../study/sample.js';
import type { RunKind, SizeUnit, Study } from '../study/types.js';
import { type Terms, termsOf } from './appraisal.js';
import { costRules } from './cost-rules.js';
import type { GateSummary } from './gate-summary.js';
import { findLeading, findShown } from './leading.js';
import { type NetworkFacts, networkOf, opNumbersOf } from './line-facts.js';
import { otherScenarioWarnings, type ResultOf, resultWarnings } from './result-warnings.js';
import { nameScenarios } from './scenario-names.js';
import { type AnswerSummary, type ScenarioSummary, summariseScenario } from './scenario-summary.js';
import type { TitledEffect } from './sweep-effects.js';

export type { AllocationSummary, BestSummary, Comparison } from './scenario-summary.js';

/** The line under the best allocation. */
interface Measures extends NetworkFacts {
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

/** One scenario in full. */
interface ScenarioDetails extends ScenarioSummary, Measures {
  target: number | null;
  recommended: (AnswerSummary & Measures) | null;
  /** Those that hold only in another scenario name it. */
  warnings: string[];
}

/** The JSON document of a run. With several scenarios, the top level repeats the one that does best. */
export interface Summary
  extends ScenarioDetails,
    Terms,
    Pick<Planning, 'objective' | 'maxWip' | 'maxLeadTime'> {
  run: string;
  name: string;
  kind: RunKind;
  status: RunStatus;
  error: string | null;
  /** The command that reproduces the run, if a command made it. */
  command: string | null;
  /** Only a run in a database has these three. */
  tags?: string[];
  owner?: string | null;
  gate?: GateSummary | null;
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
  /** By station, if the study has any. */
  opNumbers?: (string | null)[];
  /** The target as a share of the orders, if it was given so. */
  targetFillRate: number | null;
  /** A sentence that says when each cost is paid, or an empty text if all are paid alike. */
  costRules: string;
  /** Null without scenarios or what-ifs. */
  across: Across | null;
  /** With one plan for several scenarios: the one whose stations, levers and horizon are given. */
  shownScenario: string | null;
  /** Empty unless each has an answer of its own. Of a sample it has only the best variant. */
  scenarios: ScenarioSummary[];
  /** Today's scenario, which people are shown first. Null if the top level is that one, or if it has no answer. */
  todayScenario: ScenarioDetails | null;
  /**
   * Null unless the run is a sampled sweep. `values` are those of the best variant, which the top level describes.
   * `leading` has the throughputs of the best few, falling.
   */
  sample: { size: number; values: ScenarioValue[]; leading: number[] } | null;
  /** What each input of a sweep does to throughput, largest first. Empty while it runs, and for a grid with gaps. */
  effects: TitledEffect[];
  /** What the rows of the study's table were read as. */
  readAs: KindName | null;
  /** How well the line with today's buffers matches the log that it rests on. */
  logFit: LogFit | null;
  /** What was ignored, skipped or assumed in reading the study. */
  notices: string[];
}

export type Adviser = (problem: Problem, answer: Answer) => Promise<Insights>;

/** All that a summary is made from, be it in Postgres or in a page's memory. */
export interface RunRecord {
  run: Pick<
    Summary,
    | 'run'
    | 'name'
    | 'kind'
    | 'status'
    | 'error'
    | 'command'
    | 'tags'
    | 'owner'
    | 'gate'
    | 'createdAt'
    | 'finishedAt'
    | 'progress'
    | 'evaluations'
    | 'reused'
    | 'failed'
    | 'warnings'
    | 'notices'
  >;
  study: Study;
  /** By scenario, then by budget. */
  answers: Answer[];
  effects?: TitledEffect[];
}

/** A run's record, with the problem and the names of each scenario. */
interface Sources extends RunRecord {
  problems: Problem[];
  names: ReturnType<typeof nameScenarios>;
  resultOf: ResultOf;
}

export interface StoredRun {
  summary: Summary;
  study: Study;
}

/** `advise` adds what the run left out of the answer that people are shown. */
export async function summarise(record: RunRecord, resultOf: ResultOf, advise?: Adviser): Promise<Summary> {
  const { run, study, answers, effects = [] } = record;
  const sources = { ...record, ...scenariosAnswered(record), resultOf };
  const { sample: size } = study.search;
  const { values = [], leading: highest = [] } = answers[0]?.sampled ?? {};
  const scenarios = sources.problems.map((_, position) => summariseAt(sources, position));
  const leading = findLeading(
    scenarios.map(({ best }) => best),
    study,
  );
  const shown = findShown(scenarios, leading);
  if (advise) await addAdvice(sources, shown, advise);
  const { planning, ensemble } = sources.problems[leading];
  const { objective, maxWip, maxLeadTime } = planning;
  const { warnings: _ofRun, notices, ...facts } = run;
  return {
    ...facts,
    timeUnit: study.timeUnit,
    sizeUnit: study.sizeUnit ?? null,
    ...opNumbersOf(study),
    targetFillRate: study.search.fillRate ?? null,
    ...termsOf(study),
    costRules: costRules(study),
    objective,
    maxWip,
    maxLeadTime,
    ...(await readDetails(sources, leading)),
    across: study.scenarios || study.vary.length > 0 ? acrossOf(study) : null,
    shownScenario: ensemble?.members[ensemble.lead].name ?? null,
    scenarios: scenarios.length > 1 || answers[0]?.sampled ? scenarios : [],
    todayScenario: shown === leading ? null : await readDetails(sources, shown),
    sample: size === undefined ? null : { size, values, leading: highest },
    effects,
    readAs: study.reading?.kind ?? null,
    logFit: study.logFit ?? null,
    notices,
  };
}

/** Of a sample, only the best variant is described, as the one scenario that it is. */
function scenariosAnswered({ study, answers: [answer] }: RunRecord): Pick<Sources, 'problems' | 'names'> {
  if (!answer?.sampled) return { problems: answeredAmong(problemsOf(study)), names: nameScenarios(study) };
  const own = studyWithValues(study, answer.sampled.values);
  const [{ title }] = nameScenarios(own);
  const scenario = variantLabel(answer.sampled.variant);
  return {
    problems: [{ ...problemsOf(own)[0], budgets: [answer.budget] }],
    names: [{ scenario, title: own.vary.length > 0 ? title : scenario, isToday: own.vary.length === 0 }],
  };
}

function answersAt({ answers, problems }: Sources, position: number): Answer[] {
  return answers.filter(({ scenario }) => scenario === problems[position].scenario);
}

function kneeAt(sources: Sources, position: number): Answer | null {
  if (sources.run.status !== 'completed') return null;
  return kneeAnswer(sources.problems[position], answersAt(sources, position));
}

function summariseAt(sources: Sources, position: number): ScenarioSummary {
  const { problems, names } = sources;
  const answers = answersAt(sources, position);
  return summariseScenario(
    problems[position],
    names[problems[position].scenario],
    answers,
    kneeAt(sources, position),
  );
}

async function addAdvice(sources: Sources, position: number, advise: Adviser): Promise<void> {
  const { run, problems } = sources;
  const answer = kneeAt(sources, position) ?? answersAt(sources, position).at(-1);
  if (!answer || run.kind !== 'optimize' || run.status !== 'completed') return;
  const problem = problems[position];
  const lacksTrials = !answer.insights?.passedOver?.length && passedOverBy(problem, answer.best).length > 0;
  if (answer.insights?.ranking && !lacksTrials) return;
  const advised = await advise(problem, answer);
  // The levers that a run has stored stay as they were shown then.
  answer.insights = answer.insights?.ranking
    ? { ...answer.insights, passedOver: advised.passedOver }
    : advised;
}

async function readDetails(sources: Sources, position: number): Promise<ScenarioDetails> {
  const { run, problems, names, answers, resultOf } = sources;
  const problem = problems[position];
  const own = answersAt(sources, position);
  const knee = kneeAt(sources, position);
  const { recommended, ...scenario } = summariseAt(sources, position);
  const ofResults = await resultWarnings(resultOf, problem, own, knee);
  const ofOthers = await otherScenarioWarnings(resultOf, problems, answers, ofResults, problem.scenario);
  const warnings = [...run.warnings, ...answerWarnings([...answers, ...ofOthers], names), ...ofResults];
  return {
    target: problem.target,
    ...scenario,
    ...(await readMeasures(resultOf, problem, own.at(-1))),
    recommended: knee && recommended && { ...recommended, ...(await readMeasures(resultOf, problem, knee)) },
    warnings: [...new Set(warnings)],
  };
}

async function readMeasures(resultOf: ResultOf, problem: Problem, answer?: Answer): Promise<Measures> {
  const best = answer && inLead(problem, answer.best);
  const baseline = answer?.baseline && inLead(problem, answer.baseline);
  const result = best && (await resultOf(best.problem, best.plan));
  const today = baseline && (await resultOf(baseline.problem, baseline.plan));
  const line = lineOf(problem, answer?.best.decisions);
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
    speeds: best ? speedsOf(line, best.plan.throughput) : null,
    baselineLeadTime: today?.leadTime ?? null,
    ...networkOf(line),
  };
}

/** One that does not hold in every scenario says in which it does. */
function answerWarnings(
  answers: Pick<Answer, 'scenario' | 'warnings'>[],
  names: { scenario: string }[],
): string[] {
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
