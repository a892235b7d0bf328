import { read as readWorkbook, utils } from '@e965/xlsx';
import { expect, test } from 'vitest';
import { resultsWorkbook } from '../../src/report/workbook.js';
import { paretoFront } from '../../src/search/sweep/design.js';
import { summariseLocal, sweepInMemory } from '../../src/service/optimize-in-memory.js';
import { evaluate } from '../../src/solver/index.js';
import { withDatabase } from '../../src/store/database.js';
import { readDesigns, readFront } from '../../src/store/read-designs.js';
import { findRun } from '../../src/store/runs.js';
import { loadStudy } from '../../src/study/load.js';
import { studyOfDesign } from '../../src/study/sample.js';
import { bruteForceFront } from '../oracles/pareto.js';
import { birthDeath } from '../oracles/queues.js';
import { run, runJson } from '../support/command.js';
import { newFile } from '../support/files.js';
import { expectNear } from '../support/lines.js';
import { newInstallation, query } from '../support/servers.js';

const TWO = {
  stations: [
    { name: 'saw', mean: '50s', scv: 1 },
    { name: 'mill', mean: '55s', scv: 1 },
  ],
  buffers: [2],
  vary: { 'saw.mean': '45s..65s', 'mill.mean': '1min..90s' },
};
const THREE = [1, 1.2, 0.9].map((mean, i) => ({ name: `s${i}`, mean, scv: 1 }));

/** Two exponential stations hold 0 to size + 2 parts between the first one's end and the second one's. */
function twoStations(first, second, size) {
  const chances = birthDeath(
    size + 2,
    () => 1 / first,
    () => 1 / second,
  );
  return (1 - chances[0]) / second;
}

const WITH_VALUES = `
  SELECT results.*, (SELECT json_object_agg(key, coalesce(to_json(value), to_json(text))) FROM scenario_values own
    WHERE own.run_id = results.run_id AND own.scenario = results.scenario) AS values
  FROM results ORDER BY scenario`;

async function sweep(study, ...flags) {
  const env = await newInstallation();
  const summary = await runJson(['sweep', newFile('line.json', study), ...flags], env);
  const sql = (text) => query(env.DATABASE_URL, text);
  return { env, summary, sql, rows: await sql(WITH_VALUES) };
}

test('a sample of two exponential stations matches the closed form, and covers every stratum once', async () => {
  const size = 150;
  const { env, summary, rows, sql } = await sweep(TWO, '--sample', size, '--budget', '0..9', '--threads', 2);
  expect(new Set(rows.map(({ scenario }) => scenario)).size).toBe(size);
  for (const { values, buffers, throughput } of rows)
    expectNear(throughput, twoStations(values['saw.mean'], values['mill.mean'], buffers[0]), 1e-8);
  for (const [key, low, high] of [
    ['saw.mean', 45, 65],
    ['mill.mean', 60, 90],
  ]) {
    const strata = rows.map(({ values }) => Math.floor((size * (values[key] - low)) / (high - low)));
    expect(strata.sort((a, b) => a - b)).toEqual([...strata.keys()]);
  }
  expect(new Set(rows.map(({ total }) => total)).size).toBe(10);

  const best = rows.reduce((one, other) => (other.throughput > one.throughput ? other : one));
  const { scenario, buffers, throughput } = best;
  expect(summary).toMatchObject({
    evaluations: size,
    best: { scenario, buffers, throughput, proven: false },
    scenarios: [{ scenario }],
    stations: [{ mean: best.values['saw.mean'], working: expect.any(Number) }, {}],
  });
  expect(await sql('SELECT scenario, buffers FROM best_allocations')).toEqual([{ scenario, buffers }]);
  expect(await sql(`SELECT name FROM station_results WHERE scenario = '${scenario}'`)).toHaveLength(2);
  expect(summary.effects.map(({ key }) => key)).toEqual(['mill.mean', 'saw.buffer', 'saw.mean']);

  const applied = newFile('applied.yaml', (await run(['study', 'latest', '--apply'], env)).stdout);
  expectNear((await runJson(['evaluate', applied])).throughput, throughput, 1e-8);

  // The run's own study gives the same rows on one thread, in another database.
  const again = await newInstallation();
  const written = newFile('again.yaml', (await run(['study', 'latest'], env)).stdout);
  await runJson(['sweep', written, '--threads', 1], again);
  const withoutRun = (all) => all.map((row) => ({ ...row, run_id: null }));
  expect(withoutRun(await query(again.DATABASE_URL, WITH_VALUES))).toEqual(withoutRun(rows));
});

