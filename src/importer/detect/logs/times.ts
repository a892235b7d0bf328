import { showValue } from '../../../solver/checks.js';
import { InputError } from '../../../solver/errors.js';
import type { LogTable } from '../../apply/logs/rows.js';
import { type DurationColumn, parseDuration } from '../../apply/logs/times.js';
import { describeColumn, ROWS_SEARCHED } from '../../apply/table.js';
import { type Cell, isEmpty } from '../../grid/grid.js';
import { columnsNamed, mapKey } from '../../mapping/column-keys.js';
import { timeUnitOf } from '../../mapping/mapping.js';
import { columnLetters } from '../../mapping/range.js';
import { ask, type ReadOptions } from '../../mapping/reading.js';
import { someOf } from '../../values/lists.js';
import { NOTATIONS } from '../../values/numbers.js';
import { isBlank, isQuantity, parseQuantity } from '../../values/quantity.js';
import { type Answer, question, setting } from '../../values/questions.js';
import { isTimestamp } from '../../values/timestamp.js';
import type { Unit } from '../../values/units.js';
import { isPlanned } from '../ambiguities.js';
import { firstRows } from '../facts.js';
import { type Column, columnsFor, findColumn, refuseUnknownUnit, type Table } from '../header.js';
import { isEnd } from '../time-formats.js';
import { holdsDates, proposeClock } from './clock.js';
import { reconcile } from './reconcile.js';

// Where a table keeps the time that each row took: in a column of durations, between two timestamps, or both.

const OF_ONE_PART = /cycle|^ct$|per(part|unit|piece)|^unit|zyklus|takt/;
const NO_TIME = /^(name|machine|step|task|part|position|start|end|event|quantity|rejects|buffer)$/;
const MOST_OFFERED = 4;

export interface Times extends Pick<LogTable, 'clock' | 'isUntimed' | 'isPerPart' | 'skipped'> {
  duration?: DurationColumn & Column;
  /** From a header that is only a unit, such as "minutes", over bare numbers. That may be just a name. */
  hintedUnit?: Unit | null;
}

export function proposeTimes(table: Table, options: ReadOptions): Times {
  const { grid, header } = table;
  const ends = findEnds(table, options);
  const column = findDuration(table, ends !== null, options);
  const clock = ends ? proposeClock(table, ends, options) : undefined;
  if (!column && clock) return { clock };
  if (!column)
    throw new InputError(
      'no column holds times; give durations, or two columns of timestamps named start and end, or say which they are with --map HEADER=duration, --map HEADER=start and --map HEADER=end',
    );

  refuseUnknownUnit(grid, header, column);
  const { stem, unit, text } = column;
  const [units] = columnsFor(header, 'unit');
  const own = { ...column, units };
  const agreed = clock && reconcile(table, own, clock, options);
  if (agreed) return { clock, duration: { ...own, ...agreed.form }, isPerPart: agreed.isPerPart };
  const isHint =
    !clock &&
    stem === '' &&
    unit?.kind === 'time' &&
    !/[([]/.test(text) &&
    !hasUnit(table, { ...own, unit: null });
  return {
    clock,
    duration: units ? own : { ...own, unit: unit ?? timeUnitOf(options.mapping) },
    isPerPart: !column.isOfLot && OF_ONE_PART.test(stem),
    hintedUnit: isHint ? unit : null,
  };
}

export function hasUnit(table: Table, duration: DurationColumn): boolean {
  return firstRows(table).some(
    (row) => parseDuration(table.grid.rows[row], duration, NOTATIONS.point)?.kind === 'time',
  );
}

function bodyOf({ grid, header }: Table): Cell[][] {
  return grid.rows.slice(header.firstDataRow, header.firstDataRow + ROWS_SEARCHED);
}

export function isInstant(cell: Cell): boolean {
  return isTimestamp(cell) || (isQuantity(cell) && cell.kind === 'date');
}

export function findEnds(table: Table, options: ReadOptions): { start: Column; end: Column } | null {
  const body = bodyOf(table);
  const all = table.header.columns.filter(({ index }) => body.some((cells) => !isBlank(cells[index])));
  // "Start date" beside "Start time" is no rival, but its other half.
  const isHalf = (column: Column): boolean =>
    isEnd(column) &&
    holdsDates(table, column) &&
    all.some((other) => other !== column && other.field === column.field && !holdsDates(table, other));
  const columns = all.filter((column) => !isHalf(column));
  const filled = { grid: table.grid, header: { ...table.header, columns } };
  // "Completed" may count parts, and "In" or "To" name a place.
  const holdsInstants = (column: Column): boolean =>
    !column.vague || body.some((cells) => isInstant(cells[column.index])) || isRising(body, column);
  const start = findColumn(filled, 'start', options);
  const end = findColumn(filled, 'end', options);
  return start && end && (holdsInstants(start) || holdsInstants(end)) ? { start, end } : null;
}

function findDuration(table: Table, hasEnds: boolean, options: ReadOptions): Column | undefined {
  if (options.mapping.column !== undefined) return findNamed(table, String(options.mapping.column));
  const [mapped] = columnsFor(table.header, 'duration', 'mean').filter((column) => column.mapped);
  if (mapped) return mapped;
  const candidates = likeliestDurations(table, hasEnds);
  if (candidates.length < 2) return candidates[0];
  const flag = options.columnFlag ?? 'column';
  const choose = (key: string): Answer => [
    flag === 'map' ? setting(flag, key, 'duration') : setting(flag, '', key),
    'it holds the times',
  ];
  const text = `choose the column of times with --${flag}: ${listOf(table, candidates)}`;
  const answers = candidates.slice(0, MOST_OFFERED).map((one) => choose(mapKey(table.header, one)));
  ask(options, { ...question('rival-columns', text, [choose('HEADER')]), answers });
  return candidates[0];
}

function likeliestDurations(table: Table, hasEnds: boolean): Column[] {
  const body = bodyOf(table);
  const numeric = table.header.columns.filter(
    (column) => column.field !== 'ignore' && !column.mapped && holdsTimes(body, column),
  );
  const durations = numeric.filter(({ field }) => field === 'duration');
  const unplanned = durations.filter((column) => !isPlanned(column));
  const observed = unplanned.length > 0 || hasEnds ? unplanned : durations;
  const named = observed.filter(({ vague }) => !vague);
  if (named.length > 0) return named;
  const plain = numeric.filter(
    (column) => !NO_TIME.test(column.field ?? '') && (numeric.length === 1 || !isRising(body, column)),
  );
  if (hasEnds) return observed.filter((column) => plain.includes(column));
  const hinted = plain.filter(
    ({ field, unit }) => field === 'duration' || (field === null && unit?.kind === 'time'),
  );
  return hinted.length > 0 ? hinted : plain;
}

function listOf({ grid }: Table, columns: Column[]): string {
  const names = columns.map((column) => describeColumn(grid, column));
  return someOf(names, 30);
}

function findNamed(table: Table, wanted: string): Column {
  const { columns } = table.header;
  const [named, rival] = columnsNamed(wanted, columns);
  if (rival)
    throw new InputError(
      `columns ${columnLetters(named.index)} and ${columnLetters(rival.index)} are both named ${showValue(wanted)}; give the letter of one`,
    );
  const found = named ?? columns.find(({ index }) => wanted === String(index + 1));
  if (found) return found;
  const text = `there is no column ${showValue(wanted)}; the table has ${listOf(table, columns)}`;
  throw new InputError(text, 'unknown-column', { field: 'column' });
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
