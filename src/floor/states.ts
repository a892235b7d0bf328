import { withoutUndefined } from '../solver/checks.js';
import type { StopInput } from '../solver/model/stops.js';
import { mean, runningSums, sum } from '../solver/numeric/sums.js';
import { type Activity, findCalendar, SHORTEST_SILENCE } from './calendar.js';
import { countUpTo, type Indexes, median, type Stretch, valuesAt } from './lists.js';
import { MEANINGS, type Meaning } from './meanings.js';
import {
  FEWEST_PARTS,
  type Finding,
  type FoundStation,
  type Known,
  type LoggedStation,
  outputOf,
  withShifts,
} from './record.js';
import { type Clock, intersection, union, without } from './stretches.js';
import { areUnlike, describeStops, thinned } from './times.js';
import { findTogether } from './together.js';

// The line that made a log of machine states.

/** The spells of all machines, as columns. Causes go by their numbers. */
export interface Spells {
  start: Float64Array;
  end: Float64Array;
  made: Float64Array;
  rejected: Float64Array;
  cause: Uint16Array;
  meaningOf(spell: number): Meaning;
  causes: string[];
  isDated: boolean;
}

export interface StatesLog {
  spells: Spells;
  /** In the order of the line. Each machine has its spells in order of time. */
  stations: { name: string; machines: Indexes[]; known?: Known }[];
}

/** Further causes of one station are joined, from the rarest up. */
const MOST_CAUSES = 20;
const SETUP = 'set-up';

interface MachineTotals {
  time: Record<Meaning, number>;
  made: number;
  rejected: number;
  stops: { cause: string; onset: number; length: number }[];
  /** Runs from one wait to the next, which hold whole cycles. */
  runs: [time: number, made: number][];
}

export function findLineOfStates({ spells, stations }: StatesLog): Finding {
  const { start, end, made } = spells;
  const all = stations.flatMap(({ machines }) => machines);
  const whole: Stretch = [
    Math.min(...all.map((own) => start[own[0]])),
    Math.max(...all.map((own) => end[own[own.length - 1]])),
  ];
  const calendar = findCalendar(
    stations.map(({ machines, known }) => ({
      ...activityOf(spells, machines, whole),
      planned: known?.hours,
    })),
    whole,
    spells.isDated,
  );
  const totals = stations.map(({ machines }, at) =>
    machines.map((own) => totalsOf(spells, own, calendar.clocks[at])),
  );
  const found = stations.map(({ name }, at) => stationOf(name, totals[at]));
  const fields = withShifts(found, calendar.shifts);
  const last = stations.length - 1;
  if (totals.some((own) => sum(own.map((machine) => machine.made)) < FEWEST_PARTS))
    return { stations: found, fields, calendar, logged: null };

  const counters = stations[last].machines.map((own) => {
    const counted = own.filter((spell) => made[spell] > 0);
    const ends = valuesAt(counted, (spell) => end[spell]);
    const before = [0, ...runningSums(Array.from(counted, (spell) => made[spell] - spells.rejected[spell]))];
    function madeBy(time: number): number {
      const done = countUpTo(ends, time);
      const share = Math.max(0, (time - start[counted[done]]) / (ends[done] - start[counted[done]])) || 0;
      return before[done] + (share > 0 ? share * (before[done + 1] - before[done]) : 0);
    }
    return { madeBy, instants: [start[counted[0]], ...ends] };
  });
  const output = outputOf(
    Float64Array.from(counters.flatMap(({ instants }) => instants).filter(Number.isFinite)).sort(),
    (time) => sum(counters.map(({ madeBy }) => madeBy(time))),
    calendar,
    last,
    { isDated: spells.isDated, hours: stations[last].known?.hours },
  );
  const showsWaits = totals.flat().every(({ time }) => time.idle === 0);
  const logged = found.map(({ name }, at) => recordOf(name, totals[at], showsWaits && hasWaits(totals)));
  const stopping = found.map(({ name }, at) => ({
    name,
    onsets: totals[at].flatMap(({ stops }) => stops.map(({ onset }) => onset)).sort((a, b) => a - b),
  }));
  const together = findTogether(stopping, median(logged.map((station) => station.mean)) / 2, output.open);
  return {
    ...{ stations: found, fields, calendar },
    logged: { kind: 'states', ...output, outlets: [found[last].name], stations: logged, links: [], together },
  };
}

function hasWaits(totals: MachineTotals[][]): boolean {
  return (['starved', 'blocked'] as const).every((wait) => totals.flat().some(({ time }) => time[wait] > 0));
}

function activityOf(spells: Spells, machines: Indexes[], whole: Stretch): Activity {
  const { start, end, made, meaningOf } = spells;
  const timesIn = (own: Indexes, meaning: Meaning): Stretch[] =>
    Array.from(
      own.filter((spell) => meaningOf(spell) === meaning),
      (spell) => [start[spell], end[spell]],
    );
  const running = union(...machines.map((own) => timesIn(own, 'running')));
  const parts = sum(machines.map((own) => sum(valuesAt(own, (spell) => made[spell]))));
  const starts = machines.map((own) => valuesAt(own, (spell) => start[spell]));
  const meaningsAt = (time: number): Meaning[] =>
    machines.map((own, i) => {
      const spell = own[countUpTo(starts[i], time) - 1];
      return end[spell] > time ? meaningOf(spell) : 'off';
    });
  return {
    silences: without([whole], running).filter(
      ([from, to]) => !spells.isDated || to - from >= SHORTEST_SILENCE,
    ),
    cycle: sum(running.map(([from, to]) => to - from)) / Math.max(parts, running.length) || 0,
    isBusy: (time) => meaningsAt(time).some((meaning) => meaning === 'down' || meaning === 'setup'),
    couldWork: (time) => meaningsAt(time).some((meaning) => !/starved|blocked|idle/.test(meaning)),
    off: machines.map((own) => union(timesIn(own, 'off'))).reduce(intersection),
  };
}

