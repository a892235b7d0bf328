import { kindOf } from '../importer/values/fields.js';
import { within } from '../solver/checks.js';
import { applyChanges, type Change, changesByStation } from '../solver/model/change.js';
import { joinStations } from '../solver/model/check-line.js';
import { checkStation, writeStation } from '../solver/model/check-station.js';
import type { Line } from '../solver/model/line.js';
import type { Station } from '../solver/model/station.js';
import { changesOf } from './changes.js';
import type { Study, Variation, WrittenLine } from './types.js';

/** The label of the one scenario of a study without what-ifs. */
export const UNCHANGED = 'base';

export interface Scenario {
  label: string;
  /** One for each what-if. */
  values: Variation['values'];
  line: Line;
  /** With these changes applied after the scenario's own. Throws an `InputError` if the line cannot take them. */
  lineWith(changes: readonly Change[]): Line;
  /** Its own changes to the study's line. */
  changes: Change[];
}

const UNITS: Record<string, string> = { time: 's', rate: '/s' };

/** Every combination of the what-ifs, or the line itself if there are none. */
export function scenariosOf(study: WrittenLine & Pick<Study, 'vary' | 'timeUnit'>): Scenario[] {
  const { vary, timeUnit } = study;
  const build = lineBuilder(study);
  const combinations = vary.reduce<Variation['values'][]>(
    (heads, { values }) => heads.flatMap((head) => values.map((value) => [...head, value])),
    [[]],
  );
  const unitOf = ({ field }: Variation): string => (timeUnit && UNITS[kindOf(field)]) ?? '';

  return combinations.map((values) => {
    const own = vary.map((variation, i) => ({ ...variation, values: [values[i]] }));
    const label = own.map((one) => `${one.label}=${one.values[0]}${unitOf(one)}`).join(', ');
    const lineWith = (changes: readonly Change[]): Line => build(changesOf(own), changes);
    const line = label ? within(`vary: ${label}`, () => lineWith([]), { path: ['vary'] }) : lineWith([]);
    return { label: label || UNCHANGED, values, line, lineWith, changes: changesOf(own) };
  });
}

/** The changed stations are written out again, so that further changes meet them as they would a study's own. */
export function withChanges<Own extends WrittenLine>(study: Own, changes: readonly Change[]): Own {
  const changed = applyChanges(study, changes);
  const stations = changed.stations.map((station, position) =>
    station === study.stations[position] ? station : writeStation(station, position),
  );
  return { ...changed, stations };
}

/** The lines that it builds share the stations that they change alike, since one with samples can be large. */
function lineBuilder(study: WrittenLine): (first: readonly Change[], second: readonly Change[]) => Line {
  const unchanged = study.stations.map(checkStation);
  const known = new Map<string, Station>();

  function stationWith(position: number, first: Change[] = [], second: Change[] = []): Station {
    if (first.length + second.length === 0) return unchanged[position];
    const key = JSON.stringify([first, second]);
    if (!known.has(key)) {
      const changed = second.length > 0 ? withChanges(study, first) : applyChanges(study, first);
      known.set(key, checkStation(applyChanges(changed, second).stations[position], position));
    }
    return known.get(key) as Station;
  }

  return (first, second) => {
    const firstAt = changesByStation(first);
    const secondAt = changesByStation(second);
    const stations = unchanged.map((_, position) =>
      stationWith(position, firstAt.get(position), secondAt.get(position)),
    );
    const ofLine = [...first, ...second].filter(({ target }) => target.kind !== 'station');
    return joinStations(stations, applyChanges(study, ofLine));
  };
}
