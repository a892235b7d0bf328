import { showValue } from '../../../solver/checks.js';
import { mean } from '../../../solver/numeric/sums.js';
import { type ReadOptions, stopAt } from '../../mapping/reading.js';
import { NOTATIONS } from '../../values/numbers.js';
import { isBlank, parseQuantity } from '../../values/quantity.js';
import { question } from '../../values/questions.js';
import { wordSet } from '../../values/squeeze.js';
import { contentOf, isHarmless } from '../ambiguities.js';
import { cellsIn, correlation, firstRows, shareOf } from '../facts.js';
import { type Column, columnsFor, findColumn, type Table } from '../header.js';
import { COUNT_WORDS } from '../vocabulary.js';
import { tickOf } from './clock.js';
import type { Sample } from './proposal.js';
import { mapAnswers, type Records, rowsBy } from './records.js';
import type { Times } from './times.js';
import { unlikeTimes } from './values.js';

// A row's time is that of one part, unless a column counts several.

const countWords = wordSet(COUNT_WORDS);
const TOGETHER = { fewest: 7, correlation: 0.8 };
/** A count under such a header leaves out the rejects. */
const GOOD_ONLY = /good|completed|gut/;

/** The column of the parts that a row made, and that of its rejects if those come on top. */
export function countsOf(
  { grid, header }: Table,
  { isPerPart }: Times,
  options: ReadOptions,
): { quantity?: Column; rejects?: Column } {
  if (isPerPart) return {};
  const cells = grid.rows[header.firstDataRow] ?? [];
  const columns = header.columns.filter(
    ({ index, mapped }) =>
      mapped || isBlank(cells[index]) || parseQuantity(cells[index], null, NOTATIONS.point)?.kind === 'bare',
  );
  const quantity = findColumn({ grid, header: { ...header, columns } }, 'quantity', options);
  return {
    quantity,
    rejects: GOOD_ONLY.test(quantity?.stem ?? '') ? columnsFor(header, 'rejects')[0] : undefined,
  };
}

export function countColumn(table: Table): Column | undefined {
  const holdsCounts = (column: Column): boolean =>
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
function goesWith(times: number[][], counts: number[][]): boolean {
  const relative = (values: number[]): number[] => {
    const centre = mean(values) || 1;
    return values.map((value) => value / centre);
  };
  const xs = times.flatMap(relative);
  return xs.length >= TOGETHER.fewest && correlation(xs, counts.flatMap(relative)) > TOGETHER.correlation;
}

/** A "cycle time" that goes with a count is not that of one part. Where rows come at fixed intervals, a header for a count will do. */
export function withLots(records: Records): Table {
  const { grid, header } = records.table;
  const count =
    columnsFor(header, 'quantity').find(({ mapped }) => mapped) ??
    (tickOf(records) > 0 ? countColumn(records.table) : undefined);
  if (!count) return records.table;
  const ofLots = columnsFor(header, 'duration').filter((one) =>
    goesWith(valuesOf(records, one), valuesOf(records, count)),
  );
  const columns = header.columns.map((one): Column => {
    if (one === count && ofLots.length > 0) return { ...one, field: 'quantity' };
    return ofLots.includes(one) ? { ...one, isOfLot: true } : one;
  });
  return { grid, header: { ...header, columns } };
}

export function checkCounts({ records, log }: Sample, options: ReadOptions): void {
  const { table, spans } = records;
  const tick = tickOf(records);
  const fillsTick = tick > 0 && spans.length > 0 && mean(spans.map(({ length }) => length)) >= tick / 2;
  for (const column of log.unused.filter(
    ({ field, mapped }) => !mapped && /^(null|quantity)$/.test(`${field}`),
  )) {
    const { bare, texts } = contentOf(table, firstRows(table), column);
    const areWhole =
      bare.length === texts.length && bare.every((value) => Number.isInteger(value) && value >= 0);
    if (isHarmless(column) || !areWhole || new Set(bare).size < 2) continue;
    const counts = valuesOf(records, column);
    const isShared =
      (log.duration && goesWith(valuesOf(records, log.duration), counts)) ||
      (fillsTick && !unlikeTimes(counts[0]));
    const answers = mapAnswers(table, column, {
      ...(isShared && { quantity: "a row's time is shared among so many parts" }),
      ignore: 'each time is that of one part, and the line never stops',
    });
    const name = showValue(answers[0][0].key);
    if (tick > 0 && (isShared || column.field === 'quantity')) {
      const text = `the rows come at fixed intervals, with a count under ${name}, so this is a log of counts and not of single parts`;
      stopAt(options, question('log-of-counts', text, answers, 'FIELD'));
    }
    const text = `the times go with ${name}, but each was read as that of one part`;
    if (isShared) options.onAmbiguity?.(question('counted-rows', text, answers));
  }
}
