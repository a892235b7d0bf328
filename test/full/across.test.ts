import { expect, test } from 'vitest';
import { optimize, resume } from '../../src/index.js';
import { summaryText } from '../../src/report/summary-text.js';
import { evaluate, evaluateAll } from '../../src/solver/index.js';
import { seededRandom } from '../../src/solver/numeric/random.js';
import { loadStudy } from '../../src/study/load.js';
import { run, runJson } from '../support/command.js';
import { newFile, reference } from '../support/files.js';
import { compositions } from '../support/lines.js';
import { optimized } from '../support/optimized.js';
import { newInstallation } from '../support/servers.js';

const SEED = Number(process.env.SEED ?? 35);
const WEIGHTS = [0.5, 0.3, 0.2];
const sum = (values) => values.reduce((all, value) => all + value, 0);

/** Four exponential stations in three futures. Each is also written out as plain means, for the enumeration. */
function futuresOf(seed) {
  const random = seededRandom(seed);
  const today = Array.from({ length: 4 }, () => Number((0.8 + 0.3 * random()).toFixed(2)));
  const means = [today, today.with(0, today[0] * 1.35), today.with(3, today[3] * 1.3)];
  const sets = [{}, { 's0.mean': '+35%' }, { 's3.mean': 'x1.3' }];
  return {
    means,
    stations: today.map((mean, position) => ({ name: `s${position}`, mean, scv: 1 })),
    scenarios: sets.map((set, at) => ({ name: `future ${at}`, weight: WEIGHTS[at], set })),
  };
}

const solved = (means, buffers) =>
  evaluate({ stations: means.map((mean) => ({ mean, scv: 1 })), buffers }, { method: 'exact' });
const upTo = (most) => Array.from({ length: most + 1 }, (_, total) => [...compositions(total, 3)]).flat();

/** `worths` has each plan's figure in each scenario, and `scales` what a regret is a share of. */
function meritsOf(across, worths, scales) {
  const bests = WEIGHTS.map((_, at) =>
    worths.reduce((best, own, plan) => (own[at] > worths[best][at] ? plan : best), 0),
  );
  const regretsOf = (own) => own.map((worth, at) => (worths[bests[at]][at] - worth) / scales[bests[at]][at]);
  return worths.map((own) => {
    if (across === 'mean') return sum(own.map((worth, at) => WEIGHTS[at] * worth));
    return across === 'worst' ? Math.min(...own) : -Math.max(...regretsOf(own));
  });
}

const each = (seeds) =>
  ['mean', 'worst', 'regret'].flatMap((across) =>
    seeds.flatMap((seed) => [true, false].map((enumerate) => [across, SEED + seed, enumerate])),
  );

test.each(each([0, 1]))(
  '%s equals full enumeration (line %i, enumerate: %s)',
  async (across, seed, enumerate) => {
    const { means, ...line } = futuresOf(seed);
    const plans = [...compositions(7, 3)];
    const throughputs = plans.map((buffers) => means.map((own) => solved(own, buffers).throughput));
    const merits = meritsOf(across, throughputs, throughputs);
    const winner = merits.indexOf(Math.max(...merits));
    const { best, scenarios } = await optimized({ ...line, search: { budget: 7, across, enumerate } });
    expect([best.buffers, best.scenario, scenarios]).toEqual([plans[winner], 'all', []]);
    expect(best.throughput).toBeCloseTo(meritsOf('mean', throughputs, throughputs)[winner], 6);
    expect(best.byScenario).toMatchObject(
      throughputs[winner].map((throughput, at) => ({
        scenario: `future ${at}`,
        weight: WEIGHTS[at],
        throughput: expect.closeTo(throughput, 6),
        regret: expect.closeTo(1 - throughput / Math.max(...throughputs.map((own) => own[at])), 5),
      })),
    );
  },
);

