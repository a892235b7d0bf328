import { showValue } from '../../solver/checks.js';
import { groupsIn } from '../apply/select.js';
import { mapKey } from '../mapping/column-keys.js';
import { type ReadOptions, stopAt } from '../mapping/reading.js';
import { examplesOf } from '../values/lists.js';
import { isBlank } from '../values/quantity.js';
import { type Answer, type Question, question, setting } from '../values/questions.js';
import { wordSet } from '../values/squeeze.js';
import { hasWord, isHarmless } from './ambiguities.js';
import { fewValuesIn, firstRows, isText } from './facts.js';
import { type Column, columnsFor, type Table } from './header.js';
import { parseLabel } from './labels.js';
import type { Listing } from './tables/listing.js';
import { LINE_QUALIFIERS, WORDS } from './vocabulary.js';

// A column of text with a few values that come back is never just a note: it may hold several lines.

const [lineWords, qualifiers] = [WORDS.line, LINE_QUALIFIERS].map(wordSet);
const MOST_OFFERED = 3;

export function whereAnswers({ header }: Table, column: Column, values: readonly string[]): Answer[] {
  return values
    .slice(0, MOST_OFFERED)
    .map((value) => [setting('where', mapKey(header, column), value), 'reads only these rows']);
}

export function aboutGroups(
  table: Table,
  column: Column,
  values: readonly string[],
  text: string,
  ...others: Answer[]
): Question {
  const key = mapKey(table.header, column);
  const answers: Answer[] = [
    ...whereAnswers(table, column, values),
    ...others,
    [setting('map', key, 'ignore'), 'all rows belong to one line'],
  ];
  return {
    ...question('groups', `${showValue(key)} (${examplesOf(values)}) ${text}`, answers, 'VALUE'),
    data: { column: key },
  };
}

/** The groups into which a column sorts these rows. None if it has one value, or another in each row. */
export function groupsOf({ grid }: Table, rows: number[], { index }: Column): string[] {
  const values = groupsIn(grid, rows, index).filter((value) => !isBlank(value));
  const kinds = [...new Set(values)];
  return kinds.length > 1 && kinds.length < values.length ? kinds : [];
}

/** Stops at a column whose header or values say that it names lines. Branches that join may be called lines too. */
export function askAboutLines(table: Table, options: ReadOptions): void {
  if (columnsFor(table.header, 'feeds', 'predecessor').length > 0) return;
  const isLine = (words: string[]): boolean =>
    words.some((word) => lineWords.has(word)) &&
    words.every((word) => lineWords.has(word) || qualifiers.has(word) || /^(\d+|.)$/.test(word));
  for (const column of table.header.columns.filter(
    ({ field, mapped }) => !mapped && (field === null || field === 'product'),
  )) {
    const few = fewValuesIn(table, column);
    const values = few.length > 0 ? few : groupsOf(table, firstRows(table), column);
    if (
      values.length > 1 &&
      (isLine(column.words) || values.every((value) => isLine(parseLabel(value).words)))
    )
      stopAt(
        options,
        aboutGroups(table, column, values, 'puts the rows into several lines; choose one with --where'),
      );
  }
}

/** Warns of each unused column that sorts the stations into groups, unless its meaning is known to be harmless. */
export function warnAboutGroups(
  listing: Listing,
  unused: Column[],
  options: ReadOptions,
  ...others: ((column: Column) => Answer)[]
): void {
  for (const column of unused.filter(({ mapped }) => !mapped)) {
    const values = groupsOf(listing, listing.rows, column);
    // "Operators per shift" is a count, and names no shift.
    const isNamed = (hasWord(column, 'line') || hasWord(column, 'place')) && !column.words.includes('per');
    const mayHoldLines = isNamed || (isText(listing, column) && !isHarmless(column));
    if (values.length === 0 || !mayHoldLines) continue;
    if (column.field === 'product' && !/^(model|variant)$/.test(column.stem))
      stopAt(
        options,
        aboutGroups(
          listing,
          column,
          values,
          'gives the stations to different products, which then take different ways',
        ),
      );
    const text = 'sorts the rows into groups, which may be separate lines; they were read as one';
    options.onAmbiguity?.(
      aboutGroups(listing, column, values, text, ...others.map((answer) => answer(column))),
    );
  }
}
