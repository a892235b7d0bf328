import { filterTyped } from '../../discovery/lists.js';
import { showValue, within, withoutUndefined } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { DAY } from '../../solver/model/shifts.js';
import { sum } from '../../solver/numeric/sums.js';
import { type Placed, type SampleSource, stopsOf } from '../apply/entry.js';
import { readLogRows } from '../apply/logs/rows.js';
import { pickStation, reportStrangers } from '../apply/logs/stations.js';
import { describeColumn } from '../apply/table.js';
import { cellsIn } from '../detect/facts.js';
import { type Column, columnsFor } from '../detect/header.js';
import type { Proposal } from '../detect/logs/proposal.js';
import { mapAnswers } from '../detect/logs/records.js';
import { proposeStops } from '../detect/logs/stops.js';
import { findSampleHeader, tableIn } from '../detect/sample-header.js';
import { doubtReadingsOfStops } from '../detect/time-questions.js';
import { textOf } from '../grid/grid.js';
import { wholeOf } from '../grid/pieces.js';
import { refuseIdleKeys } from '../mapping/column-keys.js';
import type { Mapping } from '../mapping/mapping.js';
import {
  ask,
  noticesWithin,
  type ReadOptions,
  reportNotice,
  stopAt,
  stopAtAll,
  withMapping,
} from '../mapping/reading.js';
import { openTable } from '../open-table.js';
import { readQuantity } from '../values/fields.js';
import { counted, examplesOf } from '../values/lists.js';
import { type Answer, type Question, question, setting } from '../values/questions.js';
import { stationKey } from '../values/station-key.js';
import { hoursText } from './notices.js';
import { type Observed, readObserved } from './observed.js';
import { type Downtime, toStops } from './stops.js';

// A log of down time gives the stations of a line their stops.

export type DowntimeSource = SampleSource &
  Pick<Mapping, 'map' | 'where' | 'range' | 'header'> & { covers?: number | string };

/** The log of the whole line may be in several files, such as one for each day. */
type SharedSource = Omit<DowntimeSource, 'file'> & { file: string | string[] };

/** A part of the day this long in which no stop ever begins is a night, once there are enough stops to tell. */
const NIGHT = { seconds: 7 * 3600, stops: 20, days: 3 };
const MOST_OFFERED = 12;

/** Gives stations their stops: from logs of their own, and from the `shared` one of the whole line. */
export async function addDowntime(
  stations: Placed[],
  shared: SharedSource | undefined,
  beside: (file: string) => string,
  options: ReadOptions,
): Promise<string | null> {
  for (const station of stations) {
    const { stops } = station.entry;
    if (stops === undefined || Array.isArray(stops)) continue;
    const source: DowntimeSource = typeof stops === 'string' ? { file: stops } : stops;
    await within(source.file, async () => {
      const ofFile = noticesWithin(source.file, options);
      const log = await readDowntime({ ...source, file: beside(source.file) }, ofFile);
      const own = source.station === undefined ? machinesOf(station, log, stations) : [];
      const isOnly = source.station === undefined && log.machines.length === 1;
      if (own.length === 0)
        own.push(
          isOnly ? log.machines[0] : pickStation(log.machines, source.station ?? station.entry.name ?? ''),
        );
      station.entry.stops = toStops(log, own, station.entry, ofFile);
    });
  }
  if (!shared) return null;
  const ofLog = noticesWithin('down time', options);
  return within([shared.file].flat().join(', '), async () =>
    shareOut(await readDowntime(shared, ofLog), stations, ofLog),
  );
}

/** Returns how the log was read. */
function shareOut(log: Downtime, stations: Placed[], options: ReadOptions): string {
  if (!log.isNamed) askWhoseStops(log.table, stations, options);
  const machines = stations.map((station) =>
    log.isNamed ? machinesOf(station, log, stations) : log.machines,
  );
  const strangers = log.machines.filter((machine) => !machines.flat().includes(machine));
  const unstopped = stations
    .filter(({ entry }, position) => machines[position].length === 0 && !entry.arrivals)
    .map(({ entry }) => entry.name ?? '');
  const questions = strangers.map(({ name }) => aboutStranger(name, unstopped));
  if (unstopped.length > 0) stopAtAll(options, questions);
  reportStrangers(strangers, options);
  for (const [position, { entry }] of stations.entries())
    if (machines[position].length > 0)
      entry.stops = [...stopsOf(entry), ...toStops(log, machines[position], entry, options)];
  const count = sum(machines.flat().map(({ own }) => own.length));
  const stopped = machines.filter(({ length }) => length > 0).length;
  return `Each row of the log of down time is a stop; ${counted(count, 'stop')} at ${counted(stopped, 'station')}.`;
}

