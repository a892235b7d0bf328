import type { Allocation } from '../search/space.js';
import type { ClaimedBatch } from './batches.js';
import type { Db } from './database.js';
import type { Outcome } from './outcome.js';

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
  const rows = await db.$queryRaw<{ key: string; outcome: string; own: boolean }[]>`
    SELECT DISTINCT ON (key) replace(key::text, '-', '') AS key, run_id = ${runId} AND scenario = ${task.scenario} AS own,
      json_build_object('throughput', throughput, 'half_width', half_width, 'wip', wip, 'lead_time', lead_time,
        'working', working, 'blocked', blocked, 'starved', starved, 'down', down, 'levels', levels,
        'stretches', stretches, 'warnings', warnings, 'error', error)::text AS outcome
    FROM result
    WHERE key = ANY (${`{${keys.join()}}`}::uuid[]) AND (error IS NULL OR run_id = ${runId})
    ORDER BY key, own DESC`;
  return new Map(rows.map(({ key, ...found }) => [key, found]));
}

/**
 * Deletes the batch, stores its results and counts them, in one statement. A second delivery finds no batch and
 * stores nothing. JSON carries floats exactly, and is several times faster here than Prisma's createMany.
 */
export async function storeBatch(db: Db, { id, task }: ClaimedBatch, results: BatchResults): Promise<void> {
  const { scenario, stage, settings } = task;
  await db.$executeRaw`
    WITH done AS (DELETE FROM batch WHERE id = ${id} RETURNING run_id),
    stored AS (
      INSERT INTO result (run_id, scenario, stage, method, fit, width, seed, parts,
        key, ordinal, buffers, total, cost, budget,
        throughput, half_width, wip, lead_time, working, blocked, starved, down, levels, stretches, warnings, error)
      SELECT run_id, ${scenario}, ${stage}, method, coalesce(fit, 'none'), width, seed, parts, variant.*
      FROM done,
        json_to_record(${JSON.stringify(settings)}::json) AS settings (method text, fit text, width int, seed bigint, parts bigint),
        ROWS FROM (
          json_to_recordset(${JSON.stringify(results.variants)}::json)
            AS (key uuid, ordinal int, buffers int[], total int, cost float8, budget float8),
          json_to_recordset(${`[${results.outcomes.join()}]`}::json)
            AS (throughput float8, half_width float8, wip float8, lead_time float8, working float8[], blocked float8[],
              starved float8[], down float8[], levels float8[], stretches float8[], warnings text[], error text)
        ) AS variant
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
