import { optimizeInMemory, summariseLocal } from '../../src/service/optimize-in-memory.js';
import { preflight } from '../../src/service/preflight.js';
import { loadStudy } from '../../src/study/load.js';

/** The summary of `optimize`, from a run on two threads with no queue and no database. */
export async function optimized(given, overrides) {
  const study = await loadStudy(given, overrides);
  const { warnings } = preflight('optimize', study);
  return summariseLocal(await optimizeInMemory({ study, warnings, command: '' }, undefined, 2));
}
