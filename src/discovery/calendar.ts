import { DAY } from '../solver/model/shifts.js';
import {
  ALWAYS,
  closedIn,
  findHours,
  type Hours,
  hoursText,
  mayChangeClock,
  SHORTEST_BREAK,
} from './hours.js';
import { median, type TimeSpan } from './lists.js';
import { LocalTime } from './local-time.js';
import { Clock, intersection, lengthOf, union, without } from './time-spans.js';

// When the stations of a log were at work: their shifts, and the silences that no shift explains.

export interface Activity {
  /** The times in which it finished nothing for a while. */
  silences: TimeSpan[];
  /** The usual time from one part to the next. */
  cycle: number;
  /** It is in the middle of a part, or of a stop. */
  isBusy(time: number): boolean;
  /** It is neither starved nor blocked. */
  couldWork(time: number): boolean;
  /** Times that the log itself calls off, and the hours that a study gives. */
  off?: TimeSpan[];
  planned?: Hours | null;
}

/** What is known of a log's clock. */
export interface Timekeeping {
  /** It gives the day of the week and the time of day. */
  isDated: boolean;
  inSeconds?: boolean;
  localTime?: LocalTime;
  /** What a silence of the whole line is. By default it is closed from a day on, and a stop if it is shorter. */
  silence?: 'stop' | 'closed';
}

export interface Calendar {
  /** For each station: its hours as a study writes them, a clock of its open time, and one that also pauses in `stops`. */
  shifts: (string | null)[];
  openClocks: Clock[];
  clocks: Clock[];
  /** All stations were silent, outside any regular closing. The time of `gaps` is left out of everything, and that of `stops` counts. */
  gaps: TimeSpan[];
  stops: TimeSpan[];
  /** Those of both kinds that are so long that the log may have missed visits in them. */
  longSilences: TimeSpan[];
  /** The gaps that are the hour which a clock without a zone skips. */
  clockChanges: number;
  localTime: LocalTime;
}

/** No shorter silence matters. */
export const SHORTEST_SILENCE = 240;
const HOUR = 3600;
/** Beside a closing, a silence is more likely a late start than a stop. */
const SHORTEST_GAP = { seconds: 2 * HOUR, cycles: 100, besideClosing: 1 / 6 };
const LONGEST_STOP = 8 * HOUR;
/** A station has hours of its own if it closes this much more than the line, with work at hand on this share of the days. */
const OWN_HOURS = { seconds: HOUR / 2, cycles: 10, share: 0.4 };

export function findCalendar(stations: Activity[], whole: TimeSpan, timekeeping: Timekeeping): Calendar {
  const { isDated, localTime = new LocalTime() } = timekeeping;
  const cycle = median(stations.map((station) => station.cycle));
  const silent = stations.map(({ silences }) => silences).reduce(intersection);
  const [onWall = whole] = localTime.toWall([whole]);
  function hoursOf(silences: TimeSpan[], own: number): Hours {
    // A slow line is silent from each part to the next, and those silences would join into closed hours.
    const long = silences.filter(([from, to]) => to - from >= SHORTEST_BREAK.cycles * own);
    return isDated ? findHours(localTime.toWall(long), onWall, own) : ALWAYS;
  }
  const closedOf = (hours?: Hours | null): TimeSpan[] =>
    hours && isDated ? closedTimes(hours, whole, localTime) : [];
  const ofLine = hoursOf(silent, cycle);
  const closed = union(
    closedOf(ofLine),
    stations.map(({ planned }) => closedOf(planned)).reduce(intersection),
  );

  const known = [ofLine];
  const hours = stations.map((station) => {
    const own = hoursOf(station.silences, station.cycle);
    const least = Math.max(OWN_HOURS.seconds, OWN_HOURS.cycles * station.cycle);
    const isLong = ([from, to]: TimeSpan): boolean => to - from >= least;
    const beyond = (other: Hours): TimeSpan[] => without(closedOf(own), closedOf(other)).filter(isLong);
    const extra = beyond(ofLine);
    const withWork = extra.filter(([from, to]) => station.couldWork((from + to) / 2));
    if (withWork.length <= OWN_HOURS.share * extra.length) return ofLine;
    const alike = known.find(
      (other) => beyond(other).length === 0 && !without(closedOf(other), closedOf(own)).some(isLong),
    );
    if (!alike) known.push(own);
    return alike ?? own;
  });

  const { gaps, stops, clockChanges } = sortSilences(stations, silent, closed, timekeeping);
  const openClocks = stations.map(({ silences, off = [], planned }, at) => {
    const pauses = intersection(silences, union(closedOf(hours[at]), closedOf(planned)));
    return new Clock(union(pauses, off, gaps));
  });
  return {
    shifts: hours.map(hoursText),
    openClocks,
    clocks: pausedIn(openClocks, stops),
    gaps,
    stops,
    longSilences: union(gaps, stops),
    clockChanges,
    localTime,
  };
}

