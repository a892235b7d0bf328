import type { Summary } from './report/summary.js';
import { type RunOptions, runStudy } from './service/run-study.js';
import { loadStudy, type Overrides, pickOverrides } from './study/load.js';
import type { StudyInput } from './study/schema.js';

export type { Progress } from './report/progress.js';
export type { Summary } from './report/summary.js';
export * from './solver/index.js';
export type { StudyInput } from './study/schema.js';

/** What the command's flags and environment would say. */
export type SearchOptions = Overrides & RunOptions;

/** Searches for the best allocation. `study` is a file's path, or the same content as an object. */
export async function optimize(study: string | StudyInput, options: SearchOptions = {}): Promise<Summary> {
  return runStudy('optimize', await loadStudy(study, pickOverrides(options)), options);
}

/** Evaluates and stores every variant. */
export async function sweep(study: string | StudyInput, options: SearchOptions = {}): Promise<Summary> {
  return runStudy('sweep', await loadStudy(study, pickOverrides(options)), options);
}
