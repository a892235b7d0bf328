import type { Performance } from '../solver/types.js';

/** A variant's measures, named like the columns that hold them. */
export interface Measured {
  throughput: number;
  halfWidth: number | null;
  wip: number;
  leadTime: number;
  working: number[];
  blocked: number[];
  starved: number[];
  down: number[];
  levels: number[];
  stretches: number[];
  warnings: string[];
}

export type Outcome = Measured | { error: string };

const LONGEST_REASON = 2000;

export function successOutcome(performance: Performance, stretches: number[] = []): Outcome {
  const { throughput, halfWidth, wip, leadTime, stations, buffers, warnings } = performance;
  // A NaN anywhere reaches one of these, and Postgres would rank it above every number.
  if (!(throughput > 0 && Number.isFinite(throughput + wip + leadTime + (halfWidth ?? 0)))) {
    return failureOutcome(`the solver gave no usable number (throughput ${throughput}, WIP ${wip})`);
  }
  return {
    throughput,
    halfWidth,
    wip,
    leadTime,
    working: stations.map((station) => station.working),
    blocked: stations.map((station) => station.blocked),
    starved: stations.map((station) => station.starved),
    down: stations.map((station) => station.down),
    levels: buffers.map((buffer) => buffer.meanLevel),
    stretches,
    warnings,
  };
}

export function failureOutcome(reason: string): Outcome {
  return { error: reason.slice(0, LONGEST_REASON) };
}
