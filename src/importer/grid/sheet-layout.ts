import type { Range } from '@e965/xlsx';
import { type Cell, isEmpty } from './grid.js';

// What a sheet shows besides its cells' values.

export interface SheetLayout {
  merges: Range[];
  hiddenRows: number[];
  hiddenColumns: number[];
  isFiltered: boolean;
}

export const newSheetLayout = (): SheetLayout => ({
  merges: [],
  hiddenRows: [],
  hiddenColumns: [],
  isFiltered: false,
});

/**
 * Gives a merged cell's value to the cells that it covers, and returns those as "row,column". A row or column that has
 * nothing of its own only makes others larger, and a text that begins its row is a title.
 */
export function fillMerges(rows: Cell[][], merges: readonly Range[]): Set<string> {
  const filled = new Set<string>();
  if (merges.length === 0) return filled;
  const firsts = rows.map((cells) => cells.findIndex((cell) => !isEmpty(cell)));
  const used = new Set<number>();
  for (const cells of rows)
    for (const [column, cell] of cells.entries()) if (!isEmpty(cell)) used.add(column);
  for (const { s: from, e: to } of merges) {
    const value = rows[from.r]?.[from.c];
    if (isEmpty(value)) continue;
    const last = typeof value === 'string' && firsts[from.r] === from.c ? from.c : to.c;
    const columns = [...used].filter((column) => column >= from.c && column <= last);
    for (let row = from.r; row <= Math.min(to.r, rows.length - 1); row++) {
      for (const column of firsts[row] < 0 ? [] : columns) {
        if (!isEmpty(rows[row][column])) continue;
        rows[row][column] = value;
        filled.add(`${row},${column}`);
      }
    }
  }
  return filled;
}
