import { hash } from 'node:crypto';
import type { Sample } from '../search/problem.js';
import type { Allocation } from '../search/space/space.js';
import { type Line, type Station, timesOf } from '../solver/model/line.js';
import { perLine } from '../solver/model/per-line.js';
import { perObject } from '../solver/per-object.js';
import type { Settings } from '../solver/types.js';
import { SOLVER_VERSION } from '../solver/version.js';

/** Samples can be megabytes long, and many machines and scenarios share them, so each list is hashed once. */
const sampleHashes = new WeakMap<object, string>();

const hashOf = perLine((line: Line): string => {
  // A replacer makes `stringify` four times slower, and a search may have thousands of lines.
  const replacer = line.stops || line.stations.some(hasSamples) ? shortenSamples : undefined;
  return hash('sha256', JSON.stringify(line, replacer));
});

const hashOfRecipe = perObject(({ recipe }: Sample): string => hash('sha256', recipe));

function hasSamples(station: Station): boolean {
  return [station.work, ...timesOf(station)].some(({ kind }) => kind === 'samples');
}

function shortenSamples(key: string, value: unknown): unknown {
  if (key !== 'samples' || !Array.isArray(value)) return value;
  if (!sampleHashes.has(value)) sampleHashes.set(value, hash('sha256', Float64Array.from(value)));
  return sampleHashes.get(value);
}

/** Stands for everything that decides a result except the buffers. */
export function evaluatorKey(line: Line, settings: Settings): string {
  return withSettings(hashOf(line), settings);
}

/** The same for all the lines of a sample, so that none has to be built for its key. */
export function sampleKey(sample: Sample, settings: Settings): string {
  return withSettings(hashOfRecipe(sample), settings);
}

/** The evaluator key of one variant of a sample. Two variants may be alike, and each still gets its row. */
export function variantKey(ofSample: string, variant: number): string {
  return `${ofSample} variant ${variant} `;
}

function withSettings(ofLines: string, settings: Settings): string {
  return hash('sha256', JSON.stringify([SOLVER_VERSION, ofLines, Object.entries(settings).sort()]), 'base64');
}

/** The same in every run and process, which makes writes idempotent and results reusable. */
export function resultKeys(line: Line, settings: Settings, allocations: readonly Allocation[]): string[] {
  return keysUnder(evaluatorKey(line, settings), allocations);
}

export function keysUnder(prefix: string, allocations: readonly Allocation[]): string[] {
  return allocations.map((buffers) => hash('sha256', prefix + buffers.join()).slice(0, 32));
}
