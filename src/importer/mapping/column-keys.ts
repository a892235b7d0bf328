import { showValue } from '../../solver/checks.js';
import { examplesOf } from '../values/lists.js';
import { didYouMean } from '../values/nearest.js';
import { type Answer, setting } from '../values/questions.js';
import { squeeze } from '../values/squeeze.js';
import { type Mapping, refuseKey } from './mapping.js';
import { columnLetters } from './range.js';

// How the keys of `map` and `where` name columns.

export interface HeaderCell {
  index: number;
  text: string;
  /** Such as "column B", or "row 3" in a table that runs across. */
  place: string;
  /** The text without its unit, squeezed. Only detection knows it. */
  stem?: string;
}

const MOST_HEADERS_LISTED = 30;

/** The columns that fit a key best: by their text, without their unit, by letter, or by place. */
export function columnsNamed<Named extends HeaderCell>(key: string, columns: readonly Named[]): Named[] {
  const squeezed = squeeze(key);
  const tests: ((column: Named) => boolean)[] = [
    ({ text }) => text === key,
    ({ text }) => squeezed !== '' && squeeze(text) === squeezed,
    ({ stem }) => squeezed !== '' && stem === squeezed,
    ({ index }) => index >= 0 && key === columnLetters(index),
    ({ place }) => squeezed !== '' && squeeze(place) === squeezed,
  ];
  const best = tests.find((test) => columns.some(test));
  return best ? columns.filter(best) : [];
}

/** The plainest key that names this column and no other. */
export function mapKey(
  { columns }: { columns: readonly HeaderCell[] },
  { index, text, place }: HeaderCell,
): string {
  const letter = place.startsWith('column') ? columnLetters(index) : '';
  const isOwn = (key: string): boolean => columnsNamed(key, columns).every((other) => other.index === index);
  return [text, letter].find((key) => key !== '' && key !== '*' && isOwn(key)) ?? place;
}

/** The answer that gives a column this field. */
export function readColumnAs(
  header: { columns: readonly HeaderCell[] },
  column: HeaderCell,
  field: string,
  meaning: string,
): Answer {
  return [setting('map', mapKey(header, column), field), meaning];
}

/** Refuses a key of `map` or `where` that names no column under any of these headers. */
export function refuseIdleKeys(mapping: Mapping, headers: readonly HeaderCell[][]): void {
  const columns = headers.flat();
  const texts = [...new Set(columns.map(({ text }) => text))].filter(Boolean);
  for (const option of ['map', 'where'] as const) {
    const key = Object.keys(mapping[option] ?? {}).find(
      (one) => one !== '*' && columnsNamed(one, columns).length === 0,
    );
    if (key === undefined) continue;
    const listed =
      texts.length > 0
        ? `The table has ${examplesOf(texts, MOST_HEADERS_LISTED)}`
        : 'The table has no header, so its columns go by their letters';
    const reason =
      headers.length === 0
        ? 'it names the columns of a table, and this study has no table'
        : `there is no column ${showValue(key)}${didYouMean(key, texts)} ${listed}`;
    refuseKey(option, reason, key, 'unknown-column');
  }
}
