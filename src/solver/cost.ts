import { completionTimes, fitLine } from './fits/fit-line.js';
import { sum } from './numeric/sums.js';
import { likelyParts } from './simulation/run-length.js';
import type { AnalyticSettings, Settings, SimulationSettings, Station } from './types.js';
import { stateCounts } from './window/size.js';

// Rough running times, from measurements on one core of a 2025 server. They choose between methods and size the
// batches, so they must depend on the line alone and never on a clock. Being off by a factor of three does no harm.

/** Seconds: `shared` once for a call of an evaluator, and `each` for every allocation in it. */
export interface Cost {
  shared: number;
  each: number;
}

const NANOSECOND = 1e-9;
/** For building, passing and storing one station's results. */
const STATION_OVERHEAD = 8e-6;

export function estimateCost(
  stations: readonly Station[],
  buffers: readonly number[],
  settings: Settings,
): Cost {
  const { shared, each } =
    settings.method === 'simulation'
      ? simulationCost(stations, buffers, settings)
      : analyticCost(stations, buffers, settings);
  return { shared, each: each + STATION_OVERHEAD * stations.length };
}

export function phaseCounts(
  stations: readonly Station[],
  { fit, maxPhases }: Pick<AnalyticSettings, 'fit' | 'maxPhases'>,
): number[] {
  return completionTimes(stations, fitLine(stations, fit, maxPhases)).map(({ alpha }) => alpha.length);
}

function analyticCost(
  stations: readonly Station[],
  buffers: readonly number[],
  settings: AnalyticSettings,
): Cost {
  const phases = phaseCounts(stations, settings);
  const sweeps = 3 + buffers.length ** 0.75;
  if (settings.method === 'moon-shin') {
    const steps = buffers.map(
      (size, gap) => (size + 4) * (2 * phases[gap] + 1) * (2 * phases[gap] + 3 * phases[gap + 1] + 4) ** 2,
    );
    return { shared: 0, each: sum(steps) * sweeps * 2 * NANOSECOND };
  }
  const width = Math.min(buffers.length, settings.method === 'window' ? settings.width : buffers.length);
  const slowness = 1 + (Math.max(0, ...buffers) + Math.max(...phases)) / 30;
  return { shared: 0, each: stateCounts(phases, buffers, width).total * slowness * 5000 * NANOSECOND };
}

function simulationCost(
  stations: readonly Station[],
  buffers: readonly number[],
  settings: SimulationSettings,
): Cost {
  const drawing =
    sum(
      settings.fit && settings.fit !== 'two-moment'
        ? phaseCounts(stations, settings).map((phases) => 4 + 8 * phases)
        : stations.map(drawNanoseconds),
    ) * NANOSECOND;
  const recursion = stations.length * NANOSECOND;
  if ('parts' in settings)
    return {
      shared: settings.parts * drawing,
      each: settings.parts * recursion + 2e-5 * Math.min(32, stations.length),
    };
  return { shared: 0, each: likelyParts(stations, buffers, settings.precision) * (drawing + 2 * recursion) };
}

function drawNanoseconds({ scv, distribution, phaseType, mtbf }: Station): number {
  const repairs = mtbf ? 3 : 0;
  if (phaseType) return repairs + 10 + 12 * phaseType.alpha.length;
  return repairs + (scv === 0 ? 1 : distribution === 'gamma' || (!distribution && scv < 0.2) ? 10 : 4);
}
