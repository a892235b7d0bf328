import { groupBy } from '../../solver/group-by.js';
import { isEmptyRow, isRule } from '../apply/rows.js';
import { crop, wantedRows } from '../apply/select.js';
import { isUnitsRow, placeHeader, ROWS_SEARCHED } from '../apply/table.js';
import { type Cell, type Grid, isEmpty } from '../grid/grid.js';
import type { ReadOptions } from '../mapping/reading.js';
import { isValue } from '../values/quantity.js';
import { squeeze } from '../values/squeeze.js';
import { isTimestamp } from '../values/timestamp.js';
import { labelsOf } from './column-map.js';
import { type Header, readHeader, type Table } from './header.js';
import { type Label, parseLabel } from './labels.js';
import { askAboutTimeFormats } from './time-questions.js';

const isDatum = (cell: Cell): boolean => isValue(cell) || isTimestamp(cell);

/** The table of a log or of samples, with only the cells that the mapping chooses. */
export function tableIn(whole: Grid, options: ReadOptions): Table {
  const cropped = crop(whole, options.mapping);
  const grid = wantedRows({ grid: cropped, header: findSampleHeader(cropped, options) }, options.mapping);
  const table = { grid, header: findSampleHeader(grid, options) };
  askAboutTimeFormats(table, options);
  return table;
}

/** The header is the row of words above the body, and the body starts where rows take their most common shape. */
export function findSampleHeader(grid: Grid, options: ReadOptions): Header {
  const { column: wanted, header } = options.mapping;
  if (header === 'none' || typeof header === 'number')
    return readHeader(grid, placeHeader(grid, header).row, options);
  const rows = grid.rows.slice(0, 2 * ROWS_SEARCHED);
  const shapes = rows.map((cells) => cells.flatMap((cell, column) => (isDatum(cell) ? [column] : [])).join());
  const alike = [...groupBy(shapes.filter(Boolean), String).values()];
  const [usual] = alike.sort((a, b) => a.length - b.length).at(-1) ?? [];
  const bodyStart = usual ? shapes.indexOf(usual) : 1;
  const above = [...rows.keys()]
    .slice(0, bodyStart)
    .reverse()
    .filter((row) => !shapes[row] && !isEmptyRow(rows[row]) && !isRule(rows[row]));
  const widthAt = (row: number): number => rows[row].filter((cell) => !isEmpty(cell)).length;
  const holdsUnits = (row: number): boolean =>
    isUnitsRow(rows[row]) &&
    above.includes(row - 1) &&
    widthAt(row - 1) >= widthAt(row) &&
    rows[row - 1].map(parseLabel).some(isKnown);
  const titled = above.filter((row) => !holdsUnits(row));
  const namesColumns = (row: number): boolean =>
    wanted === undefined
      ? labelsOf(rows[row], options.mapping).some(isKnown)
      : rows[row].some((cell) => typeof cell === 'string' && squeeze(cell) === squeeze(String(wanted)));
  return readHeader(grid, titled.find(namesColumns) ?? titled[0] ?? -1, options);
}

function isKnown({ field, unit }: Label): boolean {
  return field !== null || unit !== null;
}
