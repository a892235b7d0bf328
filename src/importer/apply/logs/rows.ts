import { filterTyped, indexesUpTo } from '../../../discovery/lists.js';
import { type LocalTime, UtcOffsets } from '../../../discovery/local-time.js';
import { InputError } from '../../../solver/errors.js';
import { atCell, type Cell, isEmpty, textOf } from '../../grid/grid.js';
import { piecesOf } from '../../grid/pieces.js';
import type { Mapping } from '../../mapping/mapping.js';
import { renamed } from '../../mapping/wildcards.js';
import { STUDY_LIMITS } from '../../values/limits.js';
import { isBlank, parseQuantity } from '../../values/quantity.js';
import { stationKey } from '../../values/station-key.js';
import { columnsWith, type MappedColumn, type MappedTable, refuseOverflow } from '../table.js';
import { DistinctCells, Growing, IGNORED, Labels, type Numbers, Serials } from './columns.js';
import { type TimeColumns, timesReader } from './times.js';

// The one reader of rows, for logs of parts, states and stops, and for observed times.

/** Why a row gives no time of its own. */
export const REASONS = {
  doubled: 'the same as another row',
  empty: 'no time',
  open: 'a start without an end, or an end without a start',
  reversed: 'the end is before the start',
  ambiguous: 'in the hour that came twice',
  unnamed: 'no station',
  invalid: 'the time cannot be read',
  overlong: 'a night or a placeholder among the times',
  summary: 'a total or a statistic',
  aborted: 'the visit was aborted',
  ignored: 'the event is ignored',
  renamed: 'the name is ignored',
  unlisted: 'no station of this line',
  interruption: 'a pause, a resumption or an abort, which was applied to its visit',
  uncounted: "before the counter's first reading",
  blank: 'blank',
  note: 'a note, or the header again',
};
export type Reason = keyof typeof REASONS;

const LABELS = ['station', 'machine', 'product', 'event', 'state', 'cause'] as const;
const MEASURES = ['start', 'end', 'time', 'quantity', 'rejects', 'position'] as const;
const NUMBERED = ['row', 'part'] as const;

/** A mapped table in which only the columns that are read have a field, with the form of its times. */
export interface LogTable extends MappedTable, TimeColumns {
  /** Only the time that each row took counts, and not when it was. */
  isUntimed?: boolean;
  /** Each time is that of one part, however many its row made. */
  isPerPart?: boolean;
  /** The rejects come on top of the parts that are counted. */
  addsRejects?: boolean;
  /** The keys of the names that are several stations, one for each position. */
  numbered?: string[];
  /** The columns that say something of a row's station, such as its scrap. */
  described?: MappedColumn[];
  /** Rows under the header that hold no data. */
  skipped?: Map<number, Reason>;
}

/** A column that the log lacks is empty. `row` has each one's row in the file, and a `part` of -1 has no name. */
type RowColumns = Record<(typeof LABELS)[number], Uint16Array> &
  Record<(typeof MEASURES)[number], Float64Array> &
  Record<(typeof NUMBERED)[number], Int32Array>;

export interface LogRows extends RowColumns {
  /** The names for which the labels stand. */
  names: Record<(typeof LABELS)[number], string[]>;
  /** For each station, how many of the log's names `rename` has joined in it. */
  joined: number[];
  parts: number;
  localTime: LocalTime;
  /** For each of the columns that describe the stations: its different cells, and which of them each row has. */
  described: { found: DistinctCells['found']; cells: Int32Array }[];
  /** With `row`, these are all the rows under the header. */
  leftOut: Record<Reason, number[]>;
  /** The rows without a time, by the labels of their stations. */
  timeless: number[][];
  /** The first row whose time has a unit, and the first whose time has none. */
  firstOf: { time?: number; bare?: number };
}

export function readLogRows(log: LogTable, mapping: Mapping): LogRows {
  const { grid, header } = log;
  const reader = new RowReader(log, mapping);
  const leftOut = recordOf(Object.keys(REASONS) as Reason[], (): number[] => []);
  let row = header.firstDataRow;
  for (const piece of piecesOf(grid, row)) {
    if (row > STUDY_LIMITS.rowsOfLog)
      throw new InputError(`a log may have at most ${STUDY_LIMITS.rowsOfLog} rows`);
    for (const cells of piece) {
      const reason = reader.whyNoData(cells, row) ?? reader.take(cells, row);
      if (reason) leftOut[reason].push(row);
      row++;
    }
  }
  return { ...reader.finish(), leftOut };
}

