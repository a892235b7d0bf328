import { mayChangeClock } from '../hours.js';
import { filterTyped, gather, type Indexes, indexesUpTo, sortBy, type TimeSpan } from '../lists.js';
import { resolutionOf } from '../rounding.js';
import { findClockOffsets } from './clock-offsets.js';
import { findDoubleScans } from './double-scans.js';
import { orderOfVisits } from './visit-order.js';

// The rows of a log of parts into whole visits, in the order in which each part made them.

interface Columns {
  /** Labels go by their numbers. Machine 0 and product 0 are none. */
  station: Uint16Array;
  machine: Uint16Array;
  product: Uint16Array;
  start: Float64Array;
  end: Float64Array;
  /** Its row in the file. */
  row: Indexes;
}

/** A row that gives only a start or only an end has NaN for the other. A part of -1 has no name. */
export interface VisitRows extends Columns {
  part: Indexes;
  parts: number;
  /** The timestamps in the rows: both ends of visits, or one scan of each. */
  timestamps: 'both' | 'start' | 'end';
  isDated: boolean;
}

export interface Visits extends Columns, Pick<VisitRows, 'timestamps' | 'isDated'> {
  /** The next visit is of the same part. */
  goesOn: Uint8Array;
  flaws: Flaws;
  /** The stations that have rows without the name of a part. */
  unnamedAt?: Set<number>;
  /** The step to which the instants were rounded, or 0. */
  resolution: number;
  /** How far each station's clock was ahead. The instants have been corrected for it. */
  clockOffsets: number[];
  /** Of a log that gives only times: how long each visit took, and for a lot, how many parts shared that time. */
  work?: Float64Array;
  quantity?: Float64Array;
  /** When the work of a visit was interrupted, by its row. */
  pauses?: Map<number, TimeSpan[]>;
}

/** The rows that were left out, or put in their place. */
export interface Flaws {
  doubled: number[];
  open: number[];
  reversed: number[];
  /** In the hour that came twice. */
  ambiguous: number[];
  unordered: number;
}

const HOUR = 3600;

export function toVisits(rows: VisitRows): Visits {
  const { station, machine, start, end, part, parts, timestamps, row } = rows;
  const time = start.map((instant, i) => (Number.isNaN(instant) ? end[i] : instant));
  const steps = stepsInTime(rows, time);
  const twice = rows.isDated ? repeatedHours(rows, time, steps) : [];
  const flaws: Flaws = {
    doubled: [],
    open: [],
    reversed: [],
    ambiguous: [],
    unordered: unordered(steps),
  };
  // Without names, a machine's rows follow one another as a part's do.
  const places = new Map<number, number>();
  const owner = part.map((own, i) => {
    if (own >= 0) return own;
    const place = station[i] * 2 ** 16 + machine[i];
    if (!places.has(place)) places.set(place, parts + places.size);
    return places.get(place) as number;
  });
  const { order, firsts } = gather(owner, parts + places.size);
  const kept = new Int32Array(order.length);
  const goesOn = new Uint8Array(order.length);
  let count = 0;
  const isEnd = (i: number): boolean => Number.isNaN(start[i]);
  const isSame = (i: number, j: number): boolean =>
    station[i] === station[j] && Object.is(start[i], start[j]) && Object.is(end[i], end[j]);

  for (let group = 0; group + 1 < firsts.length; group++) {
    const own = sortBy(order.subarray(firsts[group], firsts[group + 1]), time);
    const first = count;
    const hasTies = group < parts && own.some((i, at) => time[i] === time[own[at - 1]]);
    const unique = !hasTies
      ? own
      : own.filter((i, at) => {
          for (let before = at - 1; before >= 0 && time[own[before]] === time[i]; before--)
            if (isSame(i, own[before])) return !flaws.doubled.push(row[i]);
          return true;
        });
    if (timestamps === 'both' && unique.some(isEnd)) joinEnds(rows, unique, time, flaws);
    for (const i of unique) {
      if (timestamps === 'both' && isEnd(i)) continue;
      const from = timestamps === 'both' ? start[i] : time[i];
      const to = timestamps === 'both' ? end[i] : time[i];
      if (Number.isNaN(to)) flaws.open.push(row[i]);
      else if (twice.some((hour) => Math.max(from, to) >= hour[0] && Math.min(from, to) < hour[1]))
        flaws.ambiguous.push(row[i]);
      else if (to < from) flaws.reversed.push(row[i]);
      else kept[count++] = i;
    }
    if (group < parts && count > first) goesOn.fill(1, first, count - 1);
  }

  if (timestamps !== 'both') {
    const doubles = findDoubleScans({ station, time, steps }, kept.subarray(0, count), goesOn);
    for (const at of doubles) flaws.doubled.push(row[kept[at]]);
    count = dropVisits(kept.subarray(0, count), goesOn, doubles);
  }

  const columns = columnsAt(
    { ...rows, start: time, end: timestamps === 'both' ? end : time },
    kept.subarray(0, count),
  );
  return onOneClock({
    ...columns,
    goesOn: goesOn.subarray(0, count),
    timestamps,
    isDated: rows.isDated,
    flaws,
    unnamedAt: new Set(Array.from(places.keys(), (place) => Math.floor(place / 2 ** 16))),
    resolution: resolutionOf([columns.start, columns.end]),
  });
}

