import type { Experiment } from '../scheduler/experiment.js';
import { advanceRun } from '../scheduler/round-loop.js';
import { RunningSearch, SearchFailure } from '../scheduler/running-search.js';
import type { Batch } from '../store/batches.js';
import type { MemoryStore } from '../store/memory-store.js';
import { evaluateBatch } from '../worker/evaluate-batch.js';
import evaluateAssignment, { type Assignment, type Evaluated } from '../worker/thread.js';
import { Threads } from '../worker/threads.js';

/** How often the loop looks at the time limit while no batch ends. */
const CHECK_MILLISECONDS = 300;
const DAY_SECONDS = 86_400;

export interface InMemoryOptions {
  /** Threads start with the first round that has this much estimated work. Rounds before it run on the caller's. */
  leastSecondsForThreads?: number;
  /** A thread that is silent for this long is taken to hang. */
  timeoutSeconds?: number;
  onBatchSaved?(): void;
}

/** Takes an experiment through the loop of rounds with no queue and no database, and returns what its search does. */
export async function runInMemory<Result>(
  experiment: Experiment<Result>,
  store: MemoryStore,
  { leastSecondsForThreads = 0, timeoutSeconds = DAY_SECONDS, onBatchSaved }: InMemoryOptions = {},
): Promise<Result> {
  const inFlight = new Map<number, { saved: Promise<number>; abandon: AbortController }>();
  let threads: Threads | undefined;

  async function work(id: number, abandon: AbortSignal): Promise<number> {
    const batch = store.batches.get(id) as Batch;
    if (store.run.roundSize >= leastSecondsForThreads)
      threads ??= new Threads({ threads: store.threads, timeoutSeconds });
    const evaluate = async (assignment: Assignment): Promise<Evaluated | null> =>
      threads ? threads.evaluate(assignment, abandon) : evaluateAssignment(assignment);
    await evaluateBatch(store, { id, batch }, experiment, evaluate);
    onBatchSaved?.();
    return id;
  }

  try {
    const search = new RunningSearch(experiment);
    for (;;) {
      const added = await advanceRun(store, store.run, search);
      // The time limit drops batches, and their threads are needed for the next round.
      for (const [id, { abandon }] of inFlight) if (!store.batches.has(id)) abandon.abort();
      if (!search.requests) return search.result as Result;
      for (const id of added) {
        const abandon = new AbortController();
        const saved = work(id, abandon.signal);
        inFlight.set(id, { saved, abandon });
        // On the caller's thread batches take turns, so that progress is shown after each.
        if (!threads) await saved;
      }
      const ended = await firstWithin(
        CHECK_MILLISECONDS,
        Array.from(inFlight.values(), ({ saved }) => saved),
      );
      if (ended !== null) inFlight.delete(ended);
    }
  } catch (error) {
    throw error instanceof SearchFailure ? error.cause : error;
  } finally {
    for (const { abandon } of inFlight.values()) abandon.abort();
    await threads?.close();
  }
}

/** Null if none settles in time. */
function firstWithin<T>(milliseconds: number, promises: Promise<T>[]): Promise<T | null> {
  let timer: ReturnType<typeof setTimeout>;
  const timeout = new Promise<null>((resolve) => {
    timer = setTimeout(resolve, milliseconds, null);
  });
  return Promise.race([...promises, timeout]).finally(() => clearTimeout(timer));
}