function aboutStranger(value: string, unstopped: string[]): Question {
  const text = `no station is named ${showValue(value)}, and the log of down time has no stop for ${examplesOf(unstopped, MOST_OFFERED)}`;
  const offered = unstopped.filter(Boolean).slice(0, MOST_OFFERED);
  const answers = offered.map(
    (name): Answer => [setting('rename', value, name), `it is another name for ${showValue(name)}`],
  );
  answers.push([setting('rename', value, 'ignore'), 'it is no station of this line']);
  return { ...question('unknown-station', text, answers, 'STATION'), data: { value } };
}

/** A log that names no machine is that of a line of one station, unless a column has the stations' names. */
function askWhoseStops(table: Proposal, stations: Placed[], options: ReadOptions): void {
  const names = new Set(stations.flatMap(keysOf));
  const valuesOf = (column: Column): string[] => [...new Set(cellsIn(table, column).map(textOf))];
  const column = table.header.columns.find(
    (one) => !one.mapped && valuesOf(one).some((value) => names.has(stationKey(value))),
  );
  if (!column && stations.length === 1) return;
  const evidence = column
    ? `, but ${describeColumn(table.grid, column)} holds ${examplesOf(valuesOf(column))}`
    : '; say which does, or give the log to one station as stops: FILE';
  const text = `no header of the log of down time is known to name the machines${evidence}`;
  const answers = mapAnswers(table, column, { machine: 'it names the machine that stopped' });
  stopAt(options, question('no-station-column', text, answers));
}

async function readDowntime(
  { file, sheet, covers, station, ...own }: SharedSource,
  given: ReadOptions,
): Promise<Downtime> {
  const keys = { ...withoutUndefined(own), sheet: given.mapping.sheet ?? sheet, column: undefined };
  const [joined, options] = await openTable(
    [file].flat(),
    { ...withMapping(given, keys), columnFlag: 'map' },
    (grid) => columnsFor(findSampleHeader(grid, { mapping: {} }), 'start', 'cause').length > 0,
  );
  const table = proposeStops(tableIn(await wholeOf(joined), options), options);
  refuseIdleKeys(own, [table.header.columns]);
  doubtReadingsOfStops(table, options);
  const observed = readObserved(table, readLogRows(table, options.mapping), options);
  const covered = options.covers ?? covers;
  const seconds =
    covered === undefined ? spanOf(observed, table, options) : readCovers(covered, observed.inSeconds);
  const isNamed = columnsFor(table.header, 'step', 'name').length > 0;
  return { ...observed, table, seconds, isNamed, isWholeSpan: covered === undefined };
}

function readCovers(covers: number | string, inSeconds: boolean): number {
  const { value, kind } = readQuantity('mean', covers, null, undefined, 'covers');
  if ((kind === 'time') === inSeconds) return value;
  throw new InputError('covers and the times of the log must both have a unit, or neither');
}

function spanOf(
  { rows: { start, end }, inSeconds }: Observed,
  { clock }: Proposal,
  options: ReadOptions,
): number {
  const aboutCovers = (fault: string): Question =>
    question('no-covers', `${fault}; give the running time that the log covers with --covers`, [
      [setting('covers', '', 'DURATION'), 'such as 320h'],
    ]);
  const known = filterTyped(start, Number.isFinite);
  if (known.length === 0 || clock?.form === 'of day')
    stopAt(options, aboutCovers('the log of down time has no dates'));
  const first = known.reduce((least, instant) => Math.min(least, instant));
  const last = filterTyped(end, Number.isFinite).reduce((most, instant) => Math.max(most, instant));
  const seconds = Number((last - first).toFixed(inSeconds ? 6 : 12));
  const ofDay = known.map((instant) => instant % DAY).sort();
  const lull = ofDay.reduce((most, time, i) => Math.max(most, (ofDay[i + 1] ?? ofDay[0] + DAY) - time), 0);
  if (inSeconds && known.length >= NIGHT.stops && seconds > NIGHT.days * DAY && lull > NIGHT.seconds)
    ask(
      options,
      aboutCovers(
        `in the log of down time, no stop ever begins in ${Math.floor(lull / 3600)} hours of the day, so the line seems to stand still then`,
      ),
    );
  reportNotice(options, 'covers-assumed', { time: hoursText(seconds, inSeconds) });
  return seconds;
}

function keysOf({ entry, machineNames = [] }: Placed): string[] {
  return [entry.name ?? '', ...machineNames].map(stationKey);
}

/** A log may know a station by its name, by those of its machines, or by its name and a number. */
function machinesOf(station: Placed, { machines }: Downtime, all: Placed[]): Observed['machines'] {
  const own = keysOf(station);
  const taken = new Set(all.flatMap(keysOf));
  const isNumbered = (key: string): boolean =>
    key.startsWith(own[0]) && /^[-_#.]?(\d+|[a-z])$/.test(key.slice(own[0].length)) && !/\d$/.test(own[0]);
  const isOwn = (key: string): boolean => own.includes(key) || (!taken.has(key) && isNumbered(key));
  return machines.filter(({ name }) => isOwn(stationKey(name)));
}
