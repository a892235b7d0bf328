import { significant } from '../../report/format.js';
import { TIME_KEYS } from '../../solver/model/check-time.js';
import type { LinkInput } from '../../solver/model/feeds.js';
import { isMachine, type WrittenStation } from '../../solver/model/station.js';
import type { StopInput } from '../../solver/model/stops.js';
import { type Entry, plainView } from '../../study/entry.js';
import { gapsIn } from '../../study/gaps.js';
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
  return rowsOf(stations, { ...line, buffers });
}

/** For a line that cannot be checked yet. */
export function rowsOfEntries(entries: Entry[], isGiven: (keys: string[]) => boolean): Row[] {
  const hasUnits = entries.some(({ mean, mtbf }) => (mean ?? mtbf)?.kind === 'time');
  const isMissing = (position: number, field: string, key: string): boolean =>
    NEEDS.includes(field) && lacks(entries[position], field as Need) && !isGiven([key, `*.${field}`]);
  return rowsOf(plainView(entries) as Values[], { hasUnits, products: [], isMissing });
}

interface Context {
  buffers?: readonly number[] | null;
  hasUnits: boolean;
  products: readonly string[];
  isMissing(position: number, field: string, key: string): boolean;
}

function rowsOf(stations: Values[], { hasUnits, products, isMissing, buffers }: Context): Row[] {
  const gaps = gapsIn(stations.map((entry) => ({ entry: entry as Entry })));
  const names = stations.map(({ name }, position) => String(name ?? `station ${position + 1}`));
  return stations.flatMap((station, position) => {
    const name = names[position];
    const isClear =
      !/^(\*|products)(\.|$)|\.|^\s|\s$/i.test(name) && names.indexOf(name) === names.lastIndexOf(name);
    const reference = isClear ? name : `#${position + 1}`;
    const own = [...gaps.keys()].filter((gap) => gaps[gap].position === position);
    const listsLinks = own.length > 1 || own.some((gap) => gaps[gap].link?.transit !== undefined);
    const bufferCell = (gap: number): Cell => ({
      key: String(gap),
      text: String(buffers?.[gap] ?? gaps[gap].link?.buffer ?? station.buffer ?? ''),
    });
    const cellOf = (field: Field, value: number | undefined, key = `${reference}.${field}`): Cell => ({
      key,
      text: show(field, value, hasUnits),
      isMissing: isMissing(position, field, key),
    });
    const cells: Record<string, Cell> = {};
    for (const field of FIELDS) {
      const isBeside =
        ((own.length === 0 || listsLinks) && field === 'transit') ||
        (field === 'setup' && products.length === 0 && !station.setup);
      if (
        isBeside ||
        (!isMachine(station) && !OF_ARRIVALS.includes(field)) ||
        (station.orders && field === 'scrap')
      )
        continue;
      const [cell, elsewhere] = [
        cellOf(field, numberFor(station, field)),
        givenElsewhere(station, field, products),
      ];
      cells[field] = elsewhere && !cell.isMissing ? { ...cell, text: elsewhere, isFixed: true } : cell;
    }
    if (own.length === 1 && !listsLinks) cells.buffer = bufferCell(own[0]);
    const ofLinks = (listsLinks ? own : []).map((gap): Row => {
      const { to, transit = station.transit } = gaps[gap].link as LinkInput;
      return {
        name: `${name} → ${to}`,
        isPart: true,
        cells: { transit: cellOf('transit', transit, `${reference}.${to}.transit`), buffer: bufferCell(gap) },
      };
    });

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
    return [{ name, cells }, ...ofStops, ...ofProducts, ...ofLinks];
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
