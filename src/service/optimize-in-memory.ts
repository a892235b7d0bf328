import { availableParallelism } from 'node:os';
import { CUT_SHORT } from '../report/exploration.js';
import { progressShare } from '../report/progress.js';
import type { ReportData } from '../report/report-data.js';
import { type Adviser, type RunRecord, type Summary, summarise } from '../report/summary.js';
import { effectsOf } from '../report/sweep-effects.js';
import { experimentOf } from '../scheduler/study-experiments.js';
import { type Problem, scenariosIn } from '../search/problem.js';
import type { Rated } from '../search/protocol.js';
import type { Design } from '../search/sweep/design.js';
import { parseAnswer } from '../store/earlier-answers.js';
import { groupByLine } from '../store/line-groups.js';
import { MemoryStore } from '../store/memory-store.js';
import type { Measured } from '../store/outcome.js';
import type { RunStatus } from '../store/runs.js';
import { chosenLine } from '../store/variants.js';
import { problemsOf } from '../study/problems.js';
import { valueDescriber } from '../study/scenario-values.js';
import { scenariosOf } from '../study/scenarios.js';
import type { RunKind, Study } from '../study/types.js';
import { runInMemory } from './run-in-memory.js';

const PROGRESS_MILLISECONDS = 300;

/** A run of the one-file page, as plain JSON. `results` are those that the answers refer to. */
export interface LocalRun extends RunRecord, Pick<ReportData, 'methods'> {
  results: Record<string, Measured>;
}

/** `warnings` are those of `preflight`, which the study has passed. */
interface Submission {
  study: Study;
  warnings: string[];
  command: string;
}

/** Gives the answer of the command `optimize`, with no queue and no database. */
export async function optimizeInMemory(
  submission: Submission,
  onProgress?: (run: LocalRun) => void,
  threads = availableParallelism(),
): Promise<LocalRun> {
  return (await carryOut('optimize', submission, onProgress, threads)).run;
}

/** The same for `sweep`, with every variant that has a result. They are all kept in memory, so it is for small sweeps. */
export async function sweepInMemory(
  submission: Submission,
  onProgress?: (run: LocalRun) => void,
  threads = availableParallelism(),
): Promise<{ run: LocalRun; designs: Design[] }> {
  const { study } = submission;
  const { run, store, problems } = await carryOut('sweep', submission, onProgress, threads);
  const describe = valueDescriber(study);
  const scenarios = scenariosOf(study).map(({ label, variations }) => ({
    scenario: label,
    values: describe(variations),
  }));
  const designs = store.readDesigns(problems, scenarios);
  if (store.run.cutShort) run.run.warnings = [...run.run.warnings, CUT_SHORT];
  const hasGaps = store.run.cutShort && study.search.sample === undefined;
  return { run: { ...run, effects: hasGaps ? [] : effectsOf(study, designs, true) }, designs };
}

async function carryOut(
  kind: RunKind,
  submission: Submission,
  onProgress: ((run: LocalRun) => void) | undefined,
  threads: number,
): Promise<{ run: LocalRun; store: MemoryStore; problems: Problem[] }> {
  const createdAt = new Date().toISOString();
  const store = new MemoryStore(threads, submission.study.search.timeLimit);
  const problems = problemsOf(submission.study);
  const read = (): Promise<LocalRun> => readLocalRun(store, problems, submission, { kind, createdAt });
  const timer = onProgress && setInterval(() => read().then(onProgress), PROGRESS_MILLISECONDS);
  await runInMemory(experimentOf(kind, problems), store).finally(() => clearInterval(timer));
  return { run: await read(), store, problems };
}

export function summariseLocal(run: LocalRun, advise?: Adviser): Promise<Summary> {
  // The run may have been saved by an earlier release.
  const answers = run.answers.map((answer) => parseAnswer(JSON.stringify(answer)));
  return summarise({ ...run, answers }, async (problem, rated) => resultBehind(run, problem, rated), advise);
}

/** A browser may have saved the run under another solver version, whose keys differ. The throughput then finds it. */
function resultBehind({ results }: LocalRun, problem: Problem, rated: Rated): Measured | null {
  const prefix = `${problem.scenario} `;
  const isSame = (key: string): boolean =>
    key.startsWith(prefix) && results[key]?.throughput === rated.throughput;
  return results[prefix + keyOf(problem, rated)] ?? results[Object.keys(results).find(isSame) ?? ''] ?? null;
}

function keyOf(problem: Problem, { decisions, settings, buffers }: Rated, variant?: number): string {
  const variants = { scenario: problem.scenario, decisions, variant, settings, allocations: [buffers] };
  return groupByLine(variants, { lineOf: (choice) => chosenLine(problem, choice), sample: problem.sample })[0]
    .keys[0];
}

async function readLocalRun(
  store: MemoryStore,
  problems: Problem[],
  { study, warnings, command }: Submission,
  { kind, createdAt }: Pick<LocalRun['run'], 'kind' | 'createdAt'>,
): Promise<LocalRun> {
  const reason = await store.readFailure();
  const { status, error, evaluations, reused, failed } = store.run;
  const answers = store.readAnswers();
  const results: LocalRun['results'] = {};
  for (const { scenario, best, baseline, sampled } of answers)
    for (const rated of [best, baseline ?? best])
      for (const own of scenariosIn(problems[scenario])) {
        const key = keyOf(own, rated, sampled?.variant);
        results[`${own.scenario} ${key}`] = store.outcomeOf({ scenario: own.scenario, key }) as Measured;
      }
  return {
    run: {
      run: '',
      name: study.name,
      kind,
      status: status as RunStatus,
      error,
      command,
      createdAt,
      finishedAt: status === 'running' ? null : new Date().toISOString(),
      progress: progressShare(store.run),
      evaluations: Number(evaluations),
      reused: Number(reused),
      failed: Number(failed),
      warnings:
        failed > 0n ? [...warnings, `${failed} of ${evaluations} variants failed (${reason})`] : warnings,
      notices: study.notices ?? [],
    },
    study,
    answers,
    results,
    methods: store.countByMethod(),
  };
}
