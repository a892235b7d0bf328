import { dataRows, describeRow, isEmptyRow, repeatsHeader } from '../../apply/rows.js';
import { addressOf, type Cell, type Grid, isEmpty, textOf, widthOf } from '../../grid/grid.js';
import type { Field } from '../../mapping/fields.js';
import { type Area, parseRange, rangeText } from '../../mapping/range.js';
import { type ReadOptions, reportNotice, stopAt } from '../../mapping/reading.js';
import { examplesOf } from '../../values/lists.js';
import { isBlank, isValue } from '../../values/quantity.js';
import { type Answer, question, setting } from '../../values/questions.js';
import { wordSet } from '../../values/squeeze.js';
import { isHarmless, type Profile, type Profiled, profileOf } from '../ambiguities.js';
import { isSummaryLabel } from '../body.js';
import { isText, keyIn } from '../facts.js';
import { type Column, columnsFor, isCopy, type Table } from '../header.js';
import { parseLabel } from '../labels.js';
import { NAME_FIELDS } from '../names.js';
import type { Sheet } from '../sheet.js';
import { LINE_FIGURES } from '../vocabulary.js';
import { listRows } from './listing.js';

// A sheet may hold several tables, side by side or one under the other. The user chooses one with `range`.

const TIME_FIELDS: Field[] = ['mean', 'duration', 'rate', 'observation'];
const figureWords = wordSet(LINE_FIGURES);
const MOST_OFFERED = 4;
/** A longer sheet is a log, whose header may well come again. */
const MOST_ROWS = 2000;

export function askAboutTables(sheet: Sheet, options: ReadOptions): void {
  const given = sheet.table ?? sheet.upright;
  const { grid, header } = given;
  if (sheet.records.clock || header.row < 0 || grid.rows.length > MOST_ROWS) return;
  const table = profileOf(given, dataRows(given));
  const across = sideBySide(table);
  // A range that the user gives may well join tables that stand one under the other.
  const down = options.mapping.range ? [[header.row, ...table.rows]] : stacked(table, across[0], options);
  if (across.length === 1 && down.length === 1) return;
  const blocks = down.flatMap((rows) => across.map((columns) => describeBlock(table, rows, columns)));
  const answers = blocks
    .slice(0, MOST_OFFERED)
    .map(({ range, names }): Answer => [setting('range', '', range), `reads the table with ${names}`]);
  if (across.length === 1 && down.every(([first]) => repeatsHeader(table, grid.rows[first])))
    answers.push([setting('range', '', blocks.map(({ range }) => range).join()), 'they are one line']);
  const text = `the sheet holds ${blocks.length} tables; choose one with --range`;
  stopAt(options, question('several-tables', text, answers, 'CELLS'));
}

/** The first of `rows` is its header. */
function describeBlock(table: Table, rows: number[], columns: Profiled[]): { range: string; names: string } {
  const first = addressOf(table.grid, rows[0], columns[0].index);
  const last = addressOf(table.grid, rows[rows.length - 1], columns[columns.length - 1].index);
  const name = columns.find(({ isNumeric }) => !isNumeric) ?? columns[0];
  return {
    range: rangeText([{ top: first.row, left: first.column, bottom: last.row, right: last.column }]),
    names: examplesOf(rows.slice(1).map(keyIn(table, name)), 3),
  };
}

/** The columns of each table. Another begins after an empty column, or where the first header comes again. */
function sideBySide(table: Profile): Profiled[][] {
  const filled = table.header.columns.filter(({ texts }) => texts.length > 0);
  const groups: Profiled[][] = [];
  for (const [i, column] of filled.entries()) {
    const isNext = column.index - 1 === filled[i - 1]?.index;
    if (!isNext || (column.text !== '' && column.text === filled[0].text)) groups.push([]);
    groups.at(-1)?.push(column);
  }
  const namesOf = (columns: Column[]): Column[] =>
    columns.filter((column) => isText(table, column) && !isHarmless(column));
  const timeOf = (columns: Column[]): Column | undefined => columnsFor({ columns }, ...TIME_FIELDS)[0];
  const tables = groups.filter(
    (columns) => namesOf(columns).length > 0 && columns.some(({ isNumeric }) => isNumeric),
  );
  const rivals = tables.slice(1).filter((columns) => {
    const [name] = namesOf(columns);
    const earlier = namesOf(tables[0]);
    // A second block with the same names says more about the same stations.
    if (columns.every(({ field }) => field === 'ignore') || earlier.some((own) => isCopy(table, own, name)))
      return false;
    return name.text === earlier[0].text || (timeOf(columns) && columns[0] === name);
  });
  if (rivals.length === 0) return [filled];
  const isSaid = ({ mapped, field }: Column): boolean => mapped === true && field !== 'ignore';
  const chosen = tables.find((columns) => timeOf(columns)?.mapped && namesOf(columns).some(isSaid));
  return chosen ? [chosen] : [tables[0], ...rivals];
}

