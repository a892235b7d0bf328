import { completionTimes, fitLine, fitWarnings, warnAbout } from './fits/fit-line.js';
import type { Measures, Solver } from './measures.js';
import { MoonShin } from './moon-shin/decomposition.js';
import { scaleTime } from './phase-type.js';
import { downRatio, findBottleneck } from './station.js';
import type { AnalyticSettings, PhaseType, Station } from './types.js';
import { solveWindows } from './window/solve.js';

/** A repair longer than this many cycles stops stations far beyond those that a decomposition sees together. */
const LONG_REPAIR_CYCLES = 5;
/** A window's error is usually under its change from the width before. */
const NOTABLE_WIDTH_CHANGE = 0.01;

export function analyticSolver(stations: readonly Station[], settings: AnalyticSettings): Solver {
  const { ceiling } = findBottleneck(stations);
  const { fit, maxPhases } = settings;
  const gaps = stations.length - 1;
  const width = Math.min(
    gaps,
    settings.method === 'window' ? settings.width : settings.method === 'exact' ? gaps : 1,
  );
  const fitted = fitLine(stations, fit, maxPhases);
  const times = completionTimes(stations, fitted).map((time) => scaleTime(time, ceiling));
  const slowToRepair = stations.filter(
    (station) => downRatio(station) > 0.005 && (station.mttr ?? 0) * ceiling > LONG_REPAIR_CYCLES,
  );
  const warnings = [
    ...fitWarnings(stations, fitted, fit, maxPhases),
    ...warnAbout(
      width < gaps ? slowToRepair : [],
      (names) => `${settings.method} is poor with rare long repairs, as at ${names}; use --method simulation`,
    ),
  ];
  return (allocations) => {
    const decomposition = settings.method === 'moon-shin' ? new MoonShin(times) : null;
    return allocations.map((buffers) => {
      const measures = decomposition?.solve(buffers) ?? solveAndCheckWindows(times, buffers, width);
      return { ...measures, warnings: [...warnings, ...measures.warnings] };
    });
  };
}

function solveAndCheckWindows(times: PhaseType[], buffers: readonly number[], width: number): Measures {
  const measures = solveWindows(times, buffers, width);
  const remedy = 'use a larger --width, or --method simulation';
  if (width === buffers.length) return measures;
  if (width === 1) return { ...measures, warnings: [`windows of width 1 can be 12% off; ${remedy}`] };
  const change = Math.abs(solveWindows(times, buffers, width - 1).throughput / measures.throughput - 1);
  const warning = `windows of width ${width - 1} and ${width} disagree by ${(100 * change).toFixed(1)}%, so the result may be about that far off; ${remedy}`;
  return { ...measures, warnings: change > NOTABLE_WIDTH_CHANGE ? [warning] : [] };
}
