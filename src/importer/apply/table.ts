import { showValue } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import {
  addressOf,
  type Cell,
  columnName,
  type Grid,
  isEmpty,
  refuseCell,
  textOf,
  transpose,
  widthOf,
} from '../grid/grid.js';
import type { HeaderCell } from '../mapping/column-keys.js';
import type { ColumnMeaning, Field } from '../mapping/fields.js';
import { type Mapping, refuseKey } from '../mapping/mapping.js';
import { columnOfLetters } from '../mapping/range.js';
import { isBlank, isValue } from '../values/quantity.js';
import { parseUnit, type Unit } from '../values/units.js';

export interface MappedColumn extends HeaderCell, ColumnMeaning {}

/** A grid whose columns have their meanings. If the table runs across its sheet, the grid is turned. */
export interface MappedTable<Own = MappedColumn> {
  grid: Grid;
  /** Its row is -1 if the table has none. */
  header: { row: number; firstDataRow: number; columns: Own[] };
}

export const ROWS_SEARCHED = 100;
const MOST_COLUMNS = 20_000;
const OVERFLOW =
  'the row has more values than the header has columns; put quotes around a decimal comma, or around a name with a space or a comma';

/** The grid with this header across its top, and the header's row in it. A header above the range is none of it. */
export function placeHeader(
  given: Grid,
  header: NonNullable<Mapping['header']>,
): { grid: Grid; row: number } {
  if (header === 'none') return { grid: given, row: -1 };
  const grid = typeof header === 'string' ? transpose(given) : given;
  const row =
    typeof header === 'string'
      ? columnOfLetters(header)
      : grid.rows.findIndex((_, at) => addressOf(grid, at, 0).row === header - 1);
  if (grid.rows[row]?.some((cell) => !isEmpty(cell))) return { grid, row };
  return refuseKey(
    'header',
    `${grid.transposed ? 'column' : 'row'} ${header} is empty, or lies outside the range`,
  );
}

/** The columns under the header in `row`, with no meanings yet. A row of units below it is no data. */
export function headerAt(grid: Grid, row: number): MappedTable['header'] {
  const cells = grid.rows[row] ?? [];
  const below = grid.rows[row + 1] ?? [];
  // A header that is merged over two rows stands in both.
  const hasUnits = row >= 0 && isUnitsRow(below.map((cell, index) => (cell === cells[index] ? '' : cell)));
  const width = widthOf(grid.rows.slice(Math.max(0, row), row + 1 + ROWS_SEARCHED));
  if (width > MOST_COLUMNS)
    throw new InputError(`the table has ${width} columns, and the limit is ${MOST_COLUMNS}`);
  const columns = Array.from({ length: width }, (_, index) => ({
    index,
    text: textOf(cells[index]),
    place: columnName(grid, index),
    field: null,
    unit: null,
  }));
  return { row, firstDataRow: row + (hasUnits ? 2 : 1), columns };
}

/** The columns that have any of these fields, in the order of the fields. */
export function columnsWith<Own extends MappedColumn>(header: { columns: Own[] }, ...fields: Field[]): Own[] {
  return fields.flatMap((field) => header.columns.filter((column) => column.field === field));
}

export function describeColumn(grid: Grid, { text, index }: MappedColumn): string {
  return text === '' ? columnName(grid, index) : showValue(text);
}

export function isUnitsRow(cells: Cell[]): boolean {
  const isNone = (text: string): boolean => isBlank(text) || /^(units?|parts|pcs|places|pieces)$/i.test(text);
  return (
    cells.some(unitIn) && cells.every((cell) => !isValue(cell) && (unitIn(cell) || isNone(unbracket(cell))))
  );
}

export function unitIn(cell: Cell): Unit | null {
  return typeof cell === 'string' ? parseUnit(unbracket(cell)) : null;
}

function unbracket(cell: Cell): string {
  return textOf(cell).replace(/^[([](.*)[)\]]$/, '$1');
}

/** More cells than headers means that some have slipped, usually at a decimal comma or a space. */
export function refuseOverflow(grid: Grid, header: MappedTable['header'], row: number): void {
  const cells = grid.rows[row];
  const headed = grid.rows[header.row]?.length ?? cells.length;
  if (cells.length <= headed || !grid.splitFromText) return;
  const stray = cells.findIndex((cell, column) => column >= headed && isValue(cell));
  if (stray >= 0) refuseCell(grid, row, stray, OVERFLOW);
}
