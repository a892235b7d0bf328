import { showValue } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { type Cell, type Grid, isEmpty, textOf, transpose } from '../files/grid.js';
import { type ReadOptions, someOf } from '../reading.js';
import { type Field, parseLabel } from '../values/labels.js';
import {
  describeColumn,
  findColumn,
  type Header,
  ROWS_SEARCHED,
  readHeader,
  reportIgnored,
} from './header.js';
import { groupByStation, orderStations, refuseUntimed, stationKey } from './log.js';
import { applyHint, readObservations } from './observations.js';
import { readStationTable, type TableLine } from './stations.js';
import { findSampleHeader, findTimeColumns } from './time-columns.js';

const TIME_FIELDS: Field[] = ['mean', 'duration', 'rate', 'samples', 'high', 'start'];
/** A table with one of these describes stations. One without may be a log. */
const SUMMARY_FIELDS: Field[] = [
  'mean',
  'rate',
  'scv',
  'cv',
  'sd',
  'variance',
  'distribution',
  'samples',
  'high',
];
const COLUMNS_SEARCHED = 10;

export type LineInTable = TableLine & { samplesInSeconds?: boolean };

/** A whole line from a table of stations, as rows or as columns, or from a log. */
export function readLine(grid: Grid, options: ReadOptions): LineInTable {
  const table = findTable(grid);
  const header = table?.header ?? findSampleHeader(grid, options.column);
  if (!table?.grid.transposed && isLog(grid, header)) return readLog(grid, header, options);
  const timed = table?.header.columns.some(
    ({ field }) => field !== 'start' && TIME_FIELDS.includes(field as Field),
  );
  if (table && timed) return readStationTable(table.grid, table.header, options);
  const seen = header.columns.filter(({ text }) => text !== '').map((column) => describeColumn(grid, column));
  throw new InputError(
    `no header names a mean, a cycle time or a rate${seen.length > 0 ? ` (found ${someOf(seen)})` : ''}; a table needs headers such as name, mean, scv and buffer`,
  );
}

export function holdsLine(grid: Grid): boolean {
  const fields = findTable(grid)?.header.columns.filter(({ field }) => field !== null) ?? [];
  return fields.length > 1;
}

/** The header is the row, or the column, that names the most fields. */
function findTable(grid: Grid): { grid: Grid; header: Header } | null {
  const rows = grid.rows.slice(0, ROWS_SEARCHED);
  const byRow = rows.map(countFields);
  const byColumn = Array.from({ length: COLUMNS_SEARCHED }, (_, column) =>
    countFields(rows.map((cells) => cells[column])),
  );
  const [inRow, inColumn] = [Math.max(0, ...byRow), Math.max(...byColumn)];
  if (inRow === 0) return null;
  if (inRow >= inColumn) return { grid, header: readHeader(grid, byRow.indexOf(inRow)) };
  const turned = transpose(grid);
  return { grid: turned, header: readHeader(turned, byColumn.indexOf(inColumn)) };
}

function countFields(cells: Cell[]): number {
  const fields = new Set(cells.slice(0, 2000).map((cell) => parseLabel(cell).field));
  fields.delete(null);
  return TIME_FIELDS.some((field) => fields.has(field)) ? fields.size : 0;
}

function isLog(grid: Grid, header: Header): boolean {
  const station = findColumn(grid, header, ['name'], true);
  if (
    !station ||
    header.columns.some(({ field, vague }) => !vague && SUMMARY_FIELDS.includes(field as Field))
  )
    return false;
  if (header.columns.some(({ field, vague }) => field === 'start' && !vague)) return true;
  const names = grid.rows
    .slice(header.firstDataRow)
    .map((cells) => cells[station.index])
    .filter((cell) => !isEmpty(cell));
  return (
    names.length > 0 && names.length >= 2 * new Set([...new Set(names.map(textOf))].map(stationKey)).size
  );
}

function readLog(grid: Grid, header: Header, options: ReadOptions): LineInTable {
  const times = findTimeColumns(grid, header, options.column);
  const observed = applyHint(readObservations(grid, header, times, options));
  const column = findColumn(grid, header, ['name'], true) as Header['columns'][number];
  const logged = groupByStation(grid, column, observed, options);
  if (logged.length === 0)
    throw new InputError(`${describeColumn(grid, column)} names no station in any row`);
  const stations = orderStations(grid, header, observed, logged, options);
  if (!options.stations) refuseUntimed(grid, header, column, stations);
  const lone = stations.find(({ entries }) => entries.length < 2);
  if (lone)
    throw new InputError(
      `the log has only one time for ${showValue(lone.name)}; if that is no station, name the stations with --stations`,
    );
  const used = [column, ...Object.values(times)];
  const ignored = header.columns.filter(
    (one) => one.text !== '' && !used.includes(one) && !/^(part|position|unit)$/.test(one.field ?? ''),
  );
  reportIgnored(grid, ignored, options);
  return {
    stations: stations.map(({ name, entries }) => ({
      name,
      samples: entries.map((entry) => observed.times[entry]),
    })),
    places: [],
    samplesInSeconds: observed.inSeconds,
  };
}
