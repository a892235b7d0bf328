import { sum } from './numeric/sums.js';
import { downRatio, effectiveMean, findBottleneck } from './station.js';
import type { ConcreteMethod, Fit, Performance, Station } from './types.js';

/** What a method finds out; every other measure follows from these. */
export interface Measures {
  throughput: number;
  halfWidth: number | null;
  blocked: number[];
  starved: number[];
  levels: number[];
  warnings: string[];
  /** Throughput in each stretch of a simulation. */
  stretches?: number[];
}

/** Throughput comes out in units of the bottleneck's rate, so that tolerances mean the same in any unit of time. */
export type Solver = (allocations: readonly (readonly number[])[]) => Measures[];

export function toPerformance(
  stations: readonly Station[],
  capacities: readonly number[],
  measures: Measures,
  method: ConcreteMethod,
  fit: Fit | null,
): Performance {
  const bottleneck = findBottleneck(stations);
  // An approximation or a lucky sample can pass the slowest station's rate; the line cannot.
  const throughput = Math.min(measures.throughput, bottleneck.ceiling);

  // Throughput fixes the busy time exactly, so the method only decides how the idle time is split.
  const shares = stations.map((station, position) => {
    const idle = stations.length === 1 ? 0 : Math.max(0, 1 - throughput * effectiveMean(station));
    const waits = measures.blocked[position] + measures.starved[position];
    const blocked = idle * (waits > 0 ? measures.blocked[position] / waits : position === 0 ? 1 : 0);
    const working = throughput * station.mean;
    const { name, mean, scv } = station;
    return { name, mean, scv, working, blocked, starved: idle - blocked, down: working * downRatio(station) };
  });
  const buffers = capacities.map((capacity, gap) => ({
    capacity,
    meanLevel: Math.min(capacity, Math.max(0, measures.levels[gap])),
  }));
  const wip = sum(buffers.map((buffer) => buffer.meanLevel)) + sum(shares.map((share) => 1 - share.starved));
  return {
    throughput,
    halfWidth: measures.halfWidth,
    method,
    fit,
    stations: shares,
    buffers,
    wip,
    leadTime: wip / throughput,
    bottleneck: bottleneck.name,
    warnings: measures.warnings,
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
