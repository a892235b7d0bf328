import { showValue } from '../../../solver/checks.js';
import { InputError } from '../../../solver/errors.js';
import { atCell, refuseCell, rowName, textOf, transpose } from '../../grid/grid.js';
import { parseMeaning } from '../../mapping/fields.js';
import type { Mapping } from '../../mapping/mapping.js';
import { type ReadOptions, reportNotice } from '../../mapping/reading.js';
import { isBlank, parseQuantity, type Quantity } from '../../values/quantity.js';
import { parseUnit, type Unit } from '../../values/units.js';
import { type Entry, isObserved } from '../entry.js';
import { columnsWith, type MappedColumn, type MappedTable } from '../table.js';

// A time study has numbered readings in place of a mean.

/** A table that lists stations, machines or tasks. */
export interface StationTable extends MappedTable {
  /** If each row was a column of the sheet, that column's unit. */
  readingUnits?: (Unit | null)[];
}

const UNIT_IN_NAME = /\s*[([（]([^)\]）]*)[)\]）]\s*$|(?:_([^\s_]+)|\s+([^\s_]{2,}|s))$/;

/** Splits "Mill (min)" or "mill_s" into a name and the unit of its times. */
export function splitName(text: string): { name: string; unit: Unit | null } {
  const [ending, ...written] = UNIT_IN_NAME.exec(text) ?? [];
  const unit = parseUnit(written.join('').replace(/^in /i, ''));
  return ending && unit ? { name: text.slice(0, -ending.length), unit } : { name: text, unit: null };
}

/** Turns a table in which each column of `observation` is a station. A key such as "row 12" makes a row something else than a reading. */
export function turnReadingsDown({ grid, header }: MappedTable, { map = {} }: Mapping): StationTable {
  const turned = transpose(grid);
  const columns = grid.rows.map((_, index): MappedColumn => {
    const place = rowName(grid, index);
    const above = index === header.row ? 'name' : 'ignore';
    const meaning = parseMeaning(map[place] ?? (index < header.firstDataRow ? above : 'observation'));
    return { ...meaning, index, text: '', place };
  });
  const rows = header.columns.map(({ index, field }) => (field === 'observation' ? turned.rows[index] : []));
  return {
    grid: { ...turned, rows },
    header: { row: -1, firstDataRow: 0, columns },
    readingUnits: header.columns.map(({ unit }) => unit),
  };
}

/** A station's readings as its samples. Gaps are passed over, and so are marks such as "x" for a missed reading. */
export function readReadings(
  { grid, header }: MappedTable,
  row: number,
  rowUnit: Unit | null,
  options: ReadOptions,
): Entry {
  const readings: Quantity[] = [];
  for (const { index, unit } of columnsWith(header, 'observation')) {
    const cell = grid.rows[row][index];
    const text = textOf(cell);
    if (isBlank(cell)) continue;
    const reading = atCell(grid, row, index, () => parseQuantity(cell, unit ?? rowUnit, grid.notation));
    if (reading && reading.value >= 0 && /bare|time/.test(reading.kind)) readings.push(reading);
    else if (!/\d/.test(text)) reportNotice(options, 'reading-skipped', { text });
    else refuseCell(grid, row, index, `a reading must be a time of 0 or more; got ${showValue(text)}`);
  }
  if (readings.length < 2) return readings.length > 0 ? { mean: readings[0] } : {};
  const kinds = new Set(readings.filter(({ value }) => value > 0).map(({ kind }) => kind));
  if (kinds.size > 1)
    throw new InputError(`${rowName(grid, row)}: some readings have a unit and some have none`);
  const times = readings.map(({ value }) => value);
  return { samples: { times, inSeconds: kinds.has('time'), hintedUnit: null } };
}

/** A watch that was left running gives readings that only ever rise, by about a cycle each. */
export function refuseRunningClock(entries: Entry[]): void {
  const lists = entries.flatMap(({ samples }) => (isObserved(samples) ? [samples.times] : []));
  const rises = (times: number[]): boolean =>
    times.length > 3 &&
    times.every((time, i) => i === 0 || time > times[i - 1]) &&
    times[times.length - 1] > 3 * times[0];
  if (lists.length > 0 && lists.every(rises))
    throw new InputError(
      "each station's readings only ever rise, so they look like a running clock; give the time of each cycle",
    );
}
