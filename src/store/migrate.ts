import { createHash, randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type pg from 'pg';
import { packagePath } from '../package.js';

export const SCHEMA = 'tandemline';
const NOT_ALLOWED = '42501';
const MIGRATION_LOCK = 0x74616e64;

const LEDGER = `
  CREATE TABLE IF NOT EXISTS tandemline._prisma_migrations (
    id varchar(36) PRIMARY KEY,
    checksum varchar(64) NOT NULL,
    finished_at timestamptz,
    migration_name varchar(255) NOT NULL,
    logs text,
    rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(),
    applied_steps_count integer NOT NULL DEFAULT 0
  )`;

export interface Migration {
  name: string;
  sql: string;
  checksum: string;
}

function readMigrations(): Migration[] {
  const folder = packagePath('prisma', 'migrations');
  const names = readdirSync(folder).filter((name) => /^\d+_/.test(name));
  return names.sort().map((name) => {
    // A checkout with Windows line ends must give the same checksum.
    const sql = readFileSync(join(folder, name, 'migration.sql'), 'utf8').replaceAll('\r\n', '\n');
    return { name, sql, checksum: createHash('sha256').update(sql).digest('hex') };
  });
}

/** Applies what is missing, all or nothing, and records it as Prisma's own tool would. */
export async function migrate(client: pg.ClientBase, migrations = readMigrations()): Promise<void> {
  // An up-to-date database is only read, so an account without the right to create tables can use it.
  if ((await findMissing(client, migrations)).length === 0) return;
  await client.query('BEGIN READ WRITE');
  try {
    await client.query('SELECT pg_advisory_xact_lock($1)', [MIGRATION_LOCK]);
    const schema = await client.query('SELECT 1 FROM pg_namespace WHERE nspname = $1', [SCHEMA]);
    if (schema.rowCount === 0) await client.query('CREATE SCHEMA tandemline');
    await client.query(LEDGER);
    for (const { name, sql, checksum } of await findMissing(client, migrations)) {
      await client.query(sql);
      await client.query(
        `INSERT INTO tandemline._prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
         VALUES ($1, $2, $3, now(), 1)`,
        [randomUUID(), checksum, name],
      );
    }
    await client.query('COMMIT');
  } catch (error) {
    await client.query('ROLLBACK').catch(() => {});
    throw forTheOwner(error);
  }
}

/** What an error of a migration means to an account that may not make one. */
export function forTheOwner(error: unknown): unknown {
  const { code, message } = error as pg.DatabaseError;
  return code === NOT_ALLOWED
    ? new Error(
        `the database must be brought up to date, and this account may not (${message}); have its owner run "tandemline migrate"`,
      )
    : error;
}

async function findMissing(client: pg.ClientBase, migrations: Migration[]): Promise<Migration[]> {
  const ledger = await client.query(
    "SELECT 1 FROM pg_tables WHERE schemaname = $1 AND tablename = '_prisma_migrations'",
    [SCHEMA],
  );
  if (ledger.rowCount === 0) return migrations;
  const { rows: applied } = await client.query<{ name: string; checksum: string }>(
    'SELECT migration_name AS name, checksum FROM tandemline._prisma_migrations WHERE rolled_back_at IS NULL',
  );
  for (const { name, checksum } of applied) {
    const known = migrations.find((migration) => migration.name === name);
    if (!known) {
      throw new Error(
        `the database is newer than this program (it has migration ${name}); upgrade tandemline. Nothing was changed.`,
      );
    }
    if (known.checksum !== checksum) {
      throw new Error(
        `migration ${name} in the database differs from this program's; use the version of tandemline that made it`,
      );
    }
  }
  return migrations.filter(({ name }) => !applied.some((row) => row.name === name));
}
