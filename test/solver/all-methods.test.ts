import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { evaluate, METHODS } from '../../src/solver/index.js';
import { reference } from '../support/files.js';
import { identicalLine, randomLine, SEEDED } from '../support/lines.js';

function expectSound({ stations: given }, result) {
  const { throughput, wip, leadTime, stations, buffers } = result;
  for (const value of [throughput, wip, leadTime]) expect(value > 0 && Number.isFinite(value)).toBe(true);
  for (const { mean, mtbf = 1, mttr = 0 } of given)
    expect(throughput * mean * (1 + mttr / mtbf)).toBeLessThanOrEqual(1 + 1e-12);
  for (const { working, blocked, starved, down } of stations) {
    expect(Math.min(working, blocked, starved, down)).toBeGreaterThanOrEqual(0);
    expect(working + blocked + starved + down).toBeCloseTo(1, 12);
  }
  for (const { capacity, meanLevel } of buffers) expect(meanLevel >= 0 && meanLevel <= capacity).toBe(true);
  expect([stations[0].starved, stations.at(-1).blocked]).toEqual([0, 0]);
}

const exponential = (...means) => means.map((mean) => ({ mean, scv: 1 }));
const TIES = { stations: [2, 4, 4, 1].map((mean) => ({ mean, scv: 0 })), buffers: [0, 0, 0] };

describe.each(METHODS)('%s', (method) => {
  test('shares sum to 1, and throughput never passes the slowest station', () => {
    const lines = randomLine({ stations: [1, 4], largestBuffer: 2, scvs: [0.5, 1, 3], breakdowns: true });
    fc.assert(
      fc.property(lines, (line) => expectSound(line, evaluate(line, { method, precision: 0.01 }))),
      { ...SEEDED, numRuns: 30 },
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

test('auto is within 0.3% of every reference line, beyond its half width', () => {
  for (const line of reference('lines')) {
    const { throughput, method } = evaluate(line);
    expect(['exact', 'simulation']).toContain(method);
    expect(Math.abs(throughput - line.throughput) - line.halfWidth, line.id).toBeLessThanOrEqual(
      0.003 * line.throughput,
    );
  }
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
