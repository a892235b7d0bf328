import { reaches } from '../search/objective.js';
import type { Alternative, Answer, Rated } from '../search/protocol.js';
import { budgetFor, costOf, roundCost } from '../search/space.js';
import { describeStation } from '../solver/measures.js';
import { type Bottleneck, findBottleneck } from '../solver/model/capacity.js';
import type { Station } from '../solver/model/line.js';
import type { Link } from '../solver/model/route.js';
import { sum } from '../solver/numeric/sums.js';
import type { ConcreteMethod, Fit, StationFacts, StationPerformance } from '../solver/types.js';
import { readAnswers } from '../store/answers.js';
import type { Db } from '../store/database.js';
import { stationMeasures } from '../store/outcome.js';
import { readFailure, readResult } from '../store/read-results.js';
import { findRun, type Run, type RunStatus, readStudy } from '../store/runs.js';
import { budgetsOf, spaceOf } from '../study/problems.js';
import { type Scenario, scenariosOf } from '../study/scenarios.js';
import type { RunKind, Study } from '../study/types.js';
import { plural } from './format.js';
import { findLeading } from './leading.js';
import { progressOf } from './progress.js';

export interface AllocationSummary {
  buffers: readonly number[];
  total: number;
  /** Equal to `total` unless places have prices. */
  cost: number;
  throughput: number;
  halfWidth: number | null;
  method: ConcreteMethod;
  fit: Fit | null;
}

/** An allocation that the best is compared with; `gain` is the share by which the best beats it. */
export type Comparison = AllocationSummary & { gain: number };

export type BestSummary = AllocationSummary & {
  scenario: string;
  proven: boolean;
  final: boolean;
  /** The part of the budget that would buy no more throughput. */
  unspent: number;
};

export interface ScenarioSummary {
  scenario: string;
  best: BestSummary | null;
  alternatives: (AllocationSummary & Pick<Alternative, 'loss' | 'lossHalfWidth' | 'tied'>)[];
  /** Today's buffers. */
  baseline: Comparison | null;
  evenSplit: Comparison | null;
  /** One entry per budget of a range; `gainPerPlace` is in throughput, since the entry before. */
  frontier: (AllocationSummary & { budget: number; proven: boolean; gainPerPlace: number | null })[];
  /** For a target: layouts of other sizes, not all of them optimised. */
  curve: AllocationSummary[];
  fits: { fit: Fit; best: AllocationSummary; loss: number }[];
  /** Null without a target. */
  reachesTarget: boolean | null;
  bottleneck: string;
  /** Its place in `stations`, since names may repeat. */
  bottleneckIndex: number;
  /** The throughput that no buffers can pass, and what sets it. */
  ceiling: number;
  limit: Bottleneck['limit'];
  pallets: number | null;
  /** Null if no failure ever waits. */
  repairers: number | null;
}

/** The JSON document of a run. With several scenarios, the top level repeats the one that does best. */
export interface Summary extends ScenarioSummary {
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
  target: number | null;
  /** The shares of time are those under the best allocation, and absent until there is one. */
  stations: (StationFacts & Partial<StationPerformance>)[];
  /** Where each buffer stands, by the indexes of `stations`. */
  links: Link[];
  meanLevels: number[];
  wip: number | null;
  leadTime: number | null;
  /** Under today's buffers. */
  baselineLeadTime: number | null;
  scenarios: ScenarioSummary[];
  warnings: string[];
  /** What was ignored, skipped or assumed in reading the study. */
  notices: string[];
}

/** `reference` is a run's id, its name, or "latest". */
export async function readSummary(db: Db, reference: string): Promise<Summary> {
  return (await readSummaryAndStudy(db, reference)).summary;
}

