import { findLineOfParts, type PartsFinding } from '../../discovery/parts/index.js';
import { followParts, type Track } from '../../discovery/parts/tracks.js';
import type { Logged } from '../../discovery/record.js';
import { showValue } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { sum } from '../../solver/numeric/sums.js';
import type { Entry } from '../apply/entry.js';
import { type Found, sentenceOf } from '../apply/found.js';
import { comparePositions } from '../apply/tables/roles.js';
import { checkProducts, warnAboutColumns } from '../detect/logs/ambiguities.js';
import { askAboutRuns } from '../detect/logs/claims.js';
import { checkCounts } from '../detect/logs/counts.js';
import { reviewColumns } from '../detect/logs/further-columns.js';
import { checkConnected, stopOrWarn } from '../detect/logs/implausible.js';
import { announce } from '../detect/logs/proposal.js';
import type { Records } from '../detect/logs/records.js';
import { checkDurations } from '../detect/logs/values.js';
import { proposeVisits } from '../detect/logs/visits.js';
import { mapKey } from '../mapping/column-keys.js';
import type { ReadOptions } from '../mapping/reading.js';
import { reportCalendar, reportDirt } from './dirt-notices.js';
import { fieldsOf, toEntry } from './found.js';
import {
  originsOfParts,
  reportParts,
  reportTrack,
  reportUntimedRoutes,
  warnOfArrivals,
} from './parts-notices.js';
import {
  askAboutSteps,
  checkTimes,
  faultOfRoutes,
  machineNamesOf,
  repeatsAreSamples,
} from './parts-questions.js';
import { type ReadVisits, readVisits } from './visits.js';

/**
 * The line of a log of parts. Rows that place each part in time give all of it, and others its times and routes. With
 * `areTimes`, each row is only an observed time.
 */
export function readLog(records: Records, options: ReadOptions, areTimes = false): Found {
  const proposal = proposeVisits(records, areTimes, options);
  const { table, mapping, timestamps } = proposal;
  announce(proposal, { as: areTimes ? 'times' : 'parts' }, options);
  if (!mapping.isUntimed) askAboutRuns(records, proposal, options);
  const read = readVisits(records, proposal, options);
  const { visits, sample, inSeconds } = read;
  if (mapping.isUntimed) checkDurations(sample, inSeconds, options);
  if (!visits.quantity && timestamps === 'both' && !options.known) checkCounts(records, proposal, options);
  refuseEmptyLots(read);

  const isFollowed = mapping.isUntimed ? records.part !== undefined : mapping.columns.part !== undefined;
  const track = isFollowed ? followParts(visits, read.parts, repeatsAreSamples(read, options)) : 'none';
  const { found, isSeries } = discover(read, track, options);
  const count: [number, string] = [visits.end.length, areTimes ? 'time' : 'visit'];
  const sentence = sentenceOf(table.grid, proposal.row, found.stations.length, count);
  const shown = visits.work ? { sentence } : { sentence, logged: ofGoodParts(found, read), inSeconds };
  reportCalendar(found, inSeconds, options);
  reportDirt(found, read.names.station, inSeconds, options);
  if (options.known) return { stations: [], ...shown };

  reportTrack(read, track, options);
  reviewColumns(proposal, Boolean(found.fields.products ?? found.fields.sequence), options);
  const entries = entriesOf(read, found, options);
  const machineNames = machineNamesOf(read, options);
  const isOpen = askAboutSteps(read, found, entries, machineNames, options);
  if (isSeries) checkProducts(sample, options);
  if (track === 'none') checkConnected(sample, options);
  checkTimes(read, found, isSeries && !isOpen ? entries : null, options);
  warnAboutColumns(sample, options);
  warnOfArrivals(found, options);
  reportParts(found, inSeconds, options);
  if (visits.work && records.part) reportUntimedRoutes(found, mapKey(table.header, records.part), options);
  const { stationOf, steps } = found.graph;
  const stations = entries.map((entry, at) => ({
    entry,
    machineNames: machineNames[stationOf[at]],
    rowCount: steps[at].byEnd.length,
  }));
  return {
    stations,
    fields: fieldsOf(found),
    stops: found.stops?.map((stop) => toEntry(stop, inSeconds)),
    origins: originsOfParts(found),
    leftOut: read.leftOut,
    ...shown,
  };
}

/** Scrap at the last station has a row like any other part, and only its mark tells it from the output. */
function ofGoodParts({ logged }: PartsFinding, { names, described }: ReadVisits): Logged | null {
  if (!logged) return null;
  const outlets = logged.stations.filter(({ name }) => logged.outlets.includes(name));
  const scrapped = outlets.map(
    ({ name, visits }) => visits * (described[names.station.indexOf(name)]?.scrap?.value ?? 0),
  );
  const good = 1 - sum(scrapped) / sum(outlets.map(({ visits }) => visits));
  return {
    ...logged,
    made: good * logged.made,
    outputs: logged.outputs.map((count) => Math.round(good * count)),
  };
}

function refuseEmptyLots({ visits: { quantity, station }, names }: ReadVisits): void {
  const making = new Set(quantity ? station.filter((_, visit) => quantity[visit] > 0) : []);
  const idle = quantity && names.station.find((_, at) => !making.has(at));
  if (idle) throw new InputError(`${showValue(idle)}: none of the rows made any parts`);
}

/** Routes that are no line, or that contradict the order which was given, yield to a plain series. */
function discover(
  { visits, names, inSeconds, localTime }: ReadVisits,
  track: Track,
  options: ReadOptions,
): { found: PartsFinding; isSeries: boolean } {
  const isGiven = options.mapping.stations !== undefined;
  const known = options.known && names.station.map((name) => options.known?.get(name));
  const listed = isGiven || known ? names.station : names.station.toSorted(comparePositions);
  const log = {
    visits,
    stations: names.station,
    ranks: names.station.map((name) => listed.indexOf(name)),
    products: names.product,
    known,
    inSeconds,
    localTime,
    silence: options.mapping.silence,
  };
  if (track === 'parts' || track === 'carriers') {
    const found = findLineOfParts(log, false);
    const fault = faultOfRoutes(found);
    if (!known) stopOrWarn(fault, options);
    if (!fault && !(isGiven && isOtherChain(found))) return { found, isSeries: false };
  }
  return { found: findLineOfParts(log, true), isSeries: true };
}

function isOtherChain({ graph: { links, stationOf } }: PartsFinding): boolean {
  const isChain = links.length === stationOf.length - 1 && links.every(({ from, to }) => to === from + 1);
  return (
    isChain && stationOf.some((station, at) => station !== at) && new Set(stationOf).size === stationOf.length
  );
}

function entriesOf(read: ReadVisits, { stations, graph }: PartsFinding, options: ReadOptions): Entry[] {
  return stations.map((station, at) => {
    const own = repeatsAreSamples(read, options) ? { ...station, rework: undefined } : station;
    return { ...toEntry(own, read.inSeconds), ...read.described[graph.stationOf[at]] };
  });
}
