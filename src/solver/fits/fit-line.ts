import type { Line, Machine, Station } from '../model/line.js';
import { warnAbout } from '../model/station.js';
import { momentsOf, phaseTypeOf, type Time, thirdMoment } from '../model/time.js';
import { sum } from '../numeric/sums.js';
import { perObject } from '../per-object.js';
import { phaseTypeMoments, scaleTime, withFailures, withRework } from '../phase-type.js';
import type { Fitting, PhaseType, SimulationSettings } from '../types.js';
import { type FittedTime, fitTime } from './fit-time.js';
import { phasesFor } from './two-moment.js';

/** A fit whose SCV or third moment is off by more than these shares can move throughput by a percent. */
const NOTABLE_SCV_ERROR = 0.1;
const NOTABLE_THIRD_MOMENT_ERROR = 0.3;

type Miss = FittedTime['capped'] | 'shape';

export interface FittedStation {
  /** The time to finish a part, with rework and repairs. */
  completion: PhaseType;
  faithful: boolean;
  repairsFaithful: boolean;
}

/** Fits are kept by station, since a what-if, a lever or an option leaves most of them as they are. */
function perStationAndFitting<T>(
  derive: (station: Station, fitting: Fitting) => T,
): (station: Station, fitting: Fitting) => T {
  const knownOf = perObject((_station: Station): (Fitting & { value: T })[] => []);
  return (station, { fit, maxPhases }) => {
    const known = knownOf(station);
    const found = known.find((one) => one.fit === fit && one.maxPhases === maxPhases);
    if (found) return found.value;
    const value = derive(station, { fit, maxPhases });
    known.push({ fit, maxPhases, value });
    return value;
  };
}

/** The stations as the analytic methods see them. */
export function fitLine({ stations }: Line, fitting: Fitting): FittedStation[] {
  return stations.map((station) => fitStation(station, fitting));
}

const fitStation = perStationAndFitting(({ machines: [machine], rework }, fitting): FittedStation => {
  const work = fitWork(machine, fitting);
  const repairs = fitRepairs(machine, fitting);
  const passes = withRework(scaleTime(work.time, machine.slowness), rework);
  const failures = repairs.map(({ time, mtbf }) => ({ mtbf, repair: time }));
  const repairsFaithful = repairs.every(({ faithful }) => faithful);
  return {
    completion: withFailures(passes, failures),
    faithful: work.faithful && repairsFaithful,
    repairsFaithful,
  };
});

/** Each phase of work has a copy of every repair's phases, and the cap counts those too. */
function fitWork(machine: Machine, fitting: Fitting): FittedTime {
  const copies = 1 + sum(fitRepairs(machine, fitting).map(({ time }) => time.alpha.length));
  return fitTime(machine.work, fitting.fit, Math.ceil(fitting.maxPhases / copies));
}

/** Repairs share what the cap leaves, and get two phases at the least, which can have any high SCV. */
function fitRepairs(
  { work, stops }: Machine,
  { fit, maxPhases }: Fitting,
): (FittedTime & { mtbf: number })[] {
  const failures = stops.filter(({ clock }) => clock !== 'parts');
  const most = Math.max(2, Math.floor((maxPhases / phasesFor(work.scv) - 1) / failures.length));
  return failures.map(({ length, every }) => ({
    ...fitTime(length, phaseTypeOf(length) ? 'two-moment' : fit, most),
    mtbf: every,
  }));
}

/** A simulation draws the true repairs, so this is for the analytic methods alone. */
export function repairWarnings(line: Line, fitting: Fitting): string[] {
  const fitted = fitLine(line, fitting);
  return warnAbout(
    line.stations.filter((_, position) => !fitted[position].repairsFaithful),
    (names) =>
      `the repair times of ${names} are replaced by a ${fitting.fit} fit, which is an approximation; use --method simulation`,
  );
}

/** The line with each processing time replaced by its fit. */
export function fittedLine(line: Line, fitting: Fitting): Line {
  function refit(machine: Machine): Machine {
    const { time, faithful } = fitWork(machine, fitting);
    if (faithful) return machine;
    const [mean, second] = phaseTypeMoments(time);
    const moments = { mean, scv: second / mean ** 2 - 1 };
    // The kernel draws a two-moment fit much faster than by walking its phases.
    const work: Time =
      fitting.fit === 'two-moment'
        ? { kind: 'two-moment', ...moments }
        : { kind: 'phaseType', phaseType: time, ...moments };
    return { ...machine, work };
  }
  return {
    ...line,
    stations: line.stations.map((station) => ({ ...station, machines: station.machines.map(refit) })),
  };
}

/** The line whose times a simulation draws. */
export function drawnLine(line: Line, settings: SimulationSettings): Line {
  return settings.fit ? fittedLine(line, settings) : line;
}

/** Where the fitted line is known to differ from the true one, and what to do about it. */
export function fitWarnings({ stations }: Line, fitting: Fitting): string[] {
  const { fit, maxPhases } = fitting;
  const misses = stations.map((station) => missesAt(station, fitting));
  const missing = (miss: Miss): Station[] =>
    stations.filter((_, position) => misses[position].includes(miss));
  const capped = `the ${fit} fit is capped at ${maxPhases} phases`;
  const remedy = 'use --method simulation with no fit';
  return [
    ...warnAbout(
      missing('scv'),
      (names) =>
        `${capped} and misses the variability of ${names}, which can put throughput 25% off; ${remedy}`,
    ),
    ...warnAbout(
      missing('third moment'),
      (names) => `${capped} and matches only two moments of ${names}; raise --max-phases, or ${remedy}`,
    ),
    ...warnAbout(
      missing('shape'),
      (names) => `the ${fit} fit misses the shape of ${names}; try the three-moment fit, or ${remedy}`,
    ),
  ];
}

/** What the fit of each of its machines misses, if anything. */
const missesAt = perStationAndFitting(({ machines }, fitting) =>
  machines.map((machine): Miss => {
    const { faithful, capped, time } = fitWork(machine, fitting);
    return capped ?? (!faithful && missesShape(machine.work, time) ? 'shape' : null);
  }),
);

function missesShape(work: Time, time: PhaseType): boolean {
  const [first, second, third] = phaseTypeMoments(time);
  const isOff = (ratio: number, share: number): boolean => Math.abs(Math.log(ratio)) > Math.log1p(share);
  return (
    isOff((second / first ** 2 - 1) / momentsOf(work).scv, NOTABLE_SCV_ERROR) ||
    isOff(third / first ** 3 / thirdMoment(work), NOTABLE_THIRD_MOMENT_ERROR)
  );
}
