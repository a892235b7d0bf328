import { saveAnswers } from '../store/answers.js';
import { addBatches, countBatches, dropBatches } from '../store/batches.js';
import type { Db } from '../store/database.js';
import { readFailure } from '../store/read-results.js';
import { readReply, saveRound } from '../store/rounds.js';
import { finishRun, type Run, readSecondsLeft, startClock, updateRun } from '../store/runs.js';
import { liveWorkers, threadsServing } from '../store/workers.js';
import type { Cursor } from './cursor.js';
import { storePooled } from './pooling.js';
import { readRequested, readSweepAnswers } from './stored.js';
import { allowanceOf, isOutOfTime } from './time-limit.js';

/** Enough that no thread runs dry while the next ones are made, and few enough that a stopped run leaves little. */
const BATCHES_PER_THREAD = 6;
const FEWEST_IN_FLIGHT = 12;
/** Reading a sweep's best so far is slow with many scenarios, so it is held to this share of the time. */
const LEADERS_SHARE = 0.02;
const LEADERS_EVERY_MILLISECONDS = 1000;

export const wantedInFlight = (threads: number): number =>
  Math.max(FEWEST_IN_FLIGHT, BATCHES_PER_THREAD * threads);

/** Takes a run as far as its stored results allow, and returns the new batches. The caller holds the run's lock. */
export async function advance(db: Db, stored: Run, cursor: Cursor): Promise<number[]> {
  let run = stored;
  while (cursor.round < run.round) cursor.reply(await readReply(db, run.id, cursor.round));
  const threads = threadsServing(await liveWorkers(db), run.id);
  // The time limit of a detached or scheduled run does not pass while it waits for its first worker.
  if (run.timeLimit !== null && !run.deadline && threads > 0) await startClock(db, run.id, 0);
  const secondsLeft = run.timeLimit === null ? null : await readSecondsLeft(db, run.id);

  while (cursor.requests) {
    if (isOutOfTime(run, secondsLeft, cursor.requests)) {
      await dropBatches(db, run.id);
      run = await updateRun(db, run.id, { cutShort: true });
    } else {
      const pending = await countBatches(db, run.id);
      const wanted = wantedInFlight(threads) - pending;
      const tasks = cursor.take(run.issued, wanted);
      const allIssued = run.allIssued || tasks.length < wanted;
      if (pending + tasks.length > 0) {
        await saveProgress(db, run, cursor, false);
        if (tasks.length === 0 && allIssued === run.allIssued) return [];
        const progress = {
          issued: run.issued + tasks.length,
          allIssued,
          roundSize: cursor.roundSeconds,
          progressTo: cursor.share,
        };
        await updateRun(db, run.id, progress);
        return addBatches(db, run.id, tasks);
      }
    }
    await storePooled(db, run.id, cursor.problems, cursor.requests);
    const reply = {
      scores: await readRequested(db, run.id, cursor.problems, cursor.requests),
      allowance: allowanceOf(run, secondsLeft, threads),
    };
    cursor.reply(reply);
    await saveProgress(db, run, cursor, false);
    await saveRound(db, run.id, run.round, reply);
    run = await updateRun(db, run.id, {
      round: cursor.round,
      issued: 0,
      allIssued: false,
      roundDone: 0,
      progressFrom: run.progressTo,
    });
  }

  await saveProgress(db, run, cursor, true);
  if ((await db.answer.count({ where: { runId: run.id } })) > 0) await finishRun(db, run.id, 'completed');
  else
    await finishRun(
      db,
      run.id,
      'failed',
      `no variant gave a result: ${(await readFailure(db, run.id)) ?? 'the time ran out'}`,
    );
  return [];
}

/** Saves the best so far, which is what `show` and the view `best_allocations` read. */
async function saveProgress(db: Db, run: Run, cursor: Cursor, final: boolean): Promise<void> {
  const started = Date.now();
  if (run.kind === 'sweep' && (final || (run.evaluations > 0n && started >= cursor.leadersDueAt))) {
    for (const { scenario } of cursor.problems)
      cursor.posted.set(scenario, await readSweepAnswers(db, run, cursor.problems, scenario, final));
    cursor.leadersDueAt =
      Date.now() + Math.max(LEADERS_EVERY_MILLISECONDS, (Date.now() - started) / LEADERS_SHARE);
  }
  for (const [scenario, answers] of cursor.posted)
    await saveAnswers(db, run.id, cursor.problems[scenario], answers);
  cursor.posted.clear();
}
