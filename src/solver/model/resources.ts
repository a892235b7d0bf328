import { checkFields, checkRange, checkWhole, showValue, within } from '../checks.js';
import { InputError } from '../errors.js';
import { LINE_LIMITS } from '../limits.js';
import { sum } from '../numeric/sums.js';
import type { Line, Resource } from './line.js';
import { perLine } from './per-line.js';
import { expandRepairers, REPAIRERS } from './shorthands.js';
import { type Station, stationLabel } from './station.js';

/** The time for which a running cost is paid: while the shift is open, or by the calendar. */
export type PaidPer = 'working time' | 'day' | 'week' | 'year';

export interface RunningCost {
  runningCost?: number;
  /** The studies of 0.3.0 and before lack it, and their runs pay for all simulated time. */
  paidPer?: PaidPer;
}

/** What one more carrier or person takes from a budget, and costs for each unit of time. The solver has no use for them. */
export interface Prices extends RunningCost {
  cost?: number;
}

export interface ResourceInput extends Prices {
  count: number;
  walk?: number;
}

export const PRICE_KEYS = ['cost', 'runningCost', 'paidPer'] as const;

export function checkResources(
  { resources: given = {}, repairers }: { resources?: Record<string, ResourceInput>; repairers?: number },
  stations: readonly Station[],
): Resource[] {
  checkFields('resources', given, Object.keys(given ?? {}), '{ robot: { count: 1 } }');
  checkWhole('the number of resources', Object.keys(given).length, 0, LINE_LIMITS.resources);
  const resources = Object.entries(given).map(([name, resource]) =>
    within(`resource ${showValue(name)}`, (): Resource => {
      if (name === REPAIRERS)
        throw new InputError('that is the name of those who mend failures; give their number as repairers');
      checkFields('it', resource, ['count', 'walk', ...PRICE_KEYS], '{ count: 1, walk: 4 }');
      const users = stations.filter(({ needs }) => needs === name);
      const stranger = users.find(({ shift }) => shift !== users[0].shift);
      if (stranger)
        throw new InputError(
          `${showValue(users[0].name)} and ${showValue(stranger.name)} share it, so they must share a shift too`,
        );
      const count = checkWhole('count', resource.count, 1, LINE_LIMITS.units);
      const walk = checkRange('walk', resource.walk ?? 0, 0, LINE_LIMITS.largestTime);
      return { name, count, walk, neededFor: 'work' };
    }),
  );
  for (const [position, { name, needs }] of stations.entries())
    if (needs !== null && !Object.hasOwn(given, needs))
      refuseUnknown(`${stationLabel(position, name)}: needs`, 'resource', needs, resources);
  return repairers === undefined ? resources : [...resources, expandRepairers(repairers)];
}

export function refuseUnknown(
  field: string,
  kind: string,
  name: string,
  known: readonly { name: string }[],
): never {
  const others =
    known.length > 0
      ? `the ${kind}s are ${showValue(known.map((one) => one.name))}`
      : `the line has no ${kind}s${kind === 'resource' ? `; give them under resources, or with --set ${showValue(`${name}.count=1`)}` : ''}`;
  throw new InputError(`${field} names the unknown ${kind} ${showValue(name)}; ${others}`, 'unknown-name');
}

/** Those that a machine may have to wait for. A crew with a member for each machine that can fail is not one. */
export const resourcesInUse = perLine(({ resources, stations }: Line): Resource[] =>
  resources.filter(({ name, count, neededFor }) =>
    neededFor === 'repairs'
      ? count < failingMachines(stations)
      : stations.some(({ needs }) => needs === name),
  ),
);

/** The resource for which failures may have to wait. */
export function repairCrewOf(line: Line): Resource | undefined {
  return resourcesInUse(line).find(({ neededFor }) => neededFor === 'repairs');
}

export function failingMachines(stations: readonly Station[]): number {
  const groups = stations.flatMap(({ machines }) => machines);
  return sum(groups.map(({ count, stops }) => (stops.some(({ clock }) => clock !== 'parts') ? count : 0)));
}
