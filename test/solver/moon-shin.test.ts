import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { fitTwoMoment } from '../../src/solver/fits/two-moment.js';
import { ConvergenceError, evaluate, evaluateAll } from '../../src/solver/index.js';
import { MoonShin } from '../../src/solver/moon-shin/decomposition.js';
import { Subsystem } from '../../src/solver/moon-shin/subsystem.js';
import { withFailures } from '../../src/solver/phase-type.js';
import { denseMoonShin } from '../oracles/dense-moon-shin.js';
import { reference } from '../support/files.js';
import {
  between,
  compositions,
  expectNear,
  FIVE_STATIONS,
  identicalLine,
  randomLine,
  SEEDED,
} from '../support/lines.js';

const method = 'moon-shin';
const printed = reference('paper-tables').filter((row) => row.printedApproximation);

test("gives the paper's 30 approximations within 0.0006", () => {
  expect(printed).toHaveLength(30);
  for (const { stations, scv, buffer, printedApproximation } of printed) {
    const { throughput } = evaluate(identicalLine(stations, { mean: 1, scv }, buffer), { method });
    expect(Math.abs(throughput - printedApproximation)).toBeLessThanOrEqual(0.0006);
  }
});

test('the fast form equals the dense one', () => {
  const lines = randomLine({ largestBuffer: 3, scvs: [0.4, 0.7, 1, 3], breakdowns: true });
  const property = fc.property(lines, ({ stations, buffers }) => {
    const times = stations.map(({ mean, scv, mtbf, mttr }) =>
      mtbf && scv >= 0.7
        ? withFailures(fitTwoMoment(mean, scv), [{ mtbf, repair: fitTwoMoment(mttr, 1) }])
        : fitTwoMoment(mean, scv),
    );
    const fast = new MoonShin(times, 1e-12).solve(buffers);
    const dense = denseMoonShin(times, buffers, 1e-13);
    expectNear(fast.throughput, dense.throughput, 1e-9);
    for (const measure of ['blocked', 'starved', 'levels']) {
      for (const [i, value] of fast[measure].entries()) expect(value).toBeCloseTo(dense[measure][i], 8);
    }
  });
  fc.assert(property, { ...SEEDED, numRuns: 40 });
});

test.each([
  {
    cause: 'a front can rest at two stations',
    means: [0.78, 0.58, 0.22, 0.61, 0.52, 0.06, 0.8, 0.68, 0.72, 0.4],
    scvs: new Array(10).fill(1),
    size: 10,
  },
  {
    cause: 'stations stop for long',
    means: [1, 1, 1.3, 1, 1, 1, 1.3, 1, 1, 1],
    scvs: [1, 1, 100, 100, 100, 0.5, 1, 0.5, 1, 1],
    size: 20,
  },
])("of several fixed points it finds the paper's: $cause", ({ means, scvs, size }) => {
  const times = means.map((mean, i) => fitTwoMoment(mean, scvs[i]));
  const buffers = new Array(9).fill(size);
  expectNear(
    new MoonShin(times).solve(buffers).throughput,
    denseMoonShin(times, buffers, 1e-8).throughput,
    1e-5,
  );
});

test.each([0.5, 1, 3])('at SCV %d, ten times the stations need under 15 times the solves', (scv) => {
  const solve = vi.spyOn(Subsystem.prototype, 'solve');
  const [short, long] = [30, 300].map((count) => {
    solve.mockClear();
    evaluate(identicalLine(count, { mean: 1, scv }, 5), { method });
    return solve.mock.calls.length;
  });
  solve.mockRestore();
  expect(long / short).toBeLessThan(15);
});

test('gives the same answer in milliseconds and in hours', () => {
  const property = fc.property(randomLine(), ({ stations, buffers }) => {
    const inHours = evaluate({ stations, buffers }, { method });
    const inMilliseconds = evaluate(
      { stations: stations.map((s) => ({ ...s, mean: s.mean * 3.6e6 })), buffers },
      { method },
    );
    expectNear(inMilliseconds.throughput * 3.6e6, inHours.throughput, 1e-10);
    expectNear(inMilliseconds.wip, inHours.wip, 1e-9);
  });
  fc.assert(property, { ...SEEDED, numRuns: 50 });
});

test('two exponential stations are an M/M/1/K queue', () => {
  const arrival = 0.8;
  const service = 1.1;
  const places = 3;
  const weights = [...Array(places + 3).keys()].map((level) => (arrival / service) ** level);
  const chances = weights.map((weight) => weight / weights.reduce((a, b) => a + b));
  const result = evaluate(
    {
      stations: [
        { rate: arrival, scv: 1 },
        { rate: service, scv: 1 },
      ],
      buffers: [places],
    },
    { method },
  );
  const waiting = chances[2] + 2 * chances[3] + 3 * (chances[4] + chances[5]);
  expectNear(result.throughput, service * (1 - chances[0]), 1e-12);
  expectNear(result.stations[0].blocked, chances[5], 1e-12);
  expectNear(result.stations[1].starved, chances[0], 1e-12);
  expectNear(result.buffers[0].meanLevel, waiting, 1e-12);
  expectNear(result.leadTime, (2 - chances[0] + waiting) / (service * (1 - chances[0])), 1e-12);
  expect(result.bottleneck).toBe('station 1');
});

test('one station runs at its own rate', () => {
  expect(evaluate({ stations: [{ mean: 8, scv: 3 }] }, { method })).toMatchObject({
    throughput: 0.125,
    wip: 1,
    leadTime: 8,
    buffers: [],
  });
});

test('a warm start stays within the tolerance of a cold one', () => {
  const allocations = compositions(7, 4);
  for (const [i, warm] of evaluateAll(FIVE_STATIONS, allocations, { method }).entries()) {
    expectNear(
      warm.throughput,
      evaluate({ stations: FIVE_STATIONS, buffers: allocations[i] }, { method }).throughput,
      1e-6,
    );
  }
});

test('a decomposition that restarts with other times gives what a new one does, to the last bit', () => {
  const timesOf = (means, scvs) => means.map((mean, i) => fitTwoMoment(mean, scvs[i]));
  const scvs = [0.7, 1, 3, 0.4];
  const used = new MoonShin(timesOf([1, 0.7, 0.9, 0.8], scvs));
  const lines = fc.tuple(
    fc.array(between(0.3, 1), { minLength: 4, maxLength: 4 }),
    fc.array(fc.nat(12), { minLength: 3, maxLength: 3 }),
    between(1.5, 90),
  );
  const property = fc.property(lines, ([means, buffers, scv]) => {
    const times = timesOf(means, scvs.with(2, scv));
    expect(used.restartWith(times)).toBe(true);
    expect(used.solve(buffers)).toEqual(new MoonShin(times).solve(buffers));
  });
  fc.assert(property, { ...SEEDED, numRuns: 40 });
  // Another count of stations or of phases, and as many phases that lead elsewhere.
  for (const others of [[0.7, 1, 3], scvs.with(1, 0.7), scvs.with(0, 0.5), scvs.with(2, 0.7)])
    expect(used.restartWith(others.map((scv) => fitTwoMoment(1, scv)))).toBe(false);
});

test('failure to converge is an error, not a number', () => {
  const solver = new MoonShin(new Array(10).fill(fitTwoMoment(1, 1)), 1e-6, 2);
  expect(() => solver.solve(new Array(9).fill(10))).toThrow(ConvergenceError);
});

test('warns when its subsystems disagree', () => {
  expect(evaluate(identicalLine(50, { mean: 1, scv: 5 }, 2), { method }).warnings.join()).toMatch(
    /disagree.*--method/,
  );
});
