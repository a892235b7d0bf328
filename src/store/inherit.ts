import type { Settings } from '../solver/types.js';
import type { Db } from './database.js';

/** One evaluator of a sweep: its scenario, its settings, and what the keys of its results begin with. */
export interface SweepEvaluator {
  scenario: number;
  settings: Settings;
  evaluatorKey: string;
}

/**
 * Files a sweep's results under the keys by which this solver will look for them, so that none is computed or stored
 * twice. Those of a method that the sweep no longer takes are deleted, since a switch of method would look like a gain.
 */
export async function inheritResults(db: Db, runId: string, evaluators: SweepEvaluator[]): Promise<void> {
  const rows = evaluators.map(({ scenario, settings, evaluatorKey }) => ({
    ...settings,
    scenario,
    evaluatorKey,
  }));
  await db.$executeRaw`UPDATE result SET inherited = false WHERE run_id = ${runId} AND inherited`;
  // The key is that of `resultKeys`, with a `variantKey` for a row of a sample, which alone has a label.
  const kept = await db.$executeRaw`
    UPDATE result SET inherited = true,
      key = left(encode(sha256(convert_to("evaluatorKey" || coalesce(' variant ' || CASE WHEN label IS NOT NULL THEN ordinal END || ' ', '')
        || array_to_string(buffers, ','), 'UTF8')), 'hex'), 32)::uuid
    FROM json_to_recordset(${JSON.stringify(rows)}::json) AS evaluator (scenario int, method text, fit text, width int, "evaluatorKey" text)
    WHERE run_id = ${runId} AND result.scenario = evaluator.scenario AND result.method = evaluator.method
      AND result.fit = coalesce(evaluator.fit, 'none') AND result.width IS NOT DISTINCT FROM evaluator.width`;
  await db.result.deleteMany({ where: { runId, inherited: false } });
  await db.$executeRaw`UPDATE run SET evaluations = ${kept}, reused = least(reused, ${kept}) WHERE id = ${runId}`;
}
