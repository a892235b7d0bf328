import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { queueInPostgres } from '../../src/service/open-queue.js';
import { withDatabase } from '../../src/store/database.js';
import { leaseEmbeddedServer } from '../../src/store/embedded/lease.js';
import { findProgram, OPTIONAL_PROGRAMS } from './programs.js';

export default async function setup(project) {
  const missing = Object.entries(OPTIONAL_PROGRAMS).filter(([program]) => !findProgram(program));
  const notices = missing.map(
    ([program, tests]) => `Skipped the ${tests} tests: ${program} is not on the PATH.`,
  );
  if (process.env.CI && missing.length > 0)
    throw new Error(`In CI a skip is a failure. ${notices.join(' ')}`);

  const scratch = mkdtempSync(join(tmpdir(), 'tandemline-test-'));
  const server = await leaseEmbeddedServer(join(scratch, 'server'));
  // Most tests start from a copy of one database, which spares each the migrations. The account is named like the
  // schema, so by default that would be on the path whatever the product does.
  await withDatabase({ databaseUrl: server.url }, async ({ pool }) => {
    for (const statement of [
      'CREATE DATABASE migrated',
      "ALTER SYSTEM SET search_path = 'public'",
      'ALTER SYSTEM SET fsync = off',
      'SELECT pg_reload_conf()',
    ])
      await pool.query(statement);
  });
  await withDatabase({ databaseUrl: server.url.replace(/postgres$/, 'migrated') }, queueInPostgres);
  project.provide('scratch', scratch);
  project.provide('serverUrl', server.url);
  return async () => {
    await server.release();
    rmSync(scratch, { recursive: true, force: true });
    for (const notice of notices) console.log(notice);
  };
}
