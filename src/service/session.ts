import { postgresBackend, redisBackend } from '../queue/backend.js';
import { WorkQueue } from '../queue/work-queue.js';
import { Scheduler } from '../scheduler/scheduler.js';
import { type Database, type DatabaseOptions, withDatabase } from '../store/database.js';
import { SCHEMA } from '../store/migrate.js';
import { errorReporter, type Log, silentLog } from './log.js';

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
  reportError(error: unknown): void;
}

export function withSession<T>(options: SessionOptions, work: (session: Session) => Promise<T>): Promise<T> {
  const { redisUrl = process.env.REDIS_URL, log = silentLog } = options;
  const reportError = errorReporter(log);
  return withDatabase(options, async (database) => {
    const installation = await database.prisma.installation.findFirstOrThrow();
    const backend = redisUrl ? await redisBackend(redisUrl) : postgresBackend(database.connection, SCHEMA);
    for (const warning of backend.warnings) log.warn({}, warning);
    const queue = new WorkQueue(backend, installation.id, reportError);
    try {
      await queue.ready();
      return await work({
        database,
        queue,
        scheduler: new Scheduler(database.prisma, queue),
        log,
        reportError,
      });
    } finally {
      await queue.close();
    }
  });
}
