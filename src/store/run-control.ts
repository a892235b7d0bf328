import type { Database } from './database.js';
import { updateRun, withRunLock } from './runs.js';

type Client = Database['prisma'];

/** Workers leave an interrupted run alone. Its batches stay for a resume. */
export async function interruptRun(prisma: Client, id: string): Promise<void> {
  await withRunLock(
    prisma,
    id,
    async (db, run) => run.status === 'running' && updateRun(db, id, { status: 'interrupted' }),
  );
}
