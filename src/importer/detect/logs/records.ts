import { groupBy } from '../../../solver/group-by.js';
import { mapKey } from '../../mapping/column-keys.js';
import { examplesOf } from '../../values/lists.js';
import { type Answer, type Question, question, setting } from '../../values/questions.js';
import { atATime, fewValuesIn, firstRows, keyIn, type Span } from '../facts.js';
import type { Column, Table } from '../header.js';

// A table seen as a record of what happened.

/** Rounded timestamps overlap a little. */
export const MOST_AT_A_TIME = 1.25;

export interface Records {
  /** With the fields that the rows have shown. */
  table: Table;
  /** Those of them that may be wrong. */
  guesses: Question[];
  isLog: boolean;
  hasSpans: boolean;
  clock?: Column;
  /** Beside one time, its values say that visits begin and end. */
  event?: Column;
  step?: Column;
  machine?: Column;
  /** A column whose values go from station to station. */
  part?: Column;
  /** Whatever names the stations comes back row after row. */
  repeats: boolean;
  /** Of the first rows, in order of their starts. Empty without a clock. */
  spans: Span[];
  /** Columns of text with a few values that come back, and no known meaning. */
  sorters: Column[];
}

export function inOrder(spans: Span[]): Span[] {
  return spans.filter(({ start }) => Number.isFinite(start)).sort((a, b) => a.start - b.start);
}

export function isOneAtATime(spans: Span[]): boolean {
  return !(atATime(spans) > MOST_AT_A_TIME);
}

/** The first rows, grouped by their values in these columns. */
export function rowsBy(table: Table, ...columns: (Column | undefined)[]): number[][] {
  return [...groupBy(firstRows(table), keyIn(table, ...columns)).values()];
}

export function spansBy(table: Table, spans: Span[], ...columns: (Column | undefined)[]): Span[][] {
  const keyAt = keyIn(table, ...columns);
  return [...groupBy(spans, ({ row }) => keyAt(row)).values()];
}

export function valuesAmong(table: Table, rows: number[], column?: Column): string[] {
  return [...new Set(rows.map(keyIn(table, column)))];
}

/** An answer for each field that a column may be, from what that would mean. */
export function mapAnswers(
  { header }: Table,
  column: Column | undefined,
  meanings: Record<string, string>,
): Answer[] {
  const key = column ? mapKey(header, column) : 'HEADER';
  return Object.entries(meanings).map(([field, meaning]) => [setting('map', key, field), meaning]);
}

/** Asks which of these columns names the stations. */
export function aboutNames(table: Table, columns: Column[], subject: string): Question {
  const naming = (column: Column): Answer[] =>
    mapAnswers(table, column, { name: `they are ${examplesOf(fewValuesIn(table, column))}` });
  return question(
    'no-station-column',
    `this looks like ${subject}, but no header is known to name the stations`,
    [
      ...columns.slice(0, 3).flatMap(naming),
      ...mapAnswers(table, columns[0], { ignore: 'that column has no bearing on the line' }),
    ],
  );
}
