import { expect, test } from 'vitest';
import { evaluateStudy } from '../../src/index.js';
import { summaryText } from '../../src/report/summary-text.js';
import { evaluate } from '../../src/solver/index.js';
import { latinHypercube } from '../../src/solver/numeric/latin-hypercube.js';
import { compositions } from '../support/lines.js';
import { optimized } from '../support/optimized.js';

/** Two exponential stations with so many places between them. */
function closedForm(first, second, places) {
  const ratio = second / first;
  const states = places + 3;
  const empty = Math.abs(ratio - 1) < 1e-9 ? 1 / states : (1 - ratio) / (1 - ratio ** states);
  return (1 - empty) / second;
}

const GRID = Array.from({ length: 300 }, (_, i) => (i + 0.5) / 300);
/** The first mean lies between 0.7 and 1.3, and the second within a tenth of 1. */
const overGrid = (figureOf) =>
  GRID.flatMap((x) => GRID.map((y) => figureOf(0.7 + 0.6 * x, 0.9 + 0.2 * y))).sort((a, b) => a - b);
const at = (sorted, share) => sorted[Math.floor(share * sorted.length)];
const PAIR = {
  stations: ['a', 'b'].map((name) => ({ name, mean: 1, scv: 1 })),
  buffers: [2],
  uncertain: { 'a.mean': '0.7..1.3', '*.mean': '-10%..+10%' },
};

function expectRange(range, sorted, tolerance) {
  const mean = sorted.reduce((all, value) => all + value) / sorted.length;
  const expected = { mean, p05: at(sorted, 0.05), p50: at(sorted, 0.5), p95: at(sorted, 0.95) };
  for (const [key, value] of Object.entries(expected))
    expect(Math.abs(range[key] / value - 1), key).toBeLessThan(tolerance);
}

test.each([2, 7, 20])('a Latin hypercube of %i inputs meets every stratum of each once', (inputs) => {
  const points = latinHypercube(17, inputs, 1);
  const columns = Array.from({ length: inputs }, (_, input) =>
    points.map((point) => Math.floor(17 * point[input])),
  );
  for (const column of columns) expect(column.toSorted((a, b) => a - b)).toEqual([...Array(17).keys()]);
  expect(new Set(columns.map(String)).size).toBe(inputs);
});

test.each(['auto', 'simulation'])(
  'by %s, the range and the drivers of two stations match the closed form',
  async (method) => {
    const { throughput, range, drivers } = await evaluateStudy(PAIR, { method });
    expect(throughput).toBeCloseTo(0.8, 2);
    expectRange(
      range,
      overGrid((first, second) => closedForm(first, second, 2)),
      0.01,
    );
    expect(drivers).toEqual([
      {
        key: 'a.mean',
        low: expect.closeTo(closedForm(0.7, 1, 2), 2),
        high: expect.closeTo(closedForm(1.3, 1, 2), 2),
      },
      {
        key: 'b.mean',
        low: expect.closeTo(closedForm(1, 0.9, 2), 2),
        high: expect.closeTo(closedForm(1, 1.1, 2), 2),
      },
    ]);
  },
);

test('the noise of a simulation is no part of a range, however coarse the precision', async () => {
  const stations = ['a', 'b'].map((name) => ({ name, mean: 1, scv: 1, mtbf: 200, mttr: 20 }));
  const study = { stations, buffers: [3], uncertain: { '*.mtbf': '-10%..+10%' } };
  const widthOf = async (options) => {
    const { range } = await evaluateStudy(study, options);
    return (range.p95 - range.p05) / range.p50;
  };
  const exact = await widthOf({ method: 'exact' });
  const fine = await widthOf({ method: 'simulation' });
  expect(fine / exact).toBeCloseTo(1, 0.5);
  expect(await widthOf({ method: 'simulation', precision: '3%' })).toBeCloseTo(fine, 9);
});

test('a target is met with its chance by the fewest places, and the gain over today has its range', async () => {
  const tenthOf = (places) =>
    at(
      overGrid((first, second) => closedForm(first, second, places)),
      0.1,
    );
  const target = (tenthOf(4) + tenthOf(5)) / 2;
  const summary = await optimized({ ...PAIR, search: { target } });
  expect([summary.best.buffers, summary.reachesTarget, summary.best.scenario]).toEqual([[5], true, 'base']);
  expect(summary.best.throughput).toBeCloseTo(closedForm(1, 1, 5), 6);
  expectRange(
    summary.range,
    overGrid((first, second) => closedForm(first, second, 5)),
    0.01,
  );
  expectRange(
    summary.gainRange,
    overGrid((first, second) => closedForm(first, second, 5) / closedForm(first, second, 2) - 1),
    0.03,
  );
  expect(summaryText(summary)).toContain('with a chance of 90%');
  expect((await optimized({ ...PAIR, search: { target: 0.82 } })).reachesTarget).toBe(false);
});

