import { type Indexes, valuesAt } from '../discovery/lists.js';
import { timesPerPart } from '../discovery/times.js';
import { refuse, showValue, within } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import type { SampleSource, Samples } from './apply/entry.js';
import { readLogRows } from './apply/logs/rows.js';
import { namesOf, pickStation } from './apply/logs/stations.js';
import { holdsLots, partsIn } from './apply/logs/visits.js';
import { isEmptyRow } from './apply/rows.js';
import { aboutGroups } from './detect/groups.js';
import { columnsFor, type Table } from './detect/header.js';
import { findStateColumn } from './detect/logs/state-column.js';
import { proposeTimes } from './detect/logs/times.js';
import { proposeSamples } from './detect/logs/untimed.js';
import { doubtOfTimes, guessedDuration } from './detect/logs/values.js';
import { findLabels } from './detect/names.js';
import { findSampleHeader, tableIn } from './detect/sample-header.js';
import { type Grid, isEmpty, transpose } from './grid/grid.js';
import { settleLongRows } from './logs/long-rows.js';
import { readObserved } from './logs/observed.js';
import { nameOf, noticesWithin, type ReadOptions, reportNotice, withMapping } from './mapping/reading.js';
import { openFile } from './open.js';
import { NOTATIONS } from './values/numbers.js';
import { isValue } from './values/quantity.js';
import { stationKey } from './values/station-key.js';
import { convert } from './values/units.js';

/** The times of each station. A file that is no log has one, without a name. */
type SampleTable = { name: string; samples(): Samples }[];

/** Reads observed times. Several stations often share a file, which is then read once. */
export class SampleFiles {
  private readonly tables = new Map<string, SampleTable>();
  private last: { key: string; grid: Grid } | null = null;

  constructor(private readonly options: ReadOptions) {}

  /** `owner` is the station that the times are for; a log gives its rows unless the source names another. */
  read(source: SampleSource, owner?: string, areStops = false): Promise<Samples> {
    return within(nameOf(source.file), async () => {
      const key = JSON.stringify([source.file, source.sheet, source.column, areStops]);
      const stations = this.tables.get(key) ?? (await this.readTable(source, areStops));
      this.tables.set(key, stations);
      const only = stations.length === 1 ? stations[0] : null;
      if (only?.name === '' && source.station !== undefined)
        throw new InputError(`there is no station column to find ${showValue(source.station)} in`);
      if (only && source.station === undefined) {
        const names = { owner: only.name, user: owner ?? '' };
        if (only.name && owner && stationKey(only.name) !== stationKey(owner))
          reportNotice(noticesWithin(nameOf(source.file), this.options), 'samples-of-another', names);
        return only.samples();
      }
      const wanted = source.station ?? owner;
      if (wanted === undefined)
        throw new InputError(
          `this log holds several stations; choose one with --station, or with station in a study: ${namesOf(stations)}`,
        );
      return pickStation(stations, wanted).samples();
    });
  }

  private async readTable(
    { file, sheet = this.options.mapping.sheet, column = this.options.mapping.column }: SampleSource,
    areStops: boolean,
  ): Promise<SampleTable> {
    // A few repairs take far longer than the rest, and those matter most.
    const silence = areStops ? 'stop' : this.options.mapping.silence;
    const options = noticesWithin(nameOf(file), withMapping(this.options, { sheet, column, silence }));
    const key = JSON.stringify([file, sheet]);
    if (this.last?.key !== key) this.last = { key, grid: await openGrid(file, options, column) };
    return readSamples(tableIn(this.last.grid, options), options);
  }
}

function readSamples(table: Table, options: ReadOptions): SampleTable {
  const log = proposeSamples(table, options);
  const rows = readLogRows(log, options.mapping);
  const long = settleLongRows(rows, options);
  const { machines, inSeconds } = readObserved(log, rows, options);
  const hasLots = holdsLots(rows);
  if (hasLots) reportNotice(options, 'time-shared', { column: columnsFor(log.header, 'quantity')[0].text });
  const timesAt = (own: Indexes): Float64Array => valuesAt(own, (index) => rows.time[index]);
  const partsAt = (own: Indexes): Float64Array => valuesAt(own, (index) => partsIn(rows, index));
  function samplesAt(own: Indexes): Samples {
    const times = hasLots ? timesPerPart(timesAt(own), partsAt(own)) : timesAt(own);
    if (times.length === 0) throw new InputError('none of the rows made any parts');
    return { times: Array.from(times), inSeconds, hintedUnit: log.hintedUnit ?? null };
  }

  // The user has said that the file holds samples, so what speaks against that is a warning.
  const states = findStateColumn(table, [], findLabels(table).step);
  const text = 'holds states, but the times of all rows were taken as samples';
  if (states?.isNamed) options.onAmbiguity?.(aboutGroups(table, states.column, states.values, text));
  const guessed = guessedDuration(log, options);
  const times = machines.map(({ own }) => Array.from(timesAt(own)));
  const doubt = guessed && doubtOfTimes(log, guessed, times);
  for (const one of [doubt, long]) if (one) options.onAmbiguity?.(one);
  return machines.map(({ name, own }) => ({ name: log.only ?? name, samples: () => samplesAt(own) }));
}

/** Takes a hinted unit at its word. */
export function applyHint(samples: Samples): Samples {
  const { times, hintedUnit } = samples;
  return hintedUnit
    ? { times: times.map((time) => convert(time, hintedUnit)), inSeconds: true, hintedUnit: null }
    : samples;
}

async function openGrid(file: string, options: ReadOptions, column: SampleSource['column']): Promise<Grid> {
  const content = await openFile(file, options, (grid) => hasTimeColumns(grid, column));
  if ('document' in content) return gridOfList(content.document);
  // Times may also stand in one row.
  const filled = content.grid.rows.slice(0, 100).filter((cells) => !isEmptyRow(cells));
  const inOneRow =
    filled.length === 1 &&
    filled[0].filter(isValue).length > 1 &&
    filled[0].slice(1).every((cell) => isEmpty(cell) || isValue(cell));
  return inOneRow ? transpose(content.grid) : content.grid;
}

function hasTimeColumns(grid: Grid, column: SampleSource['column']): boolean {
  const options = { mapping: { column } };
  try {
    return Boolean(proposeTimes({ grid, header: findSampleHeader(grid, options) }, options));
  } catch {
    return false;
  }
}

/** A YAML or JSON list of times, or of records. */
function gridOfList(document: unknown): Grid {
  if (!Array.isArray(document))
    refuse('a file of samples in YAML or JSON', 'a list of times', typeof document);
  const toText = (value: unknown): string =>
    typeof value === 'object' ? (value === null ? '' : '[nested]') : String(value ?? '');
  const [first] = document;
  const keys = typeof first === 'object' && first !== null ? Object.keys(first).slice(0, 100) : null;
  const rows = keys
    ? [keys, ...document.map((record) => keys.map((key) => toText(record?.[key])))]
    : document.map((time) => [toText(time)]);
  return { rows, notation: NOTATIONS.plain };
}
