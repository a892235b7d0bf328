import { refuse } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import type { Study } from './types.js';
import { parseQuantity } from './values/quantity.js';

/** Reads 0.8 or 60/h. On a line with units a bare number is per second, like every throughput in JSON and SQL. */
export function toThroughput(field: string, given: number | string, unit: Study['timeUnit']): number {
  const quantity = parseQuantity(given);
  if (!quantity || !(quantity.value > 0) || (quantity.kind !== 'bare' && quantity.kind !== 'rate'))
    refuse(field, 'a throughput above 0, such as 0.8 or 60/h', given);
  if (quantity.kind === 'rate' && !unit)
    throw new InputError(
      `${field} ${given} has a unit and the line's times have none; say what they are in with --time-unit, such as --time-unit s`,
    );
  return quantity.value;
}