test('the effects of a sweep match a case that is known by hand', async () => {
  // A lone station makes rate × yield. Its variance is the sum of these three terms, of which the last is the interaction.
  const study = {
    stations: [{ name: 'a', rate: 2, scv: 1 }],
    vary: { 'a.rate': [1, 3], 'a.yield': [0.5, 1] },
  };
  const terms = [0.75 ** 2 * 1, 2 ** 2 * 0.25 ** 2, 1 * 0.25 ** 2];
  const total = terms[0] + terms[1] + terms[2];
  const { summary } = await sweep(study);
  expect(summary.effects).toMatchObject([
    {
      key: 'a.rate',
      share: expect.closeTo(terms[0] / total, 2),
      curve: [
        { value: 1, throughput: expect.closeTo(0.75, 2) },
        { value: 3, throughput: expect.closeTo(2.25, 2) },
      ],
    },
    { key: 'a.yield', share: expect.closeTo(terms[1] / total, 2) },
  ]);
});

test('each sampled variant has its own counts, hours, economics and fit', async () => {
  const study = {
    stations: ['a', 'b'].map((name) => ({ name, mean: '60s', cv: 0.5 })),
    buffers: [3],
    shifts: { days: '06:00-14:00', long: '06:00-22:00' },
    shift: 'days',
    economics: { margin: 10, holding: '0.6/h' },
    vary: { 'b.machines': '1..3', pallets: [4, 6], shift: ['days', 'long'], 'economics.margin': '5..15' },
  };
  const flags = ['--sample', 12, '--precision', '3%', '--fits', 'two-moment,true'];
  const { summary, rows, sql } = await sweep(study, ...flags);
  const machines = await sql('SELECT machines FROM station_results WHERE position = 2 ORDER BY scenario');
  expect(rows.map(({ values }) => values['b.machines']).sort()).toEqual(
    [1, 2, 3].flatMap((n) => [n, n, n, n]),
  );
  expect(rows.filter(({ fit }) => fit === null)).toHaveLength(6);
  for (const [i, { values, ...row }] of rows.entries()) {
    expect(row).toMatchObject({ buffers: [3], pallets: values.pallets });
    expect(machines[i].machines).toBe(values['b.machines']);
    expectNear(row.throughput_open / row.throughput, values.shift === 'days' ? 3 : 1.5, 1e-9);
    expectNear(row.profit, values['economics.margin'] * row.throughput - (0.6 / 3600) * row.wip, 1e-9);
  }
  const best = rows.find(({ scenario }) => scenario === summary.best.scenario);
  expect(summary.warnings.join()).toContain('best variant of those with the true times');
  expect(summary.best).toMatchObject({ fit: null, pallets: best.pallets, profit: best.profit });
});

test('a variant whose values do not go together fails with the reason, and alike variants each have a row', async () => {
  const vary = { 's0.distribution': ['gamma', 'erlang'], 's0.scv': [1, 0.7] };
  const study = { stations: THREE, buffers: [1, 1], vary };
  const { summary, rows } = await sweep(study, '--sample', 16, '--precision', '2%');
  const isImpossible = ({ values }) => values['s0.distribution'] === 'erlang' && values['s0.scv'] === 0.7;
  expect(rows).toHaveLength(16);
  expect(rows.filter(({ status }) => status === 'failed')).toEqual(rows.filter(isImpossible));
  expect(rows.find(isImpossible).error).toMatch(/erlang/i);
  expect(summary.warnings.join()).toMatch(/\d of 16 variants failed/);
});

test('a sample reuses the results of one with the same lines, and of no other', async () => {
  const env = await newInstallation();
  const vary = { 's1.mean': '0.8..1.3', 'economics.margin': '5..15' };
  const study = { stations: THREE, buffers: [1, 2], economics: { margin: 10 }, vary };
  async function reusedBy(changes, size = 20) {
    const file = newFile('line.json', { ...study, ...changes });
    return (await runJson(['sweep', file, '--sample', size, '--method', 'exact'], env)).reused;
  }
  expect(await reusedBy({})).toBe(0);
  expect(await reusedBy({ name: 'dearer', vary: { ...vary, 'economics.margin': '6..9' } })).toBe(20);
  const others = [
    reusedBy({ stations: THREE.with(2, { ...THREE[2], mean: 0.95 }) }),
    reusedBy({ vary: { ...vary, 's1.mean': '0.8..1.4' } }),
    reusedBy({ stops: [{ mtbf: 100, mttr: 5 }] }),
    reusedBy({ search: { seed: 2 } }),
    reusedBy({}, 21),
  ];
  expect(await Promise.all(others)).toEqual([0, 0, 0, 0, 0]);
});

