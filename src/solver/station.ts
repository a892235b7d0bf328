import { indexOfLargest } from './numeric/sums.js';
import { scaleTime } from './phase-type.js';
import type { Station } from './types.js';

/** Time under repair for each unit of time worked. */
export function downRatio({ mtbf, mttr }: Station): number {
  return mtbf === undefined || mttr === undefined ? 0 : mttr / mtbf;
}

/** Mean time to finish a part, repairs included. */
export function effectiveMean(station: Station): number {
  return station.mean * (1 + downRatio(station));
}

/** Variance of the time to finish a part, repairs included. */
export function effectiveVariance(station: Station): number {
  const ratio = downRatio(station);
  return station.scv * effectiveMean(station) ** 2 + 2 * station.mean * ratio * (station.mttr ?? 0);
}

/** The slowest station, and its rate: the throughput that no amount of buffer can pass. */
export function findBottleneck(stations: readonly Station[]): {
  name: string;
  index: number;
  ceiling: number;
} {
  const index = indexOfLargest(stations.map(effectiveMean));
  return { name: stations[index].name, index, ceiling: 1 / effectiveMean(stations[index]) };
}

/** The same station on a clock that reads `factor` times as much. */
export function scaleStation(station: Station, factor: number): Station {
  const { mean, samples, phaseType, mtbf, mttr } = station;
  return {
    ...station,
    mean: mean * factor,
    samples: samples?.map((time) => time * factor),
    phaseType: phaseType && scaleTime(phaseType, factor),
    mtbf: mtbf && mtbf * factor,
    mttr: mttr && mttr * factor,
  };
}
