import { mean } from '../../../solver/numeric/sums.js';
import { describeColumn } from '../../apply/table.js';
import { type ReadOptions, stopAt } from '../../mapping/reading.js';
import { NOTATIONS } from '../../values/numbers.js';
import { isBlank, parseQuantity } from '../../values/quantity.js';
import { question } from '../../values/questions.js';
import { wordSet } from '../../values/squeeze.js';
import { contentOf, isHarmless } from '../ambiguities.js';
import { cellsIn, correlation, firstRows, shareOf } from '../facts.js';
import { type Column, columnsFor, findColumn, type Table, withColumns } from '../header.js';
import { COUNT_WORDS } from '../vocabulary.js';
import { tickOf } from './clock.js';
import type { Roles, Sample } from './proposal.js';
import { mapAnswers, type Records, rowsBy } from './records.js';
import type { Times } from './times.js';
import { unlikeTimes } from './values.js';

// A row's time is that of one part, unless a column counts several.

const countWords = wordSet(COUNT_WORDS);
const TOGETHER = { fewest: 7, correlation: 0.8 };

/** Whether a count leaves out the rejects. */
export function countsGoodOnly(quantity?: Column): boolean {
  return /good|completed|gut/.test(quantity?.stem ?? '');
}

/** The column of the parts that a row made, and that of its rejects if those come on top. */
export function countsOf({ grid, header }: Table, { isPerPart }: Times, options: ReadOptions): Roles {
  if (isPerPart) return {};
  const cells = grid.rows[header.firstDataRow] ?? [];
  const columns = header.columns.filter(
    ({ index, mapped }) =>
      mapped || isBlank(cells[index]) || parseQuantity(cells[index], null, NOTATIONS.point)?.kind === 'bare',
  );
  const quantity = findColumn({ grid, header: { ...header, columns } }, 'quantity', options);
  const [rejects] = countsGoodOnly(quantity) ? columnsFor(header, 'rejects') : [];
  return { quantity, rejects };
}

export function countColumn(table: Table): Column | undefined {
  const holdsCounts = (column: Column): boolean =>
    column.mapped === true ||
    shareOf(cellsIn(table, column), (cell) => Number.isInteger(parseQuantity(cell)?.value)) > 0.9;
  const named = table.header.columns.filter(
    ({ field, mapped, words }) =>
      !mapped && /^(null|part|rate)$/.test(`${field}`) && words.some((word) => countWords.has(word)),
  );
  return [...columnsFor(table.header, 'quantity'), ...named].find(holdsCounts);
}

function valuesOf({ table, step }: Records, { index }: Column): number[][] {
  return rowsBy(table, step).map((rows) =>
    rows.map((row) => parseQuantity(table.grid.rows[row][index], null, NOTATIONS.point)?.value ?? 0),
  );
}

/** Whether each station's times rise and fall with the count. */
function goesWith(records: Records, time: Column, count: Column): boolean {
  function relative(values: number[]): number[] {
    const centre = mean(values) || 1;
    return values.map((value) => value / centre);
  }
  const times = valuesOf(records, time).flatMap(relative);
  const counts = valuesOf(records, count).flatMap(relative);
  return times.length >= TOGETHER.fewest && correlation(times, counts) > TOGETHER.correlation;
}

/** A "cycle time" that goes with a count is not that of one part. Where rows come at fixed intervals, a header for a count will do. */
export function withLots(records: Records): Table {
  const { table } = records;
  const said = columnsFor(table.header, 'quantity').find(({ mapped }) => mapped);
  const count = said ?? (tickOf(records) > 0 ? countColumn(table) : undefined);
  const isOfLot = (one: Column): boolean =>
    count !== undefined && one.field === 'duration' && goesWith(records, one, count);
  if (!table.header.columns.some(isOfLot)) return table;
  return withColumns(table, (one) => (one === count ? { field: 'quantity' } : { isOfLot: isOfLot(one) }));
}

export function checkCounts({ records, log, options }: Sample): void {
  const { table, spans } = records;
  const tick = tickOf(records);
  const fillsTick = tick > 0 && spans.length > 0 && mean(spans.map(({ length }) => length)) >= tick / 2;
  for (const column of log.unused.filter((one) => mayCount(table, one))) {
    const isShared =
      (log.duration && goesWith(records, log.duration, column)) ||
      (fillsTick && !unlikeTimes(valuesOf(records, column)[0]));
    const answers = mapAnswers(table, column, {
      ...(isShared && { quantity: "a row's time is shared among so many parts" }),
      ignore: 'each time is that of one part, and the line never stops',
    });
    const name = describeColumn(table.grid, column);
    const ofCounts = `the rows come at fixed intervals, with a count under ${name}, so this is a log of counts and not of single parts`;
    if (tick > 0 && (isShared || column.field === 'quantity'))
      stopAt(options, question('log-of-counts', ofCounts, answers, 'FIELD'));
    const text = `the times go with ${name}, but each was read as that of one part`;
    if (isShared) options.onAmbiguity?.(question('counted-rows', text, answers));
  }
}

function mayCount(table: Table, column: Column): boolean {
  if (column.mapped || isHarmless(column) || (column.field && column.field !== 'quantity')) return false;
  const { bare, texts } = contentOf(table, firstRows(table), column);
  const areWhole =
    bare.length === texts.length && bare.every((value) => Number.isInteger(value) && value >= 0);
  return areWhole && new Set(bare).size > 1;
}
