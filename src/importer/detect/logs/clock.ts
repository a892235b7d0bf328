import { median } from '../../../discovery/lists.js';
import { DAY } from '../../../solver/model/shifts.js';
import { HOUR } from '../../../solver/model/working-time.js';
import {
  FIRST_YEAR,
  type LogClock,
  parseDay,
  parseInstant,
  type RowTimes,
  timesReader,
} from '../../apply/logs/times.js';
import { ROWS_SEARCHED } from '../../apply/table.js';
import { type Cell, type Grid, textOf } from '../../grid/grid.js';
import { timeUnitOf } from '../../mapping/mapping.js';
import { type ReadOptions, reportNotice } from '../../mapping/reading.js';
import { DATE_ORDERS, type DateOrder } from '../../values/dates.js';
import { isBlank, isQuantity } from '../../values/quantity.js';
import { isTimestamp, parseTimestamp } from '../../values/timestamp.js';
import { cellsIn, firstRows, MOSTLY, pairsOf, shareOf } from '../facts.js';
import { type Column, columnsFor, type Table } from '../header.js';
import { hasClockWord, isEnd } from '../time-formats.js';
import { DATE_WORD } from '../vocabulary.js';
import { type Records, rowsBy } from './records.js';

// Which columns hold the instants of a log, and in what form.

/** The years 2000 to 2099, as the days that a spreadsheet counts. */
const SERIAL_DAYS = { from: 36_526, to: 73_050 };
/** A longer step from one timestamp to the next is a day that was read as a month. */
const LONGEST_STEP = 20 * DAY;

/** The column of instants. Bare numbers are one only under such a header, and if each station's rise. */
export function findClock({
  table,
  clock,
  step,
}: Pick<Records, 'table' | 'clock' | 'step'>): Column | undefined {
  function rises(column: Column): boolean {
    const instantAt = instantsOf(table, column);
    const instants = rowsBy(table, step).map((rows) => rows.map(instantAt));
    const steps = pairsOf(instants).filter(([one, next]) => one !== next);
    return steps.length > 3 && shareOf(steps, ([one, next]) => next > one) > MOSTLY;
  }
  return (
    columnsFor(table.header, 'start', 'end').find(({ mapped }) => mapped) ??
    clock ??
    table.header.columns.find((column) => (isEnd(column) || hasClockWord(column)) && rises(column))
  );
}

/** Reads one column of the first rows, for a judgement of it. */
export function instantsOf({ grid }: Table, { index, unit }: Column): (row: number) => number {
  const order = dateOrderOf(grid.rows, [index]) ?? 'day first';
  return (row) => parseInstant(grid.rows[row][index], unit, order, grid.notation)?.value ?? Number.NaN;
}

export function timesOfFirstRows(table: Table, clock: LogClock): RowTimes[] {
  const read = timesReader({ clock }, table.grid.notation);
  return firstRows(table).map((row) => read(table.grid.rows[row]));
}

export function proposeClock(
  table: Table,
  { start, end }: { start?: Column; end?: Column },
  options: ReadOptions = { mapping: {} },
): LogClock {
  const column = (start ?? end) as Column;
  const indexes = [start, end].flatMap((one) => one?.index ?? []);
  const order = dateOrderOf(table.grid.rows, indexes) ?? 'day first';
  const [first] = cellsIn(table, column);
  const some = cellsIn(table, column).flatMap(
    (cell) => parseInstant(cell, column.unit, order, table.grid.notation) ?? [],
  );
  const clock = { start, end, order, offset: some[0]?.zone ?? 0 };
  if (shareOf(some, ({ kind }) => kind === 'bare') > 0.5)
    return withBareUnit(table, { ...clock, form: 'bare' }, options);
  const dated = some.map(({ value }) => value).filter((value) => value > FIRST_YEAR);
  if (dated.length > 0) return { ...clock, form: 'dated', usual: median(Float64Array.from(dated)) };
  const isOfDay = isTimeOfDay(first, column) && some.every(({ value }) => value < DAY + HOUR);
  return isOfDay ? withDates(table, { ...clock, form: 'of day' }) : { ...clock, form: 'elapsed' };
}

function isTimeOfDay(cell: Cell, { unit }: Column): boolean {
  if (unit?.format && unit.format !== 'hh:mm:ss') return unit.format.startsWith('hhmm');
  return isTimestamp(cell) || (isQuantity(cell) && !unit);
}

