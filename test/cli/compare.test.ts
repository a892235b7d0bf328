import { expect, test } from 'vitest';
import { compareRuns } from '../../src/report/compare/compare-runs.js';
import { comparisonMarkdown, comparisonText } from '../../src/report/compare/compare-text.js';
import { changedInputs } from '../../src/report/compare/inputs.js';
import { judge } from '../../src/report/verdict.js';
import { loadStudy } from '../../src/study/load.js';
import { completedRun } from '../support/stored-runs.js';

// Two equal exponential stations with b places between them make (b + 2) / (b + 3) parts in one mean time.
const pair = (mean, more = {}) => ({
  stations: ['saw', 'mill'].map((name) => ({ name, mean, scv: 1 })),
  search: { budget: 2 },
  ...more,
});
const swept = (input, overrides) => completedRun('sweep', input, overrides);
const NO_RULES = { failBelow: null, failIfWorse: null, against: null, log: null };

test('another budget gives the change of the closed form, both plans, and that one input', async () => {
  const comparison = compareRuns(await swept(pair('1min')), await swept(pair('1min'), { budget: 1 }));
  expect(comparison).toMatchObject({
    throughput: {
      from: expect.closeTo(0.8 / 60, 9),
      to: expect.closeTo(0.75 / 60, 9),
      change: expect.closeTo(-0.0625, 9),
      halfWidth: null,
    },
    plan: { from: { buffers: [2] }, to: { buffers: [1] }, stands: false },
    changed: [{ key: 'search.budget', from: 2, to: 1 }],
  });
  expect(comparisonText(comparison)).toContain('fell by 6.25%, from 48.00 to 45.00 parts per hour');
});

test('the inputs that differ come under keys with which --set makes one study of the other', async () => {
  const network = (later) => ({
    stations: [
      {
        name: 'saw',
        rate: later ? '50/h' : '60/h',
        cv: 0.2,
        byProduct: { B: later ? '70s' : '65s' },
        buffer: later ? 5 : 2,
      },
      {
        name: 'mill',
        mean: later ? '55s' : '50s',
        sd: '10s',
        stops: [{ name: 'jam', mtbf: '1h', mttr: later ? '3min' : '2min' }],
        buffer: 1,
      },
      {
        name: 'test',
        mean: '40s',
        cv: 0,
        machines: later ? 2 : undefined,
        mttr: '5min',
        availability: later ? 0.9 : 0.95,
        feeds: [
          { to: 'fix', share: later ? 0.2 : 0.1, buffer: 2 },
          { to: 'pack', buffer: later ? 4 : 3 },
        ],
      },
      { name: 'fix', mean: '90s', cv: 0.5, needs: 'fitter', buffer: 1 },
      { name: 'pack', mean: '30s', cv: 0, takes: 'any', scrap: later ? undefined : 0.01 },
    ],
    products: later ? { A: 0.6, B: 0.4 } : { A: 0.7, B: 0.3 },
    resources: { fitter: { count: later ? 2 : 1 } },
    economics: { margin: later ? 12 : 10 },
    search: { budget: 9 },
  });
  const later = await loadStudy(network(true));
  const changed = changedInputs(await loadStudy(network(false)), later);
  expect(changed.map(({ key }) => key).sort()).toEqual(
    [
      'saw.rate',
      'saw.byProduct.B',
      'saw.buffer',
      'mill.mean',
      'mill.jam.mttr',
      'test.machines',
      'test.availability',
      'test.fix.share',
      'test.pack.buffer',
      'pack.scrap',
      'products.A',
      'products.B',
      'fitter.count',
      'economics.margin',
    ].sort(),
  );
  const set = Object.fromEntries(changed.map(({ key, to }) => [key, to]));
  expect(changedInputs(await loadStudy(network(false), { set, timeUnit: 's' }), later)).toEqual([]);
});

test('a new station is one change, and its name stays text in Markdown', async () => {
  const [saw, mill] = pair(1).stations;
  const longer = pair(1, { stations: [saw, { name: '<b>|x', mean: 0.1, scv: 1 }, mill] });
  const comparison = compareRuns(await swept(pair(1)), await swept(longer));
  expect(comparison.changed).toEqual([
    { key: 'stations', from: ['saw', 'mill'], to: ['saw', '<b>|x', 'mill'] },
  ]);
  expect(comparisonMarkdown(comparison)).toContain('| saw → mill | 2 |  |');
  expect(comparisonMarkdown(comparison)).not.toMatch(/<b>|[^\\]\|x/);
});

