import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, inject, test } from 'vitest';
import { SOLVER_VERSION } from '../../src/solver/version.js';
import { run, runJson } from '../support/command.js';
import { ROOT } from '../support/files.js';
import { newInstallation, query } from '../support/servers.js';

const RELEASES = join(ROOT, 'test', 'fixtures', 'releases');

describe.each(readdirSync(RELEASES))('a database of release %s', (release) => {
  const read = (file) => readFileSync(join(RELEASES, release, file), 'utf8');
  const { postgresMajor, summaries, views, schedules } = JSON.parse(read('expected.json'));

  async function restore() {
    const env = await newInstallation();
    await query(env.DATABASE_URL, `${read('dump.sql')} RESET ALL;`);
    return env;
  }

  test('reads as it did then', async () => {
    const env = await restore();
    for (const summary of summaries) expect(await runJson(['show', summary.run], env)).toMatchObject(summary);
    for (const view of views)
      expect(await query(env.DATABASE_URL, view.query), view.query).toEqual(view.answer);
    expect(await runJson(['schedule', 'list'], env)).toMatchObject(schedules);
  });

  test('has unfinished runs that go on, unless the solver has changed', async () => {
    const env = await restore();
    const unfinished = await query(
      env.DATABASE_URL,
      "SELECT run_id, solver_version, evaluations::int FROM runs WHERE status = 'interrupted'",
    );
    expect(unfinished).toHaveLength(2);
    for (const { run_id, solver_version, evaluations } of unfinished) {
      const { status, stdout, stderr } = await run(['resume', run_id, '--json'], env);
      expect(status, stderr).toBe(solver_version === SOLVER_VERSION ? 0 : 2);
      if (status === 0) expect(JSON.parse(stdout).evaluations).toBeGreaterThan(evaluations);
      else expect(stderr).toContain('resume it with the release that made it');
    }
  });

  test('is in a folder that the embedded server can open', async () => {
    const [{ server_version }] = await query(inject('serverUrl'), 'SHOW server_version');
    expect(Number.parseInt(server_version, 10)).toBe(postgresMajor);
  });
});
