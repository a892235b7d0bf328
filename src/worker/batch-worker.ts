import type { Problem } from '../search/problem.js';
import { type ClaimedBatch, isBatchWanted, releaseBatch, splitBatch } from '../store/batches.js';
import type { Db } from '../store/database.js';
import { failureOutcome } from '../store/outcome.js';
import { postgresStore } from '../store/postgres-store.js';
import { readStoredStudy } from '../store/runs.js';
import { linesOf } from '../store/variants.js';
import { problemsOf } from '../study/problems.js';
import { evaluateBatch } from './evaluate-batch.js';
import type { Assignment, Evaluated } from './thread.js';
import { ThreadFailure, type Threads } from './threads.js';

/** Crashes of a single variant's thread before it is stored as failed. */
const MOST_CRASHES = 3;
/** Workers that may die with a batch before it is split, and then with one variant. Most die for other reasons. */
const MOST_DEATHS = { batch: 3, variant: 10 };
const MOST_STUDIES_KEPT = 8;
const CHECK_WANTED_MILLISECONDS = 500;

export type BatchEnd =
  { end: 'stored'; variants: number } | { end: 'abandoned' } | { end: 'retry'; reason: string };

/** Evaluates the batches of runs in Postgres, and deals with threads and processes that die on one. */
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

  async work(claimed: ClaimedBatch): Promise<BatchEnd> {
    const { id, runId, batch } = claimed;
    const problems = await this.problemsOf(runId);
    const store = postgresStore(this.db, runId, problems);
    try {
      const variants = await evaluateBatch(store, claimed, linesOf(problems), (assignment) =>
        this.evaluate(claimed, assignment).catch((error) => failIfLastTry(claimed, error)),
      );
      if (variants !== null) return { end: 'stored', variants };
      await releaseBatch(this.db, id, this.id, false);
      return { end: 'abandoned' };
    } catch (error) {
      if (!(error instanceof ThreadFailure)) throw error;
      if (batch.allocations.length > 1) await splitBatch(this.db, claimed);
      else await releaseBatch(this.db, id, this.id, true);
      return { end: 'retry', reason: error.message };
    }
  }

  private async evaluate(
    { id, batch, deaths }: ClaimedBatch,
    assignment: Assignment,
  ): Promise<Evaluated | null> {
    if (this.stopped) return null;
    if (deaths >= MOST_DEATHS[batch.allocations.length > 1 ? 'batch' : 'variant'])
      throw new ThreadFailure('the worker process died while it evaluated this variant');

    // A run that is cancelled or out of time must not hold a thread for the rest of a long batch.
    const abandon = new AbortController();
    const check = async (): Promise<void> => {
      if (!(await isBatchWanted(this.db, id).catch(() => true))) abandon.abort();
    };
    const timer = setInterval(check, CHECK_WANTED_MILLISECONDS);
    this.inHand.add(abandon);
    try {
      return await this.threads.evaluate(assignment, abandon.signal);
    } finally {
      clearInterval(timer);
      this.inHand.delete(abandon);
    }
  }

  private async problemsOf(runId: string): Promise<Problem[]> {
    const problems = this.studies.get(runId) ?? problemsOf(await readStoredStudy(this.db, runId));
    this.studies.delete(runId);
    this.studies.set(runId, problems);
    if (this.studies.size > MOST_STUDIES_KEPT)
      this.studies.delete(this.studies.keys().next().value as string);
    return problems;
  }
}

/** A single variant that has used up its tries gets a failure as its outcome. Any other error is thrown on. */
function failIfLastTry({ batch, crashes, deaths }: ClaimedBatch, error: unknown): Evaluated {
  const isLastTry = crashes + 1 >= MOST_CRASHES || deaths >= MOST_DEATHS.variant;
  if (!(error instanceof ThreadFailure) || batch.allocations.length > 1 || !isLastTry) throw error;
  const tries = Math.max(crashes + 1, deaths);
  return { outcomes: [failureOutcome(`${error.message} (tried ${tries} times)`)], seconds: 0 };
}
