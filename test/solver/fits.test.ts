import fc from 'fast-check';
import { inverse, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { fitTime } from '../../src/solver/fits/fit-time.js';
import { fitThreeMoment } from '../../src/solver/fits/three-moment.js';
import { assessSamples, evaluate, FITS } from '../../src/solver/index.js';
import { checkTime } from '../../src/solver/model/check-time.js';
import { drawTimes } from '../../src/solver/simulation/streams.js';
import { between, expectNear, SEEDED } from '../support/lines.js';

function moments({ alpha, generator }) {
  const stays = inverse(new Matrix(generator).neg());
  return [1, 2, 6].map(
    (factorial, k) =>
      factorial *
      Matrix.rowVector(alpha)
        .mmul(stays.mpow(k + 1))
        .sum(),
  );
}

const fitOf = (input, fit, maxPhases) => fitTime(checkTime(input), fit, maxPhases);
const BORDERS = [0.05, 1 / 3, 0.5, 1, 100].flatMap((scv) => [scv - 1e-12, scv, scv + 1e-12]);
const THIRD = { lognormal: (scv) => (1 + scv) ** 3, gamma: (scv) => (1 + scv) * (1 + 2 * scv) };

test.each(FITS)('%s has the moments it claims, or warns that it was capped', (fit) => {
  const scvs = between(0, 1).map((step) => 0.05 * 2000 ** step);
  const property = fc.property(
    between(0.01, 500),
    scvs,
    fc.constantFrom('lognormal', 'gamma'),
    (mean, scv, distribution) => {
      const station = { mean, scv, distribution };
      const { time, capped } = fitOf(station, fit);
      const [first, second, third] = moments(time);
      expect(time.alpha.length).toBeLessThanOrEqual(20);
      expect(Math.min(...time.alpha)).toBeGreaterThanOrEqual(0);
      expectNear(first, mean, 1e-9);
      // Maximum likelihood promises the mean alone.
      if (fit !== 'hyper-erlang') expectNear(second, mean ** 2 * (1 + scv), 1e-8);
      if (fit === 'three-moment' && !capped) expectNear(third, mean ** 3 * THIRD[distribution](scv), 1e-7);
      if (!capped) return;
      expect(scv).toBeLessThan(0.1);
      const { warnings } = evaluate(
        { stations: [station, { mean, scv: 1 }], buffers: [0] },
        { method: 'exact', fit },
      );
      expect(warnings.join()).toContain('capped');
    },
  );
  const examples = BORDERS.flatMap((scv) =>
    ['lognormal', 'gamma'].map((distribution) => [3, scv, distribution]),
  );
  fc.assert(property, { ...SEEDED, examples, numRuns: fit === 'hyper-erlang' ? 40 : 200 });
});

test.each([
  [1 / 3, 3],
  [0.5, 2],
  [0.4, 3],
  [1 - 1e-12, 1],
  [1 + 1e-12, 1],
  [0.05, 20],
  [7, 2],
])('two-moment: SCV %d takes %d phases', (scv, phases) => {
  expect(fitOf({ mean: 1, scv }, 'two-moment').time.alpha).toHaveLength(phases);
});

test('coxian has another third moment than two-moment', () => {
  expectNear(moments(fitOf({ mean: 1, scv: 2 }, 'two-moment').time)[2], 18, 1e-12);
  expectNear(moments(fitOf({ mean: 1, scv: 2 }, 'coxian').time)[2], 16.5, 1e-12);
});

test('three-moment never needs more phases than an acyclic time that has those moments', () => {
  const phases = fc.array(fc.record({ rate: between(0.2, 9), start: between(0.01, 1) }), {
    minLength: 2,
    maxLength: 6,
  });
  const property = fc.property(phases, (row) => {
    const total = row.reduce((sum, { start }) => sum + start ** 4, 0);
    const generator = row.map(({ rate }, i) => row.map((_, j) => (j === i ? -rate : j === i + 1 ? rate : 0)));
    const [first, second, third] = moments({ alpha: row.map(({ start }) => start ** 4 / total), generator });
    const fitted = fitThreeMoment(first, second / first ** 2 - 1, third / first ** 3, 20);
    expect(fitted.alpha.length).toBeLessThanOrEqual(row.length);
    expectNear(moments(fitted)[2], third, 1e-7);
  });
  fc.assert(property, { ...SEEDED, numRuns: 300 });
});

test('hyper-erlang recovers a mixture that moments miss', () => {
  const draws = (mean, count) => [...drawTimes(checkTime({ mean, scv: 0.125 }), count)];
  const { fits, best } = assessSamples([...draws(1, 14_000), ...draws(6, 6000)]);
  const { phaseType, ksDistance } = fits.find(({ fit }) => fit === 'hyper-erlang');
  expect(best).toBe('hyper-erlang');
  expect(phaseType.alpha).toHaveLength(16);
  expect(phaseType.alpha[0]).toBeCloseTo(0.7, 2);
  expect(ksDistance).toBeLessThan(0.01);
  expect(fits[0].ksDistance).toBeGreaterThan(0.1);
});

test('samples are described, with their outliers and their correlation', () => {
  const assessment = assessSamples([1, 1, 1, 1, 6]);
  expect(assessment).toMatchObject({
    count: 5,
    mean: 2,
    sd: Math.sqrt(20 / 4),
    scv: 5 / 4,
    median: 1,
    max: 6,
    outliers: { count: 1 },
  });
  expect(assessment.skewness).toBeCloseTo(1.5, 12);
  expect(assessment.autocorrelation[0]).toBeCloseTo(-0.05, 12);
  // The exponential fit of mean 2 is furthest off just below the ones.
  expect(assessSamples([1, 1, 1, 5]).fits[0].ksDistance).toBeCloseTo(1 - Math.exp(-0.5), 4);
  const drifting = Array.from({ length: 200 }, (_, i) => 10 + Math.sin(i / 10));
  expect(assessSamples(drifting).warnings.join()).toMatch(/correlated.*independence/);
});

test.each([
  [{ mean: 1, scv: 0.01 }, /capped at 20 phases.*--method simulation/],
  [{ mean: 1, scv: 1, mtbf: 500, mttr: 50 }, /rare long repairs.*--method simulation/],
  [{ mean: 1, scv: 5, distribution: 'lognormal' }, /misses the shape.*three-moment/],
])('an analytic method warns of %j, with the remedy', (station, warning) => {
  const stations = [{ mean: 1, scv: 1 }, station, { mean: 1, scv: 1 }];
  expect(evaluate({ stations, buffers: [2, 2] }, { method: 'moon-shin' }).warnings.join()).toMatch(warning);
});
