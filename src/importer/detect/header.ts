import { showValue } from '../../solver/checks.js';
import { describeColumn, headerAt, type MappedTable, ROWS_SEARCHED, unitIn } from '../apply/table.js';
import { cellName, type Grid, isEmpty, refuseCell, textOf } from '../grid/grid.js';
import { columnsNamed, type HeaderCell, mapKey } from '../mapping/column-keys.js';
import type { Field } from '../mapping/fields.js';
import { ask, type ReadOptions, reportNotice } from '../mapping/reading.js';
import { isValue } from '../values/quantity.js';
import { setting } from '../values/questions.js';
import type { Unit } from '../values/units.js';
import { type ColumnLabel, ColumnMap } from './column-map.js';
import { type Label, parseLabel } from './labels.js';
import { READINGS } from './vocabulary.js';

export interface Column extends ColumnLabel, HeaderCell {
  stem: string;
  /** It was taken to name the rows for want of a known header. */
  isGuessed?: boolean;
  /** Whatever its header says, each time is that of all the parts of its row. */
  isOfLot?: boolean;
}

/** A grid with its header found. */
export type Table = MappedTable<Column>;
export type Header = Table['header'];

/** The columns under the header in `row`, with units from a row below it or from group titles above it. */
export function readHeader(grid: Grid, row: number, { mapping, onHeader }: ReadOptions): Header {
  const plain = headerAt(grid, row);
  const above = grid.rows[row - 1] ?? [];
  const units = plain.firstDataRow > row + 1 ? grid.rows[row + 1] : [];
  const grouped =
    above.filter((cell) => !isEmpty(cell)).length > (isEmpty(above[0]) ? 0 : 1) && !above.some(isValue);
  const own = plain.columns.map((column) => {
    // A header that is merged over two rows stands in the upper one.
    const upper = grouped && parseLabel(above[column.index]).field ? textOf(above[column.index]) : '';
    const text = column.text || upper;
    return { ...column, ...parseLabel(text), text };
  });
  onHeader?.(own);
  const filters = Object.keys(mapping.where ?? {}).flatMap((key) => columnsNamed(key, own));
  let group: Label | null = null;
  const columns = new ColumnMap(mapping).labelAll(own).map((column, index): Column => {
    if (grouped && !isEmpty(above[index])) group = parseLabel(above[index]);
    const unit = column.isBare ? null : (column.unit ?? unitIn(units[index]) ?? unitFromGroup(group, column));
    const isChosenBy = column.field === null && filters.includes(own[index]);
    return { ...column, ...(isChosenBy && { field: 'ignore', mapped: true }), unit };
  });
  return { ...plain, columns };
}

/** "Times (min)" stands over any time, but "Cycle (s)" says nothing of the repairs beside it. */
function unitFromGroup(group: Label | null, { field }: Label): Unit | null {
  if (!group) return null;
  const isOfWork = /cycle|process|takt|zyklus|^ct$/.test(group.stem);
  return /^(mean|duration|sd|variance|low|mode|high)$/.test(field ?? '') ||
    (/^mt(bf|tr)$/.test(field ?? '') && !isOfWork)
    ? group.unit
    : null;
}

/** The columns for any of these fields, the best claim first. */
export function columnsFor({ columns }: Header, ...fields: Field[]): Column[] {
  const merit = ({ field, vague, mapped }: Column): number =>
    (mapped ? -1 : Number(vague)) * fields.length + fields.indexOf(field as Field);
  return columns
    .filter(({ field }) => fields.includes(field as Field))
    .sort((a, b) => merit(a) - merit(b) || a.rank - b.rank);
}

/** The column for a field. If another has as good a claim and other values, the user must choose. */
export function findColumn({ grid, header }: Table, field: Field, options: ReadOptions): Column | undefined {
  const [first, ...others] = columnsFor(header, field);
  const rival = others.find(
    (other) =>
      other.vague === first.vague && other.mapped === first.mapped && !isCopy({ grid, header }, first, other),
  );
  if (rival) askWhich({ grid, header }, field, [first, rival], options);
  return first;
}

export function isCopy({ grid, header }: Table, one: Column, other: Column): boolean {
  const rows = grid.rows.slice(header.firstDataRow, header.firstDataRow + ROWS_SEARCHED);
  return (
    one.unit?.factor === other.unit?.factor &&
    rows.every((cells) => textOf(cells[one.index]) === textOf(cells[other.index]))
  );
}

export function askWhich(
  { grid, header }: Table,
  field: string,
  rivals: Column[],
  options: ReadOptions,
): void {
  const names = rivals.map(({ text, index }) => `${showValue(text)} (${cellName(grid, header.row, index)})`);
  ask(options, {
    code: 'rival-columns',
    data: { field },
    text: `${names.slice(0, -1).join(', ')} and ${names.at(-1)} ${names.length > 2 ? 'all' : 'both'} give the ${field}; say which with --map`,
    answers: rivals.map((column) => [
      setting('map', mapKey(header, column), field),
      `uses ${showValue(column.text)}`,
    ]),
    flags: ['--map', `HEADER=${field}`],
  });
}

/** Asks what a column is. It can always be nothing. */
export function askAbout(
  { grid, header }: Table,
  column: Column,
  readings: string[],
  options: ReadOptions,
  problem = 'could change the answer, and can be read in several ways',
): void {
  if (options.mapping.map?.['*']) {
    reportIgnored(grid, [column], options);
    return;
  }
  const key = mapKey(header, column);
  ask(options, {
    code: 'unclear-column',
    data: { column: key },
    text: `${column.text && (grid.transposed ? 'row ' : 'column ')}${describeColumn(grid, column)} ${problem}`,
    answers: [...readings, 'ignore'].map((reading) => [
      setting('map', key, reading),
      READINGS[reading] ?? '',
    ]),
    flags: ['--map', `${key}=${readings.length > 0 ? 'FIELD' : 'ignore'}`],
  });
}

export function reportIgnored(grid: Grid, ignored: Column[], options: ReadOptions): void {
  if (ignored.length === 0) return;
  const names = ignored.map((column) => describeColumn(grid, column));
  reportNotice(options, 'columns-ignored', { noun: grid.transposed ? 'row' : 'column', names });
}

/** Brackets after a time usually hold its unit, so unknown words there cannot be passed over. */
export function refuseUnknownUnit(grid: Grid, header: Header, { remark, unit, text, index }: Column): void {
  if (remark === null || unit) return;
  refuseCell(
    grid,
    header.row,
    index,
    `${showValue(remark)} in ${showValue(text)} is not a known unit; use ms, s, min, h or d, or leave it out`,
  );
}
