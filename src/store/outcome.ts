import { meanList, pool } from '../solver/simulation/replications.js';
import type { Performance } from '../solver/types.js';

/** The columns of a result that hold one number, by the measure that each holds. */
export const NUMBER_COLUMNS = {
  throughput: 'throughput',
  halfWidth: 'half_width',
  wip: 'wip',
  leadTime: 'lead_time',
} as const;
/** Those that hold a number for each station, and all that hold a list. They are named like their measures. */
export const STATION_COLUMNS = ['working', 'blocked', 'starved', 'down', 'flow'] as const;
export const LIST_COLUMNS = [...STATION_COLUMNS, 'levels', 'stretches'] as const;

export type StationColumn = (typeof STATION_COLUMNS)[number];
export type Measured = Pick<Performance, keyof typeof NUMBER_COLUMNS | 'warnings'> &
  Record<(typeof LIST_COLUMNS)[number], number[]> & {
    /** As JSON text. */
    findings?: string | null;
  };

export type Outcome = Measured | { error: string };

const LONGEST_REASON = 2000;

export function successOutcome(performance: Performance, stretches: number[] = []): Outcome {
  const { throughput, halfWidth, wip, leadTime, stations, buffers, warnings } = performance;
  // A NaN anywhere reaches one of these, and Postgres would rank it above every number.
  if (!(throughput > 0 && Number.isFinite(throughput + wip + leadTime + (halfWidth ?? 0)))) {
    return failureOutcome(`the solver gave no usable number (throughput ${throughput}, WIP ${wip})`);
  }
  const byStation = STATION_COLUMNS.map((column) => [column, stations.map((station) => station[column])]);
  return {
    throughput,
    halfWidth,
    wip,
    leadTime,
    ...(Object.fromEntries(byStation) as Record<StationColumn, number[]>),
    levels: buffers.map((buffer) => buffer.meanLevel),
    stretches,
    warnings,
  };
}

/** Of the replications of one run. */
export function poolOutcomes(runs: Measured[]): Outcome {
  const lists = LIST_COLUMNS.map((column) => [column, meanList(runs.map((run) => run[column]))]);
  return { ...Object.fromEntries(lists), ...pool(runs), warnings: runs[0].warnings };
}

/** One station's measures. A result of 0.1.0 has no flows, since each was the throughput. */
export function stationMeasures(
  result: Record<StationColumn, number[]> & { throughput: number | null },
  position: number,
): Record<StationColumn, number> {
  const entries = STATION_COLUMNS.map((column) => [column, result[column][position] ?? result.throughput]);
  return Object.fromEntries(entries);
}

export function failureOutcome(reason: string): Outcome {
  return { error: reason.slice(0, LONGEST_REASON) };
}
