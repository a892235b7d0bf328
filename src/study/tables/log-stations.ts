import { showValue } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { rowName, textOf } from '../files/grid.js';
import { type ReadOptions, someOf } from '../reading.js';
import { isBlank } from '../values/quantity.js';
import { type Column, columnsFor, ROWS_SEARCHED, type Table } from './header.js';
import type { Observations } from './observations.js';

// Whose times the rows of a log hold.

export interface LoggedStation {
  name: string;
  /** Positions among the observations. */
  entries: number[];
}

/** The column of the step, and that of whatever carried it out, if the log has both. */
export function findLabels({ grid, header }: Table): { step?: Column; machine?: Column } {
  const rows = grid.rows.slice(header.firstDataRow, header.firstDataRow + 10 * ROWS_SEARCHED);
  const kinds = ({ index }: Column): number => new Set(rows.map((cells) => textOf(cells[index]))).size;
  const all = columnsFor(header, 'step', 'task', 'name', 'machine');
  // An id or a description that differs in each row is that of the row.
  const labels = all.filter(
    (column) =>
      !/^(id|description)$/.test(column.stem) ||
      column.mapped ||
      (all.length === 1 && 2 * kinds(column) <= rows.length),
  );
  const step =
    labels.find(({ mapped, field }) => mapped && field !== 'machine') ??
    labels
      .filter(({ field }) => field === 'step' || field === 'task')
      .sort((a, b) => kinds(b) - kinds(a))[0] ??
    labels[0];
  const doers = labels.filter(
    (column) => column !== step && (column.field === 'machine' || (column.field === 'name' && !column.vague)),
  );
  return {
    step,
    machine: doers.find(({ mapped }) => mapped) ?? doers.sort((a, b) => kinds(b) - kinds(a))[0],
  };
}

/** In order of first appearance. Names that differ only in case or spacing are one. */
export function groupByName(nameOf: (entry: number) => string, entries: Iterable<number>): LoggedStation[] {
  const bySpelling = new Map<string, LoggedStation>();
  const stations = new Map<string, LoggedStation>();
  for (const entry of entries) {
    const name = nameOf(entry);
    if (!bySpelling.has(name)) {
      const station = stations.get(stationKey(name)) ?? { name, entries: [] };
      stations.set(stationKey(name), station);
      bySpelling.set(name, station);
    }
    bySpelling.get(name)?.entries.push(entry);
  }
  return [...stations.values()];
}

export function groupByStation(
  { grid }: Table,
  column: Column,
  { rows }: Observations,
  { onNotice }: ReadOptions,
): LoggedStation[] {
  const stations = groupByName((entry) => textOf(grid.rows[rows[entry]][column.index]), rows.keys());
  const unnamed = stations.find(({ name }) => name === '')?.entries.length;
  if (unnamed) onNotice?.(`skipped ${unnamed} row${unnamed > 1 ? 's' : ''} without a station`);
  return stations.filter(({ name }) => name !== '');
}

/** A station whose rows were all skipped would vanish from the line. */
export function refuseUntimed(
  { grid }: Table,
  column: Column,
  stations: LoggedStation[],
  { untimed }: Observations,
): void {
  const timed = new Set(stations.map(({ name }) => stationKey(name)));
  const seen = new Set<string>();
  for (const row of untimed) {
    const name = textOf(grid.rows[row][column.index]);
    if (isBlank(name) || timed.has(stationKey(name))) continue;
    // A name that stands only once is more likely a note.
    if (seen.has(name))
      throw new InputError(
        `the log has rows for ${showValue(name)}, such as ${rowName(grid, row)}, but no time in any; if that is no station, name the stations with --stations`,
      );
    seen.add(name);
  }
}

export function pickStation<T extends { name: string }>(stations: T[], name: string | number): T {
  const found = stations.find((station) => stationKey(station.name) === stationKey(String(name)));
  if (found) return found;
  throw new InputError(`the log has no station ${showValue(name)}; it has ${namesOf(stations)}`);
}

export function namesOf(stations: { name: string }[]): string {
  return someOf(
    stations.map(({ name }) => showValue(name)),
    12,
  );
}

export function stationKey(name: string): string {
  return name.normalize('NFKC').toLowerCase().replace(/\s+/g, '');
}
