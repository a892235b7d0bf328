import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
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
  project.provide('scratch', scratch);
  project.provide('serverUrl', server.url);
  return async () => {
    await server.release();
    rmSync(scratch, { recursive: true, force: true });
    for (const notice of notices) console.log(notice);
  };
}
