import { placeHeader, ROWS_SEARCHED } from '../apply/table.js';
import { type Cell, type Grid, isEmpty, transpose } from '../grid/grid.js';
import type { Mapping } from '../mapping/mapping.js';
import { parseRange } from '../mapping/range.js';
import type { ReadOptions } from '../mapping/reading.js';
import { isValue } from '../values/quantity.js';
import { findAmbiguity } from './ambiguities.js';
import { labelsOf } from './column-map.js';
import { readHeader, type Table } from './header.js';
import type { Label } from './labels.js';
import { NAME_FIELDS } from './names.js';
import { findReadings, withReadingsAcross } from './tables/time-study.js';

const TIME_FIELD = /^(mean|duration|rate|samples|high|observation|byProduct|start)$/;
const COLUMNS_SEARCHED = 10;

export function holdsLine(grid: Grid, options: ReadOptions): boolean {
  const columns = findTable(grid, { mapping: { map: options.mapping.map } })?.header.columns ?? [];
  return columns.filter(({ field }) => field !== null).length > 1;
}

/** The header is the row, or the column, that names the most fields. */
export function findTable(grid: Grid, options: ReadOptions): Table | null {
  const { mapping } = options;
  const placed =
    mapping.header === undefined ? placeLikeliest(grid, mapping) : placeHeader(grid, mapping.header);
  return (
    placed && withReadingsAcross({ grid: placed.grid, header: readHeader(placed.grid, placed.row, options) })
  );
}

function placeLikeliest(grid: Grid, mapping: Mapping): { grid: Grid; row: number } | null {
  const rows = grid.rows.slice(0, ROWS_SEARCHED);
  const byRow = rows.map((cells) => countFields(cells, mapping, true));
  const left = parseRange(mapping.range ?? '')?.[0].left ?? 0;
  const cellsUnder = (column: number): Cell[] => rows.map((cells) => cells[left + column]);
  const byColumn = Array.from({ length: COLUMNS_SEARCHED }, (_, at) =>
    countFields(cellsUnder(at), mapping, false),
  );
  const inRow = Math.max(0, ...byRow);
  const inColumn = Math.max(...byColumn);
  if (inRow === 0 && inColumn < 2) return null;
  const turned = inRow >= inColumn ? grid : transpose(grid);
  const best = turned === grid ? byRow.indexOf(inRow) : left + byColumn.indexOf(inColumn);
  // Under a title such as "Observations", the readings are numbered in a row of their own.
  const own = turned.rows[best];
  const below = turned.rows[best + 1] ?? [];
  const readings = findReadings(own).length === 0 ? findReadings(below) : [];
  const isTitle =
    readings.length > 2 && below.every((cell, i) => isEmpty(cell) || cell === own[i] || readings.includes(i));
  return { grid: turned, row: isTitle ? best + 1 : best };
}

/** Numbered readings, and a time that only looks like one, count for less: stations can be numbered too. */
function countFields(cells: Cell[], mapping: Mapping, isRow: boolean): number {
  const labels = labelsOf(cells.slice(0, 2000), mapping);
  const fields = new Set(labels.map(({ field }) => (field && NAME_FIELDS.includes(field) ? 'name' : field)));
  fields.delete(null);
  // A column of events has the words of a header too, but over and over.
  const words = cells.filter((_, i) => labels[i]?.field && labels[i].field !== 'observation');
  if (!isRow && words.length > 2 * new Set(words).size) return 0;
  const hasReadings = isRow && findReadings(cells).length > 0;
  // A row of averages is no header.
  if (isRow && fields.size === 1 && cells.some(isValue) && !hasReadings) return 0;
  if (labels.some(({ field }) => TIME_FIELD.test(`${field}`))) return fields.size;
  if (hasReadings && cells.some((cell) => typeof cell === 'string' && /\p{L}/u.test(cell)))
    return fields.size + 0.5;
  const mayBeTime = (label: Label): boolean =>
    label.unit?.kind === 'time' ||
    /^(product|model)/.test(label.stem) ||
    findAmbiguity(label)?.readings.includes('mean') === true;
  return isRow && fields.has('name') && (fields.size > 1 || labels.some(mayBeTime)) ? fields.size - 0.5 : 0;
}
