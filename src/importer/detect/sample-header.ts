import { isEmptyRow, isRule } from '../apply/rows.js';
import { crop, wantedRows } from '../apply/select.js';
import { isUnitsRow, placeHeader, ROWS_SEARCHED } from '../apply/table.js';
import { type Cell, type Grid, isEmpty } from '../grid/grid.js';
import type { ReadOptions } from '../mapping/reading.js';
import { isValue } from '../values/quantity.js';
import { squeeze } from '../values/squeeze.js';
import { isTimestamp } from '../values/timestamp.js';
import { ColumnMap } from './column-map.js';
import { type Header, readHeader, type Table } from './header.js';
import { parseLabel } from './labels.js';

const isDatum = (cell: Cell): boolean => isValue(cell) || isTimestamp(cell);

/** The table of a log or of samples, with only the cells that the mapping chooses. */
export function tableIn(whole: Grid, options: ReadOptions): Table {
  const cropped = crop(whole, options.mapping);
  const grid = wantedRows({ grid: cropped, header: findSampleHeader(cropped, options) }, options.mapping);
  return { grid, header: findSampleHeader(grid, options) };
}

/** The header is the row of words above the body, and the body starts where rows take their most common shape. */
export function findSampleHeader(grid: Grid, options: ReadOptions): Header {
  const { column: wanted, header } = options.mapping;
  if (header === 'none' || typeof header === 'number')
    return readHeader(grid, placeHeader(grid, header).row, options);
  const map = new ColumnMap(options.mapping);
  const rows = grid.rows.slice(0, 2 * ROWS_SEARCHED);
  const shapes = rows.map((cells) => cells.flatMap((cell, column) => (isDatum(cell) ? [column] : [])).join());
  const counts = new Map<string, number>();
  for (const shape of shapes) if (shape) counts.set(shape, (counts.get(shape) ?? 0) + 1);
  const [usual] = [...counts].reduce((most, entry) => (entry[1] >= most[1] ? entry : most), ['', 0]);
  const bodyStart = usual ? shapes.indexOf(usual) : 1;
  const above = [...rows.keys()]
    .slice(0, bodyStart)
    .reverse()
    .filter((row) => !shapes[row] && !isEmptyRow(rows[row]) && !isRule(rows[row]));
  const titled = above.filter(
    (row) =>
      !(
        isUnitsRow(rows[row]) &&
        above.includes(row - 1) &&
        rows[row - 1].filter((cell) => !isEmpty(cell)).length >=
          rows[row].filter((cell) => !isEmpty(cell)).length &&
        rows[row - 1].some(isLabel)
      ),
  );
  const names = (cell: Cell): boolean =>
    wanted === undefined
      ? isLabel(cell) || Boolean(map.labelOf(cell).mapped)
      : typeof cell === 'string' && squeeze(cell) === squeeze(String(wanted));
  return readHeader(grid, titled.find((row) => rows[row].some(names)) ?? titled[0] ?? -1, options);
}

function isLabel(cell: Cell): boolean {
  const { field, unit } = parseLabel(cell);
  return field !== null || unit !== null;
}
