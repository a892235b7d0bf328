import {
  filterTyped,
  gather,
  type Indexes,
  indexesUpTo,
  median,
  sortBy,
  valuesAt,
} from '../../../discovery/lists.js';
import type { Meaning } from '../../../discovery/meanings.js';
import type { Spells } from '../../../discovery/states.js';
import { indexOfLargest, sum } from '../../../solver/numeric/sums.js';
import { columnsWith } from '../table.js';
import { rises, toSteps } from './counters.js';
import { type LogRows, type LogTable, leaveOut } from './rows.js';

// The rows of a log of states as spells, each with a start, an end and the parts made in it.

/** Rows that come at fixed intervals hold for no more than this many of them. */
const MOST_TICKS = 3;

/** One machine's rows, in order of time. */
export interface Track {
  station: number;
  spells: Indexes;
  hasCounter: boolean;
  isOnChange: boolean;
  /** The rows at which its counter had fallen or jumped, and those that follow a gap among its readings at fixed intervals. */
  resets: number[];
  afterGaps: number[];
}

type Counted = Pick<Spells, 'start' | 'end' | 'made' | 'meaningOf'>;

/** Sorts the rows by machine, closes the spells, and turns a counter's readings into its steps. */
export function tracksOf(rows: LogRows, log: LogTable): Track[] {
  leaveOut(rows, (index) => {
    if (Number.isNaN(rows.start[index])) return 'invalid';
    return rows.end[index] < rows.start[index] ? 'reversed' : null;
  });
  const { start, end, state, quantity, rejects } = rows;
  const isSame = (one: number, other: number): boolean =>
    [start, end, state, quantity, rejects].every((column) => Object.is(column[one], column[other]));
  return machinesIn(rows, log).map((all) => {
    const hasCounter = rises(quantity, all);
    // What was made before a counter's first reading is not known.
    const first = hasCounter && !log.clock?.end ? all.findIndex((spell) => quantity[spell] >= 0) : 0;
    const spells = filterTyped(all, (spell, i) => {
      const isDoubled = i > 0 && isSame(spell, all[i - 1]);
      if (isDoubled || i < first) rows.leftOut[isDoubled ? 'doubled' : 'uncounted'].push(rows.row[spell]);
      return !isDoubled && i >= first;
    });
    // A log that is written on change has no row that repeats the one before, however steady its intervals.
    const isRepeat = (spell: number, i: number): boolean =>
      state[spell] === state[spells[i - 1]] && quantity[spell] === quantity[spells[i - 1]];
    const isOnChange = hasCounter && !spells.some(isRepeat);
    const afterGaps = closeSpells(rows, spells, !isOnChange).filter(() => hasCounter);
    const resets = toCounts(quantity, spells, rows, hasCounter);
    toCounts(rejects, spells, rows, hasCounter, new Set(resets));
    return { station: rows.station[all[0]], spells, hasCounter, isOnChange, resets, afterGaps };
  });
}

/** Of two names that `rename` gives one station, the later is the same machine if the earlier had ended by then. */
function machinesIn({ station, machine, start }: LogRows, { header }: LogTable): Indexes[] {
  const places = new Map<number, number>();
  const owners = Int32Array.from(station, (label, index) => {
    const place = label * 2 ** 16 + machine[index];
    if (!places.has(place)) places.set(place, places.size);
    return places.get(place) as number;
  });
  const { order, firsts } = gather(owners, places.size);
  const all = Array.from(places.values(), (at) =>
    inOrderOfTime(order.subarray(firsts[at], firsts[at + 1]), start),
  );
  if (columnsWith(header, 'machine').length > 0) return all;
  const machines: Indexes[] = [];
  for (const own of all.sort(([a], [b]) => start[a] - start[b])) {
    const at = machines.findIndex(
      (other) => station[other[0]] === station[own[0]] && start[other[other.length - 1]] <= start[own[0]],
    );
    if (at < 0) machines.push(own);
    else machines[at] = Int32Array.from([...machines[at], ...own]);
  }
  return machines;
}

/** In a log that begins with its newest row, the later of two in one second comes first too. */
function inOrderOfTime(spells: Indexes, start: Float64Array): Indexes {
  const falls = filterTyped(spells, (spell, i) => start[spell] < start[spells[i - 1]]).length;
  const climbs = filterTyped(spells, (spell, i) => start[spell] > start[spells[i - 1]]).length;
  return falls > climbs ? spells.sort((a, b) => start[a] - start[b] || b - a) : sortBy(spells, start);
}

/** A spell with no end lasts until its machine's next row, and none lasts longer. Returns the rows after gaps in a poll. */
function closeSpells({ start, end }: LogRows, spells: Indexes, mayBePolled: boolean): number[] {
  const steps = valuesAt(spells.subarray(1), (spell) => start[spell]).map(
    (time, i) => time - start[spells[i]],
  );
  const pauses = filterTyped(steps, (step) => step > 0);
  const tick = median(pauses);
  const isPolled =
    mayBePolled &&
    filterTyped(pauses, (step) => Math.abs(step - tick) <= 0.01 * tick).length > pauses.length / 2;
  const afterGaps: number[] = [];
  for (const [i, spell] of spells.entries()) {
    const step = steps[i] ?? (isPolled ? tick : 0);
    const isGap = isPolled && step > MOST_TICKS * tick && Number.isNaN(end[spell]);
    if (isGap) afterGaps.push(spells[i + 1]);
    if (Number.isNaN(end[spell])) end[spell] = start[spell] + (isGap ? tick : step);
    else if (i < steps.length) end[spell] = Math.min(end[spell], start[spell] + step);
  }
  return afterGaps;
}

