import { showValue } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import type { WrittenStation } from '../solver/model/check-station.js';
import type { Line } from '../solver/model/line.js';
import { productFactors } from '../solver/model/mix.js';
import { resourcesInUse } from '../solver/model/resources.js';
import { isRelative } from './relative.js';
import type { Scenario } from './scenarios.js';
import type { Variation } from './types.js';

// A what-if that never reaches a machine gives equal results, and the user would conclude that the field does not matter.

export function refuseWithoutStops(variations: Variation[], stations: WrittenStation[]): void {
  const holders = stations.flatMap((station) => [
    station,
    ...(Array.isArray(station.machines) ? station.machines : []),
  ]);
  const having = (field: 'mtbf' | 'everyParts'): boolean =>
    holders.some((holder) => [holder, ...(holder.stops ?? [])].some((stop) => field in stop));
  const varying = (field: string): Variation | undefined =>
    variations.find((one) => one.stop === undefined && !one.of && one.field === field);
  const half = varying('mtbf') ?? varying('mttr');
  const counted = varying('everyParts');
  if (half && !(varying('mtbf') && varying('mttr')) && !having('mtbf'))
    refuseWhatIf(half, 'no station breaks down; give both mtbf and mttr');
  if (counted && !having('everyParts')) refuseWhatIf(counted, 'no station has a counted stop');
}

/** `scenarios` are all the combinations, with the last variation changing fastest. */
export function refuseIdle(variations: Variation[], stations: WrittenStation[], scenarios: Scenario[]): void {
  let stride = scenarios.length;
  for (const variation of variations) {
    const count = variation.values.length;
    stride /= count;
    const overriding = variation.stations
      .map((position) => stations[position])
      .find(({ machines, byProduct }) => Array.isArray(machines) || byProduct);
    const isLikeLast = ({ line }: Scenario, index: number): boolean =>
      Math.floor(index / stride) % count === 0 || workAlike(line, scenarios[index - stride].line);
    const isScaled = variation.values.every((value) => isRelative(variation.field, value));
    if (count === 1 || variation.of === 'economics' || !(overriding || isScaled)) continue;
    const reason =
      overriding && !isScaled
        ? `each machine or product of ${showValue(overriding.name)} has its own`
        : 'the line has nothing that it could scale';
    if (scenarios.every(isLikeLast)) refuseWhatIf(variation, reason);
  }
}

function refuseWhatIf({ label }: Variation, reason: string): never {
  const text = `vary: ${showValue(label)} changes nothing, since ${reason}`;
  throw new InputError(text, 'idle-what-if', { path: ['vary', label] });
}

/** Whether two lines of the same stations work alike. */
export function workAlike(line: Line, other: Line): boolean {
  return (
    sharedIn(line) === sharedIn(other) &&
    line.stations.every(
      (station, position) =>
        station === other.stations[position] || effectAt(line, position) === effectAt(other, position),
    )
  );
}

const sharedIn = (line: Line): string =>
  JSON.stringify([line.loops, resourcesInUse(line), line.links, line.outlets, line.mix, line.stops], rounded);

/** A value that is written out and read again may differ in its last digits. */
const rounded = (_key: string, value: unknown): unknown =>
  typeof value === 'number' ? value.toPrecision(12) : value;

/** A station as its machines work, whatever they took from the station and whatever they have of their own. */
function effectAt({ stations, mix }: Line, position: number): string {
  const { work, byProduct, machines, feeds, ...numbers } = stations[position];
  const factors = productFactors(mix, stations[position]);
  const working = machines.map(({ count, work: { kind, mean, scv }, slowness, stops }) => ({
    count,
    kind,
    scv,
    means: factors.map((factor) => factor * mean * slowness),
    stops: stops.map(({ length, ...stop }) => ({ ...stop, length: [length.kind, length.mean, length.scv] })),
  }));
  return JSON.stringify([numbers, working], rounded);
}
