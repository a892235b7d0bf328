import { availableParallelism } from 'node:os';
import { progressShare } from '../report/progress.js';
import type { ReportData } from '../report/report-data.js';
import { type Adviser, type RunRecord, type Summary, summarise } from '../report/summary.js';
import { experimentOf } from '../scheduler/study-experiments.js';
import { type Problem, scenariosIn } from '../search/problem.js';
import type { Rated } from '../search/protocol.js';
import { parseAnswer } from '../store/earlier-answers.js';
import { resultKeys } from '../store/keys.js';
import { MemoryStore } from '../store/memory-store.js';
import type { Measured } from '../store/outcome.js';
import type { RunStatus } from '../store/runs.js';
import { chosenLine } from '../store/variants.js';
import { problemsOf } from '../study/problems.js';
import type { Study } from '../study/types.js';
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
  const createdAt = new Date().toISOString();
  const store = new MemoryStore(threads, submission.study.search.timeLimit);
  const problems = problemsOf(submission.study);
  const read = (): Promise<LocalRun> => readLocalRun(store, problems, submission, createdAt);
  const timer = onProgress && setInterval(() => read().then(onProgress), PROGRESS_MILLISECONDS);
  await runInMemory(experimentOf('optimize', problems), store).finally(() => clearInterval(timer));
  return read();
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

function keyOf(problem: Problem, rated: Rated): string {
  return resultKeys(chosenLine(problem, rated), rated.settings, [rated.buffers])[0];
}

async function readLocalRun(
  store: MemoryStore,
  problems: Problem[],
  { study, warnings, command }: Submission,
  createdAt: string,
): Promise<LocalRun> {
  const reason = await store.readFailure();
  const { status, error, evaluations, reused, failed } = store.run;
  const answers = store.readAnswers();
  const results: LocalRun['results'] = {};
  for (const { scenario, best, baseline } of answers)
    for (const rated of [best, baseline ?? best])
      for (const own of scenariosIn(problems[scenario])) {
        const key = keyOf(own, rated);
        results[`${own.scenario} ${key}`] = store.outcomeOf({ scenario: own.scenario, key }) as Measured;
      }
  return {
    run: {
      run: '',
      name: study.name,
      kind: 'optimize',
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