/** Takes out, in place, each row for which there is a reason. */
export function leaveOut(rows: LogRows, reasonOf: (index: number) => Reason | null): void {
  const kept = filterTyped(indexesUpTo(rows.row.length), (index) => {
    const reason = reasonOf(index);
    if (reason) rows.leftOut[reason].push(rows.row[index]);
    return !reason;
  });
  if (kept.length === rows.row.length) return;
  for (const key of [...LABELS, ...MEASURES, ...NUMBERED])
    Object.assign(rows, { [key]: keepOnly(rows[key], kept) });
  for (const column of rows.described) column.cells = keepOnly(column.cells, kept);
}

/** Moves the values at these rising indexes to the front. */
export function keepOnly<Values extends Numbers>(values: Values, kept: Int32Array): Values {
  if (values.length === 0) return values;
  for (let i = 0; i < kept.length; i++) values[i] = values[kept[i]];
  return values.subarray(0, kept.length) as Values;
}

function recordOf<Key extends string, Value>(
  keys: readonly Key[],
  make: (key: Key) => Value,
): Record<Key, Value> {
  return Object.fromEntries(keys.map((key) => [key, make(key)])) as Record<Key, Value>;
}

class RowReader {
  private readonly columns = {
    ...recordOf(LABELS, () => new Growing(Uint16Array)),
    ...recordOf(MEASURES, () => new Growing(Float64Array)),
    ...recordOf(NUMBERED, () => new Growing(Int32Array)),
  };
  private readonly labels = recordOf(
    LABELS,
    (label) => new Labels(`${label}s`, (text) => this.nameOf(label, text)),
  );
  private readonly offsets = new UtcOffsets();
  private readonly serials = new Serials();
  private readonly timeless: LogRows['timeless'] = [];
  private readonly firstOf: LogRows['firstOf'] = {};
  /** The index of each column that is read. */
  private readonly at: Partial<Record<keyof RowColumns, number>>;
  private readonly plainLabels: (typeof LABELS)[number][];
  private readonly described: DistinctCells[];
  private readonly readTimes: ReturnType<typeof timesReader>;

  constructor(
    private readonly log: LogTable,
    private readonly mapping: Mapping,
  ) {
    const { grid, header, described = [] } = log;
    this.at = Object.fromEntries(header.columns.map(({ field, index }) => [field, index]));
    this.at.station = columnsWith(header, 'step', 'name')[0]?.index;
    // In a log of parts, rejects may be marks, and are no counts unless they add to the lot.
    if (!log.addsRejects && this.at.state === undefined) this.at.rejects = undefined;
    if (log.isPerPart) this.at.quantity = undefined;
    this.plainLabels = LABELS.slice(2).filter((label) => this.at[label] !== undefined);
    this.described = described.map(({ index }) => new DistinctCells(index));
    this.readTimes = timesReader(log, grid.notation, this.offsets);
  }

  whyNoData(cells: Cell[], row: number): Reason | undefined {
    const { grid, header, skipped } = this.log;
    if (cells.every(isEmpty)) return 'blank';
    if (skipped?.has(row)) return skipped.get(row);
    if (grid.rows[header.row]?.every((cell, column) => cell === cells[column])) return 'note';
    if (row < grid.rows.length) refuseOverflow(grid, header, row);
  }

