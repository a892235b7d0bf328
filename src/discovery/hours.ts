import { DAY, type Shift } from '../solver/model/shifts.js';
import type { TimeSpan } from './lists.js';
import { intersection, lengthOf, union, without } from './time-spans.js';

// Working hours, found by laying the days or the weeks of a log over one another.

export type Hours = Pick<Shift, 'period' | 'open'>;

export const WEEK = 7 * DAY;
/** A week begins on Monday, and the instants of a log count from a Thursday. */
const MONDAY = 4 * DAY;
const MINUTE = 60;
/** A time is closed if it is silent on more than this share of its days. That leaves room for overtime. */
const SILENT = 0.8;
/** Stops fall at one time on two days by chance, so two days show only long breaks. */
export const SHORTEST_BREAK = { seconds: 8 * MINUTE, onTwoDays: 25 * MINUTE, cycles: 5 };
/** With so many irregular silences as long as a break, the break needs a risk below this of being some of them. */
const BY_CHANCE = { fewest: 2, risk: 0.005 };
const SHORTEST_DAY_OFF = 4 * 3600;
const QUARTER = 15 * MINUTE;
const ROUND_TIMES = [30, 15, 5, 1].map((minutes) => minutes * MINUTE);
const DAY_NAMES = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];

interface SilentRun {
  run: TimeSpan;
  seen: number;
}

export const ALWAYS: Hours = { period: DAY, open: [[0, DAY]] };

export function closedIn({ period, open }: Hours, [from, to]: TimeSpan): TimeSpan[] {
  const first = from - phaseOf(from, period);
  const periods = Array.from({ length: Math.ceil((to - first) / period) }, (_, i) => first + i * period);
  return without([[from, to]], union(periods.flatMap((start) => moved(open, start))));
}

/** `silences` are the times in which nothing was finished, and `cycle` is the usual time from one part to the next. */
export function findHours(silences: TimeSpan[], whole: TimeSpan, cycle: number): Hours {
  const shortest = (days: number): number =>
    Math.max(SHORTEST_BREAK.cycles * cycle, days > 2 ? SHORTEST_BREAK.seconds : SHORTEST_BREAK.onTwoDays);
  const repeated = silentRuns(silences, whole, DAY).filter(
    ({ run: [from, to], seen }) => seen > 1 && to - from >= shortest(seen),
  );
  const isChance = chanceTest(silences, whole, repeated);
  const daily = repeated.filter((one) => !isChance(one)).map(({ run }) => rounded(run, cycle));
  const hours = opening(DAY, daily);
  const everyDay = union(DAY_NAMES.flatMap((_, day) => moved(hours.open, day * DAY)));
  // One quiet weekend is believed, and one quiet Wednesday is not.
  const weekend: TimeSpan[] = [5.5, 6.5].map((day) => [day * DAY, day * DAY + 1]);
  // A slow line is silent for hours by chance, but not at one time of three weeks.
  const shortestDayOff = (weeks: number): number =>
    Math.max(SHORTEST_DAY_OFF, (weeks > 2 ? 1 : 4) * shortest(3));
  const weekly = silentRuns(silences, whole, WEEK)
    .filter(({ run, seen }) => seen > 1 || intersection(wrapped(run, WEEK), weekend).length > 0)
    .map(({ run, seen }) => ({ run: rounded(run, cycle), seen }))
    .filter(({ run, seen }) => lengthOf(intersection(wrapped(run, WEEK), everyDay)) >= shortestDayOff(seen))
    .map(({ run }) => run);
  if (weekly.length === 0) return hours;
  return { period: WEEK, open: intersection(everyDay, opening(WEEK, weekly).open) };
}

/** Tells whether the irregular silences, such as stops, could well have fallen at one time on so many days. */
function chanceTest(
  silences: TimeSpan[],
  whole: TimeSpan,
  repeated: SilentRun[],
): (run: SilentRun) => boolean {
  const closed = closedIn(
    opening(
      DAY,
      repeated.map(({ run }) => run),
    ),
    whole,
  );
  const irregular = without(
    silences.filter(([from, to]) => to - from < DAY),
    closed,
  );
  const open = lengthOf(without([whole], closed));
  return ({ run: [from, to], seen }) => {
    const asLong = irregular.filter((silence) => lengthOf([silence]) >= to - from);
    const coincidences = (asLong.length / seen) * (lengthOf(asLong) / open) ** Math.floor(SILENT * seen);
    return asLong.length >= BY_CHANCE.fewest && coincidences > BY_CHANCE.risk;
  };
}

