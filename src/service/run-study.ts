import { readSummary, type Summary } from '../report/summary.js';
import { createRun, startClock } from '../store/runs.js';
import type { RunKind, Study } from '../study/types.js';
import { type FollowOptions, follow } from './follow.js';
import { preflight } from './preflight.js';
import { type SessionOptions, withSession } from './session.js';

export interface RunOptions extends SessionOptions, FollowOptions {
  /** Stored with the run, as the way to reproduce it. */
  command?: string;
  /** When the time limit began, on the clock of `performance.now()`. Defaults to the call. */
  startedAt?: number;
}

/** Submits a study and waits for its answer. */
export async function runStudy(kind: RunKind, study: Study, options: RunOptions): Promise<Summary> {
  const { startedAt = performance.now(), command } = options;
  const { warnings } = preflight(kind, study);
  return withSession(options, async (session) => {
    const { prisma } = session.database;
    const { id } = await createRun(prisma, { kind, study, command, warnings });
    await startClock(prisma, id, (performance.now() - startedAt) / 1000);
    await follow(session, id, options);
    return readSummary(prisma, id);
  });
}
