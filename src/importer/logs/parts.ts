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
import { lineOf, toEntry } from './found.js';
import { originsOfParts, reportCalendar, reportDirt, reportParts, reportTrack } from './notices.js';
import { askAboutSteps, faultOfRoutes, machineNamesOf, repeatsAreSamples } from './parts-questions.js';
import { type PartsReading, type ReadVisits, readVisits } from './visits.js';

/**
 * The line of a log of parts. Rows that place each part in time give all of it, and others its times and routes. With
 * `areTimes`, each row is only an observed time.
 */
export function readLog(records: Records, options: ReadOptions, areTimes = false): Found {
  const log = proposeVisits(records, areTimes, options);
  announce(log, { as: areTimes ? 'times' : 'parts' }, options);
  askAboutRuns(records, log, options);
  const read = readVisits(log, options);
  const { visits, inSeconds } = read;
  if (log.isUntimed) checkDurations(read);
  if (!visits.quantity && !log.timestamps && !options.known) checkCounts(read);

  const isFollowed = log.isUntimed ? records.part !== undefined : read.parts > 0;
  const track = isFollowed ? followParts(visits, read.parts, repeatsAreSamples(read)) : 'none';
  const reading = { ...read, ...discover(read, track) };
  const count: [number, string] = [visits.end.length, areTimes ? 'time' : 'visit'];
  const sentence = sentenceOf(log.grid, areTimes ? ROW_OF.times : rowOf(log), reading.stations.length, count);
  const shown = visits.work ? { sentence } : { sentence, logged: ofGoodParts(reading), inSeconds };
  reportCalendar(reading, inSeconds, options);
  reportDirt(reading);
  if (options.known) return { stations: [], ...shown };

  reportTrack(reading, track);
  reviewColumns(log, Boolean(reading.fields.products ?? reading.fields.sequence), options);
  const stations = stationsOf(reading);
  const isOpen = askAboutSteps(reading, stations);
  if (reading.isSeries) checkProducts(reading);
  if (track === 'none') checkConnected(reading);
  const series = stations.map(({ entry }) => countMachines(entry) * (entry.batch ?? 1));
  checkTimes(reading, reading.isSeries && !isOpen ? series : null);
  warnAboutColumns(reading);
  reportParts(reading);
  const origins = originsOfParts(reading);
  return { stations, ...lineOf(reading, inSeconds), origins, leftOut: read.leftOut, ...shown };
}

function rowOf({ isSplit, timestamps }: VisitsProposal): string {
  if (isSplit) return 'the start or the end of a visit';
  return timestamps ? `a scan of a part at the ${timestamps} of a visit` : ROW_OF.parts;
}

/** Scrap at the last station has a row like any other part, and only its mark tells it from the output. */
function ofGoodParts({ logged, names, described }: PartsReading): Logged | null {
  if (!logged) return null;
  const outlets = logged.stations.filter(({ name }) => logged.outlets.includes(name));
  const scrapped = outlets.map(
    ({ name, visits }) => visits * (described[names.station.indexOf(name)]?.scrap?.value ?? 0),
  );
  const good = 1 - sum(scrapped) / sum(outlets.map(({ visits }) => visits));
  const outputs = logged.outputs.map((count) => Math.round(good * count));
  return { ...logged, made: good * logged.made, outputs };
}

/** Routes that are no line, or that contradict the order which was given, yield to a plain series. */
function discover(read: ReadVisits, track: Track): PartsFinding & { isSeries: boolean } {
  const { names, options } = read;
  const isGiven = options.mapping.stations !== undefined;
  const known = options.known && names.station.map((name) => options.known?.get(name));
  const listed = isGiven || known ? names.station : names.station.toSorted(comparePositions);
  const ranks = names.station.map((name) => listed.indexOf(name));
  const { silence } = options.mapping;
  const log = { ...read, stations: names.station, products: names.product, ranks, known, silence };
  if (track === 'parts' || track === 'carriers') {
    const found = findLineOfParts(log, false);
    const fault = faultOfRoutes(found, read.log);
    if (!known) stopOrWarn(fault, options);
    if (!fault && !(isGiven && isOtherChain(found))) return { ...found, isSeries: false };
  }
  return { ...findLineOfParts(log, true), isSeries: true };
}

function isOtherChain({ graph: { links, stationOf } }: PartsFinding): boolean {
  const isChain = links.length === stationOf.length - 1 && links.every(({ from, to }) => to === from + 1);
  const isReordered = stationOf.some((station, at) => station !== at);
  return isChain && isReordered && new Set(stationOf).size === stationOf.length;
}

function stationsOf(read: PartsReading): Placed[] {
  const { stations, graph } = read;
  const machineNames = machineNamesOf(read);
  return stations.map((station, at) => {
    const own = repeatsAreSamples(read) ? { ...station, rework: undefined } : station;
    const entry = { ...toEntry(own, read.inSeconds), ...read.described[graph.stationOf[at]] };
    return { entry, machineNames: machineNames[graph.stationOf[at]], rowCount: graph.steps[at].byEnd.length };
  });
}
