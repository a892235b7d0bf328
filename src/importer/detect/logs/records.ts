import { showValue } from '../../../solver/checks.js';
import { mapKey } from '../../mapping/column-keys.js';
import { examplesOf } from '../../values/lists.js';
import { type Answer, type Question, setting } from '../../values/questions.js';
import { fewValuesIn, type Span } from '../facts.js';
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

/** For a question about which of these columns names the stations. */
export function answersOnNames(table: Table, columns: Column[]): Answer[] {
  const first = mapKey(table.header, columns[0]);
  const naming = (column: Column): Answer => [
    setting('map', mapKey(table.header, column), 'name'),
    `they are ${examplesOf(fewValuesIn(table, column))}`,
  ];
  return [
    ...columns.slice(0, 3).map(naming),
    [setting('map', first, 'ignore'), `${showValue(first)} has no bearing on the line`],
  ];
}
