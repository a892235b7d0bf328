import { EventEmitter } from 'node:events';
import {
  assertSchemaCompatibility,
  type BackendFactory,
  type ConnectionOptions,
  LATEST_SCHEMA_VERSION,
  PostgresConnection,
  PostgresQueueBackend,
  runMigrations,
  SchemaMigrationRequiredError,
} from 'bullmq';
import type pg from 'pg';
import type { Backend } from './backend.js';

type Listener = Awaited<ReturnType<PostgresConnection['getListenClient']>>;
type Queryable = Parameters<typeof runMigrations>[0];

/** BullMQ on the process's own pool, whose connections already have the schema on their path. */
class SharedConnection extends PostgresConnection {
  constructor(
    pool: pg.Pool,
    override readonly schema: string,
    private readonly pooled: boolean,
  ) {
    super(pool as ConstructorParameters<typeof PostgresConnection>[0]);
  }

  /** BullMQ's own check would remember one failed connect for good. */
  override async waitUntilReady(): Promise<void> {}

  /** Through a pooler, notifications would go to whoever has the server's connection next. */
  override async getListenClient(): Promise<Listener> {
    if (!this.pooled) return super.getListenClient();
    return Object.assign(new EventEmitter(), { query: async () => ({ rows: [] }) }) as unknown as Listener;
  }
}

export function postgresBackend(
  pool: pg.Pool & { pooled: boolean },
  schema: string,
  queueName: string,
): Backend {
  const factory = (name: string, options: object): PostgresQueueBackend =>
    new PostgresQueueBackend(new SharedConnection(pool, schema, pool.pooled), name, options as never, true);
  // BullMQ's constructors are typed for Redis unless a type argument says otherwise.
  const connection = pool as unknown as ConnectionOptions;
  return {
    name: 'postgres',
    queueName,
    producer: connection,
    consumer: connection,
    factory: factory as unknown as BackendFactory,
    idleSeconds: pool.pooled ? 0.1 : 2,
    warnings: [],
    disconnect: () => {},
  };
}

/** Creates what the queue lacks. If that is nothing, the account needs no right to create. */
export async function migrateQueue(pool: pg.Pool, schema: string, queueName: string): Promise<void> {
  const client = await pool.connect();
  try {
    const version = await assertSchemaCompatibility(client as Queryable, schema).catch((error) => {
      if (error instanceof SchemaMigrationRequiredError) return 0;
      throw error;
    });
    // The schema is there, and its owner need not have the right to create one.
    const query = (text: string, values?: unknown[]): Promise<unknown> =>
      client.query(/^CREATE SCHEMA/.test(text) ? 'SELECT 1' : text, values);
    if (version < LATEST_SCHEMA_VERSION) await runMigrations({ query } as Queryable, schema);
    // The first job of a queue creates its sequence.
    await client.query('SELECT next_job_id($1)', [queueName]);
  } finally {
    client.release();
  }
}
