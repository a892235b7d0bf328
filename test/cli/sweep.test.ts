import { expect, test } from 'vitest';
import { evaluate } from '../../src/solver/index.js';
import { run, runJson } from '../support/command.js';
import { newFile } from '../support/files.js';
import { compositions, expectNear, FIVE_STATIONS } from '../support/lines.js';
import { BACKENDS, newInstallation, query } from '../support/servers.js';

const stations = FIVE_STATIONS;
const study = () => newFile('five.json', { stations, buffers: [1, 1, 1, 1] });
const solve = (buffers, fit = 'two-moment') => evaluate({ stations, buffers }, { method: 'moon-shin', fit });

for (const { backend, skip } of BACKENDS) {
  test.skipIf(skip)(`a sweep stores every allocation once and finds the best, on ${backend}`, async () => {
    const env = await newInstallation(backend, 'template0');
    const summary = await runJson(
      ['sweep', study(), '--budget', 9, '--method', 'moon-shin', '--fits', 'two-moment'],
      env,
    );
    const rows = await runJson(
      ['sql', 'SELECT buffers, throughput, total, status FROM results ORDER BY buffers'],
      env,
    );

    const allocations = compositions(9, 4);
    const throughputs = allocations.map((buffers) => solve(buffers).throughput);
    const best = allocations[throughputs.indexOf(Math.max(...throughputs))];
    expect(rows).toHaveLength(220);
    expect(rows.map((row) => row.buffers)).toEqual(allocations);
    for (const [i, row] of rows.entries()) expectNear(row.throughput, throughputs[i], 1e-6);
    expect(summary).toMatchObject({
      status: 'completed',
      evaluations: 220,
      best: { buffers: best, total: 9, method: 'moon-shin' },
    });
    expectNear(summary.baseline.throughput, solve([1, 1, 1, 1]).throughput, 1e-6);
    expect(await query(env.DATABASE_URL, 'SELECT buffers FROM best_allocations')).toEqual([
      { buffers: best },
    ]);
    expect(await runJson(['show', 'latest'], env)).toEqual(summary);

    const shares = await query(
      env.DATABASE_URL,
      'SELECT name, blocked FROM station_results WHERE buffers = $1 ORDER BY position',
      [best],
    );
    expect(shares).toEqual(
      solve(best).stations.map(({ name, blocked }) => ({ name, blocked: expect.closeTo(blocked, 5) })),
    );
    const queueTables = await query(
      env.DATABASE_URL,
      "SELECT schemaname FROM pg_tables WHERE tablename = 'job'",
    );
    expect(queueTables).toEqual(backend === 'postgres' ? [{ schemaname: 'tandemline' }] : []);
  });
}

test('a sweep crosses budgets with fits, and reuses what is stored', async () => {
  const env = await newInstallation();
  const sweep = (...flags) => runJson(['sweep', study(), '--method', 'moon-shin', ...flags], env);
  await sweep('--budget', 3);
  const summary = await sweep('--budget', '2..3', '--fits', 'two-moment,coxian');
  expect(summary).toMatchObject({
    evaluations: 60,
    frontier: [{ total: 2 }, { total: 3 }],
    fits: [{ fit: 'two-moment' }, { fit: 'coxian' }],
  });
  // The first sweep's twenty allocations of three places.
  expect(summary.reused).toBe(20);
  expectNear(
    summary.fits[1].best.throughput,
    Math.max(...compositions(3, 4).map((buffers) => solve(buffers, 'coxian').throughput)),
    1e-6,
  );
});

test("optimize prints the best allocation beside today's", async () => {
  const { status, stdout } = await run(['optimize', 'examples/gearbox.yaml'], await newInstallation());
  expect(status).toBe(0);
  expect(stdout).toMatch(/Today +Recommended/);
  expect(stdout).toMatch(/saw → mill +2 +\d/);
});
