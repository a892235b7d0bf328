import type { Request, Scores } from '../search/protocol.js';
import { groupByLine } from '../store/line-groups.js';
import type { ResultStore } from '../store/result-store.js';
import type { Lines } from '../store/variants.js';

/** The stored scores of each request. A sweep's request lists its allocations lazily, and gets none. */
export async function readRequestedScores(
  store: ResultStore,
  requests: readonly Request[],
  lines: Lines,
): Promise<Scores[]> {
  const keys = requests.map((request) =>
    Array.isArray(request.allocations)
      ? groupByLine({ ...request, allocations: request.allocations }, lines).flatMap((group) => group.keys)
      : [],
  );
  const wanted = requests.flatMap(({ scenario }, i) => keys[i].map((key) => ({ key, scenario })));
  const scores = wanted.length > 0 ? await store.readScores(wanted) : [];
  return keys.map(({ length }) => scores.splice(0, length));
}
