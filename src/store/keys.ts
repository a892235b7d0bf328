import { hash } from 'node:crypto';
import type { Allocation } from '../search/space.js';
import { type Line, perLine } from '../solver/model/line.js';
import type { Settings } from '../solver/types.js';
import { SOLVER_VERSION } from '../solver/version.js';

/** A line with samples can be megabytes long, so it is hashed once. */
const hashOf = perLine((line: Line): string => hash('sha256', JSON.stringify(line)));

/** Stands for everything that decides a result except the buffers. */
export function evaluatorKey(line: Line, settings: Settings): string {
  return hash(
    'sha256',
    JSON.stringify([SOLVER_VERSION, hashOf(line), Object.entries(settings).sort()]),
    'base64',
  );
}

/** The same in every run and process, which makes writes idempotent and results reusable. */
export function resultKeys(line: Line, settings: Settings, allocations: readonly Allocation[]): string[] {
  const prefix = evaluatorKey(line, settings);
  return allocations.map((buffers) => hash('sha256', prefix + buffers.join()).slice(0, 32));
}
