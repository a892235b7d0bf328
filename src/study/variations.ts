import { checkChoice, checkWhole, showValue, within } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { TIME_KEYS } from '../solver/model/check-time.js';
import type { LineFields } from '../solver/model/line.js';
import type { WrittenStation } from '../solver/model/station.js';
import { parseStationKey } from './keys.js';
import { STUDY_LIMITS } from './limits.js';
import { nearest } from './nearest.js';
import { scenariosOf } from './scenarios.js';
import type { TimeScale } from './time-scale.js';
import { LINE_VARIABLES, STATION_VARIABLES, type VariableField, type Variation } from './types.js';
import { toFieldValue } from './values/fields.js';
import { squeeze } from './values/labels.js';

const OF_A_STOP = STATION_VARIABLES.filter((field) =>
  /^(mt|everyParts|s?cv|sd|distribution|low|mode|high)/.test(field),
);

/** Reads the keys of `vary`: a field of the line, or a station's name, its position from 1 or "*", a dot and a field. */
export function toVariations(
  vary: Record<string, Variation['values']>,
  line: { stations: WrittenStation[] } & LineFields,
  scale: TimeScale,
): Variation[] {
  const { stations } = line;
  const variations = Object.entries(vary).map(([key, values]) =>
    within(`vary: ${showValue(key)}`, () => toVariation(key, values, stations, scale)),
  );
  scale.refuseMix();
  refuseIdle(variations, stations);
  const count = variations.reduce((product, { values }) => product * values.length, 1);
  checkWhole('the number of scenarios in vary', count, 1, STUDY_LIMITS.scenarios);
  // A value that the line cannot take is refused now, not in the middle of a run.
  scenariosOf({ ...line, vary: variations, timeUnit: scale.unit });
  return variations;
}

function toVariation(
  key: string,
  given: Variation['values'],
  stations: WrittenStation[],
  scale: TimeScale,
): Variation {
  const ofLine = LINE_VARIABLES.find((field) => field === squeeze(key));
  if (ofLine) {
    const values = given.map((value) => (/^\s*\d+\s*$/.test(String(value)) ? Number(value) : value));
    return { label: ofLine, stations: [], field: ofLine, values: [...new Set(values)] };
  }
  const dot = key.lastIndexOf('.');
  if (dot < 0)
    throw new InputError(
      `a key must be a station and a field, such as mill.mean or *.scv, or else ${LINE_VARIABLES.join(' or ')}`,
    );
  const reference = key.slice(0, dot).trim();
  const target = findTarget(reference, stations);
  const { field: named, unit } = parseStationKey(key.slice(dot + 1));
  const field = checkChoice('the field', named, target.stop === undefined ? STATION_VARIABLES : OF_A_STOP);
  const values = given.map((one) => {
    const value = (toFieldValue(field, one, unit) ?? one) as number | string;
    return field === 'distribution' ? value : scale.read(field, value, `vary ${showValue(key)}`);
  });
  const positions =
    reference === '*'
      ? target.stations.filter((position) => canHave(stations, position, field))
      : target.stations;
  if (positions.length === 0) throw new InputError(`no station can have ${field}`);
  return {
    label: `${reference}.${field}`,
    ...target,
    stations: positions,
    field,
    values: [...new Set(values)],
  };
}

function canHave(stations: WrittenStation[], position: number, field: VariableField): boolean {
  if (field === 'transit') return position < stations.length - 1;
  return !stations[position].arrivals || TIME_KEYS.some((key) => key === field);
}

/** Stations, or a stop of theirs as in mill.jam. Names may hold dots themselves. */
function findTarget(reference: string, stations: WrittenStation[]): Pick<Variation, 'stations' | 'stop'> {
  const whole = findStations(reference, stations);
  if (whole.length > 0) return { stations: whole };
  for (const { index } of reference.matchAll(/\./g)) {
    const [owners, stop] = [findStations(reference.slice(0, index), stations), reference.slice(index + 1)];
    const having = owners.filter((position) => stations[position].stops?.some(({ name }) => name === stop));
    if (having.length > 0) return { stations: having, stop };
    if (owners.length > 0)
      throw new InputError(`${showValue(reference.slice(0, index))} has no stop named ${showValue(stop)}`);
  }
  const names = stations.map(({ name }) => name);
  throw new InputError(
    `no station is named ${showValue(reference)}; did you mean ${showValue(nearest(reference, names))}?`,
  );
}

function findStations(reference: string, stations: WrittenStation[]): number[] {
  const positions = [...stations.keys()];
  if (reference === '*') return positions;
  const named = positions.filter((position) => stations[position].name === reference);
  return named.length > 0 ? named : positions.filter((position) => String(position + 1) === reference);
}

function refuseIdle(variations: Variation[], stations: WrittenStation[]): void {
  const having = (field: 'mtbf' | 'everyParts'): boolean =>
    stations.some((station) => [station, ...(station.stops ?? [])].some((stop) => field in stop));
  const [halves, counted] = [/^mt/, /^everyParts/].map((fields) =>
    variations.filter(({ field, stop }) => fields.test(field) && stop === undefined),
  );
  if (new Set(halves.map(({ field }) => field)).size === 1 && !having('mtbf'))
    throw new InputError(
      `vary: ${showValue(halves[0].label)} changes nothing, since no station breaks down; give both mtbf and mttr`,
    );
  if (counted.length > 0 && !having('everyParts'))
    throw new InputError(
      `vary: ${showValue(counted[0].label)} changes nothing, since no station has a counted stop`,
    );
}
