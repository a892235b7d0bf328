import type { WorkQueue } from '../queue/work-queue.js';
import { SOLVER_VERSION } from '../solver/version.js';
import { pendingBatches, readBacklog } from '../store/batches.js';
import type { Database, Db } from '../store/database.js';
import { claimUntendedRuns, finishRun, type Run, readRun, readStudy, withRunLock } from '../store/runs.js';
import { liveWorkers, threadsServing } from '../store/workers.js';
import type { RunKind } from '../study/types.js';
import { adopt } from './adopt.js';
import { advance, wantedInFlight } from './advance.js';
import { Cursor, SearchFailure } from './cursor.js';

const TEND_EVERY_SECONDS = 1.5;
const MOST_CURSORS = 16;

/** Advances runs and keeps the queue in step with Postgres. Every process has one, and none is special. */
export class Scheduler {
  private readonly cursors = new Map<string, Cursor>();
  /** For each run, the advance under way and the one waiting behind it, which later callers share. */
  private readonly turns = new Map<string, { last: Promise<void>; waiting: boolean }>();

  constructor(
    private readonly prisma: Database['prisma'],
    private readonly queue: WorkQueue,
  ) {}

  advance(runId: string): Promise<void> {
    const before = this.turns.get(runId);
    if (before?.waiting) return before.last;
    const start = async (): Promise<void> => {
      turn.waiting = false;
      await this.advanceNow(runId).finally(() => this.turns.get(runId) === turn && this.turns.delete(runId));
    };
    const turn = { last: (before?.last ?? Promise.resolve()).then(start, start), waiting: true };
    this.turns.set(runId, turn);
    return turn.last;
  }

  /**
   * Advancing takes the run's lock, for which every other worker's results then wait. So after a batch it is left
   * until half of those in flight are done, or all of them if the round has no more.
   */
  async advanceIfLow(runId: string): Promise<void> {
    const { pending, allIssued } = await readBacklog(this.prisma, runId);
    if (pending > 0 && allIssued) return;
    if (pending === 0 || pending <= wantedInFlight(threadsServing(await liveWorkers(this.prisma), runId)) / 2)
      await this.advance(runId);
  }

  /** Mends what a crash left: advances running runs (or just `only`), and adds their batches to the queue again. */
  async tend(only: string | null): Promise<void> {
    for (const runId of await claimUntendedRuns(this.prisma, TEND_EVERY_SECONDS, only)) {
      await this.advance(runId);
      await this.requeue(runId);
    }
  }

  async requeue(runId: string): Promise<void> {
    const run = await readRun(this.prisma, runId);
    if (run?.status === 'running')
      await this.queue.restoreBatches(await pendingBatches(this.prisma, runId), run);
  }

  private async advanceNow(runId: string): Promise<void> {
    // The cursor is kept only if the transaction commits; otherwise it would be ahead of what is stored.
    const cached = this.cursors.get(runId);
    this.cursors.delete(runId);
    const step = await withRunLock(this.prisma, runId, (db, run) => takeStep(db, run, cached));
    if (!step) return;
    this.cursors.set(runId, step.cursor);
    if (this.cursors.size > MOST_CURSORS) this.cursors.delete(this.cursors.keys().next().value as string);
    await this.queue.addBatches(step.batches, step.run);
  }
}

async function takeStep(
  db: Db,
  run: Run,
  cached?: Cursor,
): Promise<{ run: Run; cursor: Cursor; batches: number[] } | null> {
  if (run.status !== 'running' || run.solverVersion > SOLVER_VERSION) return null;
  try {
    const cursor =
      cached?.epoch === run.epoch
        ? cached
        : new Cursor(run.kind as RunKind, await readStudy(db, run.id), run.epoch);
    const current = run.solverVersion < SOLVER_VERSION ? await adopt(db, run, cursor.problems) : run;
    const batches = await advance(db, current, cursor);
    return cursor.requests && { run, cursor, batches };
  } catch (error) {
    if (!(error instanceof SearchFailure)) throw error;
    await finishRun(db, run.id, 'failed', error.message);
    return null;
  }
}
