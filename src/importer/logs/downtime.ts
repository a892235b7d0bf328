import { filterTyped, groupsOf, type Indexes, indexesUpTo } from '../../discovery/lists.js';
import { showValue, within, withoutUndefined } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { groupBy } from '../../solver/group-by.js';
import { DAY } from '../../solver/model/shifts.js';
import { sum } from '../../solver/numeric/sums.js';
import { type Entry, type Placed, type SampleSource, stopsOf } from '../apply/entry.js';
import { type LogRows, readLogRows } from '../apply/logs/rows.js';
import { pickStation, stationsIn } from '../apply/logs/stations.js';
import { describeColumn } from '../apply/table.js';
import { cellsIn } from '../detect/facts.js';
import { type Column, columnsFor, type Table } from '../detect/header.js';
import { proposeStops } from '../detect/logs/stops.js';
import { findSampleHeader, tableIn } from '../detect/sample-header.js';
import { textOf } from '../grid/grid.js';
import { wholeOf } from '../grid/pieces.js';
import { mapKey, refuseIdleKeys } from '../mapping/column-keys.js';
import type { LogMapping } from '../mapping/log.js';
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
import { refuseUnread, reportLeftOut } from './left-out.js';

// A log of down time gives the stations of a line their stops.

export type DowntimeSource = SampleSource &
  Pick<Mapping, 'map' | 'where' | 'range' | 'header'> & { covers?: number | string };

/** The log of the whole line may be in several files, such as one for each day. */
type SharedSource = Omit<DowntimeSource, 'file'> & { file: string | string[] };

/** A part of the day this long in which no stop ever begins is a night, once there are enough stops to tell. */
const NIGHT = { seconds: 7 * 3600, stops: 20, days: 3 };
/** Further causes of one station are joined, from the rarest up. */
const MOST_CAUSES = 20;
const MOST_OFFERED = 12;

interface Machine {
  name: string;
  /** Indexes among the rows. */
  stops: Indexes;
}

interface Downtime {
  table: Table;
  rows: LogRows;
  /** None if the log names none. */
  machines: Machine[];
  inSeconds: boolean;
  /** The running time that it covers. */
  seconds: number;
}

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
      const log = await readDowntime(
        { ...source, file: beside(source.file) },
        noticesWithin(source.file, options),
      );
      station.entry.stops = toStops(log, machinesOfOwnLog(log, source, station, stations), station.entry);
    });
  }
  if (!shared) return null;
  const ofLog = noticesWithin('down time', options);
  return within([shared.file].flat().join(', '), async () =>
    shareOut(await readDowntime(shared, ofLog), stations, ofLog),
  );
}

function allOf({ rows }: Downtime): Machine[] {
  return [{ name: '', stops: indexesUpTo(rows.row.length) }];
}

function machinesOfOwnLog(
  log: Downtime,
  source: DowntimeSource,
  station: Placed,
  stations: Placed[],
): Machine[] {
  if (source.station !== undefined) return [pickStation(log.machines, source.station)];
  const own = machinesOf(station, log, stations);
  if (own.length > 0) return own;
  return log.machines.length > 1 ? [pickStation(log.machines, station.entry.name ?? '')] : allOf(log);
}

/** Returns how the log was read. */
function shareOut(log: Downtime, stations: Placed[], options: ReadOptions): string {
  if (log.machines.length === 0) askWhoseStops(log.table, stations, options);
  const machines = stations.map((station) =>
    log.machines.length > 0 ? machinesOf(station, log, stations) : allOf(log),
  );
  const strangers = log.machines
    .filter((machine) => !machines.flat().includes(machine))
    .map(({ name }) => name);
  const unstopped = stations
    .filter(({ entry }, position) => machines[position].length === 0 && !entry.arrivals)
    .map(({ entry }) => entry.name ?? '');
  if (unstopped.length > 0)
    stopAtAll(
      options,
      strangers.map((name) => aboutStranger(name, unstopped)),
    );
  if (strangers.length > 0) reportNotice(options, 'machines-skipped', { names: strangers });
  for (const [position, { entry }] of stations.entries())
    if (machines[position].length > 0)
      entry.stops = [...stopsOf(entry), ...toStops(log, machines[position], entry)];
  const count = sum(machines.flat().map(({ stops }) => stops.length));
  const stopped = machines.filter(({ length }) => length > 0).length;
  return `Each row of the log of down time is a stop; ${counted(count, 'stop')} at ${counted(stopped, 'station')}.`;
}

