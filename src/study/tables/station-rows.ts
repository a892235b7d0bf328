import { showValue } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { LINE_LIMITS } from '../../solver/limits.js';
import { sum } from '../../solver/numeric/sums.js';
import { type Grid, isEmpty, rowName, textOf } from '../files/grid.js';
import { type ReadOptions, someOf } from '../reading.js';
import { NOTATIONS } from '../values/numbers.js';
import { isBlank, isValue, parseQuantity } from '../values/quantity.js';
import type { Column, Header } from './header.js';
import {
  isComment,
  isDoubtfulTotal,
  isEmptyRow,
  isRule,
  isSummaryLabel,
  isTotalLabel,
  repeats,
} from './rows.js';

/** Room for a row between each two stations, and for notes. */
const MOST_ROWS = 3 * LINE_LIMITS.stations;

export const VARIABILITY_FIELDS = ['scv', 'cv', 'sd', 'variance', 'distribution', 'samples', 'high'];

interface Layout {
  header: Header;
  name?: Column;
  time?: Column;
  /** Every column in use but the name. */
  values: Column[];
}

/** The rows that describe the line. Totals, comments and the notes under the table are skipped, and named. */
export function findStationRows(grid: Grid, layout: Layout, { onNotice }: ReadOptions): number[] {
  const { rows } = grid;
  const { header, name } = layout;
  const filled: number[] = [];
  for (let row = header.firstDataRow; row < rows.length; row++) {
    if (isEmptyRow(rows[row]) || isRule(rows[row]) || repeats(rows[header.row], rows[row])) continue;
    if (filled.push(row) > MOST_ROWS)
      throw new InputError(
        `the number of stations must be at most ${LINE_LIMITS.stations}; the table has more rows than that`,
      );
  }
  const labelsOf = (row: number): string[] =>
    [rows[row][name?.index ?? 0], rows[row].find((cell) => !isEmpty(cell))].map(textOf);
  const isAside = (row: number): boolean =>
    layout.values.every(({ index }) => isBlank(rows[row][index])) && isEmpty(rows[row][name?.index ?? -1]);
  const kept = filled.filter(
    (row) => !isComment(rows[row]) && !isAside(row) && !labelsOf(row).some(isTotalLabel),
  );
  for (const row of filled) {
    const label = labelsOf(row).find(isDoubtfulTotal);
    if (label && hasVariability(grid, layout, row) && !isSubtotal(grid, layout, kept, row))
      throw new InputError(
        `${rowName(grid, row)}: ${showValue(label)} may be a station or a total; rename it, or remove the row`,
      );
  }
  for (let last = kept.at(-1); last !== undefined; last = kept.at(-1)) {
    if (
      !labelsOf(last).some(isSummaryLabel) &&
      !isNote(grid, layout, last) &&
      !isUnlabelledTotal(grid, layout, kept)
    )
      break;
    kept.pop();
  }
  const skipped = filled
    .filter((row) => !kept.includes(row))
    .map((row) => `${rowName(grid, row)} (${showValue(labelsOf(row)[1])})`);
  if (skipped.length > 0) onNotice?.(`skipped, as no station: ${someOf(skipped)}`);
  return kept;
}

/** A name alone, right under the table, is more likely a station whose times are missing. */
function isNote({ rows, transposed }: Grid, { values }: Layout, row: number): boolean {
  if (
    values.some(
      ({ index, field }) => isValue(rows[row][index]) || (field === 'samples' && !isBlank(rows[row][index])),
    )
  )
    return false;
  const text = rows[row].map(textOf).join(' ').trim();
  const apart = isEmptyRow(rows[row - 1]) || !rows[row - 1].some(isValue);
  return (
    (apart && !rows[row].slice(1).some((cell) => /^\d/.test(textOf(cell)))) ||
    (!transposed &&
      /^[*(]|:|^(\S+ +){3}/.test(text) &&
      rows[row].filter((cell) => !isEmpty(cell)).length === 1) ||
    /^(notes?|remarks?|comments?|source)\b/i.test(text)
  );
}

/** The last row has no name, unlike the others, and its time is their sum. */
function isUnlabelledTotal(grid: Grid, layout: Layout, kept: number[]): boolean {
  const { name } = layout;
  const unnamed = name ? kept.filter((row) => isEmpty(grid.rows[row][name.index])) : [];
  return unnamed.length === 1 && unnamed[0] === kept.at(-1) && endsInSum(timesIn(grid, layout, kept));
}

/** Whether its time is the sum of the last two or more of the `kept` rows above it. */
function isSubtotal(grid: Grid, layout: Layout, kept: number[], row: number): boolean {
  const times = timesIn(grid, layout, [...kept.filter((other) => other < row), row]);
  return times.some((_, first) => endsInSum(times.slice(first)));
}

function timesIn({ rows }: Grid, { time }: Layout, wanted: number[]): number[] {
  return time
    ? wanted.map((row) => parseQuantity(rows[row][time.index], null, NOTATIONS.point)?.value ?? 0)
    : [];
}

function endsInSum(times: number[]): boolean {
  return times.length >= 3 && Math.abs(sum(times.slice(0, -1)) / times[times.length - 1] - 1) < 0.005;
}

function hasVariability({ rows }: Grid, { values }: Layout, row: number): boolean {
  return values.some(
    ({ field, index }) => VARIABILITY_FIELDS.includes(field ?? '') && !isBlank(rows[row][index]),
  );
}
