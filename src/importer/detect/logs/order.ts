import { showValue } from '../../../solver/checks.js';
import { mean } from '../../../solver/numeric/sums.js';
import { type LogStation, namesOf } from '../../apply/logs/stations.js';
import { comparePositions, isPosition } from '../../apply/tables/roles.js';
import { type ReadOptions, reportNotice, stopAt } from '../../mapping/reading.js';
import { isValue } from '../../values/quantity.js';
import { type Answer, question, setting } from '../../values/questions.js';
import { keyIn, type Span } from '../facts.js';
import { type Column, columnsFor, type Table } from '../header.js';
import { partColumn } from '../names.js';

// The order of a line, by the first rows of its log. Where discovery follows the parts, their routes replace it.

interface Station extends LogStation {
  /** In the order of the file. */
  visits: Span[];
}

/** By a position column, by the route that parts take, or else as the log has it. */
export function orderStations(
  table: Table,
  stations: Station[],
  hasStarts: boolean,
  options: ReadOptions,
): Station[] {
  function takenFrom(source: string, order: Station[]): Station[] {
    if (order.length > 1) reportNotice(options, 'order-of-log', { source });
    return order;
  }
  const first = table.grid.rows[stations[0].visits[0].row];
  const position =
    columnsFor(table.header, 'position')[0] ??
    columnsFor(table.header, 'step').find(({ index }) => isValue(first[index]));
  const byPosition = position && numberedBy(table, position, stations);
  if (byPosition) return takenFrom(showValue(position.text), byPosition);
  const byRoute = orderByRoute(table, stations, ({ start, row }) => (hasStarts ? start : row));
  if (byRoute) return takenFrom('the way that the parts take', byRoute);

  const order = hasStarts ? orderByTime(stations, options) : stations;
  const source = hasStarts ? 'their first times' : 'their first rows';
  for (const column of table.header.columns.filter(isLabel)) {
    const numbered = numberedBy(table, column, stations);
    if (!numbered || isSameOrder(numbered, order)) continue;
    const text = `the order of the stations was taken from ${source}, but ${showValue(column.text)} numbers them otherwise`;
    const answers = [inThisOrder(numbered, 'as they are numbered'), inThisOrder(order, 'as they were taken')];
    options.onAmbiguity?.(question('station-order', text, answers));
    break;
  }
  return takenFrom(source, order);
}

export function sortedBy<Item>(items: Item[], keyOf: (item: Item) => number): Item[] {
  const keyed = items.map((item) => ({ item, key: keyOf(item) }));
  return keyed.sort((a, b) => a.key - b.key).map(({ item }) => item);
}

/** Null unless each station has one position of its own. */
function numberedBy(table: Table, column: Column, stations: Station[]): Station[] | null {
  const positionAt = keyIn(table, column);
  const own = ({ visits }: Station): string => positionAt(visits[0].row);
  const isUsable = (station: Station): boolean =>
    isPosition(own(station)) && station.visits.every(({ row }) => positionAt(row) === own(station));
  if (!stations.every(isUsable) || new Set(stations.map(own)).size < stations.length) return null;
  return stations.toSorted((a, b) => comparePositions(own(a), own(b)));
}

function orderByRoute(table: Table, stations: Station[], when: (visit: Span) => number): Station[] | null {
  const part = partColumn(table.header);
  if (!part) return null;
  const partOf = ({ row }: Span): string => keyIn(table, part)(row);
  const seen = stations.map(({ visits }) => new Set(visits.map(partOf)));
  // Where it repeats at one station, the column holds a type of part.
  const isOfSingles = seen.every((parts, at) => parts.size >= 0.9 * stations[at].visits.length);
  const wentThrough = (visit: Span): boolean => seen.every((parts) => parts.has(partOf(visit)));
  if (isOfSingles && stations[0].visits.some(wentThrough))
    return sortedBy(stations, ({ visits }) => mean(visits.filter(wentThrough).map(when)));

  // For each visit, how many the same part had made before.
  const ranks = new Map<Span, number>();
  const made = new Map<string, number>();
  for (const visit of stations.flatMap(({ visits }) => visits).sort((a, b) => when(a) - when(b))) {
    const before = made.get(partOf(visit)) ?? 0;
    ranks.set(visit, before);
    made.set(partOf(visit), before + 1);
  }
  const each = ranks.size / made.size;
  if (each < 1.5 || each > 2 * stations.length || made.size <= 2) return null;
  return sortedBy(stations, ({ visits }) => mean(visits.map((visit) => ranks.get(visit) as number)));
}

function orderByTime(stations: Station[], options: ReadOptions): Station[] {
  const byTime = sortedBy(stations, ({ visits }) => sortedBy(visits, ({ start }) => start)[0].start);
  const inFile = stations.flatMap(({ visits }) => visits).sort((a, b) => a.row - b.row);
  const isNewestFirst = inFile.every(({ start }, i) => i === 0 || start <= inFile[i - 1].start);
  if (isNewestFirst || isSameOrder(byTime, stations)) return byTime;
  const text = `the order of the stations is ambiguous: by row it is ${namesOf(stations)}, and by time ${namesOf(byTime)}; give it with --stations`;
  const answers = [inThisOrder(byTime, 'as by time'), inThisOrder(stations, 'as by row')];
  return stopAt(options, question('station-order', text, answers));
}

/** A `joint` of + puts them side by side. */
export function inThisOrder(stations: { name: string }[], meaning: string, joint = ','): Answer {
  return [setting('stations', '', stations.map(({ name }) => name).join(joint)), meaning];
}

export function isSameOrder(one: LogStation[], other: LogStation[]): boolean {
  return one.every((station, at) => station === other[at]);
}

/** The numbers of machines and assets say little of their places. */
function isLabel({ field, words, mapped }: Column): boolean {
  return !mapped && (field === 'name' || field === 'step' || (field === null && words.at(-1) === 'id'));
}
