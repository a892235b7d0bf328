import { checkChoice, checkRange, checkWhole } from './checks.js';
import { InputError } from './errors.js';
import { LINE_LIMITS } from './limits.js';
import { type EvaluateOptions, FITS, METHODS } from './types.js';

export const DEFAULT_MAX_PHASES = 20;
export const DEFAULT_PRECISION = 0.001;
const DEFAULT_SEED = 1;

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
