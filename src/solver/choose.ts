import { checkChoice, checkRange, checkWhole } from './checks.js';
import { estimateCost, phaseCounts } from './cost.js';
import { InputError } from './errors.js';
import { fitLine } from './fits/fit-line.js';
import { DEFAULT_MAX_PHASES } from './fits/fit-station.js';
import { LINE_LIMITS } from './limits.js';
import { indexOfLargest, sum } from './numeric/sums.js';
import { DEFAULT_PRECISION, DEFAULT_SEED, likelyParts } from './simulation/run-length.js';
import {
  type AnalyticSettings,
  type EvaluateOptions,
  FITS,
  METHODS,
  type Settings,
  type SimulationSettings,
  type Station,
} from './types.js';
import { defaultWidth, MOST_STATES, stateCounts } from './window/size.js';
import { checkSize } from './window/solve.js';

/** An answer without noise is worth this many times the cost of a simulated one. */
const WORTH_OF_EXACT = 3;
/** Nobody waits for one evaluation that is shorter than this. */
const UNNOTICED_SECONDS = 0.2;

type Allocations = readonly (readonly number[])[];

/**
 * One set of settings for all of `allocations`, since a switch of method would look like a gain.
 * `auto` takes the exact chain where it holds the true times and is cheap, and simulation everywhere else. Windows
 * wide enough to be as accurate cost more than simulating, and moon-shin cannot be made that accurate.
 */
export function chooseSettings(
  stations: readonly Station[],
  allocations: Allocations,
  given: EvaluateOptions,
): Settings {
  const { method, fit, width, maxPhases, seed, precision } = checkOptions(given);
  const analytic = { fit: fit ?? 'two-moment', maxPhases };
  if (method === 'moon-shin') return { method, ...analytic };

  const fullest = allocations[indexOfLargest(allocations.map((buffers) => sum(buffers.map(Math.log1p))))];
  const simulation: SimulationSettings = {
    method: 'simulation',
    seed,
    ...(fit ? { fit, maxPhases } : { fit: null }),
    ...(allocations.length > 1 ? { parts: likelyParts(stations, fullest, precision) } : { precision }),
  };
  if (method === 'simulation') return simulation;

  const exact: AnalyticSettings = { method: 'exact', ...analytic };
  if (method === 'auto' && stations.length === 1) return exact;
  if (method === 'auto' && !fit && !isExactlyFitted(stations, exact)) return simulation;
  const phases = phaseCounts(stations, analytic);
  if (method === 'auto') {
    if (stateCounts(phases, fullest, fullest.length).total > MOST_STATES) return simulation;
    const [exactCost, simulationCost] = [exact, simulation].map(
      (settings) => estimateCost(stations, fullest, settings).each,
    );
    return exactCost <=
      Math.max(WORTH_OF_EXACT * simulationCost, allocations.length > 1 ? 0 : UNNOTICED_SECONDS)
      ? exact
      : simulation;
  }
  const used = Math.min(
    fullest.length,
    method === 'exact' ? fullest.length : (width ?? defaultWidth(phases, fullest)),
  );
  checkSize(phases, fullest, used);
  return method === 'exact' ? exact : { method, ...analytic, width: used };
}

/** Whether these settings give the true line's throughput, free of noise and approximation. */
export function isExact(stations: readonly Station[], settings: Settings): boolean {
  if (settings.method === 'simulation') return false;
  const gaps = stations.length - 1;
  const width = settings.method === 'window' ? settings.width : settings.method === 'exact' ? gaps : 1;
  return gaps === 0 || (width >= gaps && isExactlyFitted(stations, settings));
}

function isExactlyFitted(stations: readonly Station[], { fit, maxPhases }: AnalyticSettings): boolean {
  return fitLine(stations, fit, maxPhases).every(({ faithful }) => faithful);
}

/** Fills in the defaults. A width asks for windows. */
export function checkOptions(
  options: EvaluateOptions,
): EvaluateOptions & Required<Omit<EvaluateOptions, 'fit' | 'width'>> {
  const {
    fit,
    width,
    maxPhases = DEFAULT_MAX_PHASES,
    seed = DEFAULT_SEED,
    precision = DEFAULT_PRECISION,
  } = options;
  const method = checkChoice('method', options.method ?? 'auto', METHODS);
  if (width !== undefined && method !== 'auto' && method !== 'window') {
    throw new InputError(`width belongs to the window method, but the method is ${method}`);
  }
  return {
    method: width === undefined ? method : 'window',
    fit: fit === undefined ? fit : checkChoice('fit', fit, FITS),
    width: width === undefined ? width : checkWhole('width', width, 1, LINE_LIMITS.stations),
    maxPhases: checkWhole('maxPhases', maxPhases, 1, LINE_LIMITS.phases),
    seed: checkWhole('seed', seed, 0, LINE_LIMITS.seed),
    precision: checkRange('precision', precision, 1e-5, 0.2),
  };
}
