import { periodOfRate } from '../importer/values/quantity.js';
import type { TimeScale } from '../importer/values/time-scale.js';
import type { PaidPer, RunningCost } from '../solver/model/resources.js';
import { DAY } from '../solver/model/shifts.js';
import { WEEK, YEAR } from '../solver/model/working-time.js';
import type { Figure } from './schema.js';
import type { Study } from './types.js';

// The unit of a running cost says when it is paid: 38/h is a wage, and 900/week is a rent.

export const CALENDAR_PERIODS = { day: DAY, week: WEEK, year: YEAR };

export function isByCalendar(paidPer?: PaidPer): paidPer is keyof typeof CALENDAR_PERIODS {
  return paidPer !== undefined && paidPer !== 'working time';
}

export function readRunningCost(key: string, given: Figure | undefined, scale: TimeScale): RunningCost {
  if (given === undefined) return {};
  const runningCost = scale.read('rate', given, key);
  if (runningCost === 0) return { runningCost };
  const period = periodOfRate(given) ?? scale.assumed?.factor;
  const calendar = Object.entries(CALENDAR_PERIODS).find(([, seconds]) => seconds === period);
  return { runningCost, paidPer: (calendar?.[0] ?? 'working time') as PaidPer };
}

/** Whether the line has a shift, or gets one from a what-if or an option. */
export function usesShifts({ shift, stations, vary, options = [], scenarios = [] }: Study): boolean {
  const changes = [...vary, ...[...options, ...scenarios].flatMap(({ set }) => set)];
  return (
    Boolean(shift) || stations.some((one) => one.shift) || changes.some(({ field }) => field === 'shift')
  );
}
