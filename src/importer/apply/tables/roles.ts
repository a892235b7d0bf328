import { type Grid, textOf } from '../../grid/grid.js';
import type { Mapping } from '../../mapping/mapping.js';
import { isValue } from '../../values/quantity.js';
import { stationKey } from '../../values/station-key.js';
import { textsIn } from '../rows.js';
import { columnsWith, type MappedColumn, type MappedTable } from '../table.js';

// The columns that say which station a row is about, and where that stands.

export interface Roles<Own = MappedColumn> {
  /** The column that names the stations. */
  name?: Own;
  /** Where a station has several rows: the column of its machines, its products or its tasks. */
  member?: Own;
}

/** The widest label names the stations. A narrower one counts only if some station has several rows. */
export function rolesOf<Own extends MappedColumn>(
  { grid, header }: MappedTable<Own>,
  rows: number[],
  { combine }: Mapping,
): Roles<Own> {
  const kinds = (column: Own): number => countKinds(grid, rows, column);
  const [numbered] = columnsWith(header, 'position').filter(
    (column) =>
      kinds(column) < rows.length && (combine || columnsWith(header, 'machine', 'product').length > 0),
  );
  const name =
    columnsWith(header, 'name', 'step')[0] ?? numbered ?? columnsWith(header, 'machine', 'task')[0];
  const products = columnsWith(header, 'product').filter((column) => kinds(column) > 1);
  const [member] = [...products, ...columnsWith(header, 'machine')].filter((column) => column !== name);
  return { name, member: name && kinds(name) < rows.length ? member : undefined };
}

/** How many different labels these rows have in a column, or different sets of them in several. */
export function countKinds(grid: Grid, rows: number[], ...columns: MappedColumn[]): number {
  const lists = columns.map((column) => textsIn(grid, rows, column));
  return new Set(rows.map((_, i) => lists.map((texts) => stationKey(texts[i])).join('\n'))).size;
}

/** Positions such as 2, OP20 or B. */
export function comparePositions(one: string, other: string): number {
  return Number(one) - Number(other) || one.localeCompare(other, 'en', { numeric: true });
}

export function isPosition(text: string): boolean {
  return /\d|^\p{L}$/u.test(text);
}

/** Whether a column orders these rows. One of steps does if it holds only numbers. */
export function ordersRows(grid: Grid, rows: number[], { field, index }: MappedColumn): boolean {
  if (field === 'step') return rows.every((row) => isValue(grid.rows[row][index]));
  return field === 'position' && rows.some((row) => isPosition(textOf(grid.rows[row][index])));
}

const OP_NUMBER = /^(\p{L}{1,3}[ .-]{0,2})?\d{1,4}([.-]\d+|\p{L})?$/u;

/** What the plant calls the stations of these rows beside their names, such as OP10. A count of the rows is not that. */
export function opNumbersIn(
  grid: Grid,
  rows: number[],
  { field, index, text }: MappedColumn,
): string[] | null {
  if (field !== 'position' && field !== 'step') return null;
  const cells = rows.map((row) => textOf(grid.rows[row][index]));
  const areNumbers =
    new Set(cells).size === cells.length &&
    cells.every((cell) => OP_NUMBER.test(cell)) &&
    cells.some((cell) => !(Number(cell) <= cells.length));
  return areNumbers ? cells.map((cell) => (/^op/i.test(text) ? cell.replace(/^(?=\d)/, 'OP') : cell)) : null;
}
