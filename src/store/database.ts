import { PrismaPg } from '@prisma/adapter-pg';
import pg from 'pg';
import { InputError } from '../solver/errors.js';
import { defaultHome, leaseEmbeddedServer } from './embedded/lease.js';
import { type Prisma, PrismaClient } from './generated/client.js';
import { migrate, SCHEMA } from './migrate.js';

/** Queries run on the client, or inside one of its transactions. */
export type Db = Prisma.TransactionClient;

export interface DatabaseOptions {
  /** Defaults to DATABASE_URL; with neither, the embedded server is used. */
  databaseUrl?: string;
  /** The embedded server's folder. Defaults to TANDEMLINE_HOME, then to the user's data folder. */
  home?: string;
  /** Postgres then refuses any change but a migration. */
  readOnly?: boolean;
}

export interface Database {
  prisma: PrismaClient;
  pool: pg.Pool;
  /** Holds the password: never log it. */
  connection: { connectionString: string; connectionTimeoutMillis: number; keepAlive: boolean };
  embedded: boolean;
  close(): Promise<void>;
}

/** Connects, starting the embedded server if need be, and brings the schema up to date. */
async function openDatabase(options: DatabaseOptions = {}): Promise<Database> {
  const given = options.databaseUrl ?? process.env.DATABASE_URL;
  if (given && !/^(postgres(ql)?:\/\/|socket:)/.test(given)) {
    throw new InputError('DATABASE_URL must look like postgresql://user:password@host:5432/database');
  }
  const lease = given ? null : await leaseEmbeddedServer(options.home ?? defaultHome());
  const connectionString = lease ? `${lease.url}?sslmode=disable` : (given as string);
  const connection = { connectionString, connectionTimeoutMillis: 5000, keepAlive: true };
  const pool = new pg.Pool({
    ...connection,
    max: 8,
    application_name: 'tandemline',
    onConnect: (client) => prepareSession(client, options.readOnly ?? false),
  });
  // A connection that breaks while idle is replaced on its next use.
  pool.on('error', () => {});
  const prisma = new PrismaClient({
    adapter: new PrismaPg(pool, { schema: SCHEMA }),
    errorFormat: 'minimal',
  });

  async function close(): Promise<void> {
    await prisma.$disconnect();
    await pool.end();
    await lease?.release();
  }

  try {
    const client = await connect(pool);
    await migrate(client).finally(() => client.release());
  } catch (error) {
    await close();
    throw error;
  }
  return { prisma, pool, connection, embedded: lease !== null, close };
}

export async function withDatabase<T>(
  options: DatabaseOptions,
  work: (database: Database) => Promise<T>,
): Promise<T> {
  const database = await openDatabase(options);
  try {
    return await work(database);
  } finally {
    await database.close();
  }
}

async function prepareSession(client: pg.ClientBase, readOnly: boolean): Promise<void> {
  client.on('error', () => {});
  // Prisma reads and writes times as if the session were in UTC, and floats need all their digits. A frozen
  // process must not keep a run locked.
  await client.query(
    `SET search_path = ${SCHEMA}; SET timezone = 'UTC'; SET datestyle = 'ISO'; SET extra_float_digits = 3;
     SET idle_in_transaction_session_timeout = '60s'`,
  );
  if (readOnly) await client.query('SET default_transaction_read_only = on');
}

async function connect(pool: pg.Pool): Promise<pg.PoolClient> {
  try {
    return await pool.connect();
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    if (code === 'ERR_INVALID_URL' || error instanceof URIError) {
      throw new InputError(
        'DATABASE_URL is not a valid URL; special characters in a password must be percent-encoded',
      );
    }
    const { host, port } = new pg.Client(pool.options);
    throw new Error(`cannot connect to Postgres at ${host}:${port} (${message || code}); check DATABASE_URL`);
  }
}