/** A study with samples can be large, so whoever needs both reads it once. */
export async function readSummaryAndStudy(
  db: Db,
  reference: string,
): Promise<{ summary: Summary; study: Study }> {
  const run = await findRun(db, reference);
  const study = await readStudy(db, run.id);
  const answers = await readAnswers(db, run.id);
  const lines = scenariosOf(study);
  const answersOf = (position: number): Answer[] => answers.filter(({ scenario }) => scenario === position);
  const scenarios = lines.map((line, position) => summariseScenario(study, line, answersOf(position)));
  const { target } = study.search;
  const leading = findLeading(
    scenarios.map(({ best }) => best),
    study,
  );
  const { stations, links } = lines[leading].line;
  const answer = answersOf(leading).at(-1);
  const [space, budgets] = [spaceOf(study), budgetsOf(study)];
  const resultOf = async (rated?: Rated | null): ReturnType<typeof readResult> =>
    rated ? readResult(db, run.id, leading, budgetFor(budgets, costOf(space, rated.buffers)), rated) : null;
  const result = await resultOf(answer?.best);

  const describe = (station: Station, i: number): Summary['stations'][number] => ({
    ...describeStation(station),
    ...(result && stationMeasures(result, i)),
  });
  const warnings = [
    ...(await runWarnings(db, run)),
    ...answerWarnings(answers, lines),
    ...(result?.warnings ?? []),
  ];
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
    target,
    ...scenarios[leading],
    stations: stations.map(describe),
    links,
    meanLevels: result?.levels ?? [],
    wip: result?.wip ?? null,
    leadTime: result?.leadTime ?? null,
    baselineLeadTime: (await resultOf(answer?.baseline))?.leadTime ?? null,
    scenarios: scenarios.length > 1 ? scenarios : [],
    warnings: [...new Set(warnings)],
    notices: run.notices,
  };
  return { summary, study };
}

function summariseScenario(study: Study, { label, line }: Scenario, answers: Answer[]): ScenarioSummary {
  const space = spaceOf(study);
  const plain = ({ buffers, throughput, halfWidth, settings: { method, fit } }: Rated): AllocationSummary => {
    return { buffers, total: sum(buffers), cost: costOf(space, buffers), throughput, halfWidth, method, fit };
  };
  const answer = answers.at(-1);
  const compare = (other?: Rated | null): Comparison | null =>
    answer && other ? { ...plain(other), gain: answer.best.throughput / other.throughput - 1 } : null;
  const frontier = answers.map(({ budget, best, proven }, step) => {
    const before = answers[step - 1]?.best;
    const added = before ? sum(best.buffers) - sum(before.buffers) : 0;
    return {
      budget,
      ...plain(best),
      proven,
      gainPerPlace: added > 0 ? (best.throughput - before.throughput) / added : null,
    };
  });
  const { name: bottleneck, index: bottleneckIndex, ceiling, limit } = findBottleneck(line);
  const { budget, target } = study.search;
  return {
    scenario: label,
    best: answer
      ? {
          ...plain(answer.best),
          scenario: label,
          proven: answer.proven,
          final: answer.final,
          unspent: roundCost(answer.budget - costOf(space, answer.best.buffers)),
        }
      : null,
    alternatives: (answer?.alternatives ?? []).map((other) => ({
      ...plain(other),
      loss: other.loss,
      lossHalfWidth: other.lossHalfWidth,
      tied: other.tied,
    })),
    baseline: compare(answer?.baseline),
    evenSplit: compare(answer?.evenSplit),
    frontier: budget && budget.to > budget.from ? frontier : [],
    curve: (answer?.curve ?? []).map(plain),
    fits: (answer?.fits ?? []).map(({ fit, best, loss }) => ({ fit, best: plain(best), loss })),
    reachesTarget: target === null ? null : answer !== undefined && reaches(answer.best.throughput, target),
    bottleneck,
    bottleneckIndex,
    ceiling,
    limit,
    pallets: line.pallets,
    repairers: line.repairers,
  };
}

/** One that does not hold in every scenario says in which it does. */
function answerWarnings(answers: Answer[], lines: Scenario[]): string[] {
  const holders = new Map<string, Set<number>>();
  for (const { scenario, warnings } of answers)
    for (const warning of warnings) holders.set(warning, (holders.get(warning) ?? new Set()).add(scenario));
  const answered = new Set(answers.map(({ scenario }) => scenario)).size;
  return [...holders].flatMap(([warning, scenarios]) =>
    scenarios.size === answered
      ? warning
      : [...scenarios].map((scenario) => `with ${lines[scenario].label}, ${warning}`),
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
