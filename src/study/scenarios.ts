import { within } from '../solver/checks.js';
import { changeTime, RIVALS } from '../solver/model/check-time.js';
import { joinStations, type Line } from '../solver/model/line.js';
import {
  checkStation,
  type Station,
  type StationInput,
  type WrittenStation,
} from '../solver/model/station.js';
import type { Study, VariableField, Variation } from './types.js';

/** The label of the one scenario of a study without what-ifs. */
export const UNCHANGED = 'base';

export interface Scenario {
  label: string;
  line: Line;
}

const UNITS: Partial<Record<VariableField, string>> = {
  mean: 's',
  sd: 's',
  mtbf: 's',
  mttr: 's',
  rate: '/s',
};

const areRivals = (one: VariableField, other: VariableField): boolean =>
  RIVALS.some((fields) => fields.includes(one) && fields.includes(other));

type Changes = Partial<Record<VariableField, number | string>>;

/** Every combination of the what-ifs, or the line itself if there are none. */
export function scenariosOf({
  stations,
  vary,
  timeUnit,
}: Pick<Study, 'stations' | 'vary' | 'timeUnit'>): Scenario[] {
  const checked = stations.map(checkStation);
  if (vary.length === 0) return [{ label: UNCHANGED, line: joinStations(checked) }];
  const combinations = vary.reduce<Variation['values'][]>(
    (heads, { values }) => heads.flatMap((head) => values.map((value) => [...head, value])),
    [[]],
  );
  // Scenarios share the stations that they change alike, since one with samples can be large.
  const changed = new Map<string, Station>();
  return combinations.map((values) => {
    const label = vary
      .map((variation, i) => `${variation.label}=${values[i]}${(timeUnit && UNITS[variation.field]) ?? ''}`)
      .join(', ');
    const changes = stations.map((): Changes => ({}));
    // The narrower key wins: mill.scv or mill.cv over *.scv.
    for (const i of [...vary.keys()].sort((a, b) => vary[b].stations.length - vary[a].stations.length)) {
      const { field, stations: positions } = vary[i];
      const wider = vary.filter(
        (other) => other.stations.length > positions.length && areRivals(other.field, field),
      );
      for (const position of positions) {
        for (const other of wider)
          if (other.stations.includes(position)) delete changes[position][other.field];
        changes[position][field] = values[i];
      }
    }
    const line = stations.map((station, position) => {
      if (Object.keys(changes[position]).length === 0) return checked[position];
      const key = JSON.stringify([position, changes[position]]);
      const result =
        changed.get(key) ??
        within(`vary: ${label}`, () => change(station, checked[position], position, changes[position], vary));
      changed.set(key, result);
      return result;
    });
    return { label, line: joinStations(line) };
  });
}

function change(
  written: WrittenStation,
  { work }: Station,
  position: number,
  changes: Changes,
  vary: Variation[],
): Station {
  const { name, mtbf, mttr } = { ...written, ...changes } as StationInput;
  const input = { name, mtbf, mttr, ...changeTime(work, changes as StationInput) };
  // "*.mttr" is about the stations that break down.
  const forAll = vary.every(
    ({ label, field, stations }) =>
      !stations.includes(position) || !field.startsWith('mt') || label.startsWith('*.'),
  );
  if (forAll && (input.mtbf === undefined || input.mttr === undefined))
    Object.assign(input, { mtbf: undefined, mttr: undefined });
  return checkStation(input, position);
}
