import { showValue } from '../../solver/checks.js';
import { describeColumn, headerAt, type MappedTable, ROWS_SEARCHED, unitIn } from '../apply/table.js';
import { cellName, type Grid, isEmpty, refuseCell, textOf } from '../grid/grid.js';
import { columnsNamed, type HeaderCell, readColumnAs } from '../mapping/column-keys.js';
import type { Field } from '../mapping/fields.js';
import { ask, type ReadOptions, reportNotice } from '../mapping/reading.js';
import { isValue } from '../values/quantity.js';
import { type Answer, type Question, question, setting } from '../values/questions.js';
import type { Unit } from '../values/units.js';
import { type ColumnLabel, withMap } from './column-map.js';
import { type Label, parseLabel } from './labels.js';
import { withTimeFormats } from './time-formats.js';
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
export function readHeader(grid: Grid, row: number, options: ReadOptions): Header {
  const { mapping, onHeader } = options;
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
  const columns = withMap(own, mapping).map((column, index): Column => {
    if (grouped && !isEmpty(above[index])) group = parseLabel(above[index]);
    const unit = column.isBare ? null : (column.unit ?? unitIn(units[index]) ?? unitFromGroup(group, column));
    const isChosenBy = column.field === null && filters.includes(own[index]);
    return { ...column, ...(isChosenBy && { field: 'ignore', mapped: true }), unit };
  });
  return { ...plain, columns: withTimeFormats({ grid, header: { ...plain, columns } }, options) };
}

/** "Times (min)" stands over any time, but "Cycle (s)" says nothing of the repairs beside it. */
function unitFromGroup(group: Label | null, { field }: Label): Unit | null {
  const isOfRepairs =
    /^mt(bf|tr)$/.test(`${field}`) && !/cycle|process|takt|zyklus|^ct$/.test(group?.stem ?? '');
  return group && (isOfRepairs || /^(mean|duration|sd|variance|low|mode|high)$/.test(`${field}`))
    ? group.unit
    : null;
}

/** The same table, with what `change` says of each column. */
export function withColumns<Own extends Table>(
  table: Own,
  change: (column: Own['header']['columns'][number]) => Partial<Column> | false | undefined,
): Own {
  const columns = table.header.columns.map((column) => ({ ...column, ...change(column) }));
  return { ...table, header: { ...table.header, columns } };
}

/** The columns for any of these fields, the best claim first. */
export function columnsFor<Own extends Column>({ columns }: { columns: Own[] }, ...fields: Field[]): Own[] {
  const merit = ({ field, vague, mapped }: Column): number =>
    (mapped ? -1 : Number(vague)) * fields.length + fields.indexOf(field as Field);
  return columns
    .filter(({ field }) => fields.includes(field as Field))
    .sort((a, b) => merit(a) - merit(b) || a.rank - b.rank);
}

export function hasColumn({ columns }: Header, ...fields: Field[]): boolean {
  return columns.some(({ field }) => fields.includes(field as Field));
}

/** The column for a field. If another has as good a claim, the user must choose. */
export function findColumn(table: Table, field: Field, options: ReadOptions): Column | undefined {
  const [first, ...others] = columnsFor(table.header, field);
  return chooseColumn(table, field, [first, ...others.filter(({ vague }) => vague === first.vague)], options);
}

/** The first of these columns. Where others have other values, the user is asked. */
export function chooseColumn(
  table: Table,
  field: Field,
  [first, ...others]: Column[],
  options: ReadOptions,
): Column | undefined {
  const { grid, header } = table;
  const rivals = [
    first,
    ...others.filter((other) => other.mapped === first.mapped && !isCopy(table, first, other)),
  ];
  if (rivals.length === 1) return first;
  const names = rivals.map(({ text, index }) => `${showValue(text)} (${cellName(grid, header.row, index)})`);
  const further = field === 'mean' ? ['plus', 'byProduct.NAME'] : [];
  ask(options, {
    code: 'rival-columns',
    text: `${names.slice(0, -1).join(', ')} and ${names.at(-1)} ${names.length > 2 ? 'all' : 'both'} give the ${field}; say which with --map`,
    answers: [
      ...rivals.map((column) => readColumnAs(header, column, field, `uses ${showValue(column.text)}`)),
      ...further.map((reading): Answer => [setting('map', 'HEADER', reading), READINGS[reading]]),
    ],
    flags: ['--map', `HEADER=${field}`],
  });
  return first;
}

export function isCopy({ grid, header }: Table, one: Column, other: Column): boolean {
  const rows = grid.rows.slice(header.firstDataRow, header.firstDataRow + ROWS_SEARCHED);
  return (
    one.unit?.factor === other.unit?.factor &&
    rows.every((cells) => textOf(cells[one.index]) === textOf(cells[other.index]))
  );
}

/** Asks what a column is. It can always be nothing. */
export function askAbout(
  table: Table,
  column: Column,
  readings: string[],
  options: ReadOptions,
  problem = 'could change the answer, and can be read in several ways',
): void {
  if (options.mapping.map?.['*']) reportIgnored(table.grid, [column], options);
  else ask(options, aboutColumn(table, column, readings, problem));
}

export function aboutColumn(
  { grid, header }: Table,
  column: Column,
  readings: string[],
  problem: string,
): Question {
  const text = `${column.text && (grid.transposed ? 'row ' : 'column ')}${describeColumn(grid, column)} ${problem}`;
  const answers = [...readings, 'ignore'].map((one) =>
    readColumnAs(header, column, one, READINGS[one] ?? ''),
  );
  return question('unclear-column', text, answers, readings.length > 0 ? 'FIELD' : 'ignore');
}

export function reportIgnored(grid: Grid, ignored: Column[], options: ReadOptions): void {
  if (ignored.length === 0) return;
  const names = ignored.map((column) => describeColumn(grid, column));
  reportNotice(options, 'columns-ignored', { noun: grid.transposed ? 'row' : 'column', names });
}

/** Brackets after a time usually hold its unit, so unknown words there cannot be passed over. */
export function refuseUnknownUnit(grid: Grid, header: Header, { remark, unit, text, index }: Column): void {
  const reason = `${showValue(remark)} in ${showValue(text)} is not a known unit; use ms, s, min, h or d, or leave it out`;
  if (remark !== null && !unit) refuseCell(grid, header.row, index, reason);
}