/** Takes visits out in place, none of which is the first of its part. Returns how many are left. */
function dropVisits(kept: Indexes, goesOn: Uint8Array, dropped: Set<number>): number {
  let count = 0;
  for (let at = 0; at < kept.length; at++) {
    if (!dropped.has(at)) kept[count++] = kept[at];
    goesOn[count - 1] = goesOn[at];
  }
  return count;
}

/** Corrects the clocks of the stations, and the order of each part's visits where the clocks have upset it. */
function onOneClock(visits: Omit<Visits, 'clockOffsets'>): Visits {
  const { station, start, end } = visits;
  const clockOffsets = findClockOffsets(visits);
  const hasMoved = clockOffsets.some(Boolean);
  for (let visit = 0; hasMoved && visit < station.length; visit++) {
    start[visit] -= clockOffsets[station[visit]];
    end[visit] -= clockOffsets[station[visit]];
  }
  const order = orderOfVisits(visits, hasMoved);
  return { ...visits, ...(order && columnsAt(visits, order)), clockOffsets };
}

/** Gives each row of a start the end that follows it. Rows of one instant may come in either order. */
function joinEnds(
  { station, start, end, row }: VisitRows,
  own: Indexes,
  time: Float64Array,
  flaws: Flaws,
): void {
  const begun = new Map<number, number>();
  const early = new Map<number, number>();
  const isEnd = (i: number): number => Number(Number.isNaN(start[i]));
  for (const i of own.toSorted((a, b) => time[a] - time[b] || isEnd(b) - isEnd(a))) {
    const other = (isEnd(i) ? begun : early).get(station[i]);
    if (isEnd(i) && other !== undefined) {
      end[other] = end[i];
      begun.delete(station[i]);
    } else if (isEnd(i)) {
      if (early.has(station[i])) flaws.open.push(row[early.get(station[i]) as number]);
      early.set(station[i], i);
    } else if (other !== undefined && time[other] === time[i]) {
      end[i] = time[i];
      early.delete(station[i]);
    } else if (Number.isNaN(end[i])) begun.set(station[i], i);
  }
  for (const i of early.values()) flaws.open.push(row[i]);
}

/** Each row's time less that of its station's row before. */
function stepsInTime({ station }: VisitRows, time: Float64Array): Float32Array {
  const last = new Float64Array(2 ** 16).fill(Number.NaN);
  const steps = new Float32Array(time.length);
  for (let i = 0; i < time.length; i++) {
    steps[i] = time[i] - last[station[i]];
    last[station[i]] = time[i];
  }
  return steps;
}

/** A log may run either way. */
function unordered(steps: Float32Array): number {
  const directions = [0, 0];
  for (const step of steps) if (step) directions[Number(step > 0)]++;
  return Math.min(...directions);
}

/** When the clocks go back, a visit ends before it starts, or the rows begin an hour again. */
function repeatedHours(rows: VisitRows, time: Float64Array, steps: Float32Array): TimeSpan[] {
  const goesBack = (step: number): boolean => step >= -HOUR && step < -0.75 * HOUR;
  const isOrdered = steps.reduce((count, step) => count + Number(step < -HOUR / 2), 0) < steps.length / 100;
  const hours = Array.from(
    filterTyped(
      indexesUpTo(time.length),
      (i) => goesBack(rows.end[i] - rows.start[i]) || (isOrdered && goesBack(steps[i])),
    ),
    (i) => HOUR * Math.floor(Math.min(rows.end[i] || time[i], time[i]) / HOUR),
  );
  return [...new Set(hours)].filter(mayChangeClock).map((hour) => [hour, hour + HOUR]);
}

function columnsAt({ station, machine, product, start, end, row }: Columns, kept: Indexes): Columns {
  const take = <Column extends Uint16Array | Float64Array | Indexes>(column: Column): Column =>
    column.subarray(0, kept.length).map((_, visit) => column[kept[visit]]) as Column;
  return {
    station: take(station),
    machine: take(machine),
    product: take(product),
    start: take(start),
    end: take(end),
    row: take(row),
  };
}
