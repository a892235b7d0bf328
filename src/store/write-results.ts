import type { Allocation } from '../search/space.js';
import type { ClaimedBatch } from './batches.js';
import type { Db } from './database.js';
import { floatArray } from './float-array.js';
import type { Outcome } from './outcome.js';
import { storable } from './text.js';

export interface Variant {
  key: string;
  ordinal: number;
  buffers: Allocation;
  total: number;
  cost: number;
  budget: number;
}

export interface BatchResults {
  variants: Variant[];
  /** One per variant. */
  outcomes: Outcome[];
  /** How many variants came from another run's results. */
  reused: number;
  /** What the evaluated variants took, and what they were expected to take. */
  busySeconds: number;
  estimatedSeconds: number;
}

/** For each key: the outcome that this run has, or else a good one from any run. */
export async function findStored(
  db: Db,
  { runId, task }: ClaimedBatch,
  keys: string[],
): Promise<Map<string, { outcome: Outcome; own: boolean }>> {
  // OFFSET 0 holds the planner to the primary key. The table outgrows its statistics, and would be scanned.
  const rows = await db.$queryRaw<{ key: string; outcome: string; own: boolean }[]>`
    SELECT DISTINCT ON (key) replace(key::text, '-', '') AS key, run_id = ${runId} AND scenario = ${task.scenario} AS own,
      CASE WHEN error IS NOT NULL THEN json_build_object('error', error) ELSE
      json_build_object('throughput', throughput, 'halfWidth', half_width, 'wip', wip, 'leadTime', lead_time,
        'working', working, 'blocked', blocked, 'starved', starved, 'down', down, 'levels', levels,
        'stretches', stretches, 'warnings', warnings) END::text AS outcome
    FROM unnest(${`{${keys.join()}}`}::uuid[]) AS wanted (hash),
      LATERAL (SELECT * FROM result WHERE key = wanted.hash OFFSET 0) found
    WHERE (error IS NULL AND NOT inherited) OR run_id = ${runId}
    ORDER BY key, own DESC`;
  return new Map(rows.map(({ key, outcome, own }) => [key, { outcome: JSON.parse(outcome), own }]));
}

/**
 * Deletes the batch, stores its results and counts them, in one statement. A second delivery finds no batch and
 * stores nothing. Prisma's createMany is several times slower, and rounds arrays of floats.
 */
export async function storeBatch(db: Db, { id, task }: ClaimedBatch, results: BatchResults): Promise<void> {
  const { scenario, stage, settings } = task;
  const { variants, outcomes } = results;
  const { numbers, starts, ends, notes } = flatten(outcomes);
  const column = (field: keyof Variant): string => `{${variants.map((variant) => variant[field]).join()}}`;
  await db.$executeRaw`
    WITH done AS (DELETE FROM batch WHERE id = ${id} RETURNING run_id),
    stored AS (
      INSERT INTO result (run_id, scenario, stage, method, fit, width, seed, parts, key, ordinal, total, cost, budget,
        buffers, throughput, half_width, wip, lead_time, working, blocked, starved, down, levels, stretches,
        warnings, error)
      SELECT run_id, ${scenario}, ${stage}, method, coalesce(fit, 'none'), width, seed, parts, key, ordinal, total, cost, budget,
        sizes[(place - 1) * (n - 1) + 1 : place * (n - 1)],
        x[at - 3], nullif(x[at - 2], 'NaN'), x[at - 1], x[at],
        x[at + 1 : at + n], x[at + n + 1 : at + 2 * n], x[at + 2 * n + 1 : at + 3 * n], x[at + 3 * n + 1 : at + 4 * n],
        x[at + 4 * n + 1 : at + 5 * n - 1], x[at + 5 * n : last],
        coalesce(warnings, '{}'), error
      FROM done,
        json_to_record(${JSON.stringify(settings)}::json) AS settings (method text, fit text, width int, seed bigint, parts bigint),
        (SELECT ${floatArray(numbers)}::float8[] AS x, ${`{${variants.flatMap(({ buffers }) => buffers).join()}}`}::int[] AS sizes,
          ${task.allocations[0].length + 1}::int AS n OFFSET 0) AS shared,
        ROWS FROM (
          unnest(${column('key')}::uuid[]), unnest(${column('ordinal')}::int[]), unnest(${column('total')}::int[]),
          unnest(${column('cost')}::float8[]), unnest(${column('budget')}::float8[]),
          unnest(${`{${starts.join()}}`}::int[]), unnest(${`{${ends.join()}}`}::int[]),
          json_to_recordset(${JSON.stringify(notes)}::json) AS (warnings text[], error text)
        ) WITH ORDINALITY AS variant (key, ordinal, total, cost, budget, at, last, warnings, error, place)
      ON CONFLICT DO NOTHING
      RETURNING error),
    counted AS (SELECT count(*) AS added, count(error) AS failed FROM stored WHERE ${stage} <> 'reference')
    UPDATE run SET
      evaluations = evaluations + counted.added,
      failed = run.failed + counted.failed,
      reused = reused + least(counted.added, ${results.reused}),
      round_done = round_done + ${task.estimatedSeconds},
      estimated_seconds = estimated_seconds + ${results.estimatedSeconds},
      busy_seconds = busy_seconds + ${results.busySeconds}
    FROM done, counted WHERE run.id = done.run_id`;
}

/** All numbers end to end. A variant's arrays lie after its start and up to its end; a failed one has no start. */
function flatten(outcomes: Outcome[]): {
  numbers: number[];
  starts: (number | 'NULL')[];
  ends: number[];
  notes: object[];
} {
  const flat: ReturnType<typeof flatten> = { numbers: [], starts: [], ends: [], notes: [] };
  const { numbers, starts, ends, notes } = flat;
  for (const outcome of outcomes) {
    if ('error' in outcome) {
      starts.push('NULL');
      notes.push({ error: storable(outcome.error) });
    } else {
      const {
        throughput,
        halfWidth,
        wip,
        leadTime,
        working,
        blocked,
        starved,
        down,
        levels,
        stretches,
        warnings,
      } = outcome;
      starts.push(numbers.push(throughput, halfWidth ?? Number.NaN, wip, leadTime));
      for (const list of [working, blocked, starved, down, levels, stretches])
        for (const value of list) numbers.push(value);
      notes.push(warnings.length > 0 ? { warnings: warnings.map(storable) } : {});
    }
    ends.push(numbers.length);
  }
  return flat;
}