  /** Adds the row to the columns, or says why not. */
  take(cells: Cell[], row: number): Reason | null {
    const { at, columns, labels, log } = this;
    const name = this.nameIn(cells);
    const machine = this.machineIn(cells, name);
    const station = machine === IGNORED ? IGNORED : labels.station.numberOf(name);
    if (station === IGNORED) return 'renamed';
    const times = this.timesIn(cells, row);
    const quantity = this.countIn(cells, at.quantity, row);
    const hasTime = log.isUntimed
      ? times.time >= 0 && (at.quantity === undefined || quantity >= 0)
      : !Number.isNaN(times.start) || !Number.isNaN(times.end);
    if (!hasTime) return this.whyTimeless(cells, row, station);
    if (station === 0) return 'unnamed';

    columns.row.push(row);
    columns.station.push(station);
    columns.machine.push(machine);
    for (const label of this.plainLabels)
      columns[label].push(labels[label].numberOf(cells[at[label] as number]));
    if (at.part !== undefined) columns.part.push(this.serials.numberOf(cells[at.part]));
    if (log.clock) columns.start.push(times.start);
    if (log.clock) columns.end.push(times.end);
    if (log.isUntimed) columns.time.push(times.time);
    if (log.isUntimed && times.time > 0) this.firstOf[times.isBare ? 'bare' : 'time'] ??= row;
    if (log.isUntimed && at.position !== undefined) columns.position.push(numberIn(cells[at.position]));
    if (at.quantity !== undefined) columns.quantity.push(quantity);
    if (at.rejects !== undefined) columns.rejects.push(this.countIn(cells, at.rejects, row));
    for (const column of this.described) column.push(cells, row);
    return null;
  }

  finish(): Omit<LogRows, 'leftOut'> {
    return {
      ...(recordOf([...LABELS, ...MEASURES, ...NUMBERED], (key) => this.columns[key].take()) as RowColumns),
      parts: this.serials.count,
      names: recordOf(LABELS, (label) => this.labels[label].names),
      joined: this.labels.station.sources.map(({ size }) => size),
      described: this.described.map(({ found, cells }) => ({ found, cells: cells.take() })),
      localTime: this.offsets.localTime(),
      timeless: this.timeless,
      firstOf: this.firstOf,
    };
  }

  private nameOf(label: (typeof LABELS)[number], text: string): string | null {
    if (label === 'state') return text.replace(/^(\d+)\.0+$/, '$1');
    const isName = (label === 'station' || label === 'machine') && this.at[label] !== undefined;
    return isName ? renamed(this.mapping, text) : text;
  }

  private nameIn(cells: Cell[]): Cell {
    const { station, position } = this.at;
    if (station === undefined) return 'machine';
    if (position === undefined || !this.log.numbered?.length) return cells[station];
    const name = textOf(cells[station]);
    return this.log.numbered.includes(stationKey(name)) ? `${name} ${textOf(cells[position])}` : name;
  }

  /** The states of two names that mean one station must not be mixed, so there the name as written is the machine. */
  private machineIn(cells: Cell[], name: Cell): number {
    const { machine, state } = this.at;
    if (machine !== undefined) return this.labels.machine.numberOf(cells[machine]);
    return this.mapping.rename && state !== undefined ? this.labels.machine.numberOf(name) : 0;
  }

  private timesIn(cells: Cell[], row: number): ReturnType<typeof this.readTimes> {
    try {
      return this.readTimes(cells);
    } catch (error) {
      return this.layAt(error, row, timeColumnsOf(this.log)[0].index);
    }
  }

  private countIn(cells: Cell[], index: number | undefined, row: number): number {
    if (index === undefined) return Number.NaN;
    const cell = cells[index];
    if (typeof cell === 'string' && /^\d+$/.test(cell)) return Number(cell);
    try {
      return parseQuantity(cell, null, this.log.grid.notation)?.value ?? Number.NaN;
    } catch (error) {
      return this.layAt(error, row, index);
    }
  }

  /** Naming each cell beforehand would cost a million rows more than reading them. */
  private layAt(error: unknown, row: number, index: number): never {
    return atCell(this.log.grid, row, index, () => {
      throw error;
    });
  }

  private whyTimeless(cells: Cell[], row: number, station: number): Reason {
    this.timeless[station] ??= [];
    this.timeless[station].push(row);
    const blanks = timeColumnsOf(this.log).map(({ index }) => isBlank(cells[index]));
    if (blanks.every(Boolean)) return 'empty';
    return blanks[1] && !blanks[0] ? 'open' : 'invalid';
  }
}

/** The columns from which a row's time is read: a duration, or else its timestamps. */
export function timeColumnsOf({ clock, duration, isUntimed }: LogTable): MappedColumn[] {
  const columns = duration && isUntimed ? [duration] : [clock?.start, clock?.end, duration];
  return columns.filter((column) => column !== undefined);
}

/** The 20 of "OP20". */
function numberIn(cell: Cell): number {
  return Number(/\d+(\.\d+)?/.exec(textOf(cell))?.[0]);
}
