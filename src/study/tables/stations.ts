import { showValue, within } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { type Cell, cellName, type Grid, isEmpty, rowName, textOf } from '../files/grid.js';
import type { ReadOptions } from '../reading.js';
import { stationSchema } from '../schema.js';
import { FIELD_KINDS, type StationField, toFieldValue } from '../values/fields.js';
import { isBlank, isValue } from '../values/quantity.js';
import { type Column, findColumn, type Header, refuseOverflow, refuseUnknownUnit, unitIn } from './header.js';
import { reportReading } from './station-notices.js';
import { findStationRows, VARIABILITY_FIELDS } from './station-rows.js';

/** A line as a table gave it: stations in the form of a study file, and the place of each for messages. */
export interface TableLine {
  stations: Record<string, unknown>[];
  places: string[];
}

const BUFFER_FIELDS = ['buffer', 'minBuffer', 'maxBuffer', 'bufferCost'];
const BUFFER_NAME =
  /buf|puffer|conveyor|belt|band|queue|stor(e|age)|stock|lager|speicher|rack|accumul|fifo|wip|gap|^[bpq][ -]?\d+$|→|->|^\W*$/i;

export function readStationTable(grid: Grid, header: Header, options: ReadOptions): TableLine {
  const columns = chooseColumns(grid, header);
  const units = findColumn(grid, header, ['unit']);
  const values = [...columns].filter(([field]) => field !== 'name').map(([, column]) => column);
  const rows = findStationRows(
    grid,
    { header, name: columns.get('name'), time: columns.get('mean'), values },
    options,
  );
  if (rows.length === 0)
    throw new InputError(`there is no station after the header in ${rowName(grid, header.row)}`);

  if (![...columns.keys()].some((field) => VARIABILITY_FIELDS.includes(field)))
    throw new InputError(
      `${rowName(grid, header.row)}: no column gives the variability; add scv, cv or sd (0 is a constant time). For a file of observed times, use "tandemline fit", or name it under samples`,
    );

  const line: TableLine = { stations: [], places: [] };
  for (const row of rows) {
    refuseOverflow(grid, header, row);
    const station = readStation(grid, row, columns, units);
    const given = Object.keys(station).filter((field) => field !== 'name');
    const before = line.stations.at(-1);
    // Some tables give each buffer a row of its own. Under any other name, such a row is a station that lacks its time.
    if (
      before &&
      before.buffer === undefined &&
      given.includes('buffer') &&
      BUFFER_NAME.test(String(station.name ?? '')) &&
      given.every((field) => BUFFER_FIELDS.includes(field))
    ) {
      for (const field of given) before[field] = station[field];
      continue;
    }
    line.stations.push(station);
    line.places.push(rowName(grid, row));
  }
  reportReading(grid, { header, rows, columns, units }, options);
  return line;
}

function chooseColumns(grid: Grid, header: Header): Map<StationField, Column> {
  const columns = new Map<StationField, Column>();
  for (const field of Object.keys(FIELD_KINDS).filter(
    (key) => key in stationSchema.shape,
  ) as StationField[]) {
    const column = findColumn(
      grid,
      header,
      field === 'mean' ? ['mean', 'duration'] : [field],
      field === 'name',
    );
    if (column) columns.set(field, column);
  }
  const [mean, rate, samples] = [columns.get('mean'), columns.get('rate'), columns.get('samples')];
  if (mean && rate?.vague) columns.delete('rate');
  // Beside a mean and an SD, a column of that name counts the observations.
  if (samples && mean && dataUnder(grid, header, samples).every((cell) => isBlank(cell) || isValue(cell)))
    columns.delete('samples');
  const names =
    columns.get('name') ??
    header.columns.find((column) => column.field === null && holdsNames(dataUnder(grid, header, column)));
  if (names && (columns.has('name') || names.index < (mean ?? rate ?? samples ?? names).index))
    columns.set('name', names);
  for (const [field, column] of columns)
    if (/time|rate/.test(FIELD_KINDS[field])) refuseUnknownUnit(grid, header, column);
  return columns;
}

/** The cells of a column, in the rows that hold some value. */
function dataUnder({ rows }: Grid, header: Header, { index }: Column): Cell[] {
  return rows
    .slice(header.firstDataRow, header.firstDataRow + 50)
    .filter((cells) => cells.some(isValue))
    .map((cells) => cells[index]);
}

function holdsNames(cells: Cell[]): boolean {
  return cells.length > 0 && cells.every((cell) => !isEmpty(cell) && !isValue(cell));
}

function readStation(
  grid: Grid,
  row: number,
  columns: Map<StationField, Column>,
  units?: Column,
): Record<string, unknown> {
  const cells = grid.rows[row];
  const rowUnit = units && unitIn(cells[units.index]);
  if (units && !rowUnit && !isBlank(cells[units.index]))
    throw new InputError(
      `${cellName(grid, row, units.index)}: ${showValue(textOf(cells[units.index]))} is not a known unit; use ms, s, min, h or d`,
    );
  const station: Record<string, unknown> = {};
  for (const [field, { index, unit }] of columns) {
    const cell = cells[index];
    if (field === 'name' ? isEmpty(cell) : isBlank(cell)) continue;
    const fitting = rowUnit && FIELD_KINDS[field].includes(rowUnit.kind) ? rowUnit : null;
    station[field] = within(cellName(grid, row, index), () =>
      toFieldValue(field, cell, unit ?? fitting, grid.notation),
    );
  }
  return station;
}
