import type { UtcOffsets } from '../../../discovery/local-time.js';
import { DAY } from '../../../solver/model/shifts.js';
import type { Cell } from '../../grid/grid.js';
import type { Notation } from '../../values/numbers.js';
import { parseQuantity, type Quantity } from '../../values/quantity.js';
import { type DateOrder, offsetOf, parseIso, parseTimestamp } from '../../values/timestamp.js';
import type { Unit } from '../../values/units.js';
import { type MappedColumn, unitIn } from '../table.js';

// When a row of a log began and ended, and how long it took.

/** Bare numbers from the years 2001 to 2096 in Unix time are taken as that, in anything from seconds to nanoseconds. */
const UNIX_TIME = { from: 1e9, to: 4e9, perSecond: [1, 1e3, 1e6, 1e9] };
/** An instant that is later than this has a date. */
export const FIRST_YEAR = 365 * DAY;

/** A row's one time is its `start` or its `end`. Beside a column of events it is the `start`, until they are applied. */
export interface LogClock {
  start?: MappedColumn;
  end?: MappedColumn;
  /** A column of dates beside times of day. `order` is then that of its dates. */
  date?: MappedColumn;
  order: DateOrder;
  /** `elapsed` counts seconds from any origin, and `bare` counts in no known unit. */
  form: 'dated' | 'of day' | 'elapsed' | 'bare';
  /** The seconds for which a bare 1 stands, if that is known. */
  factor?: number;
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
): Quantity | null {
  if (typeof cell === 'string' && cell.includes(':')) {
    const timestamp = parseTimestamp(cell, order);
    return timestamp && { value: timestamp.seconds + timestamp.fraction, kind: 'time' };
  }
  const quantity = parseQuantity(cell, unit, notation);
  if (!quantity || quantity.kind === 'share' || quantity.kind === 'rate') return null;
  if (quantity.kind !== 'bare') return quantity;
  const { value } = quantity;
  const steps = UNIX_TIME.perSecond.find((count) => value < count * UNIX_TIME.to);
  return steps && value > steps * UNIX_TIME.from ? { value: value / steps, kind: 'date' } : quantity;
}

export function atMidnight(date: Cell): Cell {
  return typeof date === 'string' ? `${date} 00:00` : date;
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
  const orders = ['day first', 'month first'] as const;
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
  const { form, order, factor = 1, offset } = clock;
  const isBare = form === 'bare';
  const isOnCalendar = form === 'dated' || form === 'of day';
  // A double holds an instant of this century to a quarter of a microsecond, so finer digits are noise.
  const steps = isBare ? 1e12 : 1e6;
  const dayOf = dayReader(clock, notation);
  function instantAt(cells: Cell[], column?: MappedColumn): number {
    if (!column) return Number.NaN;
    const iso = parseIso(cells[column.index]);
    if (iso > 0) {
      offsets?.note(iso + offset, 0);
      return iso;
    }
    const found = parseInstant(cells[column.index], column.unit, order, notation);
    if (found && found.value > FIRST_YEAR) offsets?.note(found.value + offset, offsetOf(cells[column.index]));
    if (found?.kind !== 'bare') return found && !isBare ? found.value : Number.NaN;
    if (factor === DAY) return Math.round(found.value * DAY * 1000) / 1000;
    return isOnCalendar ? Number.NaN : found.value * factor;
  }
  return (cells) => {
    const from = instantAt(cells, clock.start);
    let to = instantAt(cells, clock.end);
    if (isOnCalendar && from < DAY && to < from - DAY / 2) to += DAY;
    if (isOnCalendar && from < FIRST_YEAR && to > FIRST_YEAR) return noSpan();
    const shift = offset + dayOf(cells, Number.isNaN(from) ? to : from);
    return { start: from + shift, end: to + shift, time: Math.round((to - from) * steps) / steps, isBare };
  };
}

/** The midnight before a row's time of day. Without dates, a time that falls back by half a day is on the next. */
function dayReader(
  { form, date, order }: LogClock,
  notation: Notation,
): (cells: Cell[], time: number) => number {
  if (date)
    return (cells) => parseInstant(atMidnight(cells[date.index]), null, order, notation)?.value ?? Number.NaN;
  if (form !== 'of day') return () => 0;
  let last = Number.NaN;
  let days = 0;
  return (_, time) => {
    if (Number.isNaN(time)) return 0;
    days += Math.round((last - time) / DAY) || 0;
    last = time;
    return days * DAY;
  };
}
