import { showValue } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { type Cell, columnLetters, type Grid, isEmpty } from '../files/grid.js';
import { someOf } from '../reading.js';
import { parseLabel, squeeze } from '../values/labels.js';
import { NOTATIONS } from '../values/numbers.js';
import { isValue, parseQuantity } from '../values/quantity.js';
import { isTimestamp } from '../values/timestamp.js';
import {
  type Column,
  describeColumn,
  findColumn,
  type Header,
  isUnitsRow,
  ROWS_SEARCHED,
  readHeader,
} from './header.js';
import { isEmptyRow, isRule } from './rows.js';

/** Where a table keeps its observed times. */
export type TimeColumns = { duration: Column } | { start: Column; end: Column };

const isDatum = (cell: Cell): boolean => isValue(cell) || isTimestamp(cell);

/** The header is the row of words above the body, and the body starts where rows take their most common shape. */
export function findSampleHeader(grid: Grid, wanted?: string | number): Header {
  const rows = grid.rows.slice(0, 2 * ROWS_SEARCHED);
  const shapes = rows.map((cells) => cells.flatMap((cell, column) => (isDatum(cell) ? [column] : [])).join());
  const counts = new Map<string, number>();
  for (const shape of shapes) if (shape) counts.set(shape, (counts.get(shape) ?? 0) + 1);
  const [usual] = [...counts].reduce((most, entry) => (entry[1] >= most[1] ? entry : most), ['', 0]);
  const bodyStart = usual ? shapes.indexOf(usual) : 1;
  const above = [...rows.keys()]
    .slice(0, bodyStart)
    .reverse()
    .filter((row) => !shapes[row] && !isEmptyRow(rows[row]) && !isRule(rows[row]));
  const titled = above.filter(
    (row) =>
      !(
        isUnitsRow(rows[row]) &&
        above.includes(row - 1) &&
        rows[row - 1].filter((cell) => !isEmpty(cell)).length >=
          rows[row].filter((cell) => !isEmpty(cell)).length &&
        rows[row - 1].some(isLabel)
      ),
  );
  const names = (cell: Cell): boolean =>
    wanted === undefined
      ? isLabel(cell)
      : typeof cell === 'string' && squeeze(cell) === squeeze(String(wanted));
  return readHeader(grid, titled.find((row) => rows[row].some(names)) ?? titled[0] ?? -1);
}

function isLabel(cell: Cell): boolean {
  const { field, unit } = parseLabel(cell);
  return field !== null || unit !== null;
}

export function findTimeColumns(grid: Grid, header: Header, wanted?: string | number): TimeColumns {
  const body = grid.rows.slice(header.firstDataRow, header.firstDataRow + ROWS_SEARCHED);
  const listed = (columns: Column[]): string =>
    someOf(
      columns.map((column) => describeColumn(grid, column)),
      30,
    );
  if (wanted !== undefined) {
    const duration = findNamed(header.columns, String(wanted));
    if (duration) return { duration };
    throw new InputError(`there is no column ${showValue(wanted)}; the table has ${listed(header.columns)}`);
  }
  const numeric = header.columns.filter((column) => holdsTimes(body, column));
  const named = numeric.filter(({ field, vague }) => field === 'duration' && !vague);
  if (named.length === 1) return { duration: named[0] };
  const [start, end] = [findColumn(grid, header, ['start']), findColumn(grid, header, ['end'])];
  if (start && end && named.length === 0) return { start, end };

  const plain = numeric.filter(
    (column) =>
      !/^(name|part|position|start|end)$/.test(column.field ?? '') &&
      (numeric.length === 1 || !isRising(body, column)),
  );
  const hinted = plain.filter(({ field, unit }) => field === 'duration' || unit?.kind === 'time');
  const candidates = named.length > 0 ? named : hinted.length > 0 ? hinted : plain;
  if (candidates.length === 1) return { duration: candidates[0] };
  if (candidates.length > 1)
    throw new InputError(`choose the column of times with --column: ${listed(candidates)}`);
  throw new InputError(
    'no column holds times; give durations, or two columns of timestamps named start and end',
  );
}

function findNamed(columns: Column[], wanted: string): Column | undefined {
  const tests: ((column: Column) => boolean)[] = [
    ({ text }) => text === wanted,
    ({ text }) => text !== '' && squeeze(text) === squeeze(wanted),
    ({ stem }) => stem !== '' && stem === squeeze(wanted),
    ({ index }) => wanted === String(index + 1) || wanted === columnLetters(index),
  ];
  const [first, second] = tests.map((test) => columns.filter(test)).find((found) => found.length > 0) ?? [];
  if (!second) return first;
  throw new InputError(
    `columns ${columnLetters(first.index)} and ${columnLetters(second.index)} are both named ${showValue(wanted)}; give the letter of one`,
  );
}

function valuesIn(body: Cell[][], { index }: Column): number[] {
  const quantities = body.map((cells) => parseQuantity(cells[index], null, NOTATIONS.point));
  return quantities.flatMap((quantity) =>
    quantity?.kind === 'bare' || quantity?.kind === 'time' ? [quantity.value] : [],
  );
}

function holdsTimes(body: Cell[][], column: Column): boolean {
  const filled = body.filter((cells) => !isEmpty(cells[column.index])).length;
  return filled > 0 && 3 * valuesIn(body, column).length >= filled;
}

/** Row numbers and clock readings only ever go up. */
function isRising(body: Cell[][], column: Column): boolean {
  const values = valuesIn(body, column);
  const steps = values.slice(1).map((value, i) => value - values[i]);
  return (
    steps.length > 0 &&
    (steps.every((step) => step === 1) || (steps.length >= 12 && steps.every((step) => step > 0)))
  );
}
