import { thirdMoment } from '../distributions.js';
import { phaseTypeMoments, withBreakdowns } from '../phase-type.js';
import type { Fit, PhaseType, Station } from '../types.js';
import { type FittedTime, fitStation } from './fit-station.js';

/** A fit whose SCV or third moment is off by more than these shares can move throughput by a percent. */
const NOTABLE_SCV_ERROR = 0.1;
const NOTABLE_THIRD_MOMENT_ERROR = 0.3;

/** The time that each station takes for a part, repairs included, as the analytic methods see it. */
export function completionTimes(stations: readonly Station[], fitted: readonly FittedTime[]): PhaseType[] {
  return stations.map(({ mtbf, mttr }, i) =>
    mtbf && mttr ? withBreakdowns(fitted[i].time, mtbf, mttr) : fitted[i].time,
  );
}

/** Breakdowns give each phase a copy under repair, and the cap counts those too. */
export function fitLine(stations: readonly Station[], fit: Fit, maxPhases: number): FittedTime[] {
  return stations.map((station) =>
    fitStation(station, fit, station.mtbf ? Math.ceil(maxPhases / 2) : maxPhases),
  );
}

/** Where the fitted line is known to differ from the true one, and what to do about it. */
export function fitWarnings(
  stations: readonly Station[],
  fitted: readonly FittedTime[],
  fit: Fit,
  maxPhases: number,
): string[] {
  const cappedAt = (moment: FittedTime['capped']): Station[] =>
    stations.filter((_, i) => fitted[i].capped === moment);
  const missed = stations.filter(
    (station, i) => !fitted[i].faithful && !fitted[i].capped && missesShape(station, fitted[i].time),
  );
  const capped = `the ${fit} fit is capped at ${maxPhases} phases`;
  const remedy = 'use --method simulation with no fit';
  return [
    ...warnAbout(
      cappedAt('scv'),
      (names) =>
        `${capped} and misses the variability of ${names}, which can put throughput 25% off; ${remedy}`,
    ),
    ...warnAbout(
      cappedAt('third moment'),
      (names) => `${capped} and matches only two moments of ${names}; raise --max-phases, or ${remedy}`,
    ),
    ...warnAbout(
      missed,
      (names) => `the ${fit} fit misses the shape of ${names}; try the three-moment fit, or ${remedy}`,
    ),
  ];
}

/** One warning for all the stations it concerns, or none. */
export function warnAbout(stations: readonly Station[], message: (names: string) => string): string[] {
  if (stations.length === 0) return [];
  const names = stations
    .slice(0, 3)
    .map(({ name }) => name)
    .join(', ');
  return [message(stations.length > 3 ? `${names} and ${stations.length - 3} more` : names)];
}

function missesShape(station: Station, time: PhaseType): boolean {
  const [first, second, third] = phaseTypeMoments(time);
  const isOff = (ratio: number, share: number): boolean => Math.abs(Math.log(ratio)) > Math.log1p(share);
  return (
    isOff((second / first ** 2 - 1) / station.scv, NOTABLE_SCV_ERROR) ||
    isOff(third / first ** 3 / thirdMoment(station), NOTABLE_THIRD_MOMENT_ERROR)
  );
}
