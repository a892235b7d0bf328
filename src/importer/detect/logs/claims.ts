import { groupBy } from '../../../solver/group-by.js';
import { describeColumn } from '../../apply/table.js';
import { mapKey } from '../../mapping/column-keys.js';
import { type ReadOptions, stopAt } from '../../mapping/reading.js';
import { examplesOf } from '../../values/lists.js';
import { type Answer, type Question, question, setting } from '../../values/questions.js';
import { atATime, cellsIn, fewValuesIn, isText, keyIn, pairsOf, shareOf } from '../facts.js';
import { aboutGroups, whereAnswers } from '../groups.js';
import type { Column } from '../header.js';
import type { Sheet } from '../sheet.js';
import { findClock, instantsOf } from './clock.js';
import { findMarker } from './events.js';
import { fieldsIn, type Proposal } from './proposal.js';
import { answersOnNames, MOST_AT_A_TIME, type Records } from './records.js';
import { statesOf } from './spells.js';
import { signOfStops } from './stops.js';

// What must hold for a row to be one part's time: it is no state, no stop and no event.

const FEWEST_OF_RUN = 8;

export function isOfParts({ records: { isLog, hasSpans, step, clock, part, event } }: Sheet): boolean {
  return isLog && (hasSpans || event !== undefined || (step !== undefined && (clock ?? part) !== undefined));
}

export function objectToLog(sheet: Sheet): Question | null {
  const isOther = statesOf(sheet)?.isNamed || (signOfStops(sheet) && !statesOf(sheet));
  if (isOther) return { code: 'other-kind', text: 'the rows are states or stops', flags: [] };
  return (statesOf(sheet) ? null : eventRows(sheet)) ?? askForStep(sheet, false);
}

/** A visit has several rows, and which of them are its start and its end is not clear. */
function eventRows({ records }: Sheet): Question | null {
  const marker = findMarker(records);
  if (!marker || (marker.holdsEvents && findClock(records))) return null;
  const { table } = records;
  const { column, values } = marker;
  const text = `${describeColumn(table.grid, column)} tells several rows of one visit apart (${examplesOf(values)}); say what each means with --event, or keep just those of the work with --where`;
  const asEvents: Answer = [
    setting('map', mapKey(table.header, column), 'event'),
    'they are events, such as a start and an end',
  ];
  return question('log-of-events', text, [...whereAnswers(table, column, values), asEvents], 'VALUE');
}

/** No header names the stations, but a column may. One that stays the same for long on a single machine does not. */
export function askForStep({ records }: Sheet, isListing: boolean): Question | null {
  const { table, step, sorters, spans, hasSpans } = records;
  const changes = (column: Column): boolean =>
    shareOf(pairsOf([spans]), (pair) => new Set(pair.map(({ row }) => keyIn(table, column)(row))).size > 1) >
    0.4;
  const columns = sorters.filter(
    (column) =>
      cellsIn(table, column).length >= 2 * fewValuesIn(table, column).length &&
      (!hasSpans || atATime(spans) > MOST_AT_A_TIME || changes(column)),
  );
  // In a listing, an earlier column of text may name each row.
  const firstText = table.header.columns.find((column) => column.field === null && isText(table, column));
  if (step || columns.length === 0 || (isListing && !columns.includes(firstText as Column))) return null;
  return question(
    'no-station-column',
    'this looks like a log, but no header is known to name the stations',
    answersOnNames(table, columns),
  );
}

/** The values of a column tell runs apart, such as those of a simulation, if each has as many rows and begins as the others do. */
export function askAboutRuns(records: Records, proposal: Proposal, options: ReadOptions): void {
  const { table, step, machine, part } = records;
  const clock = findClock(records);
  if (!clock || options.mapping.combine) return;
  const instantAt = instantsOf(table, clock);
  const startOf = keyIn(table, step, machine, part ?? clock);
  for (const column of table.header.columns.filter(
    (one) => one.field === null && !fieldsIn(proposal).has(one.index),
  )) {
    const values = fewValuesIn(table, column);
    if (values.length < 2) continue;
    const rows = groupBy([...table.grid.rows.keys()].slice(table.header.firstDataRow), keyIn(table, column));
    const [first, ...others] = values.map((value) => rows.get(value) as number[]);
    const repeatsFirst = (own: number[]): boolean =>
      startOf(own[0]) === startOf(first[0]) &&
      instantAt(own[0]) < instantAt(first[first.length - 1]) &&
      own.length > first.length / 2;
    // The last run may be cut short.
    if (first.length < FEWEST_OF_RUN || shareOf(others, repeatsFirst) < 0.5) continue;
    const text =
      'tells apart rows of one station that share a part or a time, as the runs of a simulation do; choose one with --where';
    stopAt(options, aboutGroups(table, column, values, text));
  }
}
