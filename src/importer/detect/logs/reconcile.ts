import { showValue } from '../../../solver/checks.js';
import { type DurationColumn, type LogClock, parseDuration, timesReader } from '../../apply/logs/times.js';
import { rowName, textOf } from '../../grid/grid.js';
import { ask, type ReadOptions, reportNotice } from '../../mapping/reading.js';
import { parseQuantity } from '../../values/quantity.js';
import { question } from '../../values/questions.js';
import { type Column, columnsFor, type Table } from '../header.js';
import { mapAnswers } from './records.js';

// A log has durations and timestamps. They must agree, and the timestamps then give the unit of the durations.

const ROWS_COMPARED = 5000;
/** What a bare duration may be in, as seconds. A clock reading of two parts may also be hours and minutes. */
const UNITS = { s: 1, min: 60, h: 3600, ms: 0.001, d: 86_400 };
const CLOCK_READINGS = { 'minutes and seconds': 1, 'hours and minutes': 60 };
/** Each of the two is rounded: by this share, or to the seconds or minutes in which it is written. */
const ROUNDING = 0.02;
const MOST_MISFITS = 0.1;

interface Pair {
  row: number;
  start: number;
  span: number;
  own: number;
  isBare: boolean;
  parts: number;
}

/** Null if the timestamps do not bear the durations out. */
export function reconcile(
  table: Table,
  column: DurationColumn & Column,
  clock: LogClock,
  options: ReadOptions,
): { form: Pick<DurationColumn, 'factor' | 'yieldsIf'>; isPerPart: boolean } | null {
  const pairs = pairsIn(table, column, clock);
  if (pairs.length === 0) return null;
  const step =
    [60, 1].find((size) => pairs.every(({ span, start }) => span % size === 0 && start % size === 0)) ??
    0.001;
  const textAt = ({ row }: Pair): string => textOf(table.grid.rows[row][column.index]);
  const isClockReading = !column.unit && /^\d+:\d\d$/.test(textAt(pairs[0]));
  const ofTimes = isClockReading ? CLOCK_READINGS : { s: 1 };
  const ofAny = pairs[0].isBare ? UNITS : ofTimes;
  const trials = Object.entries(clock.form === 'bare' ? { s: 1 } : ofAny).flatMap(([unit, factor]) =>
    [false, true].map((isPerPart) => ({
      unit,
      factor,
      isPerPart,
      misfits: pairs.filter((pair) => !agrees(pair, factor, isPerPart, step)),
    })),
  );
  const { unit, factor, isPerPart, misfits } = trials.reduce((best, trial) =>
    trial.misfits.length < best.misfits.length ? trial : best,
  );
  const fits = misfits.length <= MOST_MISFITS * pairs.length;
  const [misfit] = misfits;
  if (misfit) {
    const example = `${rowName(table.grid, misfit.row)} has ${showValue(textAt(misfit))} for ${misfit.span}${clock.form === 'bare' ? '' : ' s'}`;
    const text = `${showValue(column.text)} and the timestamps disagree in ${misfits.length} of ${pairs.length} rows: ${example}`;
    const answers = mapAnswers(table, column, {
      duration: 'uses the durations',
      ignore: 'uses the timestamps',
    });
    if (fits || column.mapped || options.mapping.column !== undefined)
      reportNotice(options, 'durations-preferred', { disagreement: text });
    else ask(options, question('durations-disagree', text, answers, 'FIELD'));
  }
  if (!fits) return null;
  if (factor !== 1) reportNotice(options, 'unit-from-timestamps', { column: column.text, unit });
  const yieldsIf = factor > step ? 'rounded' : 'missing';
  return { form: { ...(clock.form !== 'bare' && { factor }), ...(!isPerPart && { yieldsIf }) }, isPerPart };
}

function pairsIn({ grid, header }: Table, duration: DurationColumn, clock: LogClock): Pair[] {
  const [quantity] = columnsFor(header, 'quantity');
  const readSpan = timesReader({ clock }, grid.notation);
  return grid.rows.slice(header.firstDataRow, header.firstDataRow + ROWS_COMPARED).flatMap((cells, i) => {
    const own = parseDuration(cells, duration, grid.notation);
    const { start, time: span } = readSpan(cells);
    const parts = (quantity && parseQuantity(cells[quantity.index])?.value) || 1;
    if (!own || !(span >= 0)) return [];
    return { row: header.firstDataRow + i, start, span, own: own.value, isBare: own.kind === 'bare', parts };
  });
}

function agrees({ own, span, parts }: Pair, factor: number, isPerPart: boolean, step: number): boolean {
  const slack = step + (Number.isInteger(own) && factor <= 60 ? factor / 2 : 0);
  const difference = Math.abs(own * factor * (isPerPart ? parts : 1) - span);
  return difference <= Math.min(span / 2, slack) + ROUNDING * span || difference < step;
}
