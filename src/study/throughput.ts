import { type ReadOptions, reportNotice } from '../importer/mapping/reading.js';
import { parseQuantity, periodOfRate } from '../importer/values/quantity.js';
import { refuse } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { throughputAt } from '../solver/model/capacity.js';
import type { Line } from '../solver/model/line.js';
import { DAY } from '../solver/model/shifts.js';
import { HOUR, WEEK, workingShareOf } from '../solver/model/working-time.js';
import type { Figure } from './schema.js';
import type { SearchSettings, Study } from './types.js';

/** Reads 0.8 or 60/h. On a line with units a bare number is per second, like every throughput in JSON and SQL. */
export function toThroughput(field: string, given: Figure, unit: Study['timeUnit']): number {
  const quantity = parseQuantity(given);
  if (!quantity || !(quantity.value > 0) || (quantity.kind !== 'bare' && quantity.kind !== 'rate'))
    refuse(field, 'a throughput above 0, such as 0.8 or 60/h', given);
  if (quantity.kind === 'rate' && !unit)
    throw new InputError(
      `${field} ${given} has a unit and the line's times have none; say what they are in with --time-unit, such as --time-unit s`,
    );
  return quantity.value;
}

export function toTarget(
  given: Figure,
  line: Line,
  unit: Study['timeUnit'],
): Pick<SearchSettings, 'target' | 'fillRate'> {
  const { kind, value = 0 } = parseQuantity(given) ?? {};
  if (kind !== 'share') return { target: toThroughput('target', given, unit) };
  if (!line.stations.some(({ orders }) => orders))
    refuse(
      'target',
      'a throughput such as 0.8 or 60/h, since a fill rate needs a last station with orders: true',
      given,
    );
  if (!(value > 0 && value <= 1)) refuse('target', 'a fill rate above 0 and up to 100%', given);
  return { target: throughputAt(line, value), fillRate: value };
}

/** A target is per elapsed time, but whoever gives one per hour for a line with shifts may mean working hours. */
export function noticeClockOfTarget(given: Figure | undefined, line: Line, options: ReadOptions): void {
  const share = workingShareOf(line);
  const period = given === undefined ? null : periodOfRate(given);
  if (share === 1 || period === null || period >= DAY) return;
  const target = parseQuantity(given)?.value ?? 0;
  reportNotice(options, 'target-around-the-clock', {
    given: String(given),
    whileOpen: Number(((HOUR * target) / share).toPrecision(4)),
    weekly: Number((WEEK * share * target).toPrecision(10)),
  });
}