test.each(each([2]))(
  'so does %s for profit, with an option and a margin that differs (line %i, enumerate: %s)',
  async (across, seed, enumerate) => {
    const { means, stations, scenarios } = futuresOf(seed);
    const margins = [10, 14, 8];
    const plans = upTo(6).flatMap((buffers) => [
      { buffers, fast: false },
      ...(sum(buffers) <= 4 ? [{ buffers, fast: true }] : []),
    ]);
    const results = plans.map(({ buffers, fast }) =>
      means.map((own) => solved(fast ? own.with(1, 0.7 * own[1]) : own, buffers)),
    );
    const revenues = results.map((own) => own.map(({ throughput }, at) => margins[at] * throughput));
    const profits = results.map((own, plan) =>
      own.map(({ wip }, at) => revenues[plan][at] - 0.1 * wip - 0.3 * plans[plan].fast),
    );
    const merits = meritsOf(across, profits, revenues);
    const winner = merits.indexOf(Math.max(...merits));
    const { best } = await optimized({
      stations,
      scenarios: scenarios.map((one, at) => ({
        ...one,
        set: { ...one.set, 'economics.margin': margins[at] },
      })),
      economics: { margin: 1, holding: 0.1 },
      options: [{ name: 'fast', set: { 's1.mean': '-30%' }, cost: 2, runningCost: 0.3 }],
      search: { budget: 6, cost: 1, objective: 'profit', across, enumerate },
    });
    expect({ buffers: best.buffers, fast: best.options.length > 0 }).toEqual(plans[winner]);
    expect(best.byScenario.map(({ profit }) => profit)).toEqual(
      profits[winner].map((profit) => expect.closeTo(profit, 5)),
    );
    expect(best.profit).toBeCloseTo(sum(profits[winner].map((profit, at) => WEIGHTS[at] * profit)), 5);
  },
);

test.each(each([3]))(
  "with %s, the cheapest plan keeps each scenario's target (line %i, enumerate: %s)",
  async (across, seed, enumerate) => {
    const { means, stations, scenarios } = futuresOf(seed);
    const targets = [
      [2, 2, 2],
      [3, 2, 1],
      [0, 2, 4],
    ].map((buffers, at) => solved(means[at], buffers).throughput - 1e-4);
    const plans = upTo(10);
    const reaching = plans.map((buffers) =>
      means.map((own, at) => solved(own, buffers).throughput >= targets[at]),
    );
    const least = sum(plans[reaching.findIndex((own) => own.every(Boolean))]);
    const summary = await optimized({
      stations,
      scenarios: scenarios.map((one, at) => ({ ...one, target: targets[at] })),
      search: { across, enumerate },
    });
    const { total, buffers, byScenario } = summary.best;
    expect([total, summary.reachesTarget]).toEqual([least, true]);
    expect(means.map((own, at) => solved(own, buffers).throughput >= targets[at])).toEqual([
      true,
      true,
      true,
    ]);
    expect(byScenario.map(({ regret }) => regret)).toEqual(
      targets.map((_, at) => least - sum(plans[reaching.findIndex((own) => own[at])])),
    );
    expect(summaryText(summary)).toContain("each scenario's target");
  },
);

test("a cap holds in every scenario, and so does a scenario's target under a budget", async () => {
  const { means, stations, scenarios } = futuresOf(SEED);
  const plans = upTo(7);
  const results = plans.map((buffers) => means.map((own) => solved(own, buffers)));
  const bestAmong = (isAllowed) => {
    const merits = results.map((own) =>
      isAllowed(own) ? sum(own.map(({ throughput }, at) => WEIGHTS[at] * throughput)) : 0,
    );
    return plans[merits.indexOf(Math.max(...merits))];
  };
  const capped = await optimized({ stations, scenarios, search: { budget: 7, maxWip: 6 } });
  expect(capped.best.buffers).toEqual(bestAmong((own) => own.every(({ wip }) => wip <= 6)));
  const target = Math.max(...results.map((own) => own[2].throughput)) - 1e-5;
  const aimed = await optimized({
    stations,
    scenarios: scenarios.with(2, { ...scenarios[2], target }),
    search: { budget: 7 },
  });
  expect(aimed.best.buffers).toEqual(bestAmong((own) => own[2].throughput >= target));
  expect(aimed.best.buffers).not.toEqual(bestAmong(() => true));
});