test('a sample that an older solver began keeps its rows, and ends with one for each variant', async () => {
  const { env, sql, rows } = await sweep(TWO, '--sample', 40);
  await sql(`DELETE FROM result WHERE ordinal >= 25`);
  await sql(`UPDATE result SET key = gen_random_uuid(), warnings = '{earlier}'`);
  await sql(`UPDATE run SET solver_version = 4, status = 'interrupted', finished_at = NULL`);
  await runJson(['resume', 'latest'], env);
  const resumed = await sql(WITH_VALUES);
  const figuresOf = ({ result_id, values, throughput }) => ({ result_id, values, throughput });
  expect(resumed.map(figuresOf)).toEqual(rows.map(figuresOf));
  expect(resumed.filter(({ warnings }) => warnings.includes('earlier'))).toHaveLength(25);
});

test.each([
  ['a grid', { vary: { 's1.mean': [1, 1.3] } }, ['--fits', 'two-moment,coxian']],
  ['a grid with prices', {}, ['--cost', '1,1.7']],
  ['a sample', { vary: { 's1.mean': '0.8..1.3', 's0.scv': [0.5, 1] } }, ['--sample', 300]],
  ['a sample with equal rows', { vary: { 's1.mean': [1, 1.1] } }, ['--sample', 200, '--max', 2]],
])('pareto_results of %s equals a brute-force front', async (_, more, flags) => {
  const study = { stations: THREE, ...more };
  const { env, sql } = await sweep(study, '--budget', '0..11', '--method', 'moon-shin', ...flags);
  const rows = await sql('TABLE results');
  const isSampled = flags.includes('--sample');
  const front = bruteForceFront(rows, isSampled);
  expect(front.length).toBeLessThan(rows.length);
  expect(new Set(await sql('TABLE pareto_results'))).toEqual(new Set(front));

  await withDatabase({ databaseUrl: env.DATABASE_URL }, async ({ prisma }) => {
    const stored = await findRun(prisma, 'latest');
    const designs = await readDesigns(prisma, stored, 10_000);
    expect(designs).toHaveLength(rows.length);
    const whole = await readFront(prisma, stored.id, 10_000);
    expect(new Set(paretoFront(designs, isSampled))).toEqual(new Set(whole.designs));
    const thinned = await readFront(prisma, stored.id, 5);
    expect(thinned.size).toBe(front.length);
    expect(thinned.designs.length).toBeLessThanOrEqual(5);
    const half = await readDesigns(prisma, stored, rows.length / 2);
    expect(Math.abs(half.length - rows.length / 2)).toBeLessThan(2 * Math.sqrt(rows.length));
  });
});

test('compare says where two samples drew other variants, and what the best of each has', async () => {
  const flags = ['--sample', 3, '--vary', 'saw.mean=-10%..+10%'];
  const study = { ...TWO, vary: undefined };
  const { env, summary } = await sweep(study, ...flags);
  // The lowest of three strata has its middle at 0.9 + 0.2 / 6, and that of five at 0.92.
  expect(summary.title).toBe('saw.mean=x0.933333');
  const warningsAfter = async (...more) => {
    await runJson(['sweep', newFile('line.json', study), ...flags, ...more], env);
    return (await runJson(['compare', summary.run, 'latest'], env)).warnings;
  };
  expect(await warningsAfter('--set', 'mill.mean=60s')).toEqual([]);
  expect(await warningsAfter('--sample', 5)).toEqual([
    expect.stringContaining('luck of the draw'),
    'the best variant had saw.mean=x0.933333, and now has saw.mean=x0.92',
  ]);
});

test('a sweep in memory gives the stored designs and effects, and each design gives its figure again', async () => {
  const written = {
    ...TWO,
    vary: { ...TWO.vary, 'saw.mean': '-10%..+10%' },
    search: { budget: '1..5', sample: 40 },
  };
  const { env, summary } = await sweep(written);
  const study = await loadStudy(written);
  const { run: local, designs } = await sweepInMemory({ study, warnings: [], command: '' }, undefined, 1);
  const stored = await withDatabase({ databaseUrl: env.DATABASE_URL }, async ({ prisma }) =>
    readDesigns(prisma, await findRun(prisma, 'latest'), 100),
  );
  expect(designs).toEqual(stored);
  const { best, effects, stations } = summary;
  expect(await summariseLocal(local)).toMatchObject({ best, effects, stations });
  for (const design of designs) {
    const own = studyOfDesign(study, design);
    expectNear(own.stations[0].mean, 50 * design.values[0].value, 1e-9);
    expectNear(
      twoStations(own.stations[0].mean, own.stations[1].mean, own.buffers[0]),
      design.throughput,
      1e-8,
    );
  }
});

test('scenario_values gives times in seconds, texts, and the factors of relative values', async () => {
  const vary = { 'saw.mean': ['1min', 'x2'], 'mill.mean': ['+10%'], 'mill.distribution': ['exponential'] };
  const { sql } = await sweep({ ...TWO, vary });
  expect(await sql('SELECT DISTINCT key, value, text FROM scenario_values ORDER BY key, value')).toEqual([
    { key: 'mill.distribution', value: null, text: 'exponential' },
    { key: 'mill.mean', value: 1.1, text: '+10%' },
    { key: 'saw.mean', value: 60, text: '60s' },
    { key: 'saw.mean', value: null, text: 'x2' },
  ]);
});

