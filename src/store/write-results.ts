import type { Problem } from '../search/problem.js';
import { perLine } from '../solver/model/per-line.js';
import { workingShareOf } from '../solver/model/working-time.js';
import type { Batch, StoredBatch } from './batches.js';
import type { Db } from './database.js';
import { floatArray } from './float-array.js';
import { Prisma } from './generated/client.js';
import { LIST_COLUMNS, type Measured, type NewResult, NUMBER_COLUMNS, type Outcome } from './outcome.js';
import type { BatchResults, FoundResult } from './result-store.js';
import { storable } from './text.js';
import {
  describeOwnLine,
  describeOwnValues,
  describeVariant,
  profitOfVariant,
  type Variant,
} from './variants.js';

const workingShareAt = perLine(workingShareOf);

const NUMBERS = Object.entries(NUMBER_COLUMNS) as [keyof typeof NUMBER_COLUMNS, string][];
const COLUMNS = [...NUMBERS, ...LIST_COLUMNS.map((name) => [name, name])];
const NAMES = Prisma.raw(COLUMNS.map(([, column]) => column).join());
const AS_JSON = Prisma.raw(COLUMNS.map(([measure, column]) => `'${measure}', ${column}`).join());

/** For each key: the outcome that this run has, or else a good one from any run. */
export async function findResults(
  db: Db,
  runId: string,
  scenario: number,
  keys: string[],
): Promise<Map<string, FoundResult>> {
  // OFFSET 0 holds the planner to the primary key. The table outgrows its statistics, and would be scanned.
  const rows = await db.$queryRaw<{ key: string; outcome: string; own: boolean }[]>`
    SELECT DISTINCT ON (key) replace(key::text, '-', '') AS key, run_id = ${runId} AND scenario = ${scenario} AS own,
      CASE WHEN error IS NOT NULL THEN json_build_object('error', error) ELSE
      json_build_object(${AS_JSON}, 'warnings', warnings, 'findings', findings) END::text AS outcome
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
export async function saveResults(
  db: Db,
  problem: Problem,
  { id, batch }: StoredBatch,
  saved: BatchResults,
): Promise<void> {
  const { scenario, stage, settings } = batch;
  const { results } = saved;
  const keys = `{${results.map(({ key }) => key).join()}}`;
  const variants = results.map(({ index }) => describeVariant(problem, batch, index));
  const column = (field: keyof Variant): string =>
    `{${variants.flatMap((variant) => variant[field]).join()}}`;
  const notes = results.map((result) => notesOn(problem, batch, result));
  const workingShares = floatArray(results.map(({ line }) => workingShareAt(line)));
  const { arrays, values } = measureColumns(results.map(({ outcome }) => outcome));
  const links = batch.allocations[0].length;
  await db.$executeRaw`
    WITH done AS (DELETE FROM batch WHERE id = ${id} RETURNING run_id),
    stored AS (
      INSERT INTO result (run_id, scenario, stage, method, fit, width, seed, parts, key, ordinal, total, cost, budget,
        buffers, warnings, error, findings, profit, options, pallets, counts, machines, label, settings, working_share, ${NAMES})
      SELECT run_id, ${scenario}, ${stage}, method, coalesce(fit, 'none'), width, seed, parts, key, ordinal, total, cost, budget,
        sizes[(place - 1) * links + 1 : place * links], coalesce(warnings, '{}'), error,
        findings, profit, options, pallets, counts, machines, label, variant.settings, working_share, ${values}
      FROM done,
        json_to_record(${JSON.stringify(settings)}::json) AS evaluator (method text, fit text, width int, seed bigint, parts bigint),
        (SELECT ${column('buffers')}::int[] AS sizes, ${links}::int AS links, ${arrays} OFFSET 0) AS shared,
        ROWS FROM (
          unnest(${keys}::uuid[]), unnest(${column('ordinal')}::int[]), unnest(${column('total')}::int[]),
          unnest(${column('cost')}::float8[]), unnest(${column('budget')}::float8[]), unnest(${workingShares}::float8[]),
          json_to_recordset(${JSON.stringify(notes)}::json) AS (warnings text[], error text, findings text, profit float8,
            options text[], pallets int, counts jsonb, machines int[], label text, settings jsonb)
        ) WITH ORDINALITY AS variant (key, ordinal, total, cost, budget, working_share, warnings, error, findings, profit,
          options, pallets, counts, machines, label, settings, place)
      ON CONFLICT DO NOTHING
      RETURNING error),
    counted AS (SELECT count(*) AS added, count(error) AS failed FROM stored WHERE ${stage} <> 'reference')
    UPDATE run SET
      evaluations = evaluations + counted.added,
      comparisons = comparisons + (SELECT count(*) FROM stored) - counted.added,
      failed = run.failed + counted.failed,
      reused = reused + least(counted.added, ${saved.reused}),
      round_done = round_done + ${batch.estimatedSeconds},
      estimated_seconds = estimated_seconds + ${saved.estimatedSeconds},
      busy_seconds = busy_seconds + ${saved.busySeconds}
    FROM done, counted WHERE run.id = done.run_id`;
}

/** The columns that most results leave null. */
function notesOn(problem: Problem, batch: Batch, result: NewResult): object {
  const { outcome } = result;
  const notes =
    'error' in outcome
      ? { error: storable(outcome.error) }
      : {
          warnings: outcome.warnings.map(storable),
          findings: outcome.findings ?? undefined,
          profit: profitOfVariant(problem, batch, result) ?? undefined,
        };
  // Spreads would take V8 several times as long.
  return Object.assign(
    notes,
    describeOwnLine(problem, batch, result),
    describeOwnValues(problem, batch, result.index),
  );
}

/**
 * Each measure travels as one array for the whole batch, in which every variant has as many entries. NaN stands for
 * none. Returns those arrays, and for each the expression that gives one variant's value.
 */
function measureColumns(outcomes: Outcome[]): { arrays: Prisma.Sql; values: Prisma.Sql } {
  const measured = outcomes.map((outcome): Measured | null => ('error' in outcome ? null : outcome));
  const numbers = NUMBERS.map(([measure, column]) => ({
    column,
    entries: measured.map((one) => one?.[measure] ?? Number.NaN),
    value: `nullif(${column}[place], 'NaN')`,
  }));
  const lists = LIST_COLUMNS.map((column) => {
    const width = Math.max(0, ...measured.map((one) => one?.[column].length ?? 0));
    const entries = new Float64Array(width * measured.length).fill(Number.NaN);
    for (const [place, one] of measured.entries()) if (one) entries.set(one[column], place * width);
    const own = `${column}[(place - 1) * ${width} + 1 : place * ${width}]`;
    return { column, entries, value: `CASE WHEN error IS NULL THEN array_remove(${own}, 'NaN') END` };
  });
  const all = [...numbers, ...lists];
  return {
    arrays: Prisma.join(
      all.map(({ column, entries }) => Prisma.sql`${floatArray(entries)}::float8[] AS ${Prisma.raw(column)}`),
    ),
    values: Prisma.raw(all.map(({ value }) => value).join()),
  };
}
