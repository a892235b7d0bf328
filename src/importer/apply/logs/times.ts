import type { UtcOffsets } from '../../../discovery/local-time.js';
import { DAY } from '../../../solver/model/shifts.js';
import { HOUR } from '../../../solver/model/working-time.js';
import type { Cell } from '../../grid/grid.js';
import { DATE_ORDERS, type DateOrder } from '../../values/dates.js';
import type { Notation } from '../../values/numbers.js';
import { isValue, parseQuantity, type Quantity } from '../../values/quantity.js';
import { parseIso, parseTimestamp } from '../../values/timestamp.js';
import type { Unit } from '../../values/units.js';
import { type MappedColumn, unitIn } from '../table.js';

// When a row of a log began and ended, and how long it took.

/** The years 2001 to 2096, in Unix time. A bare number that a computer's clock shows in them is taken as that. */
const YEARS = { from: 1e9, to: 4e9 };
/** Unix time, in anything from seconds to nanoseconds, and the ticks of .NET and of Windows. `origin` is in Unix time. */
const COUNTERS = [
  ...[1, 1e3, 1e6, 1e9].map((perSecond) => ({ perSecond, origin: 0 })),
  { perSecond: 1e7, origin: -62_135_596_800 },
  { perSecond: 1e7, origin: -11_644_473_600 },
];
/** A spreadsheet saves a long number as 1.71014E+12, which is hours off. */
const CUT_SHORT = /^\d[.,]\d{0,8}E\+?\d+$/i;
/** An instant that is later than this has a date. */
export const FIRST_YEAR = 365 * DAY;
const LONGEST_LOG = 10 * FIRST_YEAR;

/** A row's one time is its `start` or its `end`. Beside a column of events it is the `start`, until they are applied. */
export interface LogClock {
  start?: MappedColumn;
  end?: MappedColumn;
  /** A column of dates beside times of day. `order` is then that of its dates. */
  date?: MappedColumn;
  /** The dates of the ends, if they have a column of their own. */
  endDate?: MappedColumn;
  order: DateOrder;
  /** The clock turns over before the date does, so times of day `before` this are later by the `period`. */
  turn?: { before: number; period: number };
  /** `elapsed` counts seconds from any origin, and `bare` counts in no known unit. */
  form: 'dated' | 'of day' | 'elapsed' | 'bare';
  /** The seconds for which a bare 1 stands, if that is known. */
  factor?: number;
  /** A usual instant of a dated log. One that is many years from it stands for none, as 1900-01-01 and 9999-12-31 do. */
  usual?: number;
  /** How far the plant's clock is ahead of UTC in the first row, in seconds. */
  offset: number;
}

export interface DurationColumn extends MappedColumn {
  /** A column that has the unit of each row. */
  units?: MappedColumn;
  /** The seconds for which 1 stands, as the timestamps show. */
  factor?: number;
  /** The timestamps stand in for a duration that is missing, or also for one that is rounded more coarsely. */
  yieldsIf?: 'missing' | 'rounded';
}

export interface TimeColumns {
  clock?: LogClock;
  duration?: DurationColumn;
}

/** What a row does not give is NaN. */
export interface RowTimes {
  start: number;
  end: number;
  time: number;
  /** The time has no unit. */
  isBare: boolean;
}

export function parseInstant(
  cell: Cell,
  unit: Unit | null,
  order: DateOrder,
  notation: Notation,
): (Quantity & { zone?: number }) | null {
  const isOfStopwatch = unit?.format?.startsWith('mm:ss') && isValue(cell);
  const timestamp = typeof cell === 'string' && !isOfStopwatch ? parseTimestamp(cell, order) : null;
  if (timestamp) return { value: timestamp.seconds + timestamp.fraction, kind: 'time', zone: timestamp.zone };
  // Among times of day, 25:10 must not pass for minutes and seconds.
  if (typeof cell === 'string' && !unit && /^\d+:[\d.,]+$/.test(cell)) return null;
  const quantity = parseQuantity(cell, unit, notation);
  if (!quantity || quantity.kind === 'share' || quantity.kind === 'rate') return null;
  if (quantity.kind !== 'bare') return quantity;
  for (const { perSecond, origin } of COUNTERS) {
    const value = quantity.value / perSecond + origin;
    if (value > YEARS.from && value < YEARS.to)
      return CUT_SHORT.test(String(cell)) ? null : { value, kind: 'date' };
  }
  return quantity;
}

/** The start of the day in a cell that holds only a date. NaN for any other. */
export function parseDay(cell: Cell, order: DateOrder): number {
  if (typeof cell !== 'object') return parseTimestamp(`${cell} 00:00`, order)?.seconds || Number.NaN;
  return cell.kind === 'date' && cell.value % DAY === 0 ? cell.value : Number.NaN;
}

export function parseDuration(cells: Cell[], column: DurationColumn, notation: Notation): Quantity | null {
  const { index, unit, units } = column;
  const found = parseQuantity(cells[index], unit ?? (units && unitIn(cells[units.index])), notation);
  return found?.kind === 'bare' || found?.kind === 'time' ? found : null;
}