function aboutStranger(value: string, unstopped: string[]): Question {
  const text = `no station is named ${showValue(value)}, and the log of down time has no stop for ${examplesOf(unstopped, MOST_OFFERED)}`;
  const answers: Answer[] = [
    ...unstopped
      .filter(Boolean)
      .slice(0, MOST_OFFERED)
      .map((name): Answer => [setting('rename', value, name), `it is another name for ${showValue(name)}`]),
    [setting('rename', value, 'ignore'), 'it is no station of this line'],
  ];
  return { ...question('unknown-station', text, answers, 'STATION'), data: { value } };
}

/** A log that names no machine is that of a line of one station, unless a column has the stations' names. */
function askWhoseStops(table: Table, stations: Placed[], options: ReadOptions): void {
  const names = new Set(
    stations.flatMap(({ entry, machineNames = [] }) => [entry.name ?? '', ...machineNames]).map(stationKey),
  );
  const valuesOf = (column: Column): string[] => [...new Set(cellsIn(table, column).map(textOf))];
  const column = table.header.columns.find(
    (one) => !one.mapped && valuesOf(one).some((value) => names.has(stationKey(value))),
  );
  if (!column && stations.length === 1) return;
  const evidence = column
    ? `, but ${describeColumn(table.grid, column)} holds ${examplesOf(valuesOf(column))}`
    : '; say which does, or give the log to one station as stops: FILE';
  const answer = setting('map', column ? mapKey(table.header, column) : 'HEADER', 'machine');
  stopAt(
    options,
    question(
      'no-station-column',
      `no header of the log of down time is known to name the machines${evidence}`,
      [[answer, 'it names the machine that stopped']],
    ),
  );
}

async function readDowntime(
  { file, sheet, covers, station, ...own }: SharedSource,
  given: ReadOptions,
): Promise<Downtime> {
  const ofFiles: ReadOptions = {
    ...withMapping(given, {
      ...withoutUndefined(own),
      sheet: given.mapping.sheet ?? sheet,
      column: undefined,
    }),
    columnFlag: 'map',
  };
  const [joined, options] = await openTable(
    [file].flat(),
    ofFiles,
    (grid) => columnsFor(findSampleHeader(grid, { mapping: {} }), 'start', 'cause').length > 0,
  );
  const proposal = proposeStops(tableIn(await wholeOf(joined), options), options);
  const { table, mapping } = proposal;
  refuseIdleKeys(own, [table.header.columns]);
  const rows = readLogRows(table, mapping);
  refuseUnread(proposal, rows);
  reportLeftOut(proposal, rows, rows.row.length, options);
  const all = groupsOf(rows.station, rows.names.station.length);
  const named = mapping.columns.station === undefined ? [] : stationsIn(rows);
  const inSeconds = rows.firstOf.time !== undefined;
  const covered = options.covers ?? covers;
  return {
    table,
    rows,
    machines: named.map(({ name, labels }) => ({ name, stops: all[labels[0]] })),
    inSeconds,
    seconds:
      covered === undefined ? spanOf(rows, mapping, inSeconds, options) : readCovers(covered, inSeconds),
  };
}

function readCovers(covers: number | string, inSeconds: boolean): number {
  const { value, kind } = readQuantity('mean', covers, null, undefined, 'covers');
  if ((kind === 'time') === inSeconds) return value;
  throw new InputError('covers and the times of the log must both have a unit, or neither');
}

