import type { Performance } from '../solver/types.js';
import { storable } from './text.js';

/** A variant's measures, or its error, as JSON named like the columns. Threads write it, so the main thread stays free. */
export type Outcome = string;

export function successOutcome(performance: Performance, stretches: number[] = []): Outcome {
  const { throughput, halfWidth, wip, leadTime, stations, buffers, warnings } = performance;
  // A NaN anywhere reaches one of these, and Postgres would rank it above every number.
  if (!(throughput > 0 && Number.isFinite(throughput + wip + leadTime + (halfWidth ?? 0)))) {
    return failureOutcome(`the solver gave no usable number (throughput ${throughput}, WIP ${wip})`);
  }
  return JSON.stringify({
    throughput,
    half_width: halfWidth,
    wip,
    lead_time: leadTime,
    working: stations.map((station) => station.working),
    blocked: stations.map((station) => station.blocked),
    starved: stations.map((station) => station.starved),
    down: stations.map((station) => station.down),
    levels: buffers.map((buffer) => buffer.meanLevel),
    stretches,
    warnings: warnings.map(storable),
  });
}

export function failureOutcome(reason: string): Outcome {
  return JSON.stringify({ error: storable(reason.slice(0, 2000)) });
}