test.each([{ budget: 14 }, { target: 0.0158 }])(
  'with one scenario, the answer to %j is that of a plain search',
  async (goal) => {
    const { scenarios, ...line } = reference('scenarios')[0].study;
    const search = { ...goal, precision: '0.4%' };
    const plain = await optimized({ ...line, search });
    const { best } = await optimized({
      ...line,
      scenarios: [{ name: 'only' }],
      search: { ...search, across: 'regret' },
    });
    expect(best).toMatchObject({
      buffers: plain.best.buffers,
      throughput: plain.best.throughput,
      scenario: 'all',
    });
  },
);

test.each(['mean', 'worst', 'regret'])(
  'on ten stations, %s comes within 0.15%% of the best known',
  async (across) => {
    const { study, ownBest, bestKnown } = reference('scenarios').find(({ id }) => id === 'futures-10');
    const { scenarios, ...line } = study;
    const { best } = await optimized(study, { across });
    const table = [];
    for (const [at, { set }] of scenarios.entries()) {
      const plans = [best.buffers, bestKnown[across].buffers, ownBest[at].buffers];
      table.push(
        evaluateAll(await loadStudy({ ...line, set }), plans, { seed: 987_654 }).map(
          ({ throughput }) => throughput,
        ),
      );
    }
    const worthOf = {
      mean: (plan) => sum(table.map((own, at) => scenarios[at].weight * own[plan])),
      worst: (plan) => Math.min(...table.map((own) => own[plan])),
      regret: (plan) => Math.min(...table.map((own) => own[plan] / own[2])),
    }[across];
    expect(worthOf(0) / worthOf(1)).toBeGreaterThan(1 - 0.0015);
  },
  240_000,
);

test('the command stores one answer, shows its table in SQL, gates on every scenario, and applies its plan', async () => {
  const env = await newInstallation();
  const { means, stations } = futuresOf(SEED);
  const file = newFile(
    'line.json',
    JSON.stringify({ stations, buffers: [1, 1, 1], vary: { 's0.mean': ['x1', '+35%'] } }),
  );
  const summary = await runJson(['optimize', file, '--add', '2..4', '--across', 'worst'], env);
  const slow = solved(means[1], summary.best.buffers).throughput;
  const sql = (query) => runJson(['sql', query], env);
  expect(await sql('SELECT DISTINCT scenario FROM best_allocations')).toEqual([{ scenario: 'all' }]);
  const rows = await sql(
    "SELECT * FROM plan_scenarios WHERE budget = 7 AND scenario = 's0.mean=+35%' ORDER BY plan",
  );
  expect(rows).toMatchObject([
    { plan: 'best for s0.mean=+35%', regret: 0 },
    { plan: 'best for s0.mean=x1' },
    { plan: 'recommended', weight: 0.5, buffers: summary.best.buffers, throughput: expect.closeTo(slow, 6) },
    {
      plan: 'today',
      buffers: [1, 1, 1],
      throughput: expect.closeTo(solved(means[1], [1, 1, 1]).throughput, 6),
    },
  ]);
  const gate = (slow + summary.best.throughput) / 2;
  const gated = await run(
    ['optimize', file, '--add', '4', '--across', 'worst', '--fail-below', String(gate)],
    env,
  );
  expect([gated.status, gated.stderr]).toEqual([3, expect.stringContaining('with s0.mean=+35%')]);
  const applied = await run(
    ['study', summary.run, '--apply', '--budget', '7', '--scenario', 's0.mean=+35%'],
    env,
  );
  expect((await runJson(['evaluate', newFile('plan.yaml', applied.stdout)])).throughput).toBeCloseTo(slow, 6);
  expect((await run(['sweep', file, '--across', 'mean'], env)).status).toBe(2);
});

test('a run that is interrupted among its scenarios resumes to the same answer', async () => {
  const { means, ...line } = futuresOf(SEED);
  const study = { ...line, search: { budget: 9, across: 'regret', method: 'simulation', precision: '1%' } };
  const databaseUrl = (await newInstallation()).DATABASE_URL;
  const stop = new AbortController();
  const onProgress = ({ evaluations }) => evaluations > 0 && stop.abort();
  const stopped = await optimize(study, { databaseUrl, signal: stop.signal, onProgress, threads: 1 });
  expect(stopped.status).toBe('interrupted');
  const { best, planScenarios } = await optimized(study);
  expect(await resume(stopped.run, { databaseUrl })).toMatchObject({
    status: 'completed',
    best,
    planScenarios,
  });
}, 120_000);
