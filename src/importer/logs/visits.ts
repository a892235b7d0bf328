import { filterTyped, indexesUpTo, sortBy, tallyLabels } from '../../discovery/lists.js';
import type { PartsFinding } from '../../discovery/parts/index.js';
import type { Visits } from '../../discovery/parts/visits.js';
import { FEWEST_PARTS } from '../../discovery/record.js';
import { showValue } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import type { Entry } from '../apply/entry.js';
import type { LeftOut } from '../apply/found.js';
import { applyEvents } from '../apply/logs/events.js';
import { type LogRows, readLogRows } from '../apply/logs/rows.js';
import {
  keepStations,
  type LogStation,
  reportStrangers,
  stationsGiven,
  stationsIn,
} from '../apply/logs/stations.js';
import { holdsLots, partsIn, visitsOf } from '../apply/logs/visits.js';
import { columnsFor } from '../detect/header.js';
import { meaningOfEvent } from '../detect/logs/events.js';
import { stopOrWarn } from '../detect/logs/implausible.js';
import { settleMeanings } from '../detect/logs/meanings.js';
import { orderStations } from '../detect/logs/order.js';
import type { Sample, SampledVisit } from '../detect/logs/proposal.js';
import type { VisitsProposal } from '../detect/logs/visits.js';
import { BINS } from '../detect/vocabulary.js';
import { rowName } from '../grid/grid.js';
import { quietly, type ReadOptions, reportNotice } from '../mapping/reading.js';
import { squeeze, wordSet } from '../values/squeeze.js';
import { describeStations } from './described.js';
import { accountForRows, refuseUnread } from './left-out.js';
import { settleLongRows } from './long-rows.js';

// A log of parts from its rows to its visits, at the stations that make up the line.

const bins = wordSet(BINS);
/** In a long log, a name with fewer visits is a slip. */
const FEWEST_VISITS = 3;

export interface ReadVisits extends Sample, Pick<LogRows, 'names' | 'joined' | 'localTime'> {
  leftOut: LeftOut[];
  visits: Visits;
  /** What the further columns say of each station. */
  described: Entry[];
}

/** A log of parts with the line that was found in it. */
export type PartsReading = ReadVisits & PartsFinding;

export function readVisits(log: VisitsProposal, options: ReadOptions): ReadVisits {
  const isCombined = options.mapping.combine === 'sum';
  if (isCombined && columnsFor(log.header, 'part').length === 0)
    throw new InputError(
      "--combine sum joins a part's rows, so say which column names the parts, with --map HEADER=part",
    );
  const rows = readLogRows(log, options.mapping);
  refuseUnread(log, rows);
  const pauses = readEvents(log, rows, options);
  if (log.isUntimed) stopOrWarn(settleLongRows(rows, options), options);
  if (holdsLots(rows)) checkLots(log, rows, options);
  const line = stationsGiven(stationsIn(rows), options) ?? proposeStations(log, rows, options);
  keepStations(rows, line);

  const visits = visitsOf(rows, log, { timestamps: log.timestamps ?? 'both', pauses, isCombined });
  const { unordered, ...flaws } = visits.flaws;
  for (const reason of ['doubled', 'open', 'reversed', 'ambiguous'] as const)
    rows.leftOut[reason] = rows.leftOut[reason].concat(flaws[reason]);
  const leftOut = accountForRows(log, rows, options, visits.end.length);
  const counts = tallyLabels(visits.station);
  const making = new Set(visits.quantity && visits.station.filter((_, visit) => visits.quantity?.[visit]));
  for (const [at, { name }] of line.entries()) {
    if (!counts.has(at)) refuseTimeless(log, name, rows.row[rows.station.indexOf(at)]);
    if (counts.get(at) === 1 && !options.known) refuseStation(`only one time for ${showValue(name)}`);
    if (visits.quantity && !making.has(at))
      refuseStation(`no row in which ${showValue(name)} made any parts`);
  }
  if (unordered > 0 && !visits.work && visits.end.length >= FEWEST_PARTS * line.length)
    reportNotice(options, 'rows-unordered', { count: unordered });

  const sampled = log.isUntimed ? sampleOfRows(log, rows) : sampleOfVisits(log, visits, line.length);
  const { names, parts, joined, localTime } = rows;
  return {
    records: log.records,
    log,
    options,
    sampled: line.map(({ name }, at) => ({ name, visits: sampled[at] })),
    visits,
    names,
    parts,
    joined,
    localTime,
    leftOut,
    inSeconds: log.isUntimed ? rows.firstOf.time !== undefined : log.clock?.form !== 'bare',
    described: describeStations(log, rows, visits, options.known ? quietly(options) : options),
  };
}