/** That of a log which is too short to show shifts or silences. */
export function plainCalendar(stations: number): Calendar {
  const clocks = Array.from({ length: stations }, () => new Clock([]));
  const shifts = clocks.map(() => null);
  return {
    shifts,
    openClocks: clocks,
    clocks,
    gaps: [],
    stops: [],
    longSilences: [],
    clockChanges: 0,
    localTime: new LocalTime(),
  };
}

/** Tells the long silences outside the `closed` hours apart. One that a single station's stop explains is neither kind. */
function sortSilences(
  stations: Activity[],
  silent: TimeSpan[],
  closed: TimeSpan[],
  { isDated, inSeconds = isDated, localTime, silence }: Timekeeping,
): Pick<Calendar, 'gaps' | 'stops' | 'clockChanges'> {
  const cycle = median(stations.map((station) => station.cycle));
  const least = Math.max(isDated ? SHORTEST_GAP.seconds : 0, SHORTEST_GAP.cycles * cycle);
  const edges = new Set(closed.flat());
  const isClockChange = ([from, to]: TimeSpan): boolean =>
    isDated &&
    !localTime?.changeCount &&
    to - from >= HOUR - 1 &&
    to - from < SHORTEST_GAP.seconds &&
    mayChangeClock(to);
  function isLong([from, to]: TimeSpan): boolean {
    const isOfStation =
      stations.filter(({ isBusy }) => isBusy((from + to) / 2)).length === 1 &&
      to - from < Math.max(LONGEST_STOP, least);
    const share = edges.has(from) || edges.has(to) ? SHORTEST_GAP.besideClosing : 1;
    return to - from >= share * least && !isOfStation;
  }
  const off = stations.map((station) => station.off ?? []).reduce(intersection);
  // A holiday is a few hours of a shift, and with its nights more than a day.
  const days = inSeconds && !silence ? silent.filter(([from, to]) => to - from >= DAY) : [];
  const isClosed = (span: TimeSpan): boolean =>
    silence === 'closed' ||
    isClockChange(span) ||
    intersection([span], days).length > 0 ||
    lengthOf(intersection([span], off)) > lengthOf([span]) / 2;
  const long = without(silent, closed).filter((span) => isClockChange(span) || isLong(span));
  const gaps = long.filter(isClosed);
  return { gaps, stops: without(long, union(gaps, off)), clockChanges: gaps.filter(isClockChange).length };
}

/** With shorter silences, in which the whole line is seen to have paused. */
export function withStalls(calendar: Calendar, stalls: TimeSpan[], { silence }: Timekeeping): Calendar {
  const clocks = pausedIn(calendar.clocks, stalls);
  return silence === 'closed'
    ? { ...calendar, clocks, openClocks: clocks, gaps: union(calendar.gaps, stalls) }
    : { ...calendar, clocks, stops: union(calendar.stops, stalls) };
}

function pausedIn(clocks: Clock[], spans: TimeSpan[]): Clock[] {
  return clocks.map(({ pauses }) => new Clock(union(pauses, spans)));
}

function closedTimes(hours: Hours, span: TimeSpan, localTime: LocalTime): TimeSpan[] {
  const [onWall = span] = localTime.toWall([span]);
  return localTime.fromWall(closedIn(hours, onWall));
}

/** The time for which a study has a station open, in this span of a log. */
export function plannedTime(hours: Hours, span: TimeSpan, { gaps, localTime }: Calendar): number {
  return lengthOf(without([span], union(closedTimes(hours, span, localTime), gaps)));
}
