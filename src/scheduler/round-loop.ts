import type { Request } from '../search/protocol.js';
import type { Capacity, ResultStore, RunState } from '../store/result-store.js';
import { poolConfirmations } from './pooling.js';
import type { RunningSearch } from './running-search.js';
import { readRequestedScores } from './scores.js';
import { allowanceOf, isOutOfTime } from './time-limit.js';

// The one loop of rounds. In a round the search makes requests, which are cut into batches; threads evaluate those
// and store the results; and the search gets the scores as its reply. The loop never waits for a thread. It returns,
// and is called again when results have come in: by `Scheduler` on Postgres, and by `runInMemory` without it.

/** Enough that no thread runs dry while the next ones are made, and few enough that a stopped run leaves little. */
const BATCHES_PER_THREAD = 6;
const FEWEST_IN_FLIGHT = 12;

export const wantedInFlight = (threads: number): number =>
  Math.max(FEWEST_IN_FLIGHT, BATCHES_PER_THREAD * threads);

interface Context {
  store: ResultStore;
  search: RunningSearch<unknown>;
  capacity: Capacity;
}

/**
 * Takes a run as far as its stored results allow, and returns the ids of the new batches, which the caller must have
 * evaluated. No two calls for one run may overlap.
 */
export async function advanceRun(
  store: ResultStore,
  stored: RunState,
  search: RunningSearch<unknown>,
): Promise<number[]> {
  let run = stored;
  // Another process may have finished rounds that this one has not seen.
  while (search.round < run.round) search.reply(await store.readReply(search.round));
  const context = { store, search, capacity: await store.readCapacity(run) };

  while (search.requests) {
    if (isOutOfTime(run, context.capacity.secondsLeft, search.requests)) {
      await store.dropBatches();
      run = await store.updateRun({ cutShort: true });
    } else {
      const issued = await issueBatches(context, run);
      if (issued !== 'round complete') return issued;
    }
    run = await finishRound(context, run, search.requests);
  }
  await finishRun(context, run);
  return [];
}

/** Tops up the batches in flight, and returns the ids of those that it added. */
async function issueBatches(context: Context, run: RunState): Promise<number[] | 'round complete'> {
  const { store, search, capacity } = context;
  const pending = await store.countBatches();
  const wanted = wantedInFlight(capacity.threads) - pending;
  const batches = search.nextBatches(run.issued, wanted);
  if (pending + batches.length === 0) return 'round complete';

  await saveAnswers(context, run, false);
  const allIssued = run.allIssued || batches.length < wanted;
  if (batches.length === 0 && allIssued === run.allIssued) return [];
  await store.updateRun({
    issued: run.issued + batches.length,
    allIssued,
    roundSize: search.roundSeconds,
    progressTo: search.share,
  });
  return store.addBatches(batches);
}

/** Gives the search its scores, and stores that reply so that any process can replay it. */
async function finishRound(context: Context, run: RunState, requests: Request[]): Promise<RunState> {
  const { store, search, capacity } = context;
  const { experiment } = search;
  await poolConfirmations(store, requests, experiment.lineOf);
  const reply = {
    scores: await readRequestedScores(store, requests, experiment),
    allowance: allowanceOf(run, capacity),
  };
  search.reply(reply);
  await saveAnswers(context, run, false);
  await store.saveReply(run.round, reply);
  return store.updateRun({
    round: search.round,
    issued: 0,
    allIssued: false,
    roundDone: 0,
    progressFrom: run.progressTo,
  });
}

async function finishRun(context: Context, run: RunState): Promise<void> {
  const { store, search } = context;
  await saveAnswers(context, run, true);
  if (search.result !== undefined || (await store.hasAnswers())) return store.finishRun('completed');
  const reason = (await store.readFailure()) ?? 'the time ran out';
  await store.finishRun('failed', `no variant gave a result: ${reason}`);
}

/** Saves the best so far, which is what `show` and the view `best_allocations` read. */
async function saveAnswers({ store, search }: Context, run: RunState, final: boolean): Promise<void> {
  const changed = (await search.experiment.readAnswers?.(store, run, final)) ?? search.posted;
  for (const [scenario, answers] of changed) await store.saveAnswers(scenario, answers);
  search.posted.clear();
}
