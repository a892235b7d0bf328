import { checkChoice, checkWhole, showValue, within } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import type { WrittenStation } from '../solver/model/station.js';
import { parseStationKey } from './keys.js';
import { STUDY_LIMITS } from './limits.js';
import { nearest } from './nearest.js';
import { scenariosOf } from './scenarios.js';
import type { TimeScale } from './time-scale.js';
import { VARIABLE_FIELDS, type Variation } from './types.js';
import { toFieldValue } from './values/fields.js';

/** Reads the keys of `vary`: a station's name, its position from 1, or "*", then a dot and a field. */
export function toVariations(
  vary: Record<string, Variation['values']>,
  stations: WrittenStation[],
  scale: TimeScale,
): Variation[] {
  const variations = Object.entries(vary).map(([key, values]) =>
    within(`vary: ${showValue(key)}`, () => toVariation(key, values, stations, scale)),
  );
  scale.refuseMix();
  const ofBreakdowns = variations.filter(({ field }) => field === 'mtbf' || field === 'mttr');
  if (new Set(ofBreakdowns.map(({ field }) => field)).size === 1 && !stations.some(({ mtbf }) => mtbf))
    throw new InputError(
      `vary: ${showValue(ofBreakdowns[0].label)} changes nothing, since no station breaks down; give both mtbf and mttr`,
    );
  const count = variations.reduce((product, { values }) => product * values.length, 1);
  checkWhole('the number of scenarios in vary', count, 1, STUDY_LIMITS.scenarios);
  // A value that no station can take is refused now, not in the middle of a run.
  scenariosOf({ stations, vary: variations, timeUnit: scale.unit });
  return variations;
}

function toVariation(
  key: string,
  given: Variation['values'],
  stations: WrittenStation[],
  scale: TimeScale,
): Variation {
  const dot = key.lastIndexOf('.');
  if (dot < 0) throw new InputError('a key must be a station and a field, such as mill.mean or *.scv');
  const { field: named, unit } = parseStationKey(key.slice(dot + 1));
  const field = checkChoice('the field', named, VARIABLE_FIELDS);
  const values = given.map((one) => {
    const value = toFieldValue(field, one, unit) ?? one;
    return field === 'distribution' ? value : scale.read(field, value, `vary ${showValue(key)}`);
  });
  const reference = key.slice(0, dot).trim();
  return {
    label: `${reference}.${field}`,
    stations: findStations(reference, stations),
    field,
    values: [...new Set(values)],
  };
}

function findStations(reference: string, stations: WrittenStation[]): number[] {
  const positions = [...stations.keys()];
  const named = positions.filter((position) => stations[position].name === reference);
  const found =
    reference === '*'
      ? positions
      : named.length > 0
        ? named
        : positions.filter((position) => String(position + 1) === reference);
  if (found.length > 0) return found;
  throw new InputError(
    `no station is named ${showValue(reference)}; did you mean ${showValue(
      nearest(
        reference,
        stations.map(({ name }) => name),
      ),
    )}?`,
  );
}
