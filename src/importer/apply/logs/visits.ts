import {
  countUpTo,
  countWhere,
  filterTyped,
  indexesUpTo,
  sortBy,
  type TimeSpan,
  valuesAt,
} from '../../../discovery/lists.js';
import { toVisits, type VisitRows, type Visits } from '../../../discovery/parts/visits.js';
import { keepOnly, type LogRows, type LogTable } from './rows.js';

// The rows of a log of parts as visits.

export interface VisitForm extends Pick<VisitRows, 'timestamps'> {
  pauses?: Map<number, TimeSpan[]>;
  /** A part's consecutive rows at a station are one visit. */
  isCombined: boolean;
}

/** The visits of an untimed log have their `work`, and their instants only put them in order. */
export function visitsOf(rows: LogRows, log: LogTable, form: VisitForm): Visits {
  const count = rows.row.length;
  const ranks = log.isUntimed ? ranksOf(rows, log) : null;
  const visits = toVisits({
    ...rows,
    ...(ranks && { start: ranks, end: ranks.slice() }),
    part: rows.part.length > 0 ? rows.part : new Int32Array(count).fill(-1),
    product: rows.product.length > 0 ? rows.product : new Uint16Array(count),
    timestamps: form.timestamps,
    isDated: !ranks && log.clock?.form === 'dated',
  });
  const ofVisits = (value: (index: number) => number): Float64Array =>
    valuesAt(visits.row, (row) => value(countUpTo(rows.row, row) - 1));
  if (holdsLots(rows)) visits.quantity = ofVisits((index) => partsIn(rows, index));
  if (ranks) visits.work = ofVisits((index) => rows.time[index]);
  else if (visits.quantity) visits.work = visits.end.map((end, visit) => end - visits.start[visit]);
  if (form.pauses?.size) visits.pauses = form.pauses;
  return form.isCombined ? combined(visits) : visits;
}

export function holdsLots(rows: LogRows): boolean {
  return rows.quantity.some((_, index) => partsIn(rows, index) !== 1);
}

/** The parts that share a row's time. */
export function partsIn({ quantity, rejects }: LogRows, index: number): number {
  return quantity[index] >= 0 ? quantity[index] + (rejects[index] || 0) : 1;
}

/** Where neither times, positions nor the rows give the order of a part's visits, it is that of the line. */
function ranksOf({ start, position, part, parts, station }: LogRows, { clock }: LogTable): Float64Array {
  const indexes = indexesUpTo(station.length);
  const hasPositions = position.length > 0 && !position.some(Number.isNaN);
  const isTogether =
    countWhere(indexes, (index) => part[index] >= 0 && part[index] !== part[index - 1]) === parts;
  function keyOf(index: number): number {
    if (clock?.start && clock.end) return start[index] || 0;
    if (hasPositions) return position[index] * 2 ** 16 + station[index];
    return isTogether && !clock ? index : station[index];
  }
  const ranks = new Float64Array(indexes.length);
  for (const [rank, index] of sortBy(indexes, valuesAt(indexes, keyOf)).entries()) ranks[index] = rank;
  return ranks;
}

/** A visit lasts from its first row to its last, since the part holds its machine in between. */
function combined(visits: Visits): Visits {
  const { station, start, end, goesOn, row, work, quantity, pauses, timestamps } = visits;
  const isFurther = (visit: number): boolean =>
    goesOn[visit - 1] === 1 && station[visit - 1] === station[visit];
  const firsts = filterTyped(indexesUpTo(station.length), (visit) => !isFurther(visit));
  for (const first of firsts)
    for (let visit = first + 1; isFurther(visit); visit++) {
      if (timestamps === 'end') start[first] = start[visit];
      if (timestamps !== 'start') end[first] = Math.max(end[first], end[visit]);
      if (work) work[first] += work[visit];
      const later = pauses?.get(row[visit]);
      if (later) pauses?.set(row[first], [...(pauses.get(row[first]) ?? []), ...later]);
    }
  return {
    ...visits,
    goesOn: Uint8Array.from(firsts, (_, i) => goesOn[(firsts[i + 1] ?? goesOn.length) - 1]),
    station: keepOnly(station, firsts),
    machine: keepOnly(visits.machine, firsts),
    product: keepOnly(visits.product, firsts),
    start: keepOnly(start, firsts),
    end: keepOnly(end, firsts),
    row: keepOnly(row, firsts),
    work: work && keepOnly(work, firsts),
    quantity: quantity && keepOnly(quantity, firsts),
  };
}
