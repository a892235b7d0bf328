import { wordSet } from '../../values/squeeze.js';
import { hasWord } from '../ambiguities.js';
import { abuts, fewValuesIn, isText, keyIn, MOSTLY, pairsOf, type Span, shareOf } from '../facts.js';
import type { Column, Table } from '../header.js';
import { parseLabel } from '../labels.js';
import { NOT_RUNNING, RUNNING } from '../vocabulary.js';
import { spansBy } from './records.js';

const running = wordSet(RUNNING);
const notRunning = wordSet(NOT_RUNNING);

export interface StateColumn {
  column: Column;
  values: string[];
  /** Its words are unambiguous. Otherwise it only behaves like one. */
  isNamed: boolean;
  /** The rows leave no gap in their machine's time. */
  tiles: boolean;
}

const stands = (value: string): boolean => parseLabel(value).words.some((word) => notRunning.has(word));

export function isRunning(value: string): boolean {
  const { words } = parseLabel(value);
  return (
    !stands(value) &&
    words.length <= 2 &&
    words.some((word) => running.has(word)) &&
    words.every((word) => running.has(word) || /^(\d+|auto|automatic|in|en|normal|machine|time)$/.test(word))
  );
}

/** Whether some of the values say that a machine runs, and others that it does not. */
export function namesStates(values: readonly string[]): boolean {
  return values.some(stands) && values.some(isRunning);
}

/** A state changes from each row of a machine to its next, and the rows leave no gap in the machine's time. */
export function findStateColumn(
  table: Table,
  spans: Span[],
  ...machine: (Column | undefined)[]
): StateColumn | null {
  const pairs = pairsOf(spansBy(table, spans, ...machine));
  const tiles = pairs.length >= 3 && shareOf(pairs, abuts) >= MOSTLY;
  const candidates = table.header.columns
    .filter((one) => !machine.includes(one) && !one.mapped)
    .map((column) => ({ column, values: fewValuesIn(table, column), isNamed: false, tiles }))
    .filter(({ values }) => values.length > 1);
  // Such words count under any header: "mode" is also the likeliest time of a triangle.
  const named = candidates.find(({ values }) => namesStates(values));
  if (named) return { ...named, isNamed: true };
  const changes = (column: Column): boolean =>
    shareOf(pairs, ([one, next]) => keyIn(table, column)(one.row) !== keyIn(table, column)(next.row)) >= 0.8;
  const found = candidates
    .filter(({ column }) => /^(null|cause)$/.test(String(column.field)))
    .find(({ column }) =>
      hasWord(column, 'state') ? tiles || changes(column) : tiles && isText(table, column) && changes(column),
    );
  return found ?? null;
}
