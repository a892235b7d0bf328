import { readSummary, type Summary } from '../report/summary.js';
import { reopenRun } from '../store/run-control.js';
import { createRun, findRun, startClock } from '../store/runs.js';
import type { RunKind, Study } from '../study/types.js';
import { type FollowOptions, follow } from './follow.js';
import { preflight } from './preflight.js';
import { type Session, type SessionOptions, withSession } from './session.js';
import { warnIfUnserved } from './unserved.js';

export interface RunOptions extends SessionOptions, FollowOptions {
  /** Returns as soon as the run is in the queue, and leaves it to the workers. */
  detach?: boolean;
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
    const { id } = await createRun(session.database.prisma, { kind, study, command, warnings });
    return carryOut(session, id, { ...options, startedAt });
  });
}

/** Takes up a run where it stopped, and tries its failed variants again. `timeLimit` is in seconds. */
export async function resumeRun(
  reference: string,
  options: RunOptions,
  timeLimit?: number,
): Promise<Summary> {
  const { startedAt = performance.now() } = options;
  return withSession(options, async (session) => {
    const { prisma } = session.database;
    const { id } = await findRun(prisma, reference);
    if (!(await reopenRun(prisma, id, timeLimit))) return readSummary(prisma, id);
    await session.scheduler.requeue(id);
    return carryOut(session, id, { ...options, startedAt });
  });
}

async function carryOut(
  session: Session,
  id: string,
  options: RunOptions & { startedAt: number },
): Promise<Summary> {
  const { prisma } = session.database;
  if (options.detach) {
    await session.scheduler.advance(id);
    const notices = await warnIfUnserved(session, id);
    const summary = await readSummary(prisma, id);
    return { ...summary, warnings: [...summary.warnings, ...notices] };
  }
  await startClock(prisma, id, (performance.now() - options.startedAt) / 1000);
  await follow(session, id, options);
  return readSummary(prisma, id);
}