test('the plan has the best mean, and what is worth measuring is its regret at the worse end', async () => {
  const throughputOf = (first, buffers) =>
    evaluate({ stations: [first, 1, 1, 1].map((mean) => ({ mean, scv: 1 })), buffers }, { method: 'exact' })
      .throughput;
  const plans = [...compositions(8, 3)];
  const bestBy = (worthOf) => plans.reduce((best, plan) => (worthOf(plan) > worthOf(best) ? plan : best));
  const firsts = Array.from({ length: 20 }, (_, i) => 1 + (i + 0.5) / 20);
  const best = bestBy((plan) => firsts.reduce((all, first) => all + throughputOf(first, plan), 0));
  const atWorst = bestBy((plan) => throughputOf(2, plan));
  const summary = await optimized({
    stations: ['a', 'b', 'c', 'd'].map((name) => ({ name, mean: 1, scv: 1 })),
    uncertain: { 'a.mean': '1..2' },
    search: { budget: 8 },
  });
  expect(best).not.toEqual(bestBy((plan) => throughputOf(1, plan)));
  expect(summary.best.buffers).toEqual(best);
  const loss = 1 - throughputOf(2, best) / throughputOf(2, atWorst);
  expect(summary.worthMeasuring).toEqual([{ key: 'a.mean', loss: expect.closeTo(loss, 5) }]);
});

test.each([
  ['around the clock', {}, '40h'],
  ['in shifts', { shift: 'Mon-Fri 06:00-14:00' }, '1week'],
])(
  "%s, a week's demand is met nine weeks in ten, and one place fewer does not do that",
  async (_, hours, horizon) => {
    const line = { stations: ['a', 'b'].map((name) => ({ name, mean: '55s', cv: 1 })), ...hours };
    const demand = 2200;
    const summary = await optimized({ ...line, search: { chance: '90%', horizon, demand } });
    const chanceWith = async (places) =>
      (await evaluateStudy({ ...line, buffers: [places] }, { horizon, demand, seed: 77 })).output.chance;
    const [places] = summary.best.buffers;
    expect([summary.reachesTarget, summary.output.chance]).toEqual([true, summary.chance.reached]);
    expect(await chanceWith(places)).toBeGreaterThan(0.9);
    expect(await chanceWith(places - 1)).toBeLessThan(0.9);
    expect(summaryText(summary)).toContain('2,200 parts in');
  },
  120_000,
);

test('with scenarios the chance holds in each, and a demand that no buffers can meet is reported as missed', async () => {
  const line = { stations: ['a', 'b'].map((name) => ({ name, mean: '55s', cv: 1 })) };
  const search = { chance: '90%', horizon: '40h', demand: 2200, precision: '0.3%' };
  const scenarios = [{ name: 'now' }, { name: 'slow', set: { 'b.mean': '+8%' } }];
  const { best } = await optimized({ ...line, scenarios, search });
  const alone = await optimized({ ...line, set: { 'b.mean': '+8%' }, search });
  expect(best.buffers).toEqual(alone.best.buffers);
  expect(best.byScenario.map(({ regret }) => Math.sign(regret))).toEqual([1, 0]);
  const missed = await optimized({ ...line, search: { ...search, demand: 2700 } });
  expect([missed.reachesTarget, summaryText(missed)]).toEqual([
    false,
    expect.stringContaining('did not reach 2,700 parts'),
  ]);
}, 120_000);

test('a cap holds for the mean over the draws, and a warning says if the shown figure is above it', async () => {
  const study = { ...PAIR, uncertain: { 'b.mean': '0.6..1.04' }, search: { budget: 10, maxLeadTime: 5.4 } };
  const { meetsCaps, best, warnings } = await optimized(study);
  expect([meetsCaps, best.leadTime > 5.4, warnings]).toEqual([
    true,
    true,
    [expect.stringContaining('on average')],
  ]);
});

test('with a target, an input is worth measuring by how far the plan misses it at the worse end', async () => {
  const summary = await optimized({ ...PAIR, uncertain: { 'b.mean': '0.8..1.16' }, search: { target: 0.8 } });
  const loss = 1 - closedForm(1, 1.16, summary.best.buffers[0]) / 0.8;
  expect(summary.worthMeasuring).toEqual([{ key: 'b.mean', loss: expect.closeTo(loss, 6) }]);
  expect(summaryText(summary)).not.toContain('would not change the decision');
});

test('a fill rate is refused as the target while the orders are uncertain', async () => {
  const stations = [
    { name: 'a', mean: 40, scv: 1 },
    { name: 'c', orders: true, mean: 60, scv: 1 },
  ];
  const study = { stations, uncertain: { 'c.mean': '45..60' }, search: { target: '95%' } };
  await expect(optimized(study)).rejects.toThrow('as a scenario');
});