/** Each spell's own count, from a counter or as it stands. Returns the spells at which a counter broke off. */
function toCounts(
  values: Float64Array,
  spells: Indexes,
  rows: LogRows,
  isCounter: boolean,
  suspect?: Set<number>,
): number[] {
  if (values.length === 0) return [];
  if (isCounter) return toSteps(values, spells, rows, suspect);
  for (const spell of spells) values[spell] = Math.max(0, values[spell]) || 0;
  return [];
}

/** A row's count is that of its own spell, or of the one `back` before it: whichever puts more parts in one state. */
export function placeCounts(
  { start, end, state, quantity, names }: LogRows,
  tracks: Track[],
  { clock }: LogTable,
): { back: number; busiest: string } {
  const ofOwn = names.state.map(() => 0);
  const ofEarlier = names.state.map(() => 0);
  const times = names.state.map(() => 0);
  for (const { spells } of tracks)
    for (const [i, spell] of spells.entries()) {
      times[state[spell]] += end[spell] - start[spell];
      ofOwn[state[spell]] += quantity[spell] || 0;
      if (i > 0) ofEarlier[state[spells[i - 1]]] += quantity[spell] || 0;
    }
  const own = Math.max(...ofOwn);
  const earlier = Math.max(...ofEarlier);
  const isEarlier = earlier > own || (earlier === own && !clock?.end);
  const counts = isEarlier ? ofEarlier : ofOwn;
  return { back: Number(isEarlier), busiest: names.state[indexOfLargest(own > 0 ? counts : times)] };
}

/** The names of the `states` and their `meanings` are by their labels. */
export function spellsOf(
  rows: LogRows,
  tracks: Track[],
  log: LogTable,
  states: string[],
  meanings: Meaning[],
): Spells {
  const { start, end, state, cause } = rows;
  const { clock, addsRejects } = log;
  const made = rows.quantity.length > 0 ? rows.quantity : new Float64Array(state.length);
  const rejected = rows.rejects.length > 0 ? rows.rejects : new Float64Array(state.length);
  const meaningOf = (spell: number): Meaning => meanings[state[spell]];
  // What a counter gained while there were no data belongs to no spell.
  for (const { spells, afterGaps } of tracks.filter(({ hasCounter }) => hasCounter)) {
    const unseen = filterTyped(
      spells,
      (_, i) => !clock?.end && i > 0 && meaningOf(spells[i - 1]) === 'ignore',
    );
    for (const counts of [made, rejected]) for (const spell of [...unseen, ...afterGaps]) counts[spell] = 0;
  }
  const { back } = placeCounts(rows, tracks, log);
  const counted = { start, end, made, meaningOf };
  for (const { spells, isOnChange, resets, afterGaps } of tracks) {
    for (const counts of [made, rejected])
      for (const [i, spell] of spells.entries())
        counts[spell] = meaningOf(spell) === 'ignore' ? 0 : (counts[spells[i + back]] ?? 0);
    if (isOnChange && back === 1) ignoreCutCycles(counted, state, spells);
    const lost = new Set([...resets, ...afterGaps]);
    const cut = filterTyped(spells, (_, i) => lost.has(spells[i + back]));
    if (cut.length > 0) fillCounts(counted, spells, cut);
  }
  return {
    ...counted,
    rejected,
    made: addsRejects ? made.map((good, spell) => good + rejected[spell]) : made,
    cause: state.map((label, spell) => (cause[spell] > 0 ? states.length + cause[spell] : label)),
    causes: [...states, ...rows.names.cause],
    isDated: clock?.form === 'dated',
    isOnChange: back === 1 && tracks.every(({ isOnChange }) => isOnChange),
  };
}

/** A time without data begins and ends within cycles, whose other parts would count as whole ones. */
function ignoreCutCycles({ made, meaningOf }: Counted, state: Uint16Array, spells: Indexes): void {
  const unseen = filterTyped(indexesUpTo(spells.length), (i) => meaningOf(spells[i]) === 'ignore');
  for (const i of unseen)
    for (const spell of [spells[i - 1], spells[i + 1]]) {
      const mostParts = spell === spells[i + 1] ? 1 : 0;
      if (spell === undefined || meaningOf(spell) !== 'running' || made[spell] > mostParts) continue;
      state[spell] = state[spells[i]];
      made[spell] = 0;
    }
}

/** A reset or a gap loses the parts since the last reading. The spells that it `cut` are taken to run at the pace of the others. */
function fillCounts({ start, end, made, meaningOf }: Counted, spells: Indexes, cut: Indexes): void {
  const running = (spell: number): number => (meaningOf(spell) === 'running' ? end[spell] - start[spell] : 0);
  const inWhole = (amount: (spell: number) => number): number =>
    sum(valuesAt(spells, amount)) - sum(valuesAt(cut, amount));
  const pace = inWhole((spell) => made[spell]) / inWhole(running) || 0;
  const most = spells.reduce((largest, spell) => Math.max(largest, made[spell]), 0);
  for (const spell of cut)
    made[spell] = Math.max(made[spell], Math.min(most, Math.round(pace * running(spell))));
}
