import { significant } from '../../report/format.js';
import { TIME_KEYS } from '../../solver/model/check-time.js';
import type { WrittenStation } from '../../solver/model/station.js';
import type { StopInput } from '../../solver/model/stops.js';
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

type Field = (typeof FIELDS)[number];
type Values = Partial<WrittenStation> & {
  cv?: number;
  sd?: number;
  yield?: number;
  rate?: number;
  buffer?: number;
};

export function rowsOfStudy({ stations, buffers, timeUnit, products, sequence }: Study): Row[] {
  const line = {
    hasUnits: timeUnit !== null,
    products: sequence ?? Object.keys(products ?? {}),
    isMissing: () => false,
  };
  return rowsOf(
    stations.map((station, i) => ({ ...station, buffer: buffers?.[i] })),
    line,
  );
}

/** For a line that cannot be checked yet. */
export function rowsOfEntries(entries: Entry[], isGiven: (keys: string[]) => boolean): Row[] {
  const hasUnits = entries.some(({ mean, mtbf }) => (mean ?? mtbf)?.kind === 'time');
  const isMissing = (position: number, field: string, key: string): boolean =>
    NEEDS.includes(field) && lacks(entries[position], field as Need) && !isGiven([key, `*.${field}`]);
  return rowsOf(plainView(entries) as Values[], { hasUnits, products: [], isMissing });
}

interface Context {
  hasUnits: boolean;
  products: readonly string[];
  isMissing(position: number, field: string, key: string): boolean;
}

function rowsOf(stations: Values[], { hasUnits, products, isMissing }: Context): Row[] {
  const names = stations.map(({ name }, position) => String(name ?? `station ${position + 1}`));
  return stations.flatMap((station, position) => {
    const name = names[position];
    const isClear =
      !/^(\*|products)(\.|$)|\.|^\s|\s$/i.test(name) && names.indexOf(name) === names.lastIndexOf(name);
    const reference = isClear ? name : `#${position + 1}`;
    const isLast = position === stations.length - 1;
    const cellOf = (field: Field, value: number | undefined, key = `${reference}.${field}`): Cell => ({
      key,
      text: show(field, value, hasUnits),
      isMissing: isMissing(position, field, key),
    });
    const cells: Record<string, Cell> = {};
    for (const field of FIELDS) {
      const isBeside =
        (isLast && field === 'transit') || (field === 'setup' && products.length === 0 && !station.setup);
      if (isBeside || (station.arrivals && !OF_ARRIVALS.includes(field))) continue;
      const [cell, elsewhere] = [
        cellOf(field, numberFor(station, field)),
        givenElsewhere(station, field, products),
      ];
      cells[field] = elsewhere && !cell.isMissing ? { ...cell, text: elsewhere, isFixed: true } : cell;
    }
    if (!isLast) cells.buffer = { key: String(position), text: String(station.buffer ?? '') };

    const ofStops = stopsOf(station)
      .filter((stop) => stop.name !== undefined)
      .map((stop): Row => {
        const own = (['mtbf', 'mttr'] as const).filter((field) => stop[field] !== undefined);
        const entries = own.map((field) => [
          field,
          cellOf(field, stop[field], `${reference}.${stop.name}.${field}`),
        ]);
        return { name: `${name}: ${stop.name}`, isPart: true, cells: Object.fromEntries(entries) };
      });
    const ofProducts = Object.entries(station.byProduct ?? {}).map(
      ([product, mean]): Row => ({
        name: `${name}: product ${product}`,
        isPart: true,
        cells: { mean: cellOf('mean', mean, `${reference}.byProduct.${product}`) },
      }),
    );
    return [{ name, cells }, ...ofStops, ...ofProducts];
  });
}

function stopsOf({ stops }: Values): StopInput[] {
  return Array.isArray(stops) ? stops : [];
}

/** Where the station's own value would not tell the truth, or a change to it would not reach all that it should. */
function givenElsewhere(station: Values, field: Field, products: readonly string[]): string | null {
  const { machines, byProduct = {}, mtbf } = station;
  const overriding =
    field === 'mtbf' || field === 'mttr'
      ? ['mtbf', 'mttr', 'stops']
      : field === 'mean' || field === 'cv'
        ? TIME_KEYS
        : [];
  if (Array.isArray(machines) && machines.some((machine) => overriding.some((key) => key in machine)))
    return 'by machine';
  if (field === 'mean' && products.length > 0 && products.every((product) => product in byProduct))
    return 'by product';
  const hasFailures = stopsOf(station).some((stop) => stop.mtbf !== undefined || field === 'mttr');
  return (field === 'mtbf' || field === 'mttr') && mtbf === undefined && hasFailures ? 'by stop' : null;
}

function numberFor(station: Values, field: Field): number | undefined {
  const { machines = 1, rate, mean = rate && 1 / rate, cv, scv, sd, scrap, yield: good } = station;
  if (field === 'machines') return typeof machines === 'number' ? machines : machines.length;
  if (field === 'mean') return mean;
  if (field === 'scrap') return scrap ?? (good && 1 - good);
  if (field === 'cv') return cv ?? (scv === undefined ? sd && mean && sd / mean : Math.sqrt(scv));
  return station[field];
}

function show(field: Field, value: number | undefined, hasUnits: boolean): string {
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
