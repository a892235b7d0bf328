import { checkChoice } from './checks.js';
import { type EvaluateOptions, FITS, METHODS, type Settings, type Station } from './types.js';

/** One set of settings for all of `allocations`, since a switch of method would look like a gain. */
export function chooseSettings(
  _stations: readonly Station[],
  _allocations: readonly (readonly number[])[],
  options: EvaluateOptions,
): Settings {
  checkChoice('method', options.method ?? 'auto', METHODS);
  return { method: 'moon-shin', fit: checkChoice('fit', options.fit ?? 'two-moment', FITS) };
}
