import { refuse } from '../solver/checks.js';
import { checkOptions } from '../solver/choose.js';
import { InputError } from '../solver/errors.js';
import type { SearchInput } from './schema.js';
import type { BudgetRange, SearchSettings } from './types.js';

/** Merges the study's `search` with the flags that override it, for a line of `gaps` buffers. */
export function toSearchSettings(file: SearchInput, flags: SearchInput, gaps: number): SearchSettings {
  for (const { budget, target } of [file, flags]) {
    if (budget !== undefined && target !== undefined)
      throw new InputError('budget and target contradict each other; give only one');
  }
  // A goal given as a flag replaces the file's, of either kind; so does a method, with the width that belongs to it.
  const goal = flags.budget !== undefined || flags.target !== undefined ? flags : file;
  const width =
    flags.method === undefined || flags.method === 'window' ? (flags.width ?? file.width) : flags.width;
  const {
    min = 0,
    max = null,
    cost,
    fits,
    timeLimit,
    enumerate = true,
    method,
    maxPhases,
    seed,
    precision,
  } = { ...file, ...flags };
  const options = { method, width, maxPhases, seed, precision };
  checkOptions(options);

  function each<T>(field: string, value: T | T[]): T[] {
    if (!Array.isArray(value)) return new Array<T>(gaps).fill(value);
    return value.length === gaps ? value : refuse(field, `one number, or a list of ${gaps}`, value);
  }
  return {
    budget: goal.budget === undefined ? null : toRange(goal.budget, cost !== undefined),
    target: goal.target ?? null,
    min: each('min', min),
    max: each('max', max),
    cost: cost === undefined ? null : each('cost', cost),
    timeLimit: timeLimit === undefined ? null : toSeconds(timeLimit),
    enumerate,
    fits: [...new Set(fits)],
    options,
  };
}

function toRange(budget: number | string, priced: boolean): BudgetRange {
  const [from, to = from] = typeof budget === 'number' ? [budget] : budget.split('..').map(Number);
  if (from > to) refuse('budget', 'a rising range', budget);
  if (!priced && !(Number.isInteger(from) && Number.isInteger(to)))
    refuse('budget', 'a whole number of places', budget);
  return { from, to };
}

export function toSeconds(limit: number | string): number {
  const [, number, unit] = /^([\d.]+)\s*(s|m|min|h|d)?$/.exec(String(limit)) ?? [];
  const seconds = Number(number) * ({ m: 60, min: 60, h: 3600, d: 86_400 }[unit] ?? 1);
  return seconds > 0 ? seconds : refuse('timeLimit', 'a duration such as 90s, 20min or 8h', limit);
}
