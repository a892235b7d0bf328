import type { VisitRows } from '../../../discovery/parts/visits.js';
import { groupBy } from '../../../solver/group-by.js';
import { sum } from '../../../solver/numeric/sums.js';
import { unitIn } from '../../apply/table.js';
import { quietly, type ReadOptions } from '../../mapping/reading.js';
import { parseQuantity } from '../../values/quantity.js';
import { stationKey } from '../../values/station-key.js';
import { atATime, cellsIn, fewValuesIn, firstRows, keyIn } from '../facts.js';
import { type Column, columnsFor, type Table } from '../header.js';
import { partColumn } from '../names.js';
import { findClock, proposeClock, withDateOrderOfAll } from './clock.js';
import { countsOf, withLots } from './counts.js';
import { withTurn } from './day-turn.js';
import { findMarker, type Marker, meaningOfEvent } from './events.js';
import { withDescriptions } from './other-columns.js';
import { type Proposal, proposalOf } from './proposal.js';
import { inOrder, type Records, rowsBy, spansBy } from './records.js';
import { findEnds, hasUnit, proposeTimes, type Times } from './times.js';
import { proposeUntimed } from './untimed.js';

// How the rows of a log record when each part was at each station, or only how long.

interface Timing extends Times {
  /** Both, unless a row is one scan. */
  timestamps?: VisitRows['timestamps'];
  /** The start and the end of a visit have a row each. */
  isSplit?: boolean;
}

export interface VisitsProposal extends Proposal, Timing {
  records: Records;
  marker: Marker | null;
}

/** With `areTimes`, each row is only an observed time. */
export function proposeVisits(records: Records, areTimes: boolean, options: ReadOptions): VisitsProposal {
  const found = findMarker(records);
  const marker = found?.holdsEvents ? found : null;
  const timing = areTimes ? null : findTiming(records, marker, options);
  const table = timing ? records.table : withLots(records);
  const times = timing
    ? {
        ...timing,
        clock: timing.clock && withTurn(records, withDateOrderOfAll(table.grid, timing.clock), options),
      }
    : proposeUntimed(table, options);
  // A name that differs in each row is that of the row.
  const { length } = firstRows(table);
  const mayNameRows = !options.mapping.rename && (timing ? length > 2 : options.mapping.as !== undefined);
  const name = mayNameRows && rowsBy(table, records.step).length === length ? undefined : records.step;
  const [position] = columnsFor(table.header, 'position').filter(({ stem }) => stem !== 'order');
  const log = proposalOf(table, times, {
    machine: records.machine,
    part: timing ? partOf(records) : (records.part ?? partColumn(records.table.header)),
    product: columnsFor(table.header, 'product').find((one) => fewValuesIn(table, one).length > 0),
    position,
    event: marker?.column,
    // The first rows of a timed log hold single parts, but later ones may hold lots.
    ...countsOf(table, times, timing ? quietly(options) : options),
    name,
  });
  const numbered = position && name ? stepsAtSeveralPositions(table, name, position) : [];
  return { ...withDescriptions(log), numbered, records, marker };
}

/** "Wash" at positions 20 and 50 is two steps, whose times must not be pooled. A work centre that comes again is the same machine. */
function stepsAtSeveralPositions(table: Table, step: Column, position: Column): string[] {
  if (step.field !== 'step' && step.field !== 'task') return [];
  const rows = [...table.grid.rows.keys()].slice(table.header.firstDataRow);
  const nameAt = keyIn(table, step);
  const isSeveral = (own: number[][]): boolean => own.length > 1 && own.every(({ length }) => length > 1);
  return [...groupBy(rows, (row) => stationKey(nameAt(row)))]
    .filter(([, own]) => isSeveral([...groupBy(own, keyIn(table, position)).values()]))
    .map(([key]) => key);
}

function partOf({ part, table, step, machine }: Records): Column | undefined {
  const isId = (one: Column): boolean => one.stem === 'id' && !one.mapped && one !== step && one !== machine;
  return part ?? partColumn(table.header) ?? table.header.columns.find(isId);
}

/** Null if the rows do not place single parts in time: they hold lots, or only durations or times of day. */
function findTiming(records: Records, marker: Marker | null, options: ReadOptions): Timing | null {
  const { table, hasSpans, step } = records;
  const column = findClock(records);
  if (!column) return null;
  const clockOf = (edge: string): Times['clock'] =>
    proposeClock(table, { [edge]: withUnitOfRows(table, column) }, quietly(options));
  const events =
    marker?.values.filter(Boolean).map((value) => meaningOfEvent(marker, value, options.mapping)) ?? [];
  if (!hasSpans && (events.includes(undefined) || (events.includes('start') && events.includes('end'))))
    return { clock: clockOf('start'), isSplit: true };
  const holdsLots = columnsFor(table.header, 'quantity').some((one) =>
    cellsIn(table, one).some((cell) => (parseQuantity(cell)?.value ?? 1) !== 1),
  );
  if (holdsLots) return null;
  if (hasSpans) {
    const ends = findEnds(table, quietly(options));
    return ends && (options.known || proposeClock(table, ends).form !== 'of day')
      ? proposeTimes(table, options)
      : null;
  }
  if (!step || !partOf(records)) return null;
  const hasDurations = columnsFor(table.header, 'duration').some(({ index }) => index !== column.index);
  if (hasDurations || options.mapping.column !== undefined || columnsFor(table.header, 'mean')[0]?.mapped)
    return ofDurations(records, column, options);
  if (table.header.columns.some((one) => one !== column && !one.mapped && one.unit?.kind === 'time'))
    return null;
  const timestamps = column.field === 'start' || events.includes('start') ? 'start' : 'end';
  return { clock: clockOf(timestamps), timestamps };
}

/** A row's only time is in the unit that a column gives for every row. */
function withUnitOfRows(table: Table, column: Column): Column {
  const [units] = columnsFor(table.header, 'unit');
  const values = new Set(units ? cellsIn(table, units) : []);
  return values.size === 1 ? { ...column, unit: column.unit ?? unitIn([...values][0]) } : column;
}

/** An instant and a duration. If the header does not say which end the instant is, the overlaps do. */
function ofDurations({ table, spans, step }: Records, column: Column, options: ReadOptions): Timing | null {
  const asStart = proposeClock(table, { start: column }, quietly(options));
  const { form } = asStart;
  if (!column.mapped && (spans.length === 0 || form !== 'dated')) return null;
  const { duration } = proposeTimes(table, quietly(options));
  if (!duration || form === 'of day' || hasUnit(table, duration) === (form === 'bare')) return null;
  const overlapOf = (all: typeof spans): number => sum(spansBy(table, all, step).map(atATime));
  const asEnds = inOrder(spans.map((span) => ({ ...span, start: span.start - span.length })));
  const isEnd = column.field === 'end' || (column.field !== 'start' && overlapOf(asEnds) < overlapOf(spans));
  return {
    ...proposeTimes(table, options),
    clock: isEnd ? { ...asStart, start: undefined, end: column } : asStart,
  };
}