test('with the true times as a fit, a sweep says how far each fit and the decomposition are from them', async () => {
  // One allocation, whose fitted line is a small Markov chain.
  const stations = [1, 1, 1, 1].map((mean) => ({ mean, scv: 4, distribution: 'lognormal' }));
  const study = { stations, search: { budget: 3, min: 1, fits: [true, 'two-moment'], method: 'moon-shin' } };
  const { env, summary, rows } = await sweep(study, '--precision', '0.3%');
  const line = { stations, buffers: [1, 1, 1] };
  const truth = evaluate(line, { seed: 99, precision: 0.002 }).throughput;
  const fitted = evaluate(line, { method: 'exact', fit: 'two-moment' }).throughput;
  const decomposed = evaluate(line, { method: 'moon-shin' }).throughput;
  expect(rows.map(({ method, fit }) => `${method} ${fit}`).sort()).toEqual([
    'moon-shin two-moment',
    'simulation null',
  ]);
  expect(summary.best.fit).toBeNull();
  const [errors] = summary.fitErrors;
  expect(Math.abs(fitted / truth - 1)).toBeGreaterThan(0.02);
  expect(Math.abs(errors.ofFit - (fitted / truth - 1))).toBeLessThan(0.007);
  expect(Math.abs(errors.ofMethod - (decomposed - fitted) / truth)).toBeLessThan(0.007);
  expect((await run(['show', 'latest'], env)).stdout).toContain('From the decomposition');
});

const MANY = Array.from({ length: 11 }, (_, i) => 1 + i / 10);

test.each([
  ['sweep', TWO, [], 'is for a sweep with --sample'],
  ['optimize', TWO, [], 'is for a sweep with --sample'],
  ['optimize', { ...TWO, search: { sample: 9 } }, [], 'sample is for sweep'],
  ['sweep', TWO, ['--sample', 1_000_001], '1000000'],
  ['sweep', TWO, ['--sample', 9, '--vary', 'saw.mean=65s..45s'], 'write 45s..65s'],
  ['sweep', TWO, ['--sample', 9, '--vary', 'saw.mean=40s,45s..65s'], 'one range or a list'],
  ['sweep', TWO, ['--sample', 9, '--vary', 'saw.mean=0s..65s'], 'saw.mean=0s'],
  [
    'sweep',
    { stations: THREE, scenarios: [{ name: 'a' }, { name: 'b' }] },
    ['--sample', 9, '--budget', 2, '--across', 'each'],
    'named scenarios',
  ],
  ['sweep', { stations: THREE, vary: { 's0.mean': MANY, 's1.mean': MANY, 's2.mean': MANY } }, [], '--sample'],
  [
    'sweep',
    { stations: [...THREE, ...THREE, ...THREE].map(({ mean, scv }) => ({ mean, scv })) },
    ['--budget', 60],
    '--sample',
  ],
  ['optimize', { stations: THREE }, ['--budget', 2, '--fits', 'true', '--method', 'moon-shin'], 'true times'],
])('%s refuses case %#, and says why', async (command, study, flags, mention) => {
  const { status, stderr } = await run([command, newFile('line.json', study), ...flags]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(mention)]);
});

test('where the variants work different hours, the text, the report and the workbook give effects per week', async () => {
  const written = {
    shifts: { days: 'Mon-Fri 06:00-14:00', long: 'Mon-Fri 06:00-16:00' },
    shift: 'days',
    stations: [
      { name: 'saw', mean: '1min', cv: 0 },
      { name: 'mill', mean: '30s', cv: 0 },
    ],
    vary: { '*.shift': ['days', 'long'], 'saw.mean': ['1min', '2min'] },
    search: { budget: 1, precision: 0.01 },
  };
  const { env, summary } = await sweep(written);
  // 40 hours make 2,400 or 1,200 parts, and 50 hours make 3,000 or 1,500.
  const { stdout: text } = await run(['show', 'latest'], env);
  expect(text).toMatch(/shift +\S+ +days +1,800 +long +2,250/);
  const { stdout: html } = await run(['report', 'latest', '--format', 'html'], env);
  expect.soft(html).toContain('the mean parts per week');
  expect.soft(html).toContain('Sweep · ');

  const book = readWorkbook(resultsWorkbook(summary, await loadStudy(written)));
  const rows = utils.sheet_to_json(book.Sheets.Effects).filter(({ Input }) => Input === 'saw.mean');
  expect(rows.map((row) => [row.Value, Math.round(row['Parts per week'])])).toEqual([
    [60, 2700],
    [120, 1350],
  ]);
});
