import { showValue } from '../../../solver/checks.js';
import { InputError } from '../../../solver/errors.js';
import { filledDown, refuseCell, textOf } from '../../grid/grid.js';
import { readColumnAs } from '../../mapping/column-keys.js';
import { ask, type ReadOptions, reportNotice } from '../../mapping/reading.js';
import { renamed } from '../../mapping/wildcards.js';
import { examplesOf } from '../../values/lists.js';
import { isBlank } from '../../values/quantity.js';
import { question } from '../../values/questions.js';
import { stationKey } from '../../values/station-key.js';
import { type Entry, entriesOf } from '../entry.js';
import { columnsWith, describeColumn, type MappedColumn, type MappedTable } from '../table.js';
import type { StationRow } from './grouping.js';
import { comparePositions, isPosition, ordersRows } from './roles.js';

// The order of a table's stations, where that is not the order of its rows.

export function sortByPosition(
  { grid, header }: MappedTable,
  stations: StationRow[],
  options: ReadOptions,
): StationRow[] {
  const rows = stations.map(({ row }) => row);
  const column = columnsWith(header, 'position', 'step').find((one) => ordersRows(grid, rows, one));
  if (!column) return stations;
  const texts = filledDown(grid, rows, column.index);
  const order = [...rows.keys()].sort((a, b) => comparePositions(texts[a], texts[b]));
  if (order.every((from, to) => from === to)) return stations;
  const unplaced = rows.find((row) => !isPosition(textOf(grid.rows[row][column.index])));
  if (unplaced !== undefined)
    refuseCell(grid, unplaced, column.index, `${showValue(column.text)} orders the rows, so each needs one`);
  reportNotice(options, 'order-of-table', { column: column.text });
  return order.map((from) => stations[from]);
}

/** The stations that the mapping lists, in its order, or else all of them as their links have it. */
export function arrange(table: MappedTable, stations: StationRow[], options: ReadOptions): StationRow[] {
  const names = stations.map(({ entry }) => entry.name ?? '');
  const picked = options.mapping.stations?.map((name) => {
    const found = stations[names.map(stationKey).indexOf(stationKey(String(name)))];
    if (found) return found;
    const reason = `the table has no station ${showValue(name)}; it has ${examplesOf(names, 12)}`;
    throw new InputError(reason, 'unknown-station', { field: 'stations' });
  });
  return picked ?? linkStations(table, stations, options);
}

type Finder = (label: string) => Entry | undefined;

/** Settles who feeds whom. Other rows may be named by any of their labels, and the one that ends the line goes last. */
function linkStations(table: MappedTable, stations: StationRow[], options: ReadOptions): StationRow[] {
  const { grid, header } = table;
  const labels = [
    stations.map(({ entry }) => entry.name ?? ''),
    ...columnsWith(header, 'name', 'machine', 'step', 'task', 'position').map(({ index }) =>
      stations.map(({ row }) => textOf(grid.rows[row][index])),
    ),
  ].flatMap((texts) => texts.map(stationKey));
  const find: Finder = (label) => stations[labels.indexOf(stationKey(label)) % stations.length]?.entry;
  const [predecessors] = columnsWith(header, 'predecessor');
  if (predecessors) feedSuccessors(table, predecessors, stations, find, options);

  const unknown = entriesOf(stations).filter(({ feeds }) => typeof feeds === 'string' && !find(feeds));
  const exits = unknown.filter(
    ({ feeds }) => renamed(options.mapping, feeds as string)?.toLowerCase() === 'end',
  );
  const isNetwork = exits.length > 1 || unknown.some(({ feeds }) => /[,;%]/.test(feeds as string));
  for (const { entry } of stations) {
    const taker = typeof entry.feeds === 'string' && find(entry.feeds);
    if (taker) entry.feeds = taker.name;
    else if (exits.includes(entry)) entry.feeds = isNetwork ? 'end' : undefined;
    if (entry.feeds === undefined) delete entry.feeds;
  }
  // One that ends the line goes last, unless there are other exits.
  const ends = stations.filter(({ entry }) => entry.feeds === undefined);
  return isNetwork || ends.length !== 1
    ? stations
    : [...stations.filter((station) => station !== ends[0]), ...ends];
}

function feedSuccessors(
  { grid, header }: MappedTable,
  column: MappedColumn,
  stations: StationRow[],
  find: Finder,
  options: ReadOptions,
): void {
  let stranger: { row: number; label: string } | undefined;
  for (const { row, entry } of stations) {
    const text = textOf(grid.rows[row][column.index]);
    if (isBlank(text)) continue;
    for (const label of find(text) ? [text] : text.split(/\s*[,;+&]\s*/)) {
      const feeder = find(label);
      if (!feeder && renamed(options.mapping, label) !== null) stranger ??= { row, label };
      if (feeder?.feeds !== undefined && find(feeder.feeds as string) !== entry) {
        const problem = `${grid.transposed ? 'row' : 'column'} ${describeColumn(grid, column)} has ${showValue(feeder.name)} before several stations, and does not say how its parts are shared out; a column of feeds can, with shares or a split`;
        ask(
          options,
          question('unclear-column', problem, [
            readColumnAs(header, column, 'ignore', 'the stations stand in series'),
          ]),
        );
        return;
      }
      if (feeder) feeder.feeds = entry.name;
    }
  }
  const ends = stations.filter(({ entry }) => entry.feeds === undefined).length;
  if (stranger && ends > 1 && ends < stations.length)
    refuseCell(grid, stranger.row, column.index, `no station is named ${showValue(stranger.label)}`);
}
