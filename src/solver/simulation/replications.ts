import { secondsPerPart } from '../engines/table.js';
import type { Allocation, Line } from '../model/line.js';
import { mean, sum } from '../numeric/sums.js';
import type { FixedRun, Settings, SimulatedMethod } from '../types.js';
import { fewestParts } from './run-length.js';

// A long run is cut into independent ones, which different threads can take. The cut follows from the line and the
// length alone, so the result is the same on any number of threads.

/** Estimated work of one replication, for a few allocations that share its times. */
const WANTED_SECONDS = 0.2;
const SHARING = 8;
const MOST_REPLICATIONS = 128;
/** In trustworthy runs. Control variates leave a bias in a short one, which averaging would not remove, but comparing does. */
const SHORTEST = { reported: 3, compared: 1 };
/** The bits of a seed above those of its user and its purpose. */
const SEED_STEP = 2 ** 40;

/** One of many independent seeds that follow from a seed. That of index 0 is the seed itself. */
export function derivedSeed(seed: number, index: number): number {
  return seed + index * SEED_STEP;
}

export function replicationsFor(
  line: Line,
  method: SimulatedMethod,
  buffers: Allocation,
  parts: number,
  use: keyof typeof SHORTEST,
): number {
  const { shared, each } = secondsPerPart(line, method);
  const seconds = parts * (shared > 0 ? shared + SHARING * each : each);
  const most = Math.min(MOST_REPLICATIONS, parts / (SHORTEST[use] * fewestParts(line, buffers)));
  const count = Math.floor(Math.min(most, seconds / WANTED_SECONDS));
  // An even number keeps both cores of a small machine busy to the end.
  return Math.max(1, count - (count % 2));
}

/** The settings of each replication. Settings without any are their own. */
export function replicationsOf(settings: Settings): Settings[] {
  if (!('parts' in settings) || !settings.replications) return [settings];
  const { replications, seed, parts, ...rest } = settings;
  return Array.from({ length: replications }, (_, index) => ({
    ...rest,
    seed: derivedSeed(seed, index + 1),
    parts: Math.ceil(parts / replications),
  }));
}

/** A run of at least `factor` times the length. It begins with the same replications, which need not be run again. */
export function lengthened<Run extends FixedRun>(run: Run, factor: number): Run {
  if (!run.replications) return { ...run, parts: Math.ceil(factor * run.parts) };
  const replications = Math.ceil(factor * run.replications);
  return { ...run, parts: replications * Math.ceil(run.parts / run.replications), replications };
}

export interface Replicated {
  throughput: number;
  halfWidth: number | null;
  batchMeans: number[];
  wip: number;
  leadTime: number;
}

/** The figures of runs of equal length, as if they were one. */
export function pool(runs: readonly Replicated[]): Replicated {
  const batchMeans = meanList(runs.map((run) => run.batchMeans));
  // Each run's throughput is held to the ceiling, and a mean of those would be too low. Its batch means are not.
  const uncapped = runs.map((run) => (run.batchMeans.length > 0 ? mean(run.batchMeans) : run.throughput));
  return {
    throughput: Math.min(
      runs.length / sum(uncapped.map((throughput) => 1 / throughput)),
      Math.max(...runs.map((run) => run.throughput)),
    ),
    halfWidth: Math.hypot(...runs.map((run) => run.halfWidth ?? 0)) / runs.length,
    batchMeans,
    wip: mean(runs.map((run) => run.wip)),
    leadTime: mean(runs.map((run) => run.leadTime)),
  };
}

export function meanList(lists: readonly (readonly number[])[]): number[] {
  return lists.some(({ length }) => length !== lists[0].length)
    ? []
    : lists[0].map((_, index) => mean(lists.map((list) => list[index])));
}
