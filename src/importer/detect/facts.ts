import { mean, sum } from '../../solver/numeric/sums.js';
import { type MappedColumn, type MappedTable, ROWS_SEARCHED } from '../apply/table.js';
import { type Cell, isEmpty, textOf } from '../grid/grid.js';
import { NOTATIONS } from '../values/numbers.js';
import { isBlank, isValue, parseQuantity } from '../values/quantity.js';
import { isTimestamp } from '../values/timestamp.js';

// What can be said of a column or a series without knowing its language.

export const MOSTLY = 0.9;
/** A column with more values than this does not sort rows into groups. */
const MOST_GROUPS = 60;

export interface Span {
  row: number;
  start: number;
  length: number;
}

export function firstRows({ grid, header }: MappedTable): number[] {
  const count = Math.min(grid.rows.length - header.firstDataRow, 20 * ROWS_SEARCHED);
  return Array.from({ length: Math.max(0, count) }, (_, row) => header.firstDataRow + row).filter(
    (row) => !grid.rows[row].every(isEmpty),
  );
}

export function cellsIn(table: MappedTable, ...columns: MappedColumn[]): Cell[] {
  return firstRows(table)
    .flatMap((row) => columns.map(({ index }) => table.grid.rows[row][index]))
    .filter((cell) => !isBlank(cell));
}

export function shareOf<T>(items: readonly T[], test: (item: T, i: number) => boolean): number {
  return items.length === 0 ? 0 : items.filter(test).length / items.length;
}

/** Cells with a date and a time of day. A date alone is no clock. */
export function isClock(table: MappedTable, column: MappedColumn): boolean {
  const cells = cellsIn(table, column).slice(0, ROWS_SEARCHED);
  const isDated = (cell: Cell): boolean =>
    parseQuantity(cell, column.unit, NOTATIONS.point)?.kind === 'date' ||
    (isTimestamp(cell) && !isValue(cell));
  return (
    shareOf(cells, isDated) > 0.5 &&
    cells.some((cell) => typeof cell !== 'object' || cell.value % 86_400 !== 0)
  );
}

export function isText(table: MappedTable, column: MappedColumn): boolean {
  const cells = cellsIn(table, column).slice(0, ROWS_SEARCHED);
  return (
    shareOf(
      cells,
      (cell) => typeof cell === 'string' && !isValue(cell) && !isTimestamp(cell) && /\p{L}/u.test(cell),
    ) > 0.5
  );
}

const fewValues = new WeakMap<MappedTable['grid'], Map<string, string[]>>();

/** The values of a column in all of the table, if they are few and some come back. */
export function fewValuesIn({ grid, header }: MappedTable, { index }: MappedColumn): string[] {
  // Each kind asks, and a log may have millions of rows.
  const known = fewValues.get(grid) ?? new Map<string, string[]>();
  const key = `${header.firstDataRow},${index}`;
  fewValues.set(grid, known);
  if (!known.has(key)) known.set(key, findFewValues({ grid, header }, index));
  return [...(known.get(key) as string[])];
}

function findFewValues({ grid, header }: MappedTable, index: number): string[] {
  const values = new Set<string>();
  let filled = 0;
  for (let row = header.firstDataRow; row < grid.rows.length && values.size <= MOST_GROUPS; row++) {
    const cell = grid.rows[row][index];
    if (isBlank(cell) || cell === grid.rows[header.row]?.[index]) continue;
    values.add(textOf(cell));
    filled++;
  }
  return values.size <= MOST_GROUPS && values.size < filled ? [...values] : [];
}

/** The rows' texts in these columns, as one key. */
export function keyIn(
  { grid }: MappedTable,
  ...columns: (MappedColumn | undefined)[]
): (row: number) => string {
  return (row) => columns.map((column) => (column ? textOf(grid.rows[row][column.index]) : '')).join('\n');
}

/** How many spans are open at a time, while any is. They are in order of their starts. */
export function atATime(spans: readonly Span[]): number {
  let busy = 0;
  let until = Number.NEGATIVE_INFINITY;
  for (const { start, length } of spans) {
    busy += Math.max(0, start + length - Math.max(until, start));
    until = Math.max(until, start + length);
  }
  return sum(spans.map(({ length }) => length)) / busy;
}

/** Each span with the one after it. */
export function pairsOf<T>(groups: Iterable<T[]>): [T, T][] {
  return [...groups].flatMap((group) => group.slice(1).map((next, i): [T, T] => [group[i], next]));
}

export function abuts([one, next]: [Span, Span]): boolean {
  return Math.abs(one.start + one.length - next.start) <= 0.02 * one.length;
}

export function correlation(xs: readonly number[], ys: readonly number[]): number {
  const [dx, dy] = [xs, ys].map((values) => {
    const centre = mean(values);
    return values.map((value) => value - centre);
  });
  const dot = (a: number[], b: number[]): number => sum(a.map((value, i) => value * b[i]));
  return dot(dx, dy) / Math.sqrt(dot(dx, dx) * dot(dy, dy)) || 0;
}
