import type { Backend } from '../queue/backend.js';
import { migrateQueue, postgresBackend } from '../queue/postgres.js';
import { queueNameOf, WorkQueue } from '../queue/work-queue.js';
import type { Database } from '../store/database.js';
import { forTheOwner, SCHEMA } from '../store/migrate.js';
import type { Log } from './log.js';

/** In Redis if it has a URL, and otherwise in the database. */
export async function openQueue(
  database: Database,
  redisUrl: string | undefined,
  log: Log,
  onError: (error: unknown) => Promise<void>,
): Promise<WorkQueue> {
  const backend = redisUrl
    ? await (await import('../queue/redis.js')).redisBackend(redisUrl, await queueName(database))
    : await queueInPostgres(database);
  const queue = new WorkQueue(backend, onError);
  await queue.ready().catch(async (error) => {
    await queue.close();
    throw error;
  });
  for (const warning of backend.warnings) log.warn({}, warning);
  return queue;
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
