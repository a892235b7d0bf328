import { DISK } from './importer/grid/disk.js';
import type { Inspection } from './importer/inspection.js';
import { type Mapping, mappingSchema } from './importer/mapping/mapping.js';
import { compareRuns } from './report/compare/compare-runs.js';
import type { RunComparison } from './report/compare/types.js';
import { readSummary, readWithoutEffects } from './report/read-summary.js';
import type { Summary } from './report/summary.js';
import { type RunOptions, resumeRun, runStudy } from './service/run-study.js';
import { checkRange, checkWhole, refuseUnknownOptions } from './solver/checks.js';
import { type DatabaseOptions, withDatabase } from './store/database.js';
import { evaluateLoaded, type StudyReport } from './study/evaluate-study.js';
import { inspectFiles } from './study/inspect.js';
import { loadStudy, type Overrides } from './study/load.js';
import { checkAgainstLog, type LogCheck } from './study/log-check.js';
import { flagSchema, type LogSettings, type StudyInput } from './study/schema.js';
import { toSeconds } from './study/search-settings.js';
import type { Study } from './study/types.js';

export type { Inspection } from './importer/inspection.js';
export type { Mapping } from './importer/mapping/mapping.js';
export type { RunComparison } from './report/compare/types.js';
export type { Progress } from './report/progress.js';
export type { Summary } from './report/summary.js';
export * from './solver/index.js';
export type { StudyReport } from './study/evaluate-study.js';
export type { LogCheck } from './study/log-check.js';
export type { StudyInput } from './study/schema.js';
export type { Study } from './study/types.js';

/** What the command's flags and environment would say. */
export type SearchOptions = Overrides & RunOptions;

const RUN_OPTIONS: (keyof RunOptions)[] = [
  'threads',
  'detach',
  'variantTimeout',
  'lock',
  'databaseUrl',
  'redisUrl',
  'home',
  'connections',
  'wait',
  'notify',
  'tag',
  'failBelow',
  'failIfWorse',
  'against',
  'signal',
  'onStart',
  'onProgress',
  'log',
  'command',
];

function checkRunOptions({ thread: _internal, ...options }: RunOptions, others: string[]): void {
  refuseUnknownOptions(options, [...others, ...RUN_OPTIONS]);
  if (options.threads !== undefined) checkWhole('threads', options.threads, 0, 1024);
  for (const key of ['variantTimeout', 'lock'] as const)
    if (options[key] !== undefined) checkRange(key, options[key], 0.1, 1e6);
}

/** Searches for the best allocation. `study` is a file's path, or the same content as an object. */
export async function optimize(study: string | StudyInput, options: SearchOptions = {}): Promise<Summary> {
  return runStudy('optimize', await load(study, options), options);
}

/** What the command `evaluate` gives: today's line, also in the study's scenarios or over its uncertain inputs. */
export async function evaluateStudy(
  study: string | StudyInput,
  options: Overrides = {},
): Promise<StudyReport> {
  refuseUnknownOptions(options, Object.keys(flagSchema.shape));
  return evaluateLoaded(await loadStudy(study, options, undefined, 'to evaluate'));
}

/** Evaluates and stores every variant. */
export async function sweep(study: string | StudyInput, options: SearchOptions = {}): Promise<Summary> {
  return runStudy('sweep', await load(study, options), options);
}

/** Takes up a stopped run, or waits for a detached one. `run` is an id, a name or "latest". */
export async function resume(
  run: string,
  options: RunOptions & Pick<Overrides, 'timeLimit'> = {},
): Promise<Summary> {
  checkRunOptions(options, ['timeLimit']);
  return resumeRun(run, options, options.timeLimit === undefined ? undefined : toSeconds(options.timeLimit));
}

/** A run's answer, or its best so far. */
export function show(run: string, options: DatabaseOptions = {}): Promise<Summary> {
  return withDatabase(options, ({ prisma }) => readSummary(prisma, run));
}

/** The plans, throughputs and inputs of two runs. */
export function compare(from: string, to: string, options: DatabaseOptions = {}): Promise<RunComparison> {
  return withDatabase(options, async ({ prisma }) =>
    compareRuns(await readWithoutEffects(prisma, from), await readWithoutEffects(prisma, to)),
  );
}

/** Holds a study against a log of parts or states. `set` and `buffers` are for the study, and the other options for the log. */
export async function check(
  study: string | StudyInput,
  log: string | string[],
  { set, buffers, seed, ...settings }: LogSettings & Pick<Overrides, 'set' | 'buffers' | 'seed'> = {},
): Promise<LogCheck> {
  const loaded = await loadStudy(
    study,
    { set, buffers, seed, timeUnit: settings.timeUnit },
    undefined,
    'to check',
  );
  return checkAgainstLog(DISK, loaded, [log].flat(), settings);
}

/** How a table or some logs are understood, with the mapping that reads them so. */
export async function inspect(files: string | string[], mapping: Mapping = {}): Promise<Inspection> {
  refuseUnknownOptions(mapping, Object.keys(mappingSchema.shape));
  return inspectFiles([files].flat(), mapping);
}

/** Reads and checks a study as the commands do. What was ignored or skipped is told to `log`. */
export async function load(
  study: string | StudyInput,
  options: Overrides & Pick<RunOptions, 'log'> = {},
): Promise<Study> {
  checkRunOptions(options, Object.keys(flagSchema.shape));
  return loadStudy(study, options, (notice) => options.log?.warn({}, notice));
}
