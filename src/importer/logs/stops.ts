import { showValue } from '../../solver/checks.js';
import { InputError } from '../../solver/errors.js';
import { groupBy } from '../../solver/group-by.js';
import { DAY } from '../../solver/model/shifts.js';
import { HOUR } from '../../solver/model/working-time.js';
import { sum } from '../../solver/numeric/sums.js';
import { countMachines, type Entry } from '../apply/entry.js';
import { meaningOfCause } from '../detect/logs/meanings.js';
import type { Proposal } from '../detect/logs/proposal.js';
import { type ReadOptions, reportNotice } from '../mapping/reading.js';
import type { Observed } from './observed.js';

// The rows that a log of down time has for one station, as that station's stops.

/** Further causes of one station are joined, from the rarest up. */
const MOST_CAUSES = 20;
/** A stop that begins just as another ends does not overlap it. */
const ROUNDING = 1e-6;

export interface Downtime extends Observed {
  table: Proposal;
  /** Without a column for them, the log has one machine, whose name says nothing. */
  isNamed: boolean;
  /** The running time that it covers. */
  seconds: number;
  /** That is all the time from its first row to its last, and so holds the time off too. */
  isWholeSpan: boolean;
}

interface Spell {
  cause: string;
  start: number;
  length: number;
}

/** A log gives the time between stops by the clock, so their clocks are elapsed ones. */
export function toStops(
  log: Downtime,
  logged: Observed['machines'],
  station: Entry,
  options: ReadOptions,
): Entry[] {
  const { inSeconds, seconds } = log;
  if (station.mtbf || station.availability)
    throw new InputError(
      `${showValue(station.name)} has breakdowns of its own, which the log would count again; give only one`,
    );
  const machines = Math.max(logged.length, countMachines(station));
  const all = logged.map(({ own }) => spellsOf(log, own));
  const meaningOf = meaningsOf(all.flat(), options);
  // Where one name stands for several machines, its stops may well overlap.
  const isSeveral = machines > logged.length || options.isSet?.(station.name ?? '', 'machines');
  const mayJoin = !isSeveral && isPlaced(log.table);
  const slack = slackOf(log);
  const having = (meaning: string): Spell[] =>
    all.flatMap((own) => {
      const spells = own.filter(({ cause }) => meaningOf.get(cause) === meaning);
      return mayJoin ? joinOverlaps(spells, slack) : spells;
    });
  const stops = having('down');
  const joined = all.flat().filter(({ cause }) => meaningOf.get(cause) === 'down').length - stops.length;
  if (joined > 0) reportNotice(options, 'stops-joined', { station: station.name ?? '', count: joined });

  const off = log.isWholeSpan ? (lengthOf(having('off')) * machines) / logged.length : 0;
  const up = machines * seconds - off - lengthOf(stops);
  if (!(up > 0))
    throw new InputError(
      `the stops of ${showValue(station.name)} fill all the time that the log covers; give that with --covers`,
    );
  const kind = inSeconds ? 'time' : 'bare';
  return byCause(stops).map(
    ([name, own]): Entry => ({
      name,
      mtbf: { value: up / own.length, kind },
      clock: 'elapsed',
      ...(own.length > 1
        ? { samples: { times: own.map(({ length }) => length), inSeconds, hintedUnit: null } }
        : { mttr: { value: own[0].length, kind } }),
    }),
  );
}

function spellsOf(
  { rows: { start, time, cause, names } }: Downtime,
  own: Observed['machines'][number]['own'],
): Spell[] {
  return Array.from(own, (row) => ({
    cause: names.cause[cause[row]] || 'stop',
    start: start[row],
    length: time[row],
  })).filter(({ length }) => length > 0);
}

/** The model has its own waits for parts and for room, so a log's must not be added to them. */
function meaningsOf(spells: Spell[], options: ReadOptions): Map<string, string> {
  const causes = [...new Set(spells.map(({ cause }) => cause))];
  const meanings = new Map(causes.map((cause) => [cause, meaningOfCause(cause, options.mapping)]));
  const others = causes.filter((cause) => meanings.get(cause) !== 'down');
  if (others.length > 0) reportNotice(options, 'causes-left-out', { causes: others });
  return meanings;
}

/** Unless it is headed as the start, one timestamp beside a duration may be that of the report, and tells nothing of overlaps. */
function isPlaced({ clock, duration }: Proposal): boolean {
  if (!clock?.start || clock.form === 'of day') return false;
  return clock.end ? !duration || Boolean(duration.yieldsIf) : clock.start.field === 'start';
}

/** A start beside a duration may be cut to its minute, hour or day, so stops that share it need not overlap. */
function slackOf({ table, rows }: Downtime): number {
  if (table.clock?.end) return 0;
  return [DAY, HOUR, 60].find((step) => rows.start.every((start) => !(start % step > 0))) ?? 0;
}

/** Several alarms of one stop, or one row twice, are one stop with the first cause. The order of the file stays. */
function joinOverlaps(spells: Spell[], slack: number): Spell[] {
  const lengths = new Map<Spell, number>();
  let first: Spell | undefined;
  for (const spell of spells.filter(({ start }) => !Number.isNaN(start)).sort((a, b) => a.start - b.start)) {
    const reach = first ? (lengths.get(first) as number) : 0;
    const lag = first ? spell.start - first.start : 0;
    if (first && lag + slack < reach * (1 - ROUNDING))
      lengths.set(first, Math.max(reach, lag + spell.length));
    else {
      first = spell;
      lengths.set(spell, spell.length);
    }
  }
  return spells
    .filter((spell) => lengths.has(spell) || Number.isNaN(spell.start))
    .map((spell) => ({ ...spell, length: lengths.get(spell) ?? spell.length }));
}

function lengthOf(spells: Spell[]): number {
  return sum(spells.map(({ length }) => length));
}

function byCause(stops: Spell[]): [string, Spell[]][] {
  const causes = [...groupBy(stops, ({ cause }) => cause)].sort(([, a], [, b]) => b.length - a.length);
  const rare = causes.splice(MOST_CAUSES).flatMap(([, own]) => own);
  return rare.length > 0 ? [...causes, ['other', rare]] : causes;
}