/** The rows of each table. Another begins at a row of words that stands apart, and has figures under it. */
function stacked(table: Profile, columns: Column[], options: ReadOptions): number[][] {
  const { grid, header } = table;
  const filledIn = (row: number): Cell[] =>
    columns.map(({ index }) => grid.rows[row]?.[index]).filter((cell) => !isEmpty(cell));
  const isData = (row: number): boolean => filledIn(row).some(isValue);
  const [time = columns[1]] = columnsFor({ columns }, ...TIME_FIELDS);
  const isHeader = (row: number): boolean =>
    filledIn(row).length > 1 &&
    filledIn(row - 1).length <= 1 &&
    isData(row + 1) &&
    (repeatsHeader(table, grid.rows[row]) || (!isData(row) && !isBlank(grid.rows[row][time.index])));
  const [name] = columnsFor({ columns }, ...NAME_FIELDS);
  const tables = [[header.row]];
  const figures = keyFigures(table, name ?? columns[0]);
  for (let row = header.firstDataRow; row < grid.rows.length; row++) {
    if (tables[0].length > 1 && (isHeader(row) || figures.includes(row))) tables.push([row]);
    if (isData(row)) tables.at(-1)?.push(row);
  }
  const repeats = name && 2 * new Set(tables[0].map(keyIn(table, name))).size <= tables[0].length;
  const isOfLog = repeats && columnsFor(header, ...NAME_FIELDS).length === 1;
  if (isOfLog || tables.length === 1) return [tables.flat()];
  // Signatures under a table have a header too, but are known as notes.
  const { skipped } = listRows(table, options);
  return tables.filter((rows, i) => i === 0 || rows.slice(1).some((row) => !skipped.includes(row)));
}

/** The rows at which figures of the whole line begin, such as its demand. They stand apart, after the last total or under their own words. */
function keyFigures(table: Profile, name: Column): number[] {
  const { grid } = table;
  const labelOf = keyIn(table, name);
  const rows = table.rows.filter((row) => grid.rows[row].some(isValue));
  // Where a name stands only in the first of its rows, a row without one is no total.
  const unnamed = rows.filter((row) => labelOf(row) === '');
  const total =
    rows.findLast((row) => isSummaryLabel(labelOf(row))) ?? (unnamed.length === 1 ? unnamed[0] : undefined);
  return rows.filter((row, i) => {
    const isAfterTotal = total !== undefined && rows[i - 1] === total && !/^sub/i.test(labelOf(total));
    const isOfLine = parseLabel(labelOf(row)).words.some((word) => figureWords.has(word));
    return i > 0 && isEmptyRow(grid.rows[row - 1]) && (isAfterTotal || isOfLine);
  });
}

/** The range that is left of `given`, or of the whole sheet, without these rows of a table's grid. */
export function rangeWithout(whole: Grid, grid: Grid, rows: number[], given = 'A1:ZZZ'): string {
  const last = widthOf(whole.rows) - 1;
  let areas = (parseRange(given) ?? []).map((area) => ({ ...area, right: Math.min(area.right, last) }));
  const [from, to] = grid.transposed ? (['left', 'right'] as const) : (['top', 'bottom'] as const);
  for (const row of rows) {
    const cut = addressOf(grid, row, 0)[grid.transposed ? 'column' : 'row'];
    const sidesOf = (area: Area): Area[] => [
      { ...area, [to]: cut - 1 },
      { ...area, [from]: cut + 1 },
    ];
    areas = areas.flatMap((area) => (cut < area[from] || cut > area[to] ? area : sidesOf(area)));
  }
  const isFilled = ({ top, left, bottom, right }: Area): boolean =>
    whole.rows.slice(top, bottom + 1).some((cells) => !isEmptyRow(cells.slice(left, right + 1)));
  return rangeText(areas.filter(isFilled));
}

/** A saved range stays as it is when the table grows, so a row of figures right under it is named. */
export function reportRowsBelow(whole: Grid, options: ReadOptions): void {
  const last = parseRange(options.mapping.range ?? '')?.at(-1);
  const cells = last && whole.rows[last.bottom + 1]?.slice(last.left, last.right + 1);
  if (!last || !cells?.some(isValue) || cells.map(textOf).some(isSummaryLabel) || isEmpty(cells[0])) return;
  reportNotice(options, 'rows-below-range', { row: describeRow(whole, last.bottom + 1) });
}