/** The rows must come in the order of their file, by which times of day are given their days. `offsets` hears their zones. */
export function timesReader(
  { clock, duration }: TimeColumns,
  notation: Notation,
  offsets?: UtcOffsets,
): (cells: Cell[]) => RowTimes {
  const readSpan = clock ? spanReader(clock, notation, offsets) : noSpan;
  if (!duration) return readSpan;
  const { factor, yieldsIf } = duration;
  return (cells) => {
    const span = readSpan(cells);
    const own = parseDuration(cells, duration, notation);
    if (!own) return yieldsIf ? span : { ...span, time: Number.NaN };
    const time = factor ? Number((own.value * factor).toPrecision(15)) : own.value;
    const isRounded = Number.isInteger(own.value) && Math.abs(time - span.time) <= (factor ?? 1);
    if (yieldsIf === 'rounded' && isRounded) return span;
    const start = clock?.start ? span.start : span.end - time;
    return { start, end: start + time, time, isBare: !factor && own.kind === 'bare' };
  };
}

/** For a row of a table, which has too few to show the order of day and month: the shorter reading holds. */
export function timeBetween(
  cells: Cell[],
  start: MappedColumn,
  end: MappedColumn,
  notation: Notation,
): Quantity | null {
  const orders = DATE_ORDERS.slice(0, 2);
  const isBare = parseInstant(cells[start.index], start.unit, orders[0], notation)?.kind === 'bare';
  const form = isBare ? 'bare' : 'dated';
  const times = orders.map(
    (order) => spanReader({ start, end, order, form, offset: 0 }, notation)(cells).time,
  );
  const value = Math.min(...times.filter((time) => time >= 0));
  return Number.isFinite(value) ? { value, kind: isBare ? 'bare' : 'time' } : null;
}

function noSpan(): RowTimes {
  return { start: Number.NaN, end: Number.NaN, time: Number.NaN, isBare: true };
}

function spanReader(clock: LogClock, notation: Notation, offsets?: UtcOffsets): (cells: Cell[]) => RowTimes {
  const { form, order, factor = 1, offset, turn, endDate, usual = Number.NaN } = clock;
  const isBare = form === 'bare';
  const isOnCalendar = form === 'dated' || form === 'of day';
  // A double holds an instant of this century to a quarter of a microsecond, so finer digits are noise.
  const steps = isBare ? 1e12 : 1e6;
  const dayOf = dayReader(clock);
  function instantAt(cells: Cell[], column?: MappedColumn): number {
    if (!column) return Number.NaN;
    const iso = parseIso(cells[column.index]);
    if (iso > 0) {
      offsets?.note(iso + offset, 0);
      return iso;
    }
    const found = parseInstant(cells[column.index], column.unit, order, notation);
    if (found && found.value > FIRST_YEAR) offsets?.note(found.value + offset, found.zone ?? 0);
    if (found?.kind !== 'bare') return found && !isBare ? found.value : Number.NaN;
    if (factor === DAY) return Math.round(found.value * DAY * 1000) / 1000;
    return isOnCalendar ? Number.NaN : found.value * factor;
  }
  function corrected(instant: number, other: number): number {
    // A row may give both of its ends without their date.
    const isUndated = instant > 0 && other > 0 && Math.max(instant, other) <= DAY;
    if (Math.abs(instant - usual) > LONGEST_LOG && !isUndated) return Number.NaN;
    return turn && (instant + offset) % DAY < turn.before ? instant + turn.period : instant;
  }
  return (cells) => {
    const start = instantAt(cells, clock.start);
    const end = instantAt(cells, clock.end);
    const from = corrected(start, end);
    let to = corrected(end, start);
    if (isOnCalendar && from < FIRST_YEAR && to > FIRST_YEAR) return noSpan();
    const day = dayOf(cells, Number.isNaN(from) ? to : from);
    if (endDate) to += parseDay(cells[endDate.index], order) - day || 0;
    if (isOnCalendar && from < FIRST_YEAR && to < from - DAY / 2) to += DAY;
    if (isOnCalendar && passesOne(from, to)) to += DAY / 2;
    const shift = offset + day;
    return { start: from + shift, end: to + shift, time: Math.round((to - from) * steps) / steps, isBare };
  };
}

/** Without AM or PM, 1:10 follows 12:50. */
function passesOne(earlier: number, later: number): boolean {
  return earlier < 13 * HOUR && later >= HOUR && later < earlier - 10 * HOUR;
}

/** The midnight before a row's time of day. Without dates, a time that falls back by half a day is on the next. */
function dayReader({ form, date, order }: LogClock): (cells: Cell[], time: number) => number {
  if (date) return (cells) => parseDay(cells[date.index], order);
  if (form !== 'of day') return () => 0;
  let last = Number.NaN;
  let days = 0;
  return (_, time) => {
    if (Number.isNaN(time)) return 0;
    const halves = Number(passesOne(last, time)) - Number(passesOne(time, last));
    days += halves / 2 || Math.round((last - time) / DAY) || 0;
    last = time;
    return days * DAY;
  };
}
