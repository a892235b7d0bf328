import { readSummary, type Summary } from '../report/summary.js';
import { createRun } from '../store/runs.js';
import { problemsOf } from '../study/problems.js';
import type { RunKind, Study } from '../study/types.js';
import { type FollowOptions, follow } from './follow.js';
import { type SessionOptions, withSession } from './session.js';

export interface RunOptions extends SessionOptions, FollowOptions {
  /** Stored with the run, as the way to reproduce it. */
  command?: string;
}

/** Submits a study and waits for its answer. */
export async function runStudy(kind: RunKind, study: Study, options: RunOptions): Promise<Summary> {
  problemsOf(study);
  return withSession(options, async (session) => {
    const { prisma } = session.database;
    const { id } = await createRun(prisma, { kind, study, command: options.command, warnings: [] });
    await follow(session, id, options);
    return readSummary(prisma, id);
  });
}
