import { findBottleneck, loadTime } from './model/capacity.js';
import type { Allocation, Line } from './model/line.js';
import { sum } from './numeric/sums.js';
import type { Performance, Settings, StationShares } from './types.js';

/** What a method finds out about one allocation. */
export interface Measures {
  throughput: number;
  halfWidth: number | null;
  stations: (StationShares & { flow: number })[];
  /** Mean parts on each link. */
  levels: number[];
  wip: number;
  leadTime: number;
  warnings: string[];
  /** Throughput in each stretch of a simulation. */
  stretches?: number[];
}

export type Solver = (allocations: readonly Allocation[]) => Measures[];

/** What is left to find out on a line whose stations all pass the same flow, at a known cost in time. */
export interface Waits {
  throughput: number;
  blocked: number[];
  starved: number[];
  levels: number[];
  warnings: string[];
}

/** Throughput fixes the busy time exactly, so the method only decides how the idle time is split. */
export function fromOneFlow(line: Line, waits: Waits): Measures {
  const { levels, warnings } = waits;
  // An approximation or a lucky sample can pass the slowest station's rate; the line cannot.
  const throughput = Math.min(waits.throughput, findBottleneck(line).ceiling);
  const stations = line.stations.map(({ machines }, position) => {
    const { work, mean } = loadTime(machines[0]);
    const idle = line.links.length === 0 ? 0 : Math.max(0, 1 - throughput * mean);
    const waiting = waits.blocked[position] + waits.starved[position];
    const blocked = idle * (waiting > 0 ? waits.blocked[position] / waiting : position === 0 ? 1 : 0);
    const [working, down] = [throughput * work, throughput * (mean - work)];
    return { working, blocked, starved: idle - blocked, down, flow: throughput };
  });
  const wip = sum(levels) + sum(stations.map(({ starved }) => 1 - starved));
  return { throughput, halfWidth: null, stations, levels, wip, leadTime: wip / throughput, warnings };
}

export function toPerformance(
  line: Line,
  capacities: Allocation,
  { throughput, halfWidth, stations, levels, wip, leadTime, warnings }: Measures,
  { method, fit }: Settings,
): Performance {
  return {
    throughput,
    halfWidth,
    method,
    fit,
    stations: line.stations.map(({ name, work: { mean, scv } }, position) => ({
      name,
      mean,
      scv,
      ...stations[position],
    })),
    buffers: capacities.map((capacity, link) => ({
      capacity,
      meanLevel: Math.min(capacity, Math.max(0, levels[link])),
    })),
    wip,
    leadTime,
    bottleneck: findBottleneck(line).name,
    warnings,
  };
}

/** Parts waiting in a buffer, from the chances of its count X = 0..capacity + 2, which includes both machines. */
export function meanWaiting(levels: Float64Array): number {
  const capacity = levels.length - 3;
  let waiting = 0;
  for (let level = 2; level < levels.length; level++)
    waiting += Math.min(capacity, level - 1) * levels[level];
  return waiting;
}
