import { expect, test } from 'vitest';
import { evaluate } from '../../src/solver/index.js';
import { checkTime } from '../../src/solver/model/check-time.js';
import { drawTimes } from '../../src/solver/simulation/streams.js';

const DRAWS = 1_000_000;

/** Simpson's rule for the standard normal distribution function. */
function normalCdf(z) {
  const density = (x) => Math.exp((-x * x) / 2) / Math.sqrt(2 * Math.PI);
  const weighted = Array.from(
    { length: 401 },
    (_, i) => density((z * i) / 400) * (i % 400 === 0 ? 1 : i % 2 ? 4 : 2),
  );
  return 0.5 + (weighted.reduce((a, b) => a + b) * z) / 1200;
}

function erlangCdf(phases, x) {
  let [term, below] = [1, 0];
  for (let n = 1; n <= phases; n++) [term, below] = [(term * x) / n, below + term];
  return 1 - below * Math.exp(-x);
}

test.each([
  [{ mean: 2, distribution: 'exponential' }, (t) => 1 - Math.exp(-t / 2)],
  [{ mean: 1, scv: 1 / 3, distribution: 'erlang' }, (t) => erlangCdf(3, 3 * t)],
  [{ mean: 1, scv: 0.1 }, (t) => erlangCdf(10, 10 * t)],
  [{ mean: 1.5, scv: 7 / 9 }, (t) => (erlangCdf(1, t) + erlangCdf(2, t)) / 2],
  [{ mean: 1, scv: 0.5, distribution: 'gamma' }, (t) => erlangCdf(2, 2 * t)],
  [{ mean: 1, scv: 2, distribution: 'gamma' }, (t) => 2 * normalCdf(Math.sqrt(t)) - 1],
  [
    { mean: 1, scv: 5 / 3, distribution: 'hyperexponential' },
    (t) => 1 - 0.75 * Math.exp(-1.5 * t) - 0.25 * Math.exp(-0.5 * t),
  ],
  [{ mean: Math.exp(0.5), scv: Math.E - 1, distribution: 'lognormal' }, (t) => normalCdf(Math.log(t))],
  [{ mean: 2, scv: 5, distribution: 'weibull' }, (t) => 1 - Math.exp(-Math.sqrt(t))],
  [
    {
      phaseType: {
        alpha: [1, 0],
        generator: [
          [-1, 1],
          [0, -2],
        ],
      },
    },
    (t) => (1 - Math.exp(-t)) ** 2,
  ],
])('%j follows its distribution function, into both tails', (input, cdf) => {
  const sorted = drawTimes(checkTime(input), DRAWS).sort();
  for (const share of [0.0001, 0.001, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.999, 0.9999]) {
    const standardError = Math.sqrt((share * (1 - share)) / DRAWS);
    expect(Math.abs(cdf(sorted[Math.round(share * DRAWS)]) - share)).toBeLessThan(4 * standardError);
  }
});

test('a machine fails only while it works', () => {
  const { throughput, stations } = evaluate(
    { stations: [{ mean: 2, scv: 0, mtbf: 40, mttr: 10 }] },
    { method: 'simulation' },
  );
  expect(throughput).toBeCloseTo(0.4, 9);
  expect(stations[0].down).toBeCloseTo(0.2, 9);
});
