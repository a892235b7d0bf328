import { showValue } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { groupBy } from '../../solver/group-by.js';
import { sum } from '../../solver/numeric/sums.js';
import { isLayout } from '../apply/rows.js';
import { type Cell, isEmpty, rowName, textOf } from '../grid/grid.js';
import { NOTATIONS } from '../values/numbers.js';
import { isBlank, isValue, parseQuantity } from '../values/quantity.js';
import type { Column, Table } from './header.js';

// Which rows under a header hold data, in a table of stations and among observed times alike.

const TOTAL =
  /^((grand|sub|line|overall)[ -]?)?totals?\b|^(gesamt\w*|summe)\b|^(итого|всего|合计|总计|合計|합계)/i;
const TOTAL_ALONE =
  /^(((grand|sub|line|overall)[ -]?)?totals?|gesamt(summe|zeit)?|summe|итого|всего|合计|总计|合計|합계)( (line|(cycle )?time|ct))?( ?[([].*)?[.:]?$/i;
const STATISTIC =
  /^(sum|somme|suma|soma|somma|totale|totaal|[Σ∑]|overall|all stations|(line )?(average|avg|mean)|median|minimum|maximum|st(an)?d(ard)?\.?( ?dev(iation)?)?|sd|mittelwert|durchschnitt|promedio|平均|평균)[.:]?$/i;
/** Once under the stations, this is a figure of the whole line. In every row, it says what was measured. */
const OF_LINE =
  /^((customer |kunden)?takt( time|zeit)?|lead time|durchlaufzeit|(line )?cycle time|work content)( ?[([].*)?[.:]?$/i;
/** Names that a station or a person can also have, with the figure that a row of that name would show. */
const STATISTIC_OR_NAME: [RegExp, (above: number[]) => number][] = [
  [/^count[.:]?$/i, (above) => above.length],
  [/^(max|bottleneck)[.:]?$/i, (above) => above.reduce((a, b) => Math.max(a, b))],
  [/^min[.:]?$/i, (above) => above.reduce((a, b) => Math.min(a, b))],
  [/^all[.:]?$/i, sum],
];
/** Figures in a table are rounded. */
const ROUNDING = 0.005;
/** Below this many times, one may well be the sum of the others by chance. */
const MANY = 10;

export function isSummaryLabel(text: string): boolean {
  return [TOTAL, STATISTIC, OF_LINE, ...STATISTIC_OR_NAME.map(([name]) => name)].some((label) =>
    label.test(text),
  );
}

/**
 * The rows of data, and those of totals and statistics. Comments and the notes under the table are neither.
 * `time` is the column by which a sum is known. `described` are those that only a real station would fill.
 */
export function findBody(
  table: Table,
  name: Column | undefined,
  time: Column | undefined,
  described: Column[] = [],
): { rows: number[]; summaries: number[] } {
  const { grid, header } = table;
  const rows: number[] = [];
  const summaries: number[] = [];
  const valueAt = (row: number, column = time): number | undefined =>
    column && parseQuantity(grid.rows[row]?.[column.index], null, NOTATIONS.point)?.value;
  const timesOf = (some: number[]): number[] => some.flatMap((row) => valueAt(row) ?? []);
  const labels = grid.rows.map((cells, row) =>
    row < header.firstDataRow ? '' : summaryLabelOf(cells, name),
  );
  const alike = groupBy(labels.filter(Boolean), String);

  function isSummary(row: number, label: string): boolean {
    if (TOTAL_ALONE.test(label) || STATISTIC.test(label)) return true;
    if (OF_LINE.test(label)) return alike.get(label)?.length === 1 && rows.length > 1;
    const cells = grid.rows[row];
    const figure = STATISTIC_OR_NAME.find(([pattern]) => pattern.test(label))?.[1];
    // A name that comes back is a station of a log, or its operator.
    const comesBack = alike.get(label)?.length !== 1 && (figure || label === cells[name?.index ?? -1]);
    if (comesBack && described.length === 0) return false;
    const own = valueAt(row);
    const above = timesOf(rows);
    if (figure && own === undefined) return !name || !cells.some(isValue);
    if (figure) return above.length > 1 && isNear(own, figure(above)) && !isLikeStations(row);
    // "Total machining" may be a sum, and "Total inspection" a station.
    if (described.every(({ index }) => isBlank(cells[index]))) return true;
    if (above.slice(1).some((_, first) => isNear(own, sum(above.slice(first))))) return true;
    throw new InputError(
      `${rowName(grid, row)}: ${showValue(label)} may be a station or a total; rename it, or remove the row`,
    );
  }

  /** A station can be named Count and take as long as there are stations before it, but then more of them follow. */
  function isLikeStations(row: number): boolean {
    const isCount = valueAt(row) === rows.length;
    const isFollowed = valueAt(row + 1) !== undefined && !labels[row + 1];
    return described.some(
      (column) => isFollowed || (isCount && (valueAt(row, column) ?? rows.length) !== rows.length),
    );
  }

  for (let row = header.firstDataRow; row < grid.rows.length; row++) {
    const cells = grid.rows[row];
    if (isLayout(table, cells) || isComment(cells)) continue;
    const isOne = labels[row] !== '' && isSummary(row, labels[row]);
    (isOne ? summaries : rows).push(row);
    // In a single column the figure stands under its label.
    if (isOne && !name && cells.length === 1 && grid.rows[row + 1]?.length === 1) summaries.push(++row);
  }
  if (name && time) rows.length = endOfTable(table, rows, name, time);
  if (name) rows.length = rows.findLastIndex((row) => !isNote(table, row)) + 1;
  // Reading a million times twice over is slow, and a total is at least the sum of the last few.
  const [last = 0, ...before] = timesOf(rows.slice(-MANY)).reverse();
  if (last >= (1 - ROUNDING) * sum(before) && endsInTotal(table, name, rows, timesOf(rows)))
    summaries.push(rows.pop() as number);
  return { rows, summaries };
}

/** It stands under the names, or first in its row. Most rows have none, and most of a log's have no letters there. */
function summaryLabelOf(cells: Cell[], name: Column | undefined): string {
  const texts = [cells[name?.index ?? 0], cells.find((cell) => !isEmpty(cell))].map(textOf);
  return texts.find((text) => /[^\d .,:/-]/.test(text) && isSummaryLabel(text)) ?? '';
}

/** Where the rows begin that stand apart below the last time, and hold no station's figures: signatures, say. */
function endOfTable({ grid, header }: Table, rows: number[], name: Column, time: Column): number {
  const timed = rows.findLastIndex((row) => isValue(grid.rows[row][time.index]));
  const apart = rows.findIndex((row, i) => i > timed && timed >= 0 && row > rows[i - 1] + 1);
  const hasFigures = (row: number): boolean =>
    !isEmpty(grid.rows[row][name.index]) &&
    (/\d|^[#=]/.test(textOf(grid.rows[row][time.index])) ||
      header.columns.some(({ field, index }) => field !== null && isValue(grid.rows[row][index])));
  return apart < 0 || rows.slice(apart).some(hasFigures) ? rows.length : apart;
}

function isNear(value: number | undefined, other: number): boolean {
  return value !== undefined && Math.abs(value / other - 1) < ROUNDING;
}

/** "#1" is a name and "#N/A" an error value, so neither starts a comment. */
function isComment([first]: Cell[]): boolean {
  return typeof first === 'string' && /^(#($|[\s#a-z])|\/\/)/.test(first);
}

/** A name alone, right under the table, is more likely a station whose times are missing. */
function isNote({ grid: { rows, transposed } }: Table, row: number): boolean {
  const filled = rows[row].filter((cell) => !isEmpty(cell)).map(textOf);
  if (filled.slice(1).some((text) => /^\d|\.\w{3,4}$/.test(text)) || filled.some(isValue)) return false;
  const text = filled.join(' ');
  return (
    !rows[row - 1].some((cell) => /\d/.test(textOf(cell))) ||
    (!transposed && /^[*(]|:|^(\S+ +){3}/.test(text) && filled.length === 1) ||
    /^(notes?|remarks?|comments?|source)\b/i.test(text)
  );
}

/** The last row has no label but looks unlike the others, and its time is their sum. */
function endsInTotal({ grid }: Table, name: Column | undefined, rows: number[], times: number[]): boolean {
  if (times.length < 3 || !isNear(times[times.length - 1], sum(times.slice(0, -1)))) return false;
  const [before, last] = rows.slice(-2);
  if (name) return isEmpty(grid.rows[last][name.index]) && !isEmpty(grid.rows[before][name.index]);
  const filled = (row: number): number => grid.rows[row].filter((cell) => !isEmpty(cell)).length;
  const isSparser = filled(last) < filled(before) - Number(grid.rows[before].length > 2);
  return last > before + 1 || isSparser || times.length > MANY;
}
