import { HOUR } from '../../solver/model/working-time.js';
import { describeColumn, type MappedTable } from '../apply/table.js';
import { type Cell, textOf } from '../grid/grid.js';
import type { HeaderCell } from '../mapping/column-keys.js';
import { type ReadOptions, reportNotice } from '../mapping/reading.js';
import { PACKED_FORMATS, packedDigits, unpack } from '../values/packed.js';
import { isQuantity, parseQuantity } from '../values/quantity.js';
import { wordSet } from '../values/squeeze.js';
import { parseUnit, type Unit } from '../values/units.js';
import type { ColumnLabel } from './column-map.js';
import { cellsIn } from './facts.js';
import { CLOCK_WORDS } from './vocabulary.js';

// The format of a column's times, where no single cell shows it: 073000 may be a number, and 7:30 a time of day.

type Labelled = ColumnLabel & HeaderCell;

const clockWords = wordSet(CLOCK_WORDS);
/** Two digits of a plain number are below 60 with a chance of 0.6, so this many different pairs are no accident. */
const FEWEST_ENDINGS = 12;
/** No count of seconds or milliseconds has so many digits and reads as a date. */
const DIGITS_OF_DATE = 12;
export const TWO_PARTS = /^(\d+):[0-5]\d([.,]\d+)?$/;

export function hasClockWord({ words, mapped }: ColumnLabel): boolean {
  return !mapped && words.some((word) => clockWords.has(word));
}

export function isEnd({ field }: ColumnLabel): boolean {
  return field === 'start' || field === 'end';
}

/** The columns, each with the format that its cells or its like show. */
export function withTimeFormats<Own extends Labelled>(table: MappedTable<Own>, options: ReadOptions): Own[] {
  const { columns } = table.header;
  const ends = columns.filter(isEnd);
  // Some stopwatches' readings were made hours and minutes by a spreadsheet. What is said of one column holds for all.
  const said = columns.find(({ mapped, unit }) => mapped && /^(mm:ss:cc|hh:mm:ss)$/.test(`${unit?.format}`));

  function formatOf(column: Own): Unit | null | undefined {
    const { unit, isBare, field, vague } = column;
    if (said && seemsTakenAsHours(table, column)) return said.unit;
    // "Time" may head instants, and "cycle time" does not.
    const mayBeClock = hasClockWord(column) && (field === null || vague);
    if (isBare || !(isEnd(column) || field === 'timestamp' || mayBeClock)) return unit;
    if (isEnd(column) && cellsIn(table, column).some((cell) => TWO_PARTS.test(textOf(cell))))
      return unitOfReadings(table, ends);
    return unit ?? packedFormatOf(table, column, options);
  }
  return columns.map((column) => ({ ...column, unit: formatOf(column) ?? column.unit }));
}

/** A spreadsheet stores a typed 0:50 as fifty minutes, and saves it as 00:50:00. */
export function seemsTakenAsHours(table: MappedTable<Labelled>, column: Labelled): boolean {
  if (column.unit?.format !== 'mm:ss') return false;
  const showsHours = (cell: Cell): boolean =>
    isQuantity(cell) ? cell.kind === 'time' && !cell.hidesHours : /^\d+:\d\d:\d\d$/.test(textOf(cell));
  const cells = cellsIn(table, column);
  const times = cells.filter(showsHours);
  const hasOthers = cells.some((cell) => TWO_PARTS.test(textOf(cell)));
  // Beside cycles of 00:00:50 under the same unit, a repair of 00:10:00 is ten minutes.
  const secondsOf = (cell: Cell): number => parseQuantity(cell)?.value ?? 0;
  const alike = times.every((cell) => secondsOf(cell) < HOUR)
    ? table.header.columns.filter(({ unit }) => unit?.format === 'mm:ss')
    : [column];
  const hasSeconds = cellsIn(table, ...alike).some((cell) => showsHours(cell) && secondsOf(cell) % 60 !== 0);
  return times.length > 0 && !hasSeconds && !hasOthers;
}

/** Readings such as 7:30 are minutes and seconds under a unit below the hour, or if they have decimals and pass the hour. */
function unitOfReadings(table: MappedTable, ends: Labelled[]): Unit | null {
  const unit = (ends.find((end) => end.unit && end.mapped) ?? ends.find((end) => end.unit))?.unit;
  if (unit)
    return unit.factor < HOUR && !/^(hh:mm:ss|mm:ss:cc)$/.test(`${unit.format}`) ? parseUnit('mm:ss') : unit;
  const texts = cellsIn(table, ...ends).map(textOf);
  const hasDecimals = texts.some((text) => TWO_PARTS.exec(text)?.[2]);
  return hasDecimals && texts.some((text) => /^\d+:\d\d:/.test(text)) ? parseUnit('mm:ss') : null;
}

function packedFormatOf(table: MappedTable<Labelled>, column: Labelled, options: ReadOptions): Unit | null {
  const cells = cellsIn(table, column).map(packedDigits);
  const runs = cells.filter((digits) => /^\d+(\.\d+)?$/.test(digits)).map((digits) => digits.split('.')[0]);
  if (2 * runs.length <= cells.length) return null;
  const longest = Math.max(...runs.map(({ length }) => length));
  const endings = new Set(runs.map((digits) => digits.slice(-2)));
  const hundreds = new Set(runs.map((digits) => digits.slice(0, -2)));
  // Under a header such as "time", numbers are more likely durations, which may be padded too.
  const isInstant = isEnd(column) || column.field === 'timestamp';
  const isPadded = runs.every(({ length }) => length === longest) && runs.some((digits) => digits[0] === '0');
  const isNoAccident =
    (isPadded && (isInstant ? !countsFromZero(table) : hundreds.size >= FEWEST_ENDINGS)) ||
    (endings.size >= FEWEST_ENDINGS && hundreds.size > 2);
  if (longest < (isInstant ? 4 : 5) || (longest < DIGITS_OF_DATE && !isNoAccident)) return null;
  const format = PACKED_FORMATS.find(
    (one) => (one.length === longest || one[0] === 'h') && runs.every((digits) => unpack(digits, one) >= 0),
  );
  if (format) reportNotice(options, 'packed-times', { column: describeColumn(table.grid, column), format });
  return format ? parseUnit(format) : null;
}

/** A simulation or a stopwatch does, and hardly any shift to the very second. */
function countsFromZero(table: MappedTable<Labelled>): boolean {
  return Number(cellsIn(table, ...table.header.columns.filter(isEnd))[0]) === 0;
}
