import { filterTyped, indexesUpTo, type TimeSpan } from '../../../discovery/lists.js';
import type { EventMeaning } from '../../mapping/mapping.js';
import { type LogRows, leaveOut, type Reason } from './rows.js';

// A log with a row for each event of a visit.

/** At one instant, a visit is taken up again or given up before the next begins. */
const ORDER_OF_TIES: EventMeaning[] = ['resume', 'abort', 'end', 'start', 'pause'];

/**
 * Keeps the rows that begin or end work. `meanings` are by the labels of the events. With `isSplit`, a row has one time,
 * which becomes a start or an end. Returns the pauses of each visit, by the row of its start.
 */
export function applyEvents(
  rows: LogRows,
  meanings: EventMeaning[],
  isSplit: boolean,
): Map<number, TimeSpan[]> {
  const meaningAt = (index: number): EventMeaning => meanings[rows.event[index]];
  const owners = isSplit ? interruptedRows(rows, meaningAt) : [];
  const { pauses, aborted } = followInterruptions(rows, owners, meaningAt);
  leaveOut(rows, (index): Reason | null => {
    const meaning = meaningAt(index);
    if (aborted.has(index) || (meaning === 'abort' && !isSplit)) return 'aborted';
    if (meaning === 'start' || meaning === 'end') return null;
    return meaning === 'ignore' || !isSplit ? 'ignored' : 'interruption';
  });
  const { start, end } = rows;
  for (let index = 0; isSplit && index < start.length; index++) {
    if (meaningAt(index) !== 'end') continue;
    end[index] = start[index];
    start[index] = Number.NaN;
  }
  return pauses;
}

type MeaningAt = (index: number) => EventMeaning;

/** The rows of each part at each station where it was paused or aborted, in order of time. */
function interruptedRows({ part, station, machine, start }: LogRows, meaningAt: MeaningAt): number[][] {
  // Without names, a machine's rows follow one another as a part's do.
  const ownerOf = (index: number): number =>
    (part[index] >= 0 ? part[index] : -1 - machine[index]) * 2 ** 16 + station[index];
  const all = filterTyped(indexesUpTo(start.length), (index) => meaningAt(index) !== 'ignore');
  const owners = new Map<number, number[]>();
  for (const index of all)
    if (meaningAt(index) === 'pause' || meaningAt(index) === 'abort') owners.set(ownerOf(index), []);
  for (const index of owners.size > 0 ? all : []) owners.get(ownerOf(index))?.push(index);
  const rankOf = (index: number): number => ORDER_OF_TIES.indexOf(meaningAt(index));
  return [...owners.values()].map((own) => own.sort((a, b) => start[a] - start[b] || rankOf(a) - rankOf(b)));
}

function followInterruptions(
  { row, start: time }: LogRows,
  owners: number[][],
  meaningAt: MeaningAt,
): { pauses: Map<number, TimeSpan[]>; aborted: Set<number> } {
  const pauses = new Map<number, TimeSpan[]>();
  const aborted = new Set<number>();
  for (const own of owners) {
    let begun: number | null = null;
    let pausedAt: number | null = null;
    for (const index of own) {
      const meaning = meaningAt(index);
      if (begun !== null && pausedAt !== null && (meaning === 'resume' || meaning === 'end'))
        pauses.set(row[begun], [...(pauses.get(row[begun]) ?? []), [pausedAt, time[index]]]);
      if (meaning === 'abort') aborted.add(begun ?? index);
      pausedAt = meaning === 'pause' ? (pausedAt ?? time[index]) : null;
      if (meaning === 'start') begun = index;
      else if (meaning === 'end' || meaning === 'abort') begun = null;
    }
  }
  return { pauses, aborted };
}
