import { checkStation } from '../solver/check-line.js';
import { within } from '../solver/checks.js';
import { scaleStation } from '../solver/station.js';
import type { Station, StationInput } from '../solver/types.js';
import type { Study, VariableField, Variation } from './types.js';

/** The label of the one scenario of a study without what-ifs. */
export const UNCHANGED = 'base';

export interface Scenario {
  label: string;
  stations: Station[];
}

const UNITS: Partial<Record<VariableField, string>> = {
  mean: 's',
  sd: 's',
  mtbf: 's',
  mttr: 's',
  rate: '/s',
};

const RIVALS: VariableField[][] = [
  ['mean', 'rate'],
  ['scv', 'cv', 'sd'],
];
const areRivals = (one: VariableField, other: VariableField): boolean =>
  RIVALS.some((fields) => fields.includes(one) && fields.includes(other));

type Changes = Partial<Record<VariableField, number | string>>;

/** Every combination of the what-ifs, or the line itself if there are none. */
export function scenariosOf({
  stations,
  vary,
  timeUnit,
}: Pick<Study, 'stations' | 'vary' | 'timeUnit'>): Scenario[] {
  if (vary.length === 0) return [{ label: UNCHANGED, stations }];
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
      if (Object.keys(changes[position]).length === 0) return station;
      const key = JSON.stringify([position, changes[position]]);
      const result =
        changed.get(key) ??
        within(`vary: ${label}`, () => change(station, position, changes[position], vary));
      changed.set(key, result);
      return result;
    });
    return { label, stations: line };
  });
}

function change(station: Station, position: number, changes: Changes, vary: Variation[]): Station {
  const has = (...fields: VariableField[]): boolean => fields.some((field) => field in changes);
  const { mean, scv, mtbf, mttr, ...shape } = station;
  const input = {
    ...shape,
    mtbf,
    mttr,
    ...(!has('mean', 'rate') && { mean }),
    ...(!has('scv', 'cv', 'sd') && { scv }),
    ...changes,
  } as StationInput;

  if (has('scv', 'cv', 'sd', 'distribution')) {
    // Samples, a phase-type, and the exponential and constant times all fix the variability that is being changed.
    delete input.samples;
    delete input.phaseType;
    if (
      !has('distribution') &&
      (input.distribution === 'exponential' || input.distribution === 'deterministic')
    )
      delete input.distribution;
    if (
      !has('scv', 'cv', 'sd') &&
      (input.distribution === 'exponential' || input.distribution === 'deterministic')
    )
      delete input.scv;
  } else if (has('mean', 'rate')) {
    const { samples, phaseType } = scaleStation(
      station,
      Number(changes.mean ?? 1 / Number(changes.rate)) / mean || 1,
    );
    Object.assign(input, { samples, phaseType });
  }
  // "*.mttr" is about the stations that break down.
  const forAll = vary.every(
    ({ label, field, stations }) =>
      !stations.includes(position) || !field.startsWith('mt') || label.startsWith('*.'),
  );
  if (forAll && (input.mtbf === undefined || input.mttr === undefined))
    Object.assign(input, { mtbf: undefined, mttr: undefined });
  return checkStation(input, position);
}
