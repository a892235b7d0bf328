import type { Backend } from '../queue/backend.js';
import { migrateQueue, postgresBackend } from '../queue/postgres.js';
import { redisBackend } from '../queue/redis.js';
import { queueNameOf, WorkQueue } from '../queue/work-queue.js';
import { Scheduler } from '../scheduler/scheduler.js';
import { type Database, type DatabaseOptions, withDatabase } from '../store/database.js';
import { forTheOwner, SCHEMA } from '../store/migrate.js';
import { type Log, silentLog } from './log.js';
import { Trouble } from './trouble.js';

/** Far longer than storing a batch takes, and short enough for a failover to cost little of a night. */
const QUERY_SECONDS = 30;

export interface SessionOptions extends DatabaseOptions {
  /** Defaults to REDIS_URL; with neither, the queue is kept in Postgres. */
  redisUrl?: string;
  log?: Log;
}

/** One process's connections. */
export interface Session {
  database: Database;
  queue: WorkQueue;
  scheduler: Scheduler;
  log: Log;
  trouble: Trouble;
}

export function withSession<T>(options: SessionOptions, work: (session: Session) => Promise<T>): Promise<T> {
  const { redisUrl = process.env.REDIS_URL, log = silentLog } = options;
  return withDatabase({ querySeconds: QUERY_SECONDS, ...options }, async (database) => {
    const backend = redisUrl
      ? await redisBackend(redisUrl, await queueName(database))
      : await queueInPostgres(database);
    for (const warning of backend.warnings) log.warn({}, warning);
    const trouble = new Trouble(log);
    const queue = new WorkQueue(backend, trouble.report);
    try {
      await queue.ready();
      return await work({ database, queue, scheduler: new Scheduler(database.prisma, queue), log, trouble });
    } finally {
      trouble.close();
      await queue.close();
    }
  });
}

/** Brings the queue's tables up to date too. */
export async function queueInPostgres(database: Database): Promise<Backend> {
  const name = await queueName(database);
  await migrateQueue(database.pool, SCHEMA, name).catch((error) => {
    throw forTheOwner(error);
  });
  return postgresBackend(database.pool, SCHEMA, name);
}

async function queueName({ prisma }: Database): Promise<string> {
  return queueNameOf((await prisma.installation.findFirstOrThrow()).id);
}
