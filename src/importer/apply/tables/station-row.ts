import { refuse, showValue, withoutUndefined } from '../../../solver/checks.js';
import { InputError } from '../../../solver/errors.js';
import { atCell, refuseCell, textOf } from '../../grid/grid.js';
import { type ReadOptions, reportNotice } from '../../mapping/reading.js';
import { expandTime } from '../../values/expression-time.js';
import { FIELD_KINDS, readQuantity, type StationField, toFieldValue } from '../../values/fields.js';
import { isBlank, type Quantity } from '../../values/quantity.js';
import { convert, type Unit } from '../../values/units.js';
import { type Entry, isObserved } from '../entry.js';
import { timeBetween } from '../logs/times.js';
import { columnsWith, type MappedColumn, type MappedTable, refuseOverflow, unitIn } from '../table.js';
import { readReadings, type StationTable, splitName } from './readings.js';

/** No pace is rated above 500%, so a larger bare number is a percentage. An allowance is one from 1 on. */
const MOST_BARE_FACTOR = { rating: 5, performance: 2, allowance: 1 };
const POINTS = ['mean', 'low', 'mode', 'high'] as const;

/** The fields of one row, but for its name. */
export function readStationRow(table: StationTable, row: number, options: ReadOptions): Entry {
  const { grid, header } = table;
  const { notation } = grid;
  const cells = grid.rows[row];
  refuseOverflow(grid, header, row);
  const rowUnit = unitOfRow(table, row);
  const entry: Entry = { mean: spanOf(table, row) };

  function read(field: StationField, { index, unit }: MappedColumn): Quantity {
    const fitting = rowUnit && FIELD_KINDS[field].includes(rowUnit.kind) ? rowUnit : null;
    return toFieldValue(field, cells[index], unit ?? fitting, notation) as Quantity;
  }
  function takeValue(column: MappedColumn): void {
    const { field, index, unit, product = '' } = column;
    const expanded = field === 'mean' && expandTime(cells[index], unit ?? rowUnit, notation);
    if (expanded) Object.assign(entry, expanded);
    else if (field === 'byProduct') entry.byProduct = { ...entry.byProduct, [product]: read('mean', column) };
    else if (field !== 'name' && field && field in FIELD_KINDS)
      Object.assign(entry, { [field]: read(field as StationField, column) });
  }
  function adjustTimes(column: MappedColumn): void {
    const { field, index, unit } = column;
    if (field === 'plus') addTime(entry, read('mean', column));
    if (field !== 'rating' && field !== 'performance' && field !== 'allowance') return;
    const { value, kind } = readQuantity('scv', cells[index], unit, notation, field);
    const share = kind === 'bare' && value >= MOST_BARE_FACTOR[field] ? value / 100 : value;
    if (share === 0 && field !== 'allowance') refuse(field, 'above 0', 0);
    scaleTimes(entry, { rating: share, allowance: 1 + share, performance: 1 / share }[field]);
  }

  const filled = header.columns.filter(({ index }) => !isBlank(cells[index]));
  for (const column of filled) atCell(grid, row, column.index, () => takeValue(column));
  Object.assign(entry, readReadings(table, row, rowUnit, options));
  entry.mean ??= Object.values(entry.byProduct ?? {})[0];
  completePoints(entry, options);
  for (const column of filled) atCell(grid, row, column.index, () => adjustTimes(column));
  return withoutUndefined(entry);
}

/** Where stations run across the sheet, a unit may stand with each name. */
function unitOfRow({ grid, header, readingUnits }: StationTable, row: number): Unit | null {
  const [units] = columnsWith(header, 'unit');
  const [name] = columnsWith(header, 'name');
  const ofName = grid.transposed && name ? splitName(textOf(grid.rows[row][name.index])).unit : null;
  const cell = units && grid.rows[row][units.index];
  if (!unitIn(cell) && !isBlank(cell))
    refuseCell(
      grid,
      row,
      units.index,
      `${showValue(textOf(cell))} is not a known unit; use ms, s, min, h or d`,
    );
  return readingUnits?.[row] ?? (units ? unitIn(cell) : ofName);
}

/** Without a column of times, a row's time is its end less its start. */
function spanOf({ grid, header }: MappedTable, row: number): Quantity | undefined {
  const [start] = columnsWith(header, 'start');
  const [end] = columnsWith(header, 'end');
  if (!start || !end || columnsWith(header, 'mean').length > 0) return undefined;
  const span = atCell(grid, row, end.index, () => timeBetween(grid.rows[row], start, end, grid.notation));
  return span ?? refuseCell(grid, row, end.index, 'the row needs a start, and an end that is no earlier');
}

/** Three points are a triangular time. A mean in the middle gives the mode that has that mean. */
function completePoints(entry: Entry, options: ReadOptions): void {
  const { low, high, mean, distribution } = entry;
  if (!low || !high || (distribution && distribution !== 'triangular')) return;
  if (!entry.mode && mean) {
    const value = Number((3 * mean.value - low.value - high.value).toPrecision(15));
    if (value < low.value || value > high.value) {
      // No triangle has that mean, so the two say too little of the spread, and that will be asked for.
      Object.assign(entry, { low: undefined, high: undefined });
      return;
    }
    entry.mode = { ...mean, value };
  }
  if (!entry.mode || distribution) return;
  entry.distribution = 'triangular';
  reportNotice(options, 'triangular', {});
}

/** Changes each time, but not their spread. */
function mapTimes(entry: Entry, change: (time: number) => number): void {
  const changed = (time: Quantity): Quantity => ({ ...time, value: change(time.value) });
  for (const field of POINTS) entry[field] &&= changed(entry[field]);
  entry.byProduct &&= Object.fromEntries(
    Object.entries(entry.byProduct).map(([product, time]) => [product, changed(time)]),
  );
  if (isObserved(entry.samples)) entry.samples = { ...entry.samples, times: entry.samples.times.map(change) };
  else if (entry.samples) throw new InputError('this cannot apply to a file of samples');
}

function scaleTimes(entry: Entry, factor: number): void {
  const scaled = (value: number, power = 1): number =>
    convert(value, { kind: 'time', factor: factor ** power });
  mapTimes(entry, (time) => scaled(time));
  entry.sd &&= { ...entry.sd, value: scaled(entry.sd.value) };
  entry.rate &&= { ...entry.rate, value: scaled(entry.rate.value, -1) };
  entry.variance &&= { ...entry.variance, value: scaled(entry.variance.value, 2) };
}

function addTime(entry: Entry, { value, kind }: Quantity): void {
  if (value > 0 && kindOfTime(entry) !== kind)
    throw new InputError('a time that is added needs a time to add to, and both or neither must have a unit');
  mapTimes(entry, (time) => Number((time + value).toPrecision(15)));
}

/** Whether an entry's time has a unit. Nothing if it has no time. */
export function kindOfTime({ mean, high, samples }: Entry): Quantity['kind'] | undefined {
  if (isObserved(samples)) return samples.inSeconds ? 'time' : 'bare';
  return (mean ?? high)?.kind;
}
