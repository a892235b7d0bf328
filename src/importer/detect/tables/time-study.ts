import { mean } from '../../../solver/numeric/sums.js';
import { ROWS_SEARCHED } from '../../apply/table.js';
import { turnReadingsDown } from '../../apply/tables/readings.js';
import { atCell, type Cell, cellName } from '../../grid/grid.js';
import { meaningText } from '../../mapping/fields.js';
import type { Mapping } from '../../mapping/mapping.js';
import { type ReadOptions, reportNotice } from '../../mapping/reading.js';
import { isValue, parseQuantity } from '../../values/quantity.js';
import { squeeze, wordSet } from '../../values/squeeze.js';
import { isTimestamp } from '../../values/timestamp.js';
import type { Unit } from '../../values/units.js';
import { isHarmless, isNumbering, type Profile, profileOf } from '../ambiguities.js';
import { isSummaryLabel } from '../body.js';
import { withMap } from '../column-map.js';
import { keyIn } from '../facts.js';
import { type Column, columnsFor, type Header, hasColumn, type Table, withColumns } from '../header.js';
import { parseLabel } from '../labels.js';
import { mappingOf } from '../mapping-of.js';
import { NAME_FIELDS } from '../names.js';
import { READING_WORDS } from '../vocabulary.js';
import { settleColumns } from './columns.js';

// A time study is a table of stations with numbered readings in place of a mean. They run across or down.

export const readingWords = wordSet(READING_WORDS);
/** With no numbers beside them, fewer rows than this may as well be stations under unknown headers. */
const FEWEST_UNNUMBERED = 8;
/** An average that was worked out from the readings may be rounded by this share. */
const ROUNDING = 0.02;
/** No station has the name of one of these. */
const OF_STATIONS =
  /^(name|machines?|step|task|mean|duration|rate|s?cv|sd|variance|buffer|mt..|availability|start|quantity)$/;

/** The number in a header such as "Obs 3", "T3 (s)" or "3". */
export function readingNumber(cell: Cell): number | null {
  if (typeof cell === 'number') return cell;
  const { stem } = parseLabel(cell);
  const [, word, digits] = /^(\D*?)(?:no|nr)?(\d+)(?:st|nd|rd|th)?$/.exec(stem) ?? [];
  const isPlain = word === '' ? /^\W*\d+\D*$/.test(cell as string) : readingWords.has(word);
  return digits && isPlain ? Number(digits) : null;
}

/** The columns whose headers count up from 1. Bare numbers must reach 3, since a row of data can begin 1, 2. */
export function findReadings(cells: Cell[]): number[] {
  const numbers = cells.map(readingNumber);
  const found: number[] = [];
  while (numbers.includes(found.length + 1)) found.push(numbers.indexOf(found.length + 1));
  const isBare = found.length > 0 && isValue(cells[found[0]]);
  const strays = cells.some((cell, index) => isValue(cell) && !found.includes(index));
  if (isBare && found.some((index, i) => index < found[i - 1])) return [];
  return found.length >= (isBare ? 3 : 2) && !strays ? found : [];
}

export function withReadingsAcross(table: Table): Table {
  const { grid, header } = table;
  const readings = findReadings(grid.rows[header.row] ?? []);
  const usual = unitInTitles(table, 2) ?? columnsFor(header, 'mean').find(({ unit }) => unit)?.unit ?? null;
  return withColumns(
    table,
    ({ index, field, mapped, unit }) =>
      (field === 'observation' || (readings.includes(index) && !mapped)) && {
        field: 'observation',
        unit: unit ?? usual,
      },
  );
}

/** The last unit of time in so many rows above the header. */
function unitInTitles({ grid, header }: Table, count: number): Unit | null {
  const titles = grid.rows.slice(Math.max(0, header.row - count), header.row).flat();
  return titles.map((cell) => parseLabel(cell).unit).findLast((unit) => unit?.kind === 'time') ?? null;
}

/** The columns that the user has made stations. Beside a column of names they are the readings of its rows. */
export function stationsSaid(header: Header, { as }: Mapping): Column[] {
  const isNamed = columnsFor(header, ...NAME_FIELDS).some(({ vague }) => !vague);
  return as === 'times' && !isNamed ? columnsFor(header, 'observation').filter(({ mapped }) => mapped) : [];
}

