import { PrismaPg } from '@prisma/adapter-pg';
import { checkWhole } from '../solver/checks.js';
import { defaultHome, leaseEmbeddedServer } from './embedded/lease.js';
import { type Prisma, PrismaClient } from './generated/client.js';
import { migrate, SCHEMA } from './migrate.js';
import { openPool, type Pool } from './pool.js';

/** The queue listens on one, and a run's lock holds another while batches are stored. */
const CONNECTIONS = { fewest: 4, usual: 8, most: 1000 };

/** Queries run on the client, or inside one of its transactions. */
export type Db = Prisma.TransactionClient;

export interface DatabaseOptions {
  /** Defaults to DATABASE_URL; with neither, the embedded server is used. */
  databaseUrl?: string;
  /** The embedded server's folder. Defaults to TANDEMLINE_HOME, then to the user's data folder. */
  home?: string;
  /** The most that this process holds. Defaults to TANDEMLINE_CONNECTIONS, then to 8. */
  connections?: number;
  /** Postgres then refuses any change but a migration. */
  readOnly?: boolean;
  /** @internal For work that goes on after a lost connection: how long a statement may be silent. */
  querySeconds?: number;
}

export interface Database {
  prisma: PrismaClient;
  pool: Pool;
  /** Holds the password: never log it. */
  url: string;
  embedded: boolean;
}

/** Connects, starting the embedded server if need be, and brings the schema up to date. */
export async function withDatabase<T>(
  options: DatabaseOptions,
  work: (database: Database) => Promise<T>,
): Promise<T> {
  const { readOnly = false, querySeconds } = options;
  const given = options.databaseUrl ?? process.env.DATABASE_URL;
  const wanted = options.connections ?? (process.env.TANDEMLINE_CONNECTIONS || CONNECTIONS.usual);
  const connections = checkWhole(
    'the number of connections',
    Number(wanted) || wanted,
    CONNECTIONS.fewest,
    CONNECTIONS.most,
  );
  const lease = given ? null : await leaseEmbeddedServer(options.home ?? defaultHome());
  try {
    const url = lease ? `${lease.url}?sslmode=disable` : (given as string);
    const pool = await openPool(url, { connections, readOnly, querySeconds });
    const prisma = new PrismaClient({
      adapter: new PrismaPg(pool, { schema: SCHEMA }),
      errorFormat: 'minimal',
    });
    try {
      const client = await pool.connect();
      await migrate(client).finally(() => client.release());
      return await work({ prisma, pool, url, embedded: lease !== null });
    } finally {
      await prisma.$disconnect();
      await pool.end();
    }
  } finally {
    await lease?.release();
  }
}