/** For each minute of the period, how often the set covers it. */
function countByMinute(set: TimeSpan[], period: number): Int32Array {
  const counts = new Int32Array(period / MINUTE);
  for (const [from, to] of set)
    for (let minute = Math.ceil((from - 1) / MINUTE); (minute + 1) * MINUTE <= to + 1; minute++)
      counts[phaseOf(minute * MINUTE, period) / MINUTE]++;
  return counts;
}

/** Runs of minutes that are silent in nearly every period, and in how many periods they were seen. The last may run on into the next period. */
function silentRuns(silences: TimeSpan[], whole: TimeSpan, period: number): SilentRun[] {
  const minutes = period / MINUTE;
  const silent = countByMinute(silences, period);
  const seen = countByMinute([whole], period);
  const isSilent = (minute: number): boolean => silent[minute % minutes] > SILENT * seen[minute % minutes];
  const runs = [];
  for (let from = 0; from < minutes; from++) {
    if (!isSilent(from) || isSilent(from + minutes - 1)) continue;
    let to = from;
    while (isSilent(to)) to++;
    runs.push({ run: [from * MINUTE, to * MINUTE] as TimeSpan, seen: seen[((from + to) >> 1) % minutes] });
  }
  return runs;
}

/** A silence begins a little before closing time, and ends a little after opening time. */
function rounded([from, to]: TimeSpan, cycle: number): TimeSpan {
  const nextRound = (time: number): number =>
    ROUND_TIMES.map((round) => round * Math.ceil(time / round)).find(
      (round) => round - time <= Math.min(2 * cycle + MINUTE, (to - from) / 4),
    ) ?? time;
  // A clock that is some seconds off takes a whole minute from the silence.
  const inward = (time: number): number =>
    (time - MINUTE) % QUARTER === 0 ? time - MINUTE : nextRound(time);
  return [inward(from), -inward(-to)];
}

function opening(period: number, closed: TimeSpan[]): Hours {
  return { period, open: without([[0, period]], union(closed.flatMap((run) => wrapped(run, period)))) };
}

function wrapped([from, to]: TimeSpan, period: number): TimeSpan[] {
  return intersection(union([[from, to]], [[from - period, to - period]]), [[0, period]]);
}

function moved(set: TimeSpan[], by: number): TimeSpan[] {
  return set.map(([from, to]) => [from + by, to + by]);
}

function phaseOf(time: number, period: number): number {
  return (((time - MONDAY) % period) + period) % period;
}

/** As a study writes them, such as "Mon-Fri 06:00-14:00". Null if they never close. */
export function hoursText({ period, open }: Hours): string | null {
  if (lengthOf(open) === period) return null;
  const clock = (time: number): string =>
    [Math.floor(time / 3600), (time % 3600) / MINUTE].map((part) => String(part).padStart(2, '0')).join(':');
  const days = DAY_NAMES.slice(0, period / DAY).map((_, day) =>
    intersection(moved(open, -day * DAY), [[0, DAY]])
      .map((span) => span.map(clock).join('-'))
      .join(', '),
  );
  if (period === DAY) return days[0];
  return days
    .flatMap((text, day) => {
      if (text === '' || text === days[day - 1]) return [];
      const last = [...days, null].findIndex((other, later) => later > day && other !== text) - 1;
      return `${DAY_NAMES[day]}${last > day ? `-${DAY_NAMES[last]}` : ''} ${text}`;
    })
    .join('; ');
}

/** Clocks change in the small hours of a Sunday, in spring and autumn. */
export function mayChangeClock(time: number): boolean {
  const sinceSunday = phaseOf(time, WEEK) - 6 * DAY;
  const month = new Date(1000 * time).getUTCMonth() + 1;
  return sinceSunday >= 0 && sinceSunday <= 4 * 3600 && [3, 4, 9, 10, 11].includes(month);
}
