import { significant } from '../../report/format.js';
import type { WrittenStation } from '../../solver/model/station.js';
import { type Entry, plainView } from '../../study/entry.js';
import { lacks, type Need } from '../../study/missing.js';
import type { Study } from '../../study/types.js';
import { FIELD_KINDS } from '../../study/values/fields.js';
import type { Cell, Row } from './protocol.js';

// The table in which a line is edited. Each cell has the key under which `set` changes it.

const FIELDS = [
  'machines',
  'mean',
  'cv',
  'mtbf',
  'mttr',
  'scrap',
  'rework',
  'batch',
  'setup',
  'transit',
] as const;
const OF_ARRIVALS: string[] = ['mean', 'cv', 'scrap', 'transit'];
const NEEDS: string[] = ['mean', 'cv', 'mtbf', 'mttr'] satisfies Need[];
const DIGITS = 6;

type Values = Partial<WrittenStation> & {
  cv?: number;
  sd?: number;
  yield?: number;
  rate?: number;
  buffer?: number;
};

export function rowsOfStudy({ stations, buffers, timeUnit }: Study): Row[] {
  return rowsOf(
    stations.map((station, i) => ({ ...station, buffer: buffers?.[i] })),
    timeUnit !== null,
    () => false,
  );
}

/** For a line that cannot be checked yet. */
export function rowsOfEntries(entries: Entry[], isGiven: (keys: string[]) => boolean): Row[] {
  const hasUnits = entries.some(({ mean, mtbf }) => (mean ?? mtbf)?.kind === 'time');
  const stations = plainView(entries) as Values[];
  return rowsOf(
    stations,
    hasUnits,
    (position, field, key) =>
      NEEDS.includes(field) && lacks(entries[position], field as Need) && !isGiven([key, `*.${field}`]),
  );
}

function rowsOf(
  stations: Values[],
  hasUnits: boolean,
  isMissing: (position: number, field: string, key: string) => boolean,
): Row[] {
  const names = stations.map(({ name }, position) => String(name ?? `station ${position + 1}`));
  return stations.flatMap((station, position) => {
    const name = names[position];
    const isUnique = name !== '*' && name === name.trim() && names.indexOf(name) === names.lastIndexOf(name);
    const reference = isUnique ? name : String(position + 1);
    const isLast = position === stations.length - 1;
    const cells: Record<string, Cell> = {};
    for (const field of FIELDS) {
      if ((station.arrivals && !OF_ARRIVALS.includes(field)) || (isLast && field === 'transit')) continue;
      const key = `${reference}.${field}`;
      cells[field] = {
        key,
        text: show(field, numberFor(station, field), hasUnits),
        isMissing: isMissing(position, field, key),
      };
    }
    if (!isLast) cells.buffer = { key: String(position), text: String(station.buffer ?? '') };

    const stops = (Array.isArray(station.stops) ? station.stops : []).filter(
      (stop) => stop.name !== undefined,
    );
    const ofStops = stops.map((stop): Row => {
      const own = (['mtbf', 'mttr'] as const).filter((field) => stop[field] !== undefined);
      const cell = (field: 'mtbf' | 'mttr'): Cell => ({
        key: `${reference}.${stop.name}.${field}`,
        text: show(field, stop[field], hasUnits),
      });
      return {
        name: `${name}: ${stop.name}`,
        isStop: true,
        cells: Object.fromEntries(own.map((field) => [field, cell(field)])),
      };
    });
    return [{ name, cells }, ...ofStops];
  });
}

function numberFor(station: Values, field: (typeof FIELDS)[number]): number | undefined {
  const { machines = 1, rate, mean = rate && 1 / rate, cv, scv, sd, scrap, yield: good } = station;
  if (field === 'machines') return typeof machines === 'number' ? machines : machines.length;
  if (field === 'mean') return mean;
  if (field === 'scrap') return scrap ?? (good && 1 - good);
  if (field === 'cv') return cv ?? (scv === undefined ? sd && mean && sd / mean : Math.sqrt(scv));
  return station[field];
}

function show(field: (typeof FIELDS)[number], value: number | undefined, hasUnits: boolean): string {
  if (typeof value !== 'number') return '';
  if (field === 'cv') return significant(value, 3);
  if (FIELD_KINDS[field] === 'share') return `${significant(100 * value, DIGITS)}%`;
  if (FIELD_KINDS[field] !== 'time' || !hasUnits) return significant(value, DIGITS);
  const [size, unit] =
    value >= 3600 && value % 360 === 0
      ? [3600, 'h']
      : value >= 1000 || (value >= 120 && value % 30 === 0)
        ? [60, 'min']
        : [1, 's'];
  return `${significant(value / size, DIGITS)} ${unit}`;
}