/** The table with a column of `observation` for each station. Null if it is not of that kind. */
export function findTimeStudy(given: Table, { mapping }: ReadOptions): Table | null {
  const {
    grid,
    header: { row, firstDataRow },
  } = given;
  if (row < 0) return null;
  const table = profileOf(
    given,
    [...grid.rows.keys()].slice(firstDataRow, firstDataRow + 10 * ROWS_SEARCHED),
  );
  const { header, rows } = table;
  const numeric = header.columns.filter(({ isNumeric }) => isNumeric);
  const counter = numeric.find(
    ({ stem, field, numbers }) =>
      (/^(id)?$/.test(stem) || readingWords.has(stem) || field === 'part' || field === null) &&
      isNumbering(numbers),
  );
  const wanted = mapping.stations?.map((name) => squeeze(String(name)));
  const mayBeStation = (column: Column): boolean =>
    column.text !== '' && column.field !== 'ignore' && !isHarmless(column) && !isSummaryLabel(column.stem);
  const found = numeric.filter((column) =>
    wanted
      ? wanted.includes(column.stem) || wanted.includes(squeeze(column.text))
      : column !== counter && mayBeStation(column),
  );
  const isNumbered = counter !== undefined && counter.field !== 'position' && readingWords.has(counter.stem);
  const isClear =
    counter || rows.length >= FEWEST_UNNUMBERED || found.every(({ unit }) => unit?.kind === 'time');
  const said = stationsSaid(header, mapping);
  const isOne = found.length > 1 && (wanted || (isClear && !listsStations(table, isNumbered)));
  if (said.length === 0 && !isOne) return null;

  const stations = said.length > 0 ? said : found;
  const usual = stations.some(({ unit }) => unit) ? null : unitInTitles(table, row);
  const labels =
    columnsFor(header, 'position').find(({ mapped }) => mapped) ??
    counter ??
    header.columns.find(
      (column) => !column.isNumeric && column.text + keyIn(table, column)(rows.at(-1) ?? 0) !== '',
    );
  return withColumns(table, (column) =>
    stations.includes(column)
      ? { field: 'observation', unit: column.unit ?? usual }
      : { field: column === labels ? 'position' : 'ignore' },
  );
}

/** Whether it is the rows that are the stations. Any text may name them, unless they are numbered as readings. */
function listsStations({ header, rows }: Profile, isNumbered: boolean): boolean {
  const isName = (text: string): boolean =>
    readingNumber(text) === null && !isSummaryLabel(text) && !parseLabel(text).field && !isTimestamp(text);
  return header.columns.some((column) => {
    const { field, vague, texts } = column;
    if (column.isNumeric) return !vague && OF_STATIONS.test(`${field}`);
    const isIdle = field === 'ignore' || isHarmless(column) || (field === null && isNumbered);
    return !isIdle && 2 * texts.filter(isName).length > rows.length;
  });
}

/** The mapping of such a table. Its rows are readings, unless their labels say something else, such as a rating. */
export function proposeTimeStudy(study: Table, options: ReadOptions): Mapping {
  const others = columnsFor(study.header, 'ignore').map(({ text }) => text);
  reportNotice(options, 'columns-as-stations', { others: others.filter(Boolean) });
  const stations = columnsFor(study.header, 'observation').map(({ index }) => index);
  const turned = profileOf(labelRows(study, options), stations);
  const settled = settleColumns(turned, options).header.columns;
  for (const row of stations) checkAverage(turned, row, options);
  const mapping = mappingOf(study, options.mapping);
  const map = { ...mapping.map };
  for (const { index, place, field } of turned.header.columns.slice(study.header.firstDataRow)) {
    const used = settled.find((row) => row.index === index);
    if (field !== 'observation') map[place] = used ? meaningText(used) : 'ignore';
  }
  return { ...mapping, map };
}

function labelRows(study: Table, { mapping, onHeader }: ReadOptions): Table {
  const turned = turnReadingsDown(study, {});
  const [labels] = columnsFor(study.header, 'position');
  const cells = turned.header.columns.map((row) => {
    const label = row.field === 'observation' && labels ? study.grid.rows[row.index][labels.index] : '';
    const text = typeof label === 'string' && !isValue(label) && readingNumber(label) === null ? label : '';
    const own = parseLabel(text);
    const field = own.field ?? (isSummaryLabel(text) ? 'ignore' : row.field);
    // A letter is the key of a column, so a row must not answer to it.
    return { ...row, ...own, text, field, index: -1 };
  });
  onHeader?.(cells);
  const columns = withMap(cells, mapping).map((row, index) => ({ ...row, index }));
  return { grid: turned.grid, header: { ...turned.header, columns } };
}

/** The readings count, but an average that is not theirs may mean that some were struck out. */
export function checkAverage({ grid, header }: Table, row: number, options: ReadOptions): void {
  const average = columnsFor(header, 'mean').find(({ words }) =>
    words.some((word) => /^(mean|average|avg)$/.test(word)),
  );
  if (!average || !hasColumn(header, 'observation')) return;
  const numberAt = ({ index }: Column): number | undefined =>
    atCell(grid, row, index, () => parseQuantity(grid.rows[row][index], null, grid.notation)?.value);
  const given = numberAt(average);
  const readings = columnsFor(header, 'observation').flatMap((column) => numberAt(column) ?? []);
  if (given !== undefined && readings.length > 1 && Math.abs(mean(readings) / given - 1) > ROUNDING)
    reportNotice(options, 'average-differs', { cell: cellName(grid, row, average.index), average: given });
}