/** A further column of dates is that of the ends, if its header or its place says so, and it is never earlier. */
function withDates(table: Table, clock: LogClock): LogClock {
  const dates = table.header.columns.filter(
    (one) => (!one.mapped || one.field === 'timestamp') && holdsDates(table, one),
  );
  const [date = dates[0]] = columnsFor({ columns: dates }, 'start');
  if (!date) return clock;
  const order = dateOrderOf(table.grid.rows, [date.index]) ?? 'day first';
  function isOfEnds({ index, field }: Column): boolean {
    const lags = firstRows(table)
      .map((row) => table.grid.rows[row])
      .map((cells) => parseDay(cells[index], order) - parseDay(cells[date.index], order));
    const isAlike = index - date.index === (clock.end?.index ?? 0) - (clock.start?.index ?? 0);
    const isPaired = isAlike && shareOf(lags, (lag) => lag === 0) > 0.5;
    return !lags.some((lag) => lag < 0) && (field === 'end' || isPaired);
  }
  const later = dates.filter(({ index }) => index > date.index);
  return { ...clock, form: 'dated', date, order, endDate: clock.start && clock.end && later.find(isOfEnds) };
}

function withBareUnit(table: Table, clock: LogClock, options: ReadOptions): LogClock {
  const times = timesOfFirstRows(table, clock).slice(0, ROWS_SEARCHED);
  const instants = times.flatMap(({ start, end }) => [start, end]).filter(Number.isFinite);
  const areDays = instants.every((day) => day > SERIAL_DAYS.from && day < SERIAL_DAYS.to);
  const mayBeDays = !options.mapping.timeUnit || (clock.start && clock.end);
  if (areDays && mayBeDays && !times.some(({ time }) => time >= 1)) {
    reportNotice(options, 'serial-days', {});
    return { ...clock, form: 'dated', factor: DAY };
  }
  const factor = timeUnitOf(options.mapping)?.factor;
  return factor ? { ...clock, form: 'elapsed', factor } : clock;
}

export function holdsDates(table: Table, column: Column): boolean {
  // 20110103 may as well be the number of a material or an order, and 2.1.4 a version.
  const isHeaded = column.mapped || isEnd(column) || DATE_WORD.test(column.stem);
  const isDate = (cell: Cell): boolean =>
    (isHeaded || isQuantity(cell) || !/^(\d+|.{0,5})$/.test(textOf(cell))) &&
    DATE_ORDERS.some((order) => parseDay(cell, order) > 0);
  return shareOf(cellsIn(table, column), isDate) > MOSTLY;
}

/** 01/02 can be read in two ways. The right one reads more rows, and does not jump a month at midnight. Null if both do as well. */
function dateOrderOf(rows: Cell[][], indexes: number[]): DateOrder | null {
  const texts = rows
    .filter((cells) => isAmbiguous(cells[indexes[0]]))
    .flatMap((cells) => indexes.map((index) => cells[index]).filter((cell) => !isBlank(cell)))
    .map(textOf);
  function misfits(order: DateOrder): number {
    const instants = texts.map((text) => parseTimestamp(text, order)?.seconds ?? parseDay(text, order));
    return instants.filter((instant, i) => !(Math.abs(instant - (instants[i - 1] || instant)) < LONGEST_STEP))
      .length;
  }
  const [dayFirst, monthFirst] = DATE_ORDERS.slice(0, 2).map(misfits);
  const fewest = Math.min(dayFirst, monthFirst);
  if (fewest > 0 && misfits('year first') < fewest) return 'year first';
  if (dayFirst === monthFirst) return null;
  return dayFirst > monthFirst ? 'month first' : 'day first';
}

function isAmbiguous(cell: Cell): boolean {
  return typeof cell === 'string' && /(?<![\d/-])\d\d?[/-]\w+[/-]\d/.test(cell);
}

/** The first rows of a long log may all be of one day. Then a later one shows which figure is the day. */
export function withDateOrderOfAll({ rows, tail }: Grid, clock: LogClock): LogClock {
  const index = (clock.date ?? clock.start ?? clock.end)?.index as number;
  const seen = rows.slice(-1);
  if (!tail || !isAmbiguous(seen[0][index]) || dateOrderOf(rows, [index])) return clock;
  for (const piece of tail()) {
    seen.push(...piece.slice(-1));
    const order = dateOrderOf(seen.slice(-2), [index]);
    if (order) return { ...clock, order };
  }
  return clock;
}

/** The interval at which all stations get a row together, as from a poll; 0 if they do not. */
export function tickOf({ table, clock, step }: Records): number {
  if (!clock) return 0;
  const rows = firstRows(table);
  const instants = [...new Set(rows.map(instantsOf(table, clock)))]
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const gaps = instants.slice(1).map((instant, i) => Math.round(1000 * (instant - instants[i])) / 1000);
  const usual = gaps.toSorted((a, b) => a - b)[gaps.length >> 1];
  const stations = rowsBy(table, step).length;
  const isSteady = gaps.length >= 3 && shareOf(gaps, (gap) => gap === usual) >= 0.8;
  return isSteady && rows.length >= 0.8 * stations * instants.length ? usual : 0;
}
