import { failsAudit } from '../solver/audit.js';
import { createEvaluator } from '../solver/evaluator.js';
import type { Line } from '../solver/model/line.js';
import type { Request, Scores, Search } from './protocol.js';

/** Takes a search that asks for no analysis to its end on the caller's thread, and stores nothing. */
export function runHere<Result>(search: Search<Result>, lineOf: (request: Request) => Line): Result {
  const scoresOf = (request: Request): Scores =>
    createEvaluator(
      lineOf(request),
      request.settings,
    )([...request.allocations]).map(({ performance, batchMeans }) => {
      const { throughput, halfWidth, wip, leadTime } = performance;
      return { throughput, halfWidth, wip, leadTime, batchMeans, failsAudit: failsAudit(performance) };
    });
  let step = search.next();
  while (!step.done) step = search.next(step.value.map(scoresOf));
  return step.value;
}
