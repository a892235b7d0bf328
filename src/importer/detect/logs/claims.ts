import type { Question } from '../../values/questions.js';
import { cellsIn, fewValuesIn, isText, keyIn, pairsOf, shareOf } from '../facts.js';
import { aboutGroups } from '../groups.js';
import type { Column } from '../header.js';
import type { Sheet } from '../sheet.js';
import { findClock } from './clock.js';
import { findMarker } from './events.js';
import { aboutNames, isOneAtATime, mapAnswers } from './records.js';
import { statesOf } from './spells.js';
import { signOfStops } from './stops.js';

// What must hold for a row to be one part's time: it is no state, no stop and no event.

export function isOfParts({ records: { isLog, hasSpans, step, clock, part, event } }: Sheet): boolean {
  return isLog && (hasSpans || event !== undefined || (step !== undefined && (clock ?? part) !== undefined));
}

export function objectToLog(sheet: Sheet): Question | null {
  const states = statesOf(sheet);
  if (states ? states.isNamed : signOfStops(sheet))
    return { code: 'other-kind', text: 'the rows are states or stops', flags: [] };
  const { records } = sheet;
  const marker = states ? null : findMarker(records);
  if (!marker || (marker.holdsEvents && findClock(records))) return askForStep(sheet, false);
  const text =
    'tells several rows of one visit apart; say what each means with --event, or keep just those of the work with --where';
  const asEvents = mapAnswers(records.table, marker.column, {
    event: 'they are events, such as a start and an end',
  });
  return {
    ...aboutGroups(records.table, marker.column, marker.values, text, ...asEvents),
    code: 'log-of-events',
  };
}

/** No header names the stations, but a column may. One that stays the same for long on a single machine does not. */
export function askForStep({ records }: Sheet, isListing: boolean): Question | null {
  const { table, step, sorters, spans, hasSpans } = records;
  const changes = (column: Column): boolean =>
    shareOf(pairsOf([spans.map(({ row }) => keyIn(table, column)(row))]), ([one, next]) => one !== next) >
    0.4;
  const columns = sorters.filter(
    (column) =>
      cellsIn(table, column).length >= 2 * fewValuesIn(table, column).length &&
      (!hasSpans || !isOneAtATime(spans) || changes(column)),
  );
  // In a listing, an earlier column of text may name each row.
  const firstText = table.header.columns.find((column) => column.field === null && isText(table, column));
  if (step || columns.length === 0 || (isListing && !columns.includes(firstText as Column))) return null;
  return aboutNames(table, columns, 'a log');
}
