import { showValue } from '../../solver/checks.js';
import { groupsIn } from '../apply/select.js';
import { mapKey, readColumnAs } from '../mapping/column-keys.js';
import { type ReadOptions, stopAt } from '../mapping/reading.js';
import { examplesOf } from '../values/lists.js';
import { isBlank } from '../values/quantity.js';
import { type Answer, type Question, question, setting } from '../values/questions.js';
import { wordSet } from '../values/squeeze.js';
import { hasWord, isHarmless } from './ambiguities.js';
import { fewValuesIn, firstRows, isText } from './facts.js';
import { type Column, hasColumn, type Table } from './header.js';
import { parseLabel } from './labels.js';
import type { Listing } from './tables/roles.js';
import { LINE_QUALIFIERS, WORDS } from './vocabulary.js';

// A column of text with a few values that come back is never just a note: it may hold several lines.

const [lineWords, qualifiers] = [WORDS.line, LINE_QUALIFIERS].map(wordSet);
const MOST_OFFERED = 3;
/** More groups than this count only if their values really come back. Notes repeat now and then too. */
const FEW_GROUPS = 12;

export function whereAnswers({ header }: Table, column: Column, values: readonly string[]): Answer[] {
  const offered = [...new Set(values)].slice(0, MOST_OFFERED);
  return offered.map((value) => [setting('where', mapKey(header, column), value), 'reads only these rows']);
}

export function aboutGroups(
  table: Table,
  column: Column,
  values: readonly string[],
  text: string,
  ...others: Answer[]
): Question {
  const asOne = readColumnAs(table.header, column, 'ignore', 'all rows belong to one line');
  const answers = [...whereAnswers(table, column, values), ...others, asOne];
  return question(
    'groups',
    `${showValue(mapKey(table.header, column))} (${examplesOf(values)}) ${text}`,
    answers,
    'VALUE',
  );
}

/** The groups into which a column sorts these rows. None if it has one value, or another in each row. */
function groupsOf({ grid }: Table, rows: number[], { index }: Column): string[] {
  const values = groupsIn(grid, rows, index).filter((value) => !isBlank(value));
  const kinds = [...new Set(values)];
  const isFew = kinds.length <= Math.max(FEW_GROUPS, values.length / 2);
  return isFew && kinds.length > 1 && kinds.length < values.length ? kinds : [];
}

/** Stops at a column whose header or values say that it names lines. Branches that join may be called lines too. */
export function askAboutLines(table: Table, options: ReadOptions): void {
  if (hasColumn(table.header, 'feeds', 'predecessor')) return;
  const isLine = (words: string[]): boolean =>
    words.some((word) => lineWords.has(word)) &&
    words.every((word) => lineWords.has(word) || qualifiers.has(word) || /^(\d+|.)$/.test(word));
  for (const column of table.header.columns) {
    if (column.mapped || (column.field !== null && column.field !== 'product')) continue;
    const few = fewValuesIn(table, column);
    const values = few.length > 0 ? few : groupsOf(table, firstRows(table), column);
    const namesLines = isLine(column.words) || values.every((value) => isLine(parseLabel(value).words));
    const text = 'puts the rows into several lines; choose one with --where';
    if (values.length > 1 && namesLines) stopAt(options, aboutGroups(table, column, values, text));
  }
}

/** Warns of each unused column that sorts the stations into groups, unless its meaning is known to be harmless. */
export function warnAboutGroups(listing: Listing, unused: Column[], options: ReadOptions): void {
  for (const column of unused.filter(({ mapped }) => !mapped)) {
    const values = groupsOf(listing, listing.rows, column);
    // "Operators per shift" is a count, and names no shift.
    const isNamed = (hasWord(column, 'line') || hasWord(column, 'place')) && !column.words.includes('per');
    if (values.length === 0 || !(isNamed || (isText(listing, column) && !isHarmless(column)))) continue;
    const apart = 'gives the stations to different products, which then take different ways';
    if (column.field === 'product' && !/^(model|variant)$/.test(column.stem))
      stopAt(options, aboutGroups(listing, column, values, apart));
    const text = 'sorts the rows into groups, which may be separate lines; they were read as one';
    const asStation = readColumnAs(listing.header, column, 'name', 'it names the station of each task');
    const others = listing.name?.field === 'task' ? [asStation] : [];
    options.onAmbiguity?.(aboutGroups(listing, column, values, text, ...others));
  }
}
