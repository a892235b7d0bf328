import { indexOfLargest, sum } from '../numeric/sums.js';
import { type Line, type Machine, perLine, type Stop } from './line.js';

/** Time under repair for each unit of time worked. */
export function downRatio({ mtbf, length }: Stop): number {
  return length.mean / mtbf;
}

/** The time that a machine takes for a load, repairs included, and the part of its mean that is work. */
export function loadTime({ work, stops }: Machine): { work: number; mean: number; variance: number } {
  const mean = work.mean * (1 + sum(stops.map(downRatio)));
  const ofRepairs = sum(stops.map((stop) => downRatio(stop) * stop.length.mean * (1 + stop.length.scv)));
  return { work: work.mean, mean, variance: work.scv * mean ** 2 + work.mean * ofRepairs };
}

export interface Bottleneck {
  name: string;
  index: number;
  /** The throughput that no amount of buffer can pass. */
  ceiling: number;
}

export const findBottleneck = perLine(({ stations }: Line): Bottleneck => {
  const times = stations.map(({ machines }) => loadTime(machines[0]).mean);
  const index = indexOfLargest(times);
  return { name: stations[index].name, index, ceiling: 1 / times[index] };
});

/** The variance of a station's time per part, in cycles of the bottleneck, averaged over the line. */
export const typicalVariance = perLine((line: Line): number => {
  const variances = line.stations.map(({ machines }) => loadTime(machines[0]).variance);
  return (sum(variances) / variances.length) * findBottleneck(line).ceiling ** 2;
});
