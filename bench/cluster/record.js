import { optimize } from '../../dist/index.js';
import { WorkQueue } from '../../dist/queue/work-queue.js';
import { Cursor } from '../../dist/scheduler/cursor.js';
import { Scheduler } from '../../dist/scheduler/scheduler.js';
import { BatchWorker } from '../../dist/worker/batch-worker.js';
import { newFolder } from '../process.js';

const now = () => performance.now() / 1000;

/** Has `around` see each call of a method, and returns what undoes that. */
function watch({ prototype }, method, around) {
  const original = prototype[method];
  prototype[method] = function (...args) {
    return around(() => original.apply(this, args), ...args);
  };
  return () => {
    prototype[method] = original;
  };
}

/**
 * Runs a search through Postgres and the queue, and times its parts. Starting and stopping the database are left out.
 * A round has `lead`, from the end of the last one's batches until its own first begins, and `issue`, the scheduler's
 * time for each batch that it adds later. A batch has the time `before` its thread, that of the `solver`, and `after`.
 */
export async function recordRun(study, threads) {
  const rounds = [{ batches: [], issuing: 0, issued: 0 }];
  const records = new Map();
  let [first, quiet, added] = [null, null, 0];

  const restore = [
    watch(Cursor, 'reply', (call) => {
      rounds.push({ batches: [], issuing: 0, issued: 0 });
      return call();
    }),
    watch(WorkQueue, 'addBatches', (call, ids) => {
      added += ids.length;
      return call();
    }),
    watch(Scheduler, 'advanceNow', async (call) => {
      const [started, round, before] = [now(), rounds.at(-1), added];
      first ??= started;
      quiet ??= started;
      await call();
      if (round !== rounds.at(-1) || round.batches.length === 0 || added === before) return;
      round.issuing += now() - started;
      round.issued += added - before;
    }),
    watch(BatchWorker, 'work', async (call, { id }) => {
      const [round, batch] = [rounds.at(-1), { began: now() }];
      round.lead ??= batch.began - quiet;
      round.batches.push(batch);
      records.set(id, batch);
      const result = await call();
      quiet = now();
      batch.after = quiet - batch.solved;
      return result;
    }),
    watch(BatchWorker, 'evaluate', async (call, { id }) => {
      const batch = records.get(id);
      batch.before = now() - batch.began;
      const evaluated = await call();
      Object.assign(batch, { solver: evaluated.seconds, solved: now() });
      return evaluated;
    }),
  ];
  try {
    const { best } = await optimize(study, { threads, home: newFolder(), databaseUrl: '', redisUrl: '' });
    const done = rounds.filter(({ batches }) => batches.length > 0);
    return {
      best,
      seconds: quiet - first,
      rounds: done.map(({ batches, lead, issuing, issued }) => ({
        batches,
        lead,
        issue: issued && issuing / issued,
      })),
    };
  } finally {
    for (const undo of restore) undo();
  }
}
