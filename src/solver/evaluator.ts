import { fitStation } from './fits/fit-station.js';
import { type Measures, toPerformance } from './measures.js';
import { MoonShin } from './moon-shin/decomposition.js';
import { scaleTime, withBreakdowns } from './phase-type.js';
import { findBottleneck } from './station.js';
import type { Performance, Settings, Station } from './types.js';

/** Evaluates allocations of one line. Within a call, each may start from the solution of the one before. */
export type Evaluator = (allocations: readonly (readonly number[])[]) => Performance[];

export function createEvaluator(stations: readonly Station[], settings: Settings): Evaluator {
  // The solver works in units of the slowest station's time, so that tolerances mean the same in any unit.
  const { ceiling } = findBottleneck(stations);
  const times = stations.map((station) => {
    const { time } = fitStation(station, settings.fit ?? 'two-moment');
    return scaleTime(
      station.mtbf && station.mttr ? withBreakdowns(time, station.mtbf, station.mttr) : time,
      ceiling,
    );
  });
  const alone: Measures = {
    throughput: 1,
    halfWidth: null,
    blocked: [0],
    starved: [0],
    levels: [],
    warnings: [],
  };
  return (allocations) => {
    const solver = stations.length > 1 ? new MoonShin(times) : null;
    return allocations.map((buffers) => {
      const measures = solver?.solve(buffers) ?? alone;
      const throughput = measures.throughput * ceiling;
      return toPerformance(stations, buffers, { ...measures, throughput }, settings.method, settings.fit);
    });
  };
}
