import { showValue } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { type Cell, cellName, type Grid, rowName, textOf } from '../files/grid.js';
import { type ReadOptions, someOf } from '../reading.js';
import { isBlank, parseQuantity, type Quantity } from '../values/quantity.js';
import { convert, type Unit } from '../values/units.js';
import {
  describeColumn,
  findColumn,
  type Header,
  refuseOverflow,
  refuseUnknownUnit,
  unitIn,
} from './header.js';
import { intervalReader } from './intervals.js';
import { isComment, isEmptyRow, isRule, repeats } from './rows.js';
import { endsInTotal, findLabelledSummaries } from './summary-rows.js';
import type { TimeColumns } from './time-columns.js';

/** The observed times of a table, with the row that each came from. */
export interface Observations {
  times: number[];
  rows: number[];
  /** Empty unless the table has timestamps. */
  starts: number[];
  inSeconds: boolean;
  /** From a header that is only a unit, such as "minutes". That may be just a name, so the times are not converted. */
  hintedUnit: Unit | null;
}

const EXAMPLES = 3;

/** Rows that hold no usable time are counted and reported. If they are most of the table, it is refused. */
export function readObservations(
  grid: Grid,
  header: Header,
  columns: TimeColumns,
  { onNotice }: ReadOptions,
): Observations {
  const used = Object.values(columns);
  const [{ index, stem, unit }] = used;
  const hintedUnit =
    'duration' in columns && stem === '' && unit?.kind === 'time' && !/[([]/.test(used[0].text) ? unit : null;
  const read: Reader =
    'duration' in columns
      ? durationReader(grid, header, columns, hintedUnit)
      : intervalReader(grid, columns.start, columns.end, { onNotice });
  const found: Observations = { times: [], rows: [], starts: [], inSeconds: false, hintedUnit };
  const skipped = { empty: [] as number[], invalid: [] as number[], summary: [] as number[] };
  const firstOfKind: { bare?: number; time?: number } = {};
  const summaries = findLabelledSummaries(grid, header);
  const lastRow = grid.rows.findLastIndex((cells) => !isEmptyRow(cells));

  for (let row = header.firstDataRow; row <= lastRow; row++) {
    const cells = grid.rows[row];
    refuseOverflow(grid, header, row);
    const time = readAt(row, () => read(cells));
    if (summaries.has(row)) skipped.summary.push(row);
    else if (time && time.value >= 0 && (time.kind === 'bare' || time.kind === 'time') && !isComment(cells)) {
      if (time.value > 0) firstOfKind[time.kind] ??= row;
      found.times.push(time.value);
      found.rows.push(row);
      if (time.startedAt !== undefined) found.starts.push(time.startedAt);
    } else if (isComment(cells) || isRule(cells) || repeats(grid.rows[header.row], cells)) continue;
    else skipped[used.every((column) => isBlank(cells[column.index])) ? 'empty' : 'invalid'].push(row);
  }

  if ('duration' in columns && endsInTotal(grid, found.times, found.rows)) {
    found.times.pop();
    skipped.summary.push(found.rows.pop() as number);
  }

  function readAt<T>(row: number, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`${cellName(grid, row, index)}: ${error.message}`)
        : error;
    }
  }
  const example = (row: number): string =>
    `${cellName(grid, row, index)} ${used.map((column) => showValue(textOf(grid.rows[row][column.index]))).join(' to ')}`;
  const source = used.map((column) => describeColumn(grid, column)).join(' and ');
  if (skipped.invalid.length > found.times.length || found.times.length === 0) {
    const [first] = skipped.invalid;
    throw new InputError(
      first === undefined
        ? `there are no times in ${source}`
        : `most rows of ${source} hold no time, such as ${example(first)}`,
    );
  }
  if (firstOfKind.bare !== undefined && firstOfKind.time !== undefined) {
    if (!hintedUnit)
      throw new InputError(
        `${example(firstOfKind.time)} has a unit and ${example(firstOfKind.bare)} has none, which is ambiguous; put the unit in the header`,
      );
    return readObservations(grid, header, { duration: { ...used[0], stem: 'time' } }, { onNotice });
  }
  const counts = Object.entries(skipped)
    .filter(([, rows]) => rows.length > 0)
    .map(([kind, rows]) => {
      const examples = rows
        .slice(0, EXAMPLES)
        .map((row) => (kind === 'invalid' ? example(row) : rowName(grid, row)));
      return `${rows.length} ${kind} row${rows.length > 1 ? 's' : ''} (${someOf(examples)}${rows.length > EXAMPLES ? ', ...' : ''})`;
    });
  if (counts.length > 0)
    onNotice?.(`read ${found.times.length} times from ${source}; skipped ${counts.join(', ')}`);
  const inSeconds = firstOfKind.time !== undefined;
  return { ...found, inSeconds, hintedUnit: inSeconds ? null : hintedUnit };
}

type Reader = (cells: Cell[]) => (Quantity & { startedAt?: number }) | null;

function durationReader(
  grid: Grid,
  header: Header,
  { duration }: Extract<TimeColumns, { duration: unknown }>,
  hintedUnit: Unit | null,
): Reader {
  refuseUnknownUnit(grid, header, duration);
  const units = findColumn(grid, header, ['unit'], true);
  const unit = hintedUnit ? null : duration.unit;
  return (cells) =>
    parseQuantity(cells[duration.index], unit ?? (units ? unitIn(cells[units.index]) : null), grid.notation);
}

/** Takes a hinted unit at its word. */
export function applyHint<T extends Pick<Observations, 'times' | 'inSeconds' | 'hintedUnit'>>(
  observed: T,
): T {
  const { times, hintedUnit } = observed;
  return hintedUnit
    ? {
        ...observed,
        times: times.map((time) => convert(time, hintedUnit)),
        inSeconds: true,
        hintedUnit: null,
      }
    : observed;
}
