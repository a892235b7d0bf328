import type { Score } from '../search/protocol.js';
import { failsAudit } from '../solver/audit.js';
import type { Line } from '../solver/model/line.js';
import { mean } from '../solver/numeric/sums.js';
import { meanList, pool } from '../solver/simulation/replications.js';
import type { Performance } from '../solver/types.js';

/** The columns of a result that hold one number, by the measure that each holds. */
export const NUMBER_COLUMNS = {
  throughput: 'throughput',
  halfWidth: 'half_width',
  wip: 'wip',
  leadTime: 'lead_time',
  fillRate: 'fill_rate',
} as const;
/** Those that hold a number for each station, and all that hold a list. They are named like their measures. */
export const STATION_COLUMNS = ['working', 'blocked', 'starved', 'down', 'waiting', 'off', 'flow'] as const;
export const LIST_COLUMNS = [...STATION_COLUMNS, 'levels', 'passing', 'busy', 'stretches'] as const;

export type StationColumn = (typeof STATION_COLUMNS)[number];
export type Measured = Pick<Performance, keyof typeof NUMBER_COLUMNS | 'warnings'> &
  Record<(typeof LIST_COLUMNS)[number], number[]> & {
    /** As JSON text. */
    findings?: string | null;
  };

export type Outcome = Measured | { error: string };

export interface NewResult {
  key: string;
  /** The position of its allocation in the batch. */
  index: number;
  /** As `lineOf` gives it, so it may lack the times of a sampled variant. */
  line: Line;
  outcome: Outcome;
}

const LONGEST_REASON = 2000;

export function successOutcome(performance: Performance, stretches: number[] = []): Outcome {
  const { throughput, halfWidth, wip, leadTime, stations, buffers, resources, fillRate, warnings } =
    performance;
  // A NaN anywhere reaches one of these, and Postgres would rank it above every number.
  if (!(throughput > 0 && Number.isFinite(throughput + wip + leadTime + (halfWidth ?? 0)))) {
    return failureOutcome(`the solver gave no usable number (throughput ${throughput}, WIP ${wip})`);
  }
  // What most lines lack takes no room.
  const isAbsent: Partial<Record<StationColumn, boolean>> = {
    waiting: resources.length === 0,
    off: stations.every(({ off }) => off === 0),
  };
  const byStation = STATION_COLUMNS.map((column) => [
    column,
    isAbsent[column] ? [] : stations.map((station) => station[column]),
  ]);
  return {
    throughput,
    halfWidth,
    wip,
    leadTime,
    fillRate,
    ...(Object.fromEntries(byStation) as Record<StationColumn, number[]>),
    levels: buffers.map((buffer) => buffer.meanLevel),
    passing: buffers.every(({ flow }) => flow === throughput) ? [] : buffers.map(({ flow }) => flow),
    busy: resources.map(({ busy }) => busy),
    stretches,
    warnings,
  };
}

/** Of the replications of one run. */
export function poolOutcomes(runs: Measured[]): Outcome {
  const lists = LIST_COLUMNS.map((column) => [column, meanList(runs.map((run) => run[column]))]);
  const { batchMeans, ...figures } = pool(runs.map((run) => ({ ...run, batchMeans: run.stretches })));
  return {
    ...Object.fromEntries(lists),
    ...figures,
    stretches: batchMeans,
    fillRate: runs[0].fillRate && mean(runs.map(({ fillRate = 0 }) => fillRate)),
    warnings: runs[0].warnings,
  };
}

/** One station's measures. A result of 0.1.0 has no flows, since each was the throughput. */
export function stationMeasures(
  result: Record<StationColumn, number[]> & { throughput: number | null },
  position: number,
): Record<StationColumn, number> {
  const entries = STATION_COLUMNS.map((column) => [
    column,
    result[column][position] ?? (column === 'flow' ? result.throughput : 0),
  ]);
  return Object.fromEntries(entries);
}

/** What a search learns of an outcome. */
export function scoreOf(outcome?: Outcome): Score | null {
  if (!outcome || 'error' in outcome) return null;
  const { throughput, halfWidth, stretches, wip, leadTime, findings } = outcome;
  return {
    throughput,
    halfWidth,
    batchMeans: stretches,
    wip,
    leadTime,
    findings: findings ? JSON.parse(findings) : undefined,
    failsAudit: failsAudit(outcome),
  };
}

export function failureOutcome(reason: string): Outcome {
  return { error: reason.slice(0, LONGEST_REASON) };
}