function spanOf(
  { start, end }: LogRows,
  { clock }: LogMapping,
  inSeconds: boolean,
  options: ReadOptions,
): number {
  const answers: Answer[] = [[setting('covers', '', 'DURATION'), 'such as 320h']];
  const known = filterTyped(start, Number.isFinite);
  if (known.length === 0 || clock?.form === 'of day') {
    const text =
      'the log of down time does not tell how much running time it covers; give that with --covers';
    stopAt(options, question('no-covers', text, answers));
  }
  const first = known.reduce((least, instant) => Math.min(least, instant));
  const last = filterTyped(end, Number.isFinite).reduce((most, instant) => Math.max(most, instant));
  const seconds = Number((last - first).toFixed(inSeconds ? 6 : 12));
  const ofDay = known.map((instant) => instant % DAY).sort();
  const lull = ofDay.reduce((most, time, i) => Math.max(most, (ofDay[i + 1] ?? ofDay[0] + DAY) - time), 0);
  if (inSeconds && known.length >= NIGHT.stops && seconds > NIGHT.days * DAY && lull > NIGHT.seconds)
    ask(options, {
      code: 'no-covers',
      text: `in the log of down time, no stop ever begins in ${Math.floor(lull / 3600)} hours of the day, so the line seems to stand still then; give the running time that the log covers with --covers`,
      answers,
      flags: ['--covers', 'DURATION'],
    });
  const shown = inSeconds ? `${Number((seconds / 3600).toPrecision(3))} h` : String(seconds);
  reportNotice(options, 'covers-assumed', { time: shown });
  return seconds;
}

/** A log may know a station by its name, by those of its machines, or by its name and a number. */
function machinesOf(station: Placed, { machines }: Downtime, all: Placed[]): Machine[] {
  const keysOf = ({ entry, machineNames = [] }: Placed): string[] =>
    [entry.name ?? '', ...machineNames].map(stationKey);
  const own = keysOf(station);
  const taken = new Set(all.flatMap(keysOf));
  return machines.filter(({ name }) => {
    const key = stationKey(name);
    return (
      own.includes(key) ||
      (!taken.has(key) &&
        key.startsWith(own[0]) &&
        /^[-_#.]?(\d+|[a-z])$/.test(key.slice(own[0].length)) &&
        !/\d$/.test(own[0]))
    );
  });
}

/** A log gives the time between stops by the clock, so their clocks are elapsed ones. */
function toStops({ rows, inSeconds, seconds }: Downtime, logged: Machine[], station: Entry): Entry[] {
  const { time: times, cause, names } = rows;
  if (station.mtbf || station.availability)
    throw new InputError(
      `${showValue(station.name)} has breakdowns of its own, which the log would count again; give only one`,
    );
  const entries = logged.flatMap(({ stops }) => [...stops]).filter((entry) => times[entry] > 0);
  const machines = Math.max(
    logged.length,
    Array.isArray(station.machines) ? station.machines.length : (station.machines ?? 1),
  );
  const up = machines * seconds - sum(entries.map((entry) => times[entry]));
  if (!(up > 0))
    throw new InputError(
      `the stops of ${showValue(station.name)} fill all the time that the log covers; give that with --covers`,
    );
  const causes = [...groupBy(entries, (entry) => names.cause[cause[entry]] || 'stop')].sort(
    ([, a], [, b]) => b.length - a.length,
  );
  const rare = causes.splice(MOST_CAUSES).flatMap(([, own]) => own);
  if (rare.length > 0) causes.push(['other', rare]);
  const kind = inSeconds ? 'time' : 'bare';
  return causes.map(
    ([name, own]): Entry => ({
      name,
      mtbf: { value: up / own.length, kind },
      clock: 'elapsed',
      ...(own.length > 1
        ? { samples: { times: own.map((entry) => times[entry]), inSeconds, hintedUnit: null } }
        : { mttr: { value: times[own[0]], kind } }),
    }),
  );
}
