import { checkChoice, checkRange, checkWhole } from './checks.js';
import { InputError } from './errors.js';
import { LINE_LIMITS } from './limits.js';
import { type EvaluateOptions, FITS, METHODS } from './types.js';

export const DEFAULT_MAX_PHASES = 20;
export const DEFAULT_PRECISION = 0.001;
export const FINEST_PRECISION = 1e-5;
const DEFAULT_SEED = 1;
const MOST_EFFORT = 10;

export type CheckedOptions = EvaluateOptions & Required<Omit<EvaluateOptions, 'fit' | 'width'>>;

/** Fills in the defaults. A width asks for windows. */
export function checkOptions(options: EvaluateOptions): CheckedOptions {
  const {
    fit,
    width,
    maxPhases = DEFAULT_MAX_PHASES,
    seed = DEFAULT_SEED,
    precision = DEFAULT_PRECISION,
  } = options;
  const method = checkChoice('method', options.method ?? 'auto', METHODS);
  if (width !== undefined && method !== 'auto' && method !== 'window') {
    throw new InputError(
      `width belongs to the window method, but the method is ${method}`,
      'width-needs-window',
    );
  }
  return {
    method: width === undefined ? method : 'window',
    fit: fit === undefined ? fit : checkChoice('fit', fit, FITS),
    width: width === undefined ? width : checkWhole('width', width, 1, LINE_LIMITS.stations),
    maxPhases: checkWhole('maxPhases', maxPhases, 1, LINE_LIMITS.phases),
    seed: checkWhole('seed', seed, 0, LINE_LIMITS.seed),
    precision: checkRange('precision', precision, FINEST_PRECISION, 0.2),
  };
}

/** Work grows with the square of the precision. This is by how much, against the default, within reason. */
export function effortFor(precision: number): number {
  return Math.max(0.1, Math.min(MOST_EFFORT, (DEFAULT_PRECISION / precision) ** 2));
}

export function checkShift(
  horizon?: number,
  demand?: number,
): { horizon: number; demand: number | null } | null {
  if (horizon === undefined && demand !== undefined)
    throw new InputError(
      'demand is a number of parts in a stretch of time, so it needs horizon, such as 8h',
      'demand-needs-horizon',
    );
  if (horizon === undefined) return null;
  return {
    horizon: checkRange('horizon', horizon, LINE_LIMITS.smallestTime, Number.MAX_VALUE),
    demand: demand === undefined ? null : checkRange('demand', demand, 0, Number.MAX_VALUE),
  };
}
