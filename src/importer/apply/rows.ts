import { showValue } from '../../solver/checks.js';
import { type Cell, filledDown, type Grid, isEmpty, rowName, textOf } from '../grid/grid.js';
import type { Mapping } from '../mapping/mapping.js';
import { renamed } from '../mapping/wildcards.js';
import { isBlank } from '../values/quantity.js';
import type { MappedColumn, MappedTable } from './table.js';

export function isEmptyRow(cells: Cell[]): boolean {
  return cells.every(isEmpty);
}

/** The rule under the header of a Markdown or a printed table. */
export function isRule(cells: Cell[]): boolean {
  return (
    cells.some((cell) => /^:?[-=─]{3}/.test(cell as string)) &&
    cells.every((cell) => /^[-=─:+| ]*$/.test((cell as string) ?? ''))
  );
}

/** Printed and joined files repeat their header. */
export function repeatsHeader({ grid, header }: MappedTable, cells: Cell[]): boolean {
  return grid.rows[header.row]?.every((cell, column) => (cell ?? '') === (cells[column] ?? '')) ?? false;
}

/** Such a row holds no data under any mapping. */
export function isLayout(table: MappedTable, cells: Cell[]): boolean {
  return isEmptyRow(cells) || isRule(cells) || repeatsHeader(table, cells);
}

export function dataRows(table: MappedTable): number[] {
  const { grid, header } = table;
  return [...grid.rows.keys()].slice(header.firstDataRow).filter((row) => !isLayout(table, grid.rows[row]));
}

/** A row with nothing in the columns that are read. A station may have a name such as "-", but no figure is that. */
export function isAside({ grid, header }: MappedTable, row: number): boolean {
  const used = header.columns.filter(({ field }) => field !== null && field !== 'ignore');
  return (
    used.length > 0 &&
    used.every(({ index, field }) => (field === 'name' ? isEmpty : isBlank)(grid.rows[row][index]))
  );
}

/** Without the rows whose name in this column `rename` ignores. */
export function withoutIgnored(
  grid: Grid,
  rows: number[],
  name: MappedColumn | undefined,
  mapping: Mapping,
): number[] {
  const names = textsIn(grid, rows, name);
  return rows.filter((_, i) => !name || renamed(mapping, names[i]) !== null);
}

/** What these rows say in a column of labels, or else the nearest row above. All are empty if there is no such column. */
export function textsIn(grid: Grid, rows: number[], column: MappedColumn | undefined): string[] {
  return column ? filledDown(grid, rows, column.index) : rows.map(() => '');
}

/** Such as: row 9 ("Total"). */
export function describeRow(grid: Grid, row: number): string {
  return `${rowName(grid, row)} (${showValue(textOf(grid.rows[row].find((cell) => !isEmpty(cell))))})`;
}
