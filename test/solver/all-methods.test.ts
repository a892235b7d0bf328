import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate, METHODS } from '../../src/solver/index.js';
import { plainDepartures } from '../oracles/plain-simulation.js';
import { birthDeath, expected } from '../oracles/queues.js';
import { expectNear, identicalLine, randomLine, SEEDED } from '../support/lines.js';

/**
 * Results are held to the ceiling and their shares follow from throughput, so neither is worth checking. These bounds
 * come from the line alone: it makes no less than if only one part were in it at a time, and no more than it would if
 * every station but two neighbours were instant.
 */
function expectSound({ stations: given, buffers: sizes }, result) {
  const { throughput, wip, stations, buffers } = result;
  const times = given.map(({ mean, mtbf = 1, mttr = 0 }) => mean * (1 + mttr / mtbf));
  expect(throughput).toBeGreaterThanOrEqual((1 - 1e-9) / times.reduce((a, b) => a + b));
  for (const [gap, size] of sizes.entries()) {
    if (given[gap].scv !== 1 || given[gap + 1].scv !== 1 || given[gap].mtbf || given[gap + 1].mtbf) continue;
    const [fast, slow] = [times[gap], times[gap + 1]].sort((a, b) => a - b);
    const pair =
      (1 -
        birthDeath(
          size + 2,
          () => fast,
          () => slow,
        ).at(-1)) /
      slow;
    expect(throughput).toBeLessThanOrEqual(pair * (1 + 1e-5) + 3 * result.halfWidth);
  }
  for (const [gap, { capacity, meanLevel }] of buffers.entries()) {
    // A buffer is full while the station before it is blocked, and empty while the one after it is starved.
    expect(meanLevel / capacity || 0).toBeLessThanOrEqual(1 - stations[gap + 1].starved + SLACK);
    if (capacity > 0) expect(meanLevel / capacity).toBeGreaterThanOrEqual(stations[gap].blocked - SLACK);
  }
  expect(Number.isFinite(wip)).toBe(true);
}

/** What a decomposition or a short simulation may be off by, in a share of time. */
const SLACK = 0.05;
const PARTS = 30_000;

const exponential = (...means) => means.map((mean) => ({ mean, scv: 1 }));
const TIES = { stations: [2, 4, 4, 1].map((mean) => ({ mean, scv: 0 })), buffers: [0, 0, 0] };

test('a flow of a few varying parts warns, unless it is near their chain', () => {
  const lines = randomLine({ stations: [1, 4], largestBuffer: 2, scvs: [0.5, 1, 3], breakdowns: true });
  const isHonest = (line) => {
    const { throughput, warnings } = evaluate(line, { method: 'flow', precision: 0.01 });
    if (warnings.length === 0) expectNear(throughput, evaluate(line, { method: 'exact' }).throughput, 0.02);
    else expect(warnings.join()).toContain('leaves out how single parts vary');
  };
  fc.assert(fc.property(lines, isHonest), { ...SEEDED, numRuns: 60 });
});

describe.each(METHODS.filter((method) => method !== 'flow'))('%s', (method) => {
  test('throughput, levels and shares keep within the bounds that the line sets', () => {
    const lines = randomLine({ stations: [1, 4], largestBuffer: 2, scvs: [0.5, 1, 3], breakdowns: true });
    fc.assert(
      fc.property(lines, (line) => expectSound(line, evaluate(line, { method, precision: 0.01 }))),
      { ...SEEDED, numRuns: 30 },
    );
  });

  test('throughput is near that of a plain simulation', () => {
    const lines = randomLine({ stations: [2, 4], largestBuffer: 2, scvs: [1] });
    const draws = fc.sample(fc.integer({ min: 1, max: 2 ** 30 }), {
      ...SEEDED,
      numRuns: 4 * PARTS,
      unbiased: true,
    });
    const agrees = (line) => {
      const own = evaluate(line, { method, precision: 0.005 }).throughput;
      const times = line.stations.map(({ mean }, i) =>
        draws.slice(i * PARTS, (i + 1) * PARTS).map((draw) => -mean * Math.log(draw / 2 ** 30)),
      );
      expectNear(
        own,
        PARTS / plainDepartures(times, line.buffers).at(-1).at(-1),
        method === 'moon-shin' ? 0.08 : 0.025,
      );
    };
    fc.assert(fc.property(lines, agrees), { ...SEEDED, numRuns: 10 });
  });

  test('two exponential stations give every measure of their birth-death chain', () => {
    const chances = birthDeath(
      5,
      () => 1 / 0.8,
      () => 1,
    );
    const result = evaluate({ stations: exponential(0.8, 1), buffers: [3] }, { method });
    const closeTo = (value) => expect.closeTo(value, method === 'simulation' ? 2 : 5);
    expect(result).toMatchObject({
      throughput: closeTo(1 - chances[0]),
      stations: [{ blocked: closeTo(chances[5]) }, { starved: closeTo(chances[0]) }],
    });
    expectNear(
      result.buffers[0].meanLevel,
      expected(chances, (n) => Math.min(3, Math.max(0, n - 1))),
      0.005,
    );
  });

  test.each([
    ['means a thousandfold apart', { stations: exponential(1000, 1, 1000, 1), buffers: [3, 0, 3] }],
    ['buffers of 500', { stations: exponential(1, 1, 1.2), buffers: [500, 5] }],
    ['both at once', { stations: exponential(1, 1000, 1), buffers: [500, 500] }],
    ['constant times that finish at the same instant', TIES],
  ])('is sound with %s', (_, line) => expectSound(line, evaluate(line, { method })));

  test.each([
    ['200 stations', identicalLine(200, { mean: 1, scv: 1 }, 2), 2],
    [
      'twin bottlenecks behind buffers of 500',
      { stations: exponential(1000, 1, 1000, 1), buffers: [500, 500, 500] },
      1,
    ],
  ])('is sound with %s, or refuses at once', (_, line, width) => {
    if (method === 'exact') expect(() => evaluate(line, { method })).toThrow(/states/);
    else expectSound(line, evaluate(line, method === 'window' ? { width } : { method }));
  });
});

test('auto solves a small phase-type line exactly, and simulates constant times', () => {
  expect(evaluate(identicalLine(3, { mean: 1, scv: 2 }, 2))).toMatchObject({
    method: 'exact',
    halfWidth: null,
    warnings: [],
  });
  expect(evaluate(TIES)).toMatchObject({
    method: 'simulation',
    throughput: 0.25,
    halfWidth: 0,
    warnings: [],
  });
});
