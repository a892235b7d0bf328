import { showValue } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import type { WrittenStation } from '../solver/model/check-station.js';
import type { Line } from '../solver/model/line.js';
import { productFactors } from '../solver/model/mix.js';
import { resourcesInUse } from '../solver/model/resources.js';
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
  const ofWholeStations = variations.filter(({ stop }) => stop === undefined);
  const halves = ofWholeStations.filter(({ field }) => field === 'mtbf' || field === 'mttr');
  const counted = ofWholeStations.filter(({ field }) => field === 'everyParts');
  if (new Set(halves.map(({ field }) => field)).size === 1 && !having('mtbf'))
    throw new InputError(
      `vary: ${showValue(halves[0].label)} changes nothing, since no station breaks down; give both mtbf and mttr`,
      'idle-what-if',
      { path: ['vary', halves[0].label] },
    );
  if (counted.length > 0 && !having('everyParts'))
    throw new InputError(
      `vary: ${showValue(counted[0].label)} changes nothing, since no station has a counted stop`,
      'idle-what-if',
      { path: ['vary', counted[0].label] },
    );
}

/** `scenarios` are all the combinations, with the last variation changing fastest. */
export function refuseIdle(variations: Variation[], stations: WrittenStation[], scenarios: Scenario[]): void {
  let stride = scenarios.length;
  for (const { label, values, stations: positions } of variations) {
    stride /= values.length;
    const overriding = positions.find(
      (position) => Array.isArray(stations[position].machines) || stations[position].byProduct,
    );
    if (overriding === undefined || values.length < 2) continue;
    const effect = (index: number): string =>
      positions.map((position) => effectAt(scenarios[index].line, position)).join();
    const changesNothing = [...scenarios.keys()].every(
      (index) => Math.floor(index / stride) % values.length === 0 || effect(index) === effect(index - stride),
    );
    if (changesNothing)
      throw new InputError(
        `vary: ${showValue(label)} changes nothing, since each machine or product of ${showValue(stations[overriding].name)} has its own`,
        'idle-what-if',
        { path: ['vary', label] },
      );
  }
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
  JSON.stringify([line.loops, resourcesInUse(line), line.links, line.outlets]);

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
  return JSON.stringify([numbers, working], (_, value) =>
    typeof value === 'number' ? value.toPrecision(12) : value,
  );
}
