import { findLineOfParts, type PartsFinding } from '../../discovery/parts/index.js';
import { followParts, type Track } from '../../discovery/parts/tracks.js';
import type { Logged } from '../../discovery/record.js';
import { sum } from '../../solver/numeric/sums.js';
import { countMachines, type Placed } from '../apply/entry.js';
import { type Found, sentenceOf } from '../apply/found.js';
import { comparePositions } from '../apply/tables/roles.js';
import { checkCounts } from '../detect/logs/counts.js';
import { checkConnected, checkTimes, stopOrWarn } from '../detect/logs/implausible.js';
import { reviewColumns } from '../detect/logs/other-columns.js';
import { announce } from '../detect/logs/proposal.js';
import type { Records } from '../detect/logs/records.js';
import { askAboutRuns, checkProducts, warnAboutColumns } from '../detect/logs/sorting-columns.js';
import { checkDurations } from '../detect/logs/values.js';
import { proposeVisits, type VisitsProposal } from '../detect/logs/visits.js';
import { ROW_OF } from '../mapping/kinds.js';
import type { ReadOptions } from '../mapping/reading.js';
import { reportCalendar, reportDirt } from './dirt-notices.js';
import { lineOf, toEntry } from './found.js';
import { originsOfParts, reportParts, reportTrack, reportUntimedRoutes } from './parts-notices.js';
import { askAboutSteps, faultOfRoutes, machineNamesOf, repeatsAreSamples } from './parts-questions.js';
import { type ReadVisits, readVisits } from './visits.js';

/**
 * The line of a log of parts. Rows that place each part in time give all of it, and others its times and routes. With
 * `areTimes`, each row is only an observed time.
 */
export function readLog(records: Records, options: ReadOptions, areTimes = false): Found {
  const log = proposeVisits(records, areTimes, options);
  announce(log, { as: areTimes ? 'times' : 'parts' }, options);
  askAboutRuns(records, log, options);
  const read = readVisits(records, log, options);
  const { visits, inSeconds } = read;
  if (log.isUntimed) checkDurations(read, options);
  if (!visits.quantity && !log.timestamps && !options.known) checkCounts(read, options);

  const isFollowed = log.isUntimed ? records.part !== undefined : read.parts > 0;
  const track = isFollowed ? followParts(visits, read.parts, repeatsAreSamples(read, options)) : 'none';
  const { found, isSeries } = discover(read, track, options);
  const count: [number, string] = [visits.end.length, areTimes ? 'time' : 'visit'];
  const sentence = sentenceOf(log.grid, areTimes ? ROW_OF.times : rowOf(log), found.stations.length, count);
  const shown = visits.work ? { sentence } : { sentence, logged: ofGoodParts(found, read), inSeconds };
  reportCalendar(found, inSeconds, options);
  reportDirt(found, read.names.station, inSeconds, options);
  if (options.known) return { stations: [], ...shown };

  reportTrack(read, track, options);
  reviewColumns(log, Boolean(found.fields.products ?? found.fields.sequence), options);
  const stations = stationsOf(read, found, options);
  const isOpen = askAboutSteps(read, found, stations, options);
  if (isSeries) checkProducts(read, options);
  if (track === 'none') checkConnected(read, options);
  const series = stations.map(({ entry }) => countMachines(entry) * (entry.batch ?? 1));
  checkTimes(read, found, isSeries && !isOpen ? series : null, options);
  warnAboutColumns(read, options);
  reportParts(found, inSeconds, options);
  reportUntimedRoutes(read, found, options);
  return {
    stations,
    ...lineOf(found, inSeconds),
    origins: originsOfParts(found),
    leftOut: read.leftOut,
    ...shown,
  };
}

function rowOf({ isSplit, timestamps }: VisitsProposal): string {
  if (isSplit) return 'the start or the end of a visit';
  return timestamps ? `a scan of a part at the ${timestamps} of a visit` : ROW_OF.parts;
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

function stationsOf(read: ReadVisits, { stations, graph }: PartsFinding, options: ReadOptions): Placed[] {
  const machineNames = machineNamesOf(read, options);
  return stations.map((station, at) => {
    const own = repeatsAreSamples(read, options) ? { ...station, rework: undefined } : station;
    const entry = { ...toEntry(own, read.inSeconds), ...read.described[graph.stationOf[at]] };
    return { entry, machineNames: machineNames[graph.stationOf[at]], rowCount: graph.steps[at].byEnd.length };
  });
}
