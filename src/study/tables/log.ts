import { showValue } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { mean } from '../../solver/numeric/sums.js';
import { type Cell, type Grid, rowName, textOf } from '../files/grid.js';
import { type ReadOptions, someOf } from '../reading.js';
import { isBlank } from '../values/quantity.js';
import { type Column, findColumn, type Header } from './header.js';
import type { Observations } from './observations.js';
import { isComment, isRule, isSummaryLabel, repeats } from './rows.js';

// A log has a row for each part at each station.

export interface LoggedStation {
  name: string;
  /** Positions among the observations. */
  entries: number[];
}

/** In order of first appearance. Names that differ only in case or spacing are one station. */
export function groupByStation(
  grid: Grid,
  column: Column,
  { rows }: Observations,
  { onNotice }: ReadOptions,
): LoggedStation[] {
  const bySpelling = new Map<string, LoggedStation>();
  const stations = new Map<string, LoggedStation>();
  for (const [entry, row] of rows.entries()) {
    const name = textOf(grid.rows[row][column.index]);
    if (!bySpelling.has(name)) {
      const station = stations.get(stationKey(name)) ?? { name, entries: [] };
      stations.set(stationKey(name), station);
      bySpelling.set(name, station);
    }
    bySpelling.get(name)?.entries.push(entry);
  }
  const unnamed = stations.get('')?.entries.length;
  if (unnamed) onNotice?.(`skipped ${unnamed} row${unnamed > 1 ? 's' : ''} without a station`);
  stations.delete('');
  return [...stations.values()];
}

/** A station whose rows were all skipped would vanish from the line. */
export function refuseUntimed(grid: Grid, header: Header, column: Column, stations: LoggedStation[]): void {
  const timed = new Set(stations.map(({ name }) => stationKey(name)));
  const spellings = new Set(stations.map(({ name }) => name));
  const untimed = new Set<string>();
  for (let row = header.firstDataRow; row < grid.rows.length; row++) {
    const cells = grid.rows[row];
    const name = textOf(cells[column.index]);
    if (spellings.has(name) || isBlank(name) || timed.has(stationKey(name))) continue;
    if (
      isComment(cells) ||
      isRule(cells) ||
      repeats(grid.rows[header.row], cells) ||
      cells.some(isSummaryLabel)
    )
      continue;
    // A name that stands only once is more likely a note.
    if (untimed.has(name))
      throw new InputError(
        `the log has rows for ${showValue(name)}, such as ${rowName(grid, row)}, but no time in any; if that is no station, name the stations with --stations`,
      );
    untimed.add(name);
  }
}

export function pickStation(stations: LoggedStation[], name: string | number): LoggedStation {
  const found = stations.find((station) => stationKey(station.name) === stationKey(String(name)));
  if (found) return found;
  throw new InputError(`the log has no station ${showValue(name)}; it has ${namesOf(stations)}`);
}

export function namesOf(stations: LoggedStation[]): string {
  return someOf(
    stations.map(({ name }) => showValue(name)),
    12,
  );
}

/** The order of the line: as asked for, or by a position column, by the way parts take, or else as the log has it. */
export function orderStations(
  grid: Grid,
  header: Header,
  observed: Observations,
  stations: LoggedStation[],
  options: ReadOptions,
): LoggedStation[] {
  if (options.stations) return options.stations.map((name) => pickStation(stations, name));
  const cellOf = (column: Column, entry: number): Cell => grid.rows[observed.rows[entry]][column.index];
  const sortedBy = (key: (station: LoggedStation) => number): LoggedStation[] => {
    const keys = new Map(stations.map((station) => [station, key(station)]));
    return stations.toSorted((a, b) => (keys.get(a) as number) - (keys.get(b) as number));
  };
  const announce = (ordered: LoggedStation[], source: string): LoggedStation[] => {
    if (ordered.length > 1)
      options.onNotice?.(`the order of the stations is taken from ${source}; --stations gives another`);
    return ordered;
  };

  const position = findColumn(grid, header, ['position'], true);
  const byPosition = position && sortByPosition(stations, (entry) => textOf(cellOf(position, entry)));
  if (byPosition) return announce(byPosition, showValue(position.text));

  const { starts } = observed;
  const part = findColumn(grid, header, ['part'], true);
  const partOf = (entry: number): string => (part ? textOf(cellOf(part, entry)) : '');
  const throughAll = part ? partsSeenEverywhere(stations, partOf) : new Set<string>();
  if (throughAll.size > 0) {
    const when = (entry: number): number => starts[entry] ?? entry;
    const ordered = sortedBy(({ entries }) =>
      mean(entries.filter((entry) => throughAll.has(partOf(entry))).map(when)),
    );
    return announce(ordered, 'the way that the parts take');
  }
  if (starts.length === 0) return announce(stations, 'their first rows');

  const byTime = sortedBy(({ entries }) =>
    entries.reduce((first, entry) => Math.min(first, starts[entry]), Number.POSITIVE_INFINITY),
  );
  const newestFirst = starts.every((start, entry) => entry === 0 || start <= starts[entry - 1]);
  if (newestFirst || byTime.every((station, i) => station === stations[i]))
    return announce(byTime, 'their first times');
  throw new InputError(
    `the order of the stations is ambiguous: by row it is ${namesOf(stations)}, and by time ${namesOf(byTime)}; give it with --stations`,
  );
}

/** Null unless each station has one position of its own, such as 2, OP20 or B. */
function sortByPosition(
  stations: LoggedStation[],
  positionOf: (entry: number) => string,
): LoggedStation[] | null {
  const own = ({ entries }: LoggedStation): string => positionOf(entries[0]);
  const usable = stations.every(
    (station) =>
      /\d|^\p{L}$/u.test(own(station)) &&
      station.entries.every((entry) => positionOf(entry) === own(station)),
  );
  if (!usable || new Set(stations.map(own)).size < stations.length) return null;
  return stations.toSorted(
    (a, b) => Number(own(a)) - Number(own(b)) || own(a).localeCompare(own(b), 'en', { numeric: true }),
  );
}

function partsSeenEverywhere(stations: LoggedStation[], partOf: (entry: number) => string): Set<string> {
  const seen = stations.map(({ entries }) => new Set(entries.map(partOf)));
  // Where it repeats at one station, the column holds a type of part.
  if (seen.some((parts, i) => parts.size < 0.9 * stations[i].entries.length)) return new Set();
  return new Set([...seen[0]].filter((part) => seen.every((parts) => parts.has(part))));
}

export function stationKey(name: string): string {
  return name.normalize('NFKC').toLowerCase().replace(/\s+/g, '');
}