function readEvents(log: VisitsProposal, rows: LogRows, options: ReadOptions): Visits['pauses'] {
  const { marker, isSplit = false } = log;
  if (!marker) return undefined;
  const senseOf = (value: string): ReturnType<typeof meaningOfEvent> =>
    meaningOfEvent(marker, value, options.mapping);
  const pauses = applyEvents(rows, settleMeanings(log, 'event', rows.names.event, senseOf, options), isSplit);
  if (rows.row.length > 0) return pauses;
  throw new InputError('no event of this log is the start or the end of a visit; say which are with --event');
}

function checkLots({ header, timestamps }: VisitsProposal, rows: LogRows, options: ReadOptions): void {
  const [{ text: column }] = columnsFor(header, 'quantity');
  if (
    timestamps ||
    rows.quantity.some((count, index) => Number.isNaN(count) && Number.isNaN(rows.end[index]))
  )
    throw new InputError(
      `${showValue(column)} counts several parts in some rows, but those rows do not give the time that they took; if it does not count the parts of a visit, add --map HEADER=ignore`,
    );
  reportNotice(options, 'time-shared', { column });
}

/** The names that are stations, in the order that the first rows give. */
function proposeStations(log: VisitsProposal, rows: LogRows, options: ReadOptions): LogStation[] {
  const counts = tallyLabels(rows.station);
  // A station whose rows were all skipped would vanish from the line. A name that stands only once is more likely a note.
  for (const [label, name] of rows.names.station.entries())
    if (name && !counts.has(label) && rows.timeless[label]?.length > 1)
      refuseTimeless(log, name, rows.timeless[label][0]);
  const sampled = sampleOfRows(log, rows);
  const logged = stationsIn(rows).map((one) => ({ ...one, visits: sampled[one.labels[0]] }));
  const countAt = ({ labels }: LogStation): number => (counts.get(labels[0]) ?? 0) / (log.isSplit ? 2 : 1);
  const isLong = !log.isUntimed && logged.some((station) => countAt(station) >= 10 * FEWEST_PARTS);
  const strays = logged.filter(
    (one) => isLong && (countAt(one) < FEWEST_VISITS || bins.has(squeeze(one.name))),
  );
  reportStrangers(strays, options);

  const kept = logged.filter((one) => !strays.includes(one));
  const seen = kept.filter(({ visits }) => visits.length > 0);
  const later = kept.filter(({ visits }) => visits.length === 0);
  const isFollowed = isLong && rows.part.length > 0;
  if (seen.length === 0 || (isFollowed && !log.records.part)) return [...seen, ...later];
  const hasStarts = !log.isUntimed || Boolean(log.clock?.start && log.clock.end);
  return [
    ...orderStations(log.records.table, seen, hasStarts, isFollowed ? quietly(options) : options),
    ...later,
  ];
}

function refuseTimeless({ grid }: VisitsProposal, name: string, row: number): never {
  return refuseStation(`rows for ${showValue(name)}, such as ${rowName(grid, row)}, but no time in any`);
}

function refuseStation(fault: string): never {
  throw new InputError(`the log has ${fault}; if that is no station, name the stations with --stations`);
}

/** By the labels of the stations. Where a visit has two rows, that of its start stands for it. */
function sampleOfRows({ grid, isSplit }: VisitsProposal, rows: LogRows): SampledVisit[][] {
  const { row, station, start, end, time } = rows;
  const sampled = rows.names.station.map((): SampledVisit[] => []);
  for (let index = 0; row[index] < grid.rows.length; index++) {
    const isEnd = Number.isNaN(start[index]);
    const span = { row: row[index], start: isEnd ? end[index] : start[index], length: time[index] };
    if (!(isSplit && isEnd)) sampled[station[index]].push({ ...span, parts: partsIn(rows, index) });
  }
  return sampled;
}

function sampleOfVisits({ grid }: VisitsProposal, visits: Visits, stations: number): SampledVisit[][] {
  const { row, station, start, end, quantity } = visits;
  const held = filterTyped(indexesUpTo(row.length), (visit) => row[visit] < grid.rows.length);
  const sampled = Array.from({ length: stations }, (): SampledVisit[] => []);
  for (const visit of sortBy(held, row)) {
    const span = { row: row[visit], start: start[visit], length: end[visit] - start[visit] };
    sampled[station[visit]].push({ ...span, parts: quantity?.[visit] ?? 1 });
  }
  return sampled;
}
