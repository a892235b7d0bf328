import { keepsBatchMeans } from '../search/protocol.js';
import type { StoredBatch } from '../store/batches.js';
import { groupByLine } from '../store/line-groups.js';
import type { NewResult } from '../store/outcome.js';
import type { ResultStore } from '../store/result-store.js';
import type { Lines } from '../store/variants.js';
import type { AssignedLine, Assignment, Evaluated } from './thread.js';

/** Has a thread evaluate the allocations. Null if that was abandoned. */
export type Evaluate = (assignment: Assignment) => Promise<Evaluated | null>;

const NOTHING_EVALUATED: Evaluated = { outcomes: [], seconds: 0 };

/**
 * Evaluates those allocations of a batch that have no result yet, copies the results that another scenario or run
 * has, and saves both. Returns how many that makes, or null if the batch was abandoned.
 */
export async function evaluateBatch(
  store: ResultStore,
  stored: StoredBatch,
  ofRun: Lines,
  evaluate: Evaluate,
): Promise<number | null> {
  const { scenario, stage, settings, allocations, estimatedSeconds } = stored.batch;
  const groups = groupByLine(stored.batch, ofRun);
  const found = await store.findResults(
    scenario,
    groups.flatMap(({ keys }) => keys),
  );
  const missing: Omit<NewResult, 'outcome'>[] = [];
  const copied: NewResult[] = [];
  const lines: AssignedLine[] = [];
  for (const { line, variant, evaluatorKey, offset, keys } of groups) {
    const before = missing.length;
    for (const [position, key] of keys.entries()) {
      const index = offset + position;
      const result = found.get(key);
      if (result?.own) continue;
      if (result) copied.push({ key, index, line, outcome: result.outcome });
      else missing.push({ key, index, line });
    }
    const own = missing.slice(before).map(({ index }) => allocations[index]);
    if (own.length > 0) lines.push({ evaluatorKey, line: variant ?? line, allocations: own });
  }

  const assignment = {
    settings,
    lines,
    recipe: ofRun.sample?.recipe,
    keepBatchMeans: keepsBatchMeans(stage),
  };
  const evaluated = missing.length > 0 ? await evaluate(assignment) : NOTHING_EVALUATED;
  if (!evaluated) return null;

  const solved = missing.map((variant, i) => ({ ...variant, outcome: evaluated.outcomes[i] }));
  const results = [...solved, ...copied];
  await store.saveResults(stored, {
    results,
    reused: copied.length,
    busySeconds: evaluated.seconds,
    estimatedSeconds: (estimatedSeconds * missing.length) / allocations.length,
  });
  return results.length;
}
