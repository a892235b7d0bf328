import type { Db } from './database.js';

/** A worker that has been silent this long counts as gone. */
export const SILENCE_SECONDS = 8;

export interface WorkerPresence {
  id: string;
  host: string;
  threads: number;
  queue: string;
  runId: string | null;
}

export async function announceWorker(
  db: Db,
  { id, host, threads, queue, runId }: WorkerPresence,
): Promise<void> {
  await db.$executeRaw`
    WITH forgotten AS (DELETE FROM worker WHERE seen_at < now() - interval '1 day' AND id <> ${id})
    INSERT INTO worker (id, host, threads, queue, run_id) VALUES (${id}, ${host}, ${threads}, ${queue}, ${runId})
    ON CONFLICT (id) DO UPDATE SET seen_at = now()`;
}

export async function withdrawWorker(db: Db, id: string): Promise<void> {
  await db.worker.deleteMany({ where: { id } });
}

export async function liveWorkers(db: Db): Promise<WorkerPresence[]> {
  return db.$queryRaw<WorkerPresence[]>`
    SELECT id, host, threads, queue, run_id AS "runId" FROM worker
    WHERE seen_at > now() - make_interval(secs => ${SILENCE_SECONDS})`;
}

/** Threads that will carry this run to its end: those of `worker` commands, and of a command that waits for it. */
export function threadsServing(workers: WorkerPresence[], runId: string, queue?: string): number {
  return workers
    .filter((worker) => worker.queue === (queue ?? worker.queue) && (worker.runId ?? runId) === runId)
    .reduce((threads, worker) => threads + worker.threads, 0);
}
