import { within } from '../solver/checks.js';
import { joinStations, type Line, type LineFields } from '../solver/model/line.js';
import { checkStation, type Station } from '../solver/model/station.js';
import { areRivals, type Change, changeStation } from './changes.js';
import type { Study, Variation } from './types.js';
import { FIELD_KINDS } from './values/fields.js';

/** The label of the one scenario of a study without what-ifs. */
export const UNCHANGED = 'base';

export interface Scenario {
  label: string;
  line: Line;
}

const UNITS: Record<string, string> = { time: 's', rate: '/s' };

/** Every combination of the what-ifs, or the line itself if there are none. */
export function scenariosOf(study: Pick<Study, 'stations' | 'vary' | 'timeUnit'> & LineFields): Scenario[] {
  const { stations, vary, timeUnit } = study;
  const checked = stations.map(checkStation);
  if (vary.length === 0) return [{ label: UNCHANGED, line: joinStations(checked, study) }];
  const combinations = vary.reduce<Variation['values'][]>(
    (heads, { values }) => heads.flatMap((head) => values.map((value) => [...head, value])),
    [[]],
  );
  const applying = stations.map((_, position) => variationsAt(vary, position));
  const unitOf = ({ field }: Variation): string =>
    (timeUnit && UNITS[(FIELD_KINDS as Record<string, string>)[field]]) ?? '';

  // Scenarios share the stations that they change alike, since one with samples can be large.
  const changed = new Map<string, Station>();
  function stationWith(values: Variation['values'], position: number): Station {
    const changes = applying[position].map(
      (i): Change => ({
        field: vary[i].field,
        stop: vary[i].stop,
        value: values[i],
        forAll: vary[i].label.startsWith('*.'),
        keepsAvailability: vary[i].keepsAvailability?.includes(position),
      }),
    );
    if (changes.length === 0) return checked[position];
    const key = JSON.stringify([position, changes]);
    const station = changed.get(key) ?? checkStation(changeStation(stations[position], changes), position);
    changed.set(key, station);
    return station;
  }

  return combinations.map((values) => {
    const label = vary
      .map((variation, i) => `${variation.label}=${values[i]}${unitOf(variation)}`)
      .join(', ');
    const ofLine = vary.flatMap(({ stations, field }, i) =>
      stations.length === 0 ? [[field, values[i]]] : [],
    );
    const line = within(`vary: ${label}`, () =>
      joinStations(
        checked.map((_, position) => stationWith(values, position)),
        { ...study, ...Object.fromEntries(ofLine) },
      ),
    );
    return { label, line };
  });
}

/** The indexes of those that apply to a station. The narrower key wins: mill.scv or mill.cv over *.scv. */
function variationsAt(vary: Variation[], position: number): number[] {
  const own = [...vary.keys()].filter((i) => vary[i].stations.includes(position));
  return own.filter(
    (i) =>
      !own.some(
        (other) => vary[other].stations.length < vary[i].stations.length && areRivals(vary[i], vary[other]),
      ),
  );
}
