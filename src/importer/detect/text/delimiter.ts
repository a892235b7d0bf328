import { parseExpression } from '../../values/expression.js';
import { isValue } from '../../values/quantity.js';
import { isTimestamp } from '../../values/timestamp.js';
import { parseLabel } from '../labels.js';
import { type Delimiter, split } from './split.js';

// Each delimiter is tried on the file's first lines. The right one yields the most cells that make sense.

/** In order of preference. */
const MARKS = ['none', '\t', ';', ',', '|'] as const;

interface Trial {
  delimiter: Delimiter;
  rows: string[][];
  cells: string[];
  values: number;
}

export function chooseDelimiter(head: string): Trial {
  if (isColumnOfDecimalCommas(head)) return tryDelimiter(head, 'none');
  const trials = MARKS.filter((mark) => mark === 'none' || head.includes(mark)).map((mark) =>
    tryDelimiter(head, mark),
  );
  const merits = trials.map(meritOf);
  const best = trials[merits.indexOf(Math.max(...merits))];
  if (best.delimiter === '\t' && isPadded(best)) return chooseSpaces(head);
  // Spaces also stand inside names and notes, so they count only where the other delimiters leave a mess.
  if (!isMessy(best)) return best;
  const spaced = chooseSpaces(head);
  return spaced.values > best.values || (!isTable(best) && isTable(spaced)) ? spaced : best;
}

/**
 * Whether tabs were typed to line cells up, and so mark no empty ones. Rows are then of unequal length, yet equal in
 * their filled cells. Some rows may also have spaces in place of tabs.
 */
function isPadded({ rows }: Trial): boolean {
  const tabbed = rows.filter((row) => row.length > 1 && row.some(Boolean));
  const filled = tabbed.map((row) => row.filter(Boolean).length);
  const lengths = tabbed.map((row) => row.findLastIndex(Boolean) + 1);
  const most = Math.max(...filled);
  const ragged = new Set(lengths.filter((_, row) => filled[row] === most)).size > 1;
  const overlong =
    Math.max(...lengths) > most &&
    new Set(tabbed.map(({ length }) => length)).size > 1 &&
    tabbed.some(([first]) => first);
  const spacedRow = rows.some(
    (row) =>
      row.length < most &&
      row.some((cell) => /\S {2,}[\d.,]+$|\S( +[\d.,]+){2}$/.test(cell) && !isDatum(cell)),
  );
  return ragged || overlong || spacedRow;
}

export function tryDelimiter(head: string, delimiter: Delimiter): Trial {
  const rows = split(head, delimiter, 1, true);
  const cells = rows.flat();
  // An expression counts for each of its arguments, or cutting it at its commas would seem better.
  const values = cells.filter(isDatum).flatMap((cell) => parseExpression(cell)?.values ?? cell).length;
  return { delimiter, rows, cells, values };
}

function meritOf({ cells, values }: Trial): number {
  const crowded = cells.filter((cell) => /[\t;,|]\s*\d|\d\s*[\t;,|]/.test(cell) && !isDatum(cell));
  return values + cells.filter(isLabel).length - crowded.length;
}

function isMessy(trial: Trial): boolean {
  const { delimiter, cells, values } = trial;
  if (delimiter === '\t' && cells.some(isRunOfValues)) return true;
  return !isTable(trial) && 2 * values <= cells.filter((cell) => /\d/.test(cell)).length;
}

/** Whether there is a header of several labels, along a row or down a column. */
function isTable(trial: Trial): boolean {
  const headed = trial.rows.filter((row) => row.some(isLabel) && row.some(isDatum));
  return headerOf(trial) !== undefined || headed.length > 1;
}

function headerOf({ rows }: Trial): string[] | undefined {
  return rows.find((row) => row.filter(isLabel).length > 1);
}

function chooseSpaces(head: string): Trial {
  const wide = tryDelimiter(head, 'wide spaces');
  const narrow = tryDelimiter(head, 'spaces');
  const hasRuns = wide.cells.some((cell) => isRunOfValues(cell.replace(/^[^:\d]+: /, '')));
  if (wide.values === 0 || hasRuns || (!isTable(wide) && isTable(narrow))) return narrow;
  // A cell that fills its column is only one space from the next: two headers, or a name and its time.
  const header = headerOf(wide) ?? [];
  if (header.some((cell) => !isLabel(cell) && cell.split(' ').every(isLabel))) return narrow;
  const isCut = (row: string[]): boolean =>
    / [\d.,]+$/.test(row[0]) && row.filter(Boolean).length < header.length;
  const fits = narrow.rows.every((row) => row.length <= header.length || !row.some(isValue));
  return wide.rows.some(isCut) && fits ? narrow : wide;
}

function isLabel(cell: string): boolean {
  return !/[\t;|]| {2}/.test(cell) && parseLabel(cell).field !== null;
}

function isDatum(cell: string): boolean {
  return isValue(cell) || (!/[\t;|]/.test(cell) && isTimestamp(cell));
}

function isRunOfValues(cell: string): boolean {
  return cell.includes(' ') && !isDatum(cell) && cell.split(/ +/).every(isValue);
}

/** Lines such as 52,5 under a header without a comma. If the left sides count up, they are row numbers instead. */
function isColumnOfDecimalCommas(head: string): boolean {
  const lines = head.split('\n').map((line) => line.trim());
  const numeric = lines.filter((line) => /^\d/.test(line) && line.includes(','));
  const header = lines.slice(0, lines.indexOf(numeric[0])).findLast((line) => line !== '' && !isValue(line));
  const counting =
    numeric.length > 2 &&
    numeric.every((line, i) => Number.parseInt(line, 10) === Number.parseInt(numeric[0], 10) + i);
  const paired =
    header === undefined ? counting : header.includes(',') && !/, /.test(header.replace(/^\w+, \w+$/, ','));
  return numeric.length > 0 && !paired && numeric.every(isValue);
}
