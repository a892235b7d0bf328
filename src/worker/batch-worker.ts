import type { Problem } from '../search/problem.js';
import { keepsStretches } from '../search/protocol.js';
import type { Line } from '../solver/model/line.js';
import { type ClaimedBatch, isBatchWanted, releaseBatch, splitBatch } from '../store/batches.js';
import type { Db } from '../store/database.js';
import { evaluatorKey } from '../store/keys.js';
import { failureOutcome, type Outcome } from '../store/outcome.js';
import { readStudy } from '../store/runs.js';
import { describeMoney, describeVariants } from '../store/variants.js';
import { findStored, storeBatch, type Variant } from '../store/write-results.js';
import { problemsOf } from '../study/problems.js';
import type { Evaluated } from './thread.js';
import { ThreadFailure, type Threads } from './threads.js';

/** Crashes of a single variant's thread before it is stored as failed. */
const MOST_CRASHES = 3;
/** Workers that may die with a batch before it is split, and then with one variant. Most die for other reasons. */
const MOST_DEATHS = { batch: 3, variant: 10 };
const MOST_STUDIES_KEPT = 8;
const CHECK_WANTED_MILLISECONDS = 500;

export type BatchEnd =
  { end: 'stored'; variants: number } | { end: 'abandoned' } | { end: 'retry'; reason: string };

/** Evaluates batches in threads and stores the results. */
export class BatchWorker {
  private readonly studies = new Map<string, Problem[]>();
  private readonly inHand = new Set<AbortController>();
  private stopped = false;

  constructor(
    private readonly db: Db,
    private readonly threads: Threads,
    private readonly id: string,
  ) {}

  /** Gives up the batches in hand, and any that still arrive. They stay in Postgres for another worker. */
  abandonAll(): void {
    this.stopped = true;
    for (const controller of this.inHand) controller.abort();
  }

  async work(batch: ClaimedBatch): Promise<BatchEnd> {
    const { task, crashes, deaths } = batch;
    const problem = (await this.problemsOf(batch.runId))[task.scenario];
    const line = problem.lineWith(task.equipment) as Line;
    const variants = describeVariants(problem, line, batch);
    const keys = variants.map(({ key }) => key);
    const stored = await findStored(this.db, batch.runId, task.scenario, keys);
    const fresh = variants.filter(({ key }) => !stored.has(key));
    const known = variants.filter(({ key }) => stored.get(key)?.own === false);

    let evaluated: Evaluated | null;
    try {
      evaluated = await this.evaluate(batch, line, fresh);
    } catch (error) {
      if (!(error instanceof ThreadFailure)) throw error;
      const isSpent = crashes + 1 >= MOST_CRASHES || deaths >= MOST_DEATHS.variant;
      if (variants.length > 1 || !isSpent) {
        await (variants.length > 1
          ? splitBatch(this.db, batch)
          : releaseBatch(this.db, batch.id, this.id, true));
        return { end: 'retry', reason: error.message };
      }
      evaluated = {
        outcomes: [failureOutcome(`${error.message} (tried ${Math.max(crashes + 1, deaths)} times)`)],
        seconds: 0,
      };
    }
    if (!evaluated) {
      await releaseBatch(this.db, batch.id, this.id, false);
      return { end: 'abandoned' };
    }
    const outcomes = [...evaluated.outcomes, ...known.map(({ key }) => stored.get(key)?.outcome as Outcome)];
    await storeBatch(this.db, batch, {
      variants: [...fresh, ...known],
      outcomes,
      ...describeMoney(problem, line, task.equipment, [...fresh, ...known], outcomes),
      reused: known.length,
      busySeconds: evaluated.seconds,
      estimatedSeconds: (task.estimatedSeconds * fresh.length) / variants.length,
    });
    return { end: 'stored', variants: fresh.length + known.length };
  }

  private async evaluate(
    { id, task, deaths }: ClaimedBatch,
    line: Line,
    variants: Variant[],
  ): Promise<Evaluated | null> {
    if (variants.length === 0) return { outcomes: [], seconds: 0 };
    if (this.stopped) return null;
    if (deaths >= MOST_DEATHS[task.allocations.length > 1 ? 'batch' : 'variant'])
      throw new ThreadFailure('the worker process died while it evaluated this variant');

    // A run that is cancelled or out of time must not hold a thread for the rest of a long batch.
    const abandon = new AbortController();
    const check = async (): Promise<void> => {
      if (!(await isBatchWanted(this.db, id).catch(() => true))) abandon.abort();
    };
    const timer = setInterval(check, CHECK_WANTED_MILLISECONDS);
    this.inHand.add(abandon);
    try {
      const { settings, stage } = task;
      const assignment = {
        evaluatorKey: evaluatorKey(line, settings),
        line,
        settings,
        allocations: variants.map(({ buffers }) => buffers),
        keepStretches: keepsStretches(stage),
      };
      return await this.threads.evaluate(assignment, abandon.signal);
    } finally {
      clearInterval(timer);
      this.inHand.delete(abandon);
    }
  }

  private async problemsOf(runId: string): Promise<Problem[]> {
    const problems = this.studies.get(runId) ?? problemsOf(await readStudy(this.db, runId));
    this.studies.delete(runId);
    this.studies.set(runId, problems);
    if (this.studies.size > MOST_STUDIES_KEPT)
      this.studies.delete(this.studies.keys().next().value as string);
    return problems;
  }
}
