import { HOUR } from '../../solver/model/working-time.js';
import { describeColumn } from '../apply/table.js';
import { textOf } from '../grid/grid.js';
import { readColumnAs } from '../mapping/column-keys.js';
import { type ReadOptions, stopAt } from '../mapping/reading.js';
import { examplesOf } from '../values/lists.js';
import { parseQuantity } from '../values/quantity.js';
import { type Question, question } from '../values/questions.js';
import { cellsIn, MOSTLY, pairsOf, shareOf } from './facts.js';
import { type Column, hasColumn, type Table } from './header.js';
import { holdsDates } from './logs/clock.js';
import type { Proposal } from './logs/proposal.js';
import { isEnd, seemsTakenAsHours, TWO_PARTS } from './time-formats.js';

// Clock readings that may be hours and minutes as well as minutes and seconds. The one is sixty times the other.

const LAST_HOUR = 24;

export function askAboutTimeFormats(table: Table, options: ReadOptions): void {
  const changed = table.header.columns.find((column) => seemsTakenAsHours(table, column));
  if (changed) stopAt(options, aboutTakenAsHours(table, changed));
  const ends = table.header.columns.filter((column) => isEnd(column) && !column.unit);
  // Without a start or a part beside it, "stop time" may as well head durations.
  if (ends.length < 2 && !hasColumn(table.header, 'part', 'event', 'state')) return;
  const texts = cellsIn(table, ...ends).map(textOf);
  const readings = texts.map((text) => TWO_PARTS.exec(text)).filter((match) => match !== null);
  if (2 * readings.length <= texts.length) return;
  const leads = readings.map(([, lead]) => Number(lead));
  const hasDecimals = readings.some(([, , decimals]) => decimals);
  if (hasDecimals && wrapsAtTheHour(table, ends[0])) stopAt(options, aboutLostHours(table, ends[0]));
  if (hasDecimals || leads.some((lead) => lead > LAST_HOUR))
    stopAt(options, aboutReadings(table, ends[0], 'has readings that are no times of day'));
  // A film or a stopwatch begins at 0, and few shifts do. It has no dates, and no causes of stops.
  const isOfDays = table.header.columns.some((one) => one.field === 'cause' || holdsDates(table, one));
  if (leads[0] === 0 && !isOfDays && !fallsBy(table, ends[0], 12 * 60)) {
    const doubt = 'begins at 0, as a stopwatch does, but was read as hours and minutes';
    options.onAmbiguity?.(aboutReadings(table, ends[0], doubt));
  }
}

/** A stop of 0:10 is as likely ten minutes as ten seconds, unless timestamps or a unit say. */
export function doubtReadingsOfStops(log: Proposal, options: ReadOptions): void {
  const { duration } = log;
  if (!duration || duration.unit || duration.units || duration.factor) return;
  const texts = cellsIn(log, duration).map(textOf);
  if (shareOf(texts, (text) => /^\d+:\d\d$/.test(text)) > MOSTLY)
    options.onAmbiguity?.(
      aboutReadings(log, { ...duration, field: 'duration' }, 'was read as minutes and seconds'),
    );
}

/** Whether a reading lies so far below the one before, both taken as minutes and seconds. */
function fallsBy(table: Table, column: Column, seconds: number): boolean {
  const readings = cellsIn(table, column).map((cell) => parseQuantity(cell)?.value ?? Number.NaN);
  return pairsOf([readings]).some(([one, next]) => one - next > seconds);
}

function wrapsAtTheHour(table: Table, column: Column): boolean {
  return fallsBy(table, column, 0.9 * HOUR);
}

function aboutColumn(
  table: Table,
  column: Column,
  problem: string,
  formats: Record<string, string>,
): Question {
  const examples = examplesOf(new Set(cellsIn(table, column).map(textOf)), 3).replace(/ and \d+ more$/, '');
  const field = column.field ?? 'mean';
  const answers = Object.entries(formats).map(([format, meaning]) =>
    readColumnAs(table.header, column, `${field} (${format})`, meaning),
  );
  return question('time-format', `${describeColumn(table.grid, column)} (${examples}) ${problem}`, answers);
}

function aboutReadings(table: Table, column: Column, problem: string): Question {
  return aboutColumn(table, column, problem, {
    'mm:ss': 'they are minutes and seconds',
    'hh:mm': 'they are hours and minutes',
  });
}

function aboutTakenAsHours(table: Table, column: Column): Question {
  const problem =
    'is headed as minutes and seconds, but holds hours and whole minutes, which is what a spreadsheet makes of a typed 0:50';
  return aboutColumn(table, column, problem, {
    'mm:ss:cc': 'what stands as hours and minutes is minutes and seconds',
    'hh:mm:ss': 'they are hours and minutes',
  });
}

function aboutLostHours(table: Table, column: Column): Question {
  const problem =
    'begins anew every hour. A spreadsheet drops the date and the hour when it saves such timestamps as CSV, so use the file as it was exported';
  return aboutColumn(table, column, problem, { 'mm:ss': 'the whole log lies within one hour' });
}