test('fewer shifts are a fall, given per week, and runs with and without units have no change', async () => {
  const inShift = (shift) =>
    swept(pair('1min', { shift, stations: pair('1min').stations.map((one) => ({ ...one, scv: 0 })) }));
  const comparison = compareRuns(await inShift('Mon-Fri 06:00-22:00'), await inShift('Mon-Fri 06:00-14:00'));
  expect(comparison.throughput.change).toBeCloseTo(-0.5, 2);
  expect(comparisonText(comparison)).toMatch(/from 4,(79|80)\d to 2,(39|40)\d parts a week/);

  const [bare, timed] = [await swept(pair(1)), await swept(pair('1min'))];
  expect(compareRuns(bare, timed)).toMatchObject({
    throughput: { change: null },
    warnings: [expect.stringContaining('have a unit')],
  });
  expect(judge({ ...NO_RULES, failIfWorse: 0.02 }, timed, bare).findings[0].message).toContain(
    'as a first run',
  );
  expect(judge({ ...NO_RULES, failIfWorse: 0.02, against: 'r1' }, timed, bare).passed).toBe(false);
});

test('each scenario is held against its own, with one plan or with a plan each', async () => {
  const futures = (worn, across) =>
    completedRun(
      'optimize',
      pair(1, {
        scenarios: [
          { name: 'today', weight: 99 },
          { name: 'worn', weight: 1, set: { '*.mean': worn } },
        ],
      }),
      { across },
    );
  const baseline = await futures(2, 'each');
  for (const across of ['each', 'mean']) {
    const verdict = judge({ ...NO_RULES, failIfWorse: 0.02 }, await futures(2.5, across), baseline);
    expect(verdict).toMatchObject({
      passed: false,
      comparison: { scenario: 'worn', throughput: { change: expect.closeTo(-0.2, 9) } },
    });
  }
  const whatIfs = compareRuns(await swept(pair(1)), await swept(pair(1, { vary: { 'saw.mean': [0.5, 1] } })));
  expect(whatIfs).toMatchObject({
    scenario: 'saw.mean=1',
    throughput: { change: 0 },
    warnings: [expect.stringContaining('"saw.mean=0.5"')],
  });
  const [one, other] = [
    await swept(pair(1, { vary: { '*.mean': [2] } })),
    await swept(pair(1, { vary: { '*.mean': [4] } })),
  ];
  expect(compareRuns(one, other).throughput.change).toBeCloseTo(-0.5, 9);
});

test("a sweep's winner must lead by more than the best of so many would by luck", async () => {
  const { study, summary } = await swept(pair(1));
  const measured = (kind, throughput) => ({
    study,
    summary: {
      ...summary,
      kind,
      evaluations: 1000,
      best: { ...summary.best, throughput, halfWidth: 0.01 * throughput },
    },
  });
  const gate = { ...NO_RULES, failIfWorse: 0 };
  expect(judge(gate, measured('optimize', 0.98), measured('optimize', 1)).passed).toBe(false);
  const { passed, comparison } = judge(gate, measured('optimize', 0.98), measured('sweep', 1));
  // The normal distribution has 2.5% beyond 1.960, and a thousandth of that beyond 4.056.
  expect([passed, comparison.throughput.halfWidth]).toEqual([
    true,
    expect.closeTo(0.0098 * Math.hypot(4.056 / 1.96, 1), 5),
  ]);
});

test('plans that differ only in their tasks are told apart by those', async () => {
  const line = (second, search) => ({
    stations: ['saw', 'mill'].map((name) => ({ name, distribution: 'exponential' })),
    tasks: [
      { name: 'cut', mean: 2, station: 'saw', at: ['saw'] },
      { name: 'deburr', mean: 1, station: second },
      { name: 'drill', mean: 1, station: 'mill', at: ['mill'] },
    ],
    search: { budget: 2, ...search },
  });
  const asItIs = await completedRun('optimize', line('saw'));
  const balanced = await completedRun('optimize', line('saw', { moveTasks: true }));
  const text = comparisonText(compareRuns(asItIs, balanced));
  expect(text).toContain("from buffers 2 (with 'deburr' at saw) to buffers 2 (with 'deburr' at mill)");
  expect(text).toMatch(/Station of 'deburr' +saw +mill/);

  const followed = await completedRun('optimize', line('mill'));
  expect(compareRuns(balanced, followed).plan.stands).toBe(true);
});

test('another draw of a sample seldom fails a gate, and the same draw still shows a small loss', async () => {
  const vary = { 'saw.mean': '-30%..+30%', 'mill.mean': '-30%..+30%' };
  const sampled = (mean, seed) => swept(pair(mean, { vary, search: { budget: 2, sample: 20, seed } }));
  const runs = [];
  for (let seed = 1; seed <= 12; seed++) runs.push(await sampled(60, seed));
  const gate = { ...NO_RULES, failIfWorse: 0.02 };
  const verdicts = runs.flatMap((baseline) =>
    runs.filter((run) => run !== baseline).map((run) => judge(gate, run, baseline)),
  );
  expect(verdicts.filter(({ passed }) => !passed).length / verdicts.length).toBeLessThanOrEqual(0.05);
  expect(verdicts[0].findings[0].message).toContain('did not draw the same sample');

  expect(judge(gate, await sampled(62, 1), runs[0]).passed).toBe(false);
  // A loss that is larger than the draw can explain is caught on any sample.
  expect(judge(gate, await sampled(180, 2), runs[0]).passed).toBe(false);
});