function totalsOf(spells: Spells, own: Indexes, clock: Clock): MachineTotals {
  const { start, end, made, rejected, cause, causes, meaningOf } = spells;
  const time = Object.fromEntries(MEANINGS.map((meaning) => [meaning, 0])) as MachineTotals['time'];
  const totals: MachineTotals = { time, made: 0, rejected: 0, stops: [], runs: [] };
  let run: [number, number] | null = null;
  let [before, longest]: [Meaning | null, number] = [null, 0];
  for (const spell of own) {
    const [meaning, length] = [meaningOf(spell), clock.between(start[spell], end[spell])];
    if (meaning === 'ignore') continue;
    time[meaning] += length;
    totals.made += made[spell];
    totals.rejected += rejected[spell];
    if (run) run = [run[0] + (meaning === 'running' ? length : 0), run[1] + made[spell]];
    if (/starved|blocked|idle/.test(meaning)) {
      if (run?.[1]) totals.runs.push(run);
      run = [0, 0];
    }
    if ((meaning === 'down' || meaning === 'setup') && length > 0) {
      // A stop may pass through several states, and is named for the longest.
      const name = meaning === 'setup' ? SETUP : causes[cause[spell]];
      if (meaning !== before)
        [longest] = [0, totals.stops.push({ cause: name, onset: start[spell], length: 0 })];
      const stop = totals.stops[totals.stops.length - 1];
      stop.length += length;
      if (length > longest) [longest, stop.cause] = [length, name];
    }
    if (length > 0) before = meaning;
  }
  return totals;
}

function lengthsByCause(machines: MachineTotals[]): [cause: string, lengths: number[]][] {
  const lengths = new Map<string, number[]>();
  for (const { cause, length } of machines.flatMap(({ stops }) => stops))
    if (lengths.get(cause)?.push(length) === undefined) lengths.set(cause, [length]);
  const causes = [...lengths].sort((a, b) => b[1].length - a[1].length);
  const rare = causes.splice(MOST_CAUSES).flatMap(([, own]) => own);
  return rare.length > 0 ? [...causes, ['other causes', rare]] : causes;
}

function stationOf(name: string, machines: MachineTotals[]): FoundStation {
  const [running, made] = [
    sum(machines.map(({ time }) => time.running)),
    sum(machines.map((own) => own.made)),
  ];
  const cycle = running / made;
  const stops = lengthsByCause(running > 0 ? machines : []).map(
    ([cause, lengths]): StopInput => ({
      name: cause,
      ...(cause === SETUP && made >= lengths.length
        ? { everyParts: Math.round(made / lengths.length) }
        : { mtbf: running / lengths.length }),
      ...(lengths.length > 1 ? { samples: thinned(lengths) } : { mttr: lengths[0] }),
    }),
  );
  const means = machines.map((own) => own.time.running / own.made);
  // By Wald's identity, the misses of whole runs add up to the variance of their cycles.
  const misses = machines.flatMap(({ runs }, i) =>
    runs.map(([time, parts]) => (time / means[i] - parts) ** 2),
  );
  const inRuns = sum(machines.flatMap(({ runs }) => runs.map(([, parts]) => parts)));
  const differ = areUnlike(
    machines.map(({ runs }, i) => [means[i], means[i], ...runs.map(([time, parts]) => time / parts)]),
  );
  const rejected = sum(machines.map((own) => own.rejected));
  return withoutUndefined({
    name,
    mean: cycle > 0 && made > 0 ? cycle : undefined,
    cv: misses.length >= FEWEST_PARTS ? Math.sqrt(sum(misses) / inRuns) : undefined,
    machines:
      machines.length < 2 ? undefined : differ ? means.map((own) => ({ mean: own })) : machines.length,
    scrap: rejected > 0 ? rejected / made : undefined,
    stops: stops.length > 0 ? stops : undefined,
  });
}

function recordOf(name: string, machines: MachineTotals[], showsWaits: boolean): LoggedStation {
  const total = (meaning: Meaning): number => sum(machines.map(({ time }) => time[meaning]));
  const whole = sum(MEANINGS.filter((meaning) => meaning !== 'off').map(total));
  const [made, rejected] = [sum(machines.map((own) => own.made)), mean(machines.map((own) => own.rejected))];
  return {
    ...{ name, cycles: made, mean: total('running') / made, visits: made },
    stops: lengthsByCause(machines).map(([cause, lengths]) => ({ cause, ...describeStops(lengths) })),
    shares: showsWaits ? { blocked: total('blocked') / whole, starved: total('starved') / whole } : {},
    ...(rejected > 0 && { scrap: (rejected * machines.length) / made }),
  };
}
