import type { Db } from './database.js';

export interface Notification {
  runId: string;
  url: string;
  /** This one included. */
  tries: number;
}

export async function setNotification(db: Db, runId: string, url: string): Promise<void> {
  const data = { url, tries: 0, dueAt: new Date(0) };
  await db.notification.upsert({ where: { runId }, create: { runId, ...data }, update: data });
}

/** One that is due, of `only` or of any run that has ended. No one else gets it for `seconds`. */
export async function claimNotification(
  db: Db,
  seconds: number,
  only: string | null,
): Promise<Notification | null> {
  const [claimed] = await db.$queryRaw<Notification[]>`
    UPDATE notification SET tries = tries + 1, due_at = now() + make_interval(secs => ${seconds})
    WHERE run_id = (
      SELECT run_id FROM notification JOIN run ON run.id = run_id
      WHERE due_at <= now() AND status IN ('completed', 'failed', 'cancelled') AND run_id = coalesce(${only}, run_id)
      LIMIT 1 FOR UPDATE OF notification SKIP LOCKED)
    RETURNING run_id AS "runId", url, tries`;
  return claimed ?? null;
}

/** With null, there is no further try. */
export async function postponeNotification(db: Db, runId: string, seconds: number | null): Promise<void> {
  await db.$executeRaw`UPDATE notification SET due_at = now() + make_interval(secs => ${seconds}::float8) WHERE run_id = ${runId}`;
}
