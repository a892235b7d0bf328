import { MoonShin } from '../moon-shin/decomposition.js';
import { sum } from '../numeric/sums.js';
import type { AnalyticSettings } from '../types.js';
import { ANALYTIC_FEATURES, analyticSolver, fittingOf, isExactChain, phaseCounts } from './analytic.js';
import { type Method, NANOSECOND } from './method.js';

const NANOSECONDS_PER_STEP = 2;

/** One list of allocations is solved at a time, and the next often has a line of the same shape. */
let last: MoonShin | undefined;

export const moonShin: Method<AnalyticSettings> = {
  source: 'the decomposition of Moon and Shin (2019), which can be several percent off',
  features: ANALYTIC_FEATURES,
  settings: (_line, _fullest, options) => ({ method: 'moon-shin', ...fittingOf(options) }),
  cost(line, buffers, settings) {
    const phases = phaseCounts(line, settings);
    // A solve for each level, with a row for each upstream state. The number of sweeps is fitted to measurements.
    const steps = buffers.map(
      (size, buffer) =>
        (size + 4) * (2 * phases[buffer] + 1) * (2 * phases[buffer] + 3 * phases[buffer + 1] + 4) ** 2,
    );
    const sweeps = 3 + 1.5 * Math.log(1 + buffers.length);
    return { shared: 0, each: sum(steps) * sweeps * NANOSECONDS_PER_STEP * NANOSECOND };
  },
  isExact: isExactChain,
  solver: (line, settings) =>
    analyticSolver(line, settings, (times) => {
      const decomposition = last?.restartWith(times) ? last : new MoonShin(times);
      last = decomposition;
      return (buffers) => decomposition.solve(buffers);
    }),
};
