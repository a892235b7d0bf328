import { hash } from 'node:crypto';
import type { Allocation } from '../search/space.js';
import type { Settings, Station } from '../solver/types.js';
import { SOLVER_VERSION } from '../solver/version.js';

/** A line with samples can be megabytes long, so it is hashed once. */
const lineHashes = new WeakMap<readonly Station[], string>();

/** Stands for everything that decides a result except the buffers. */
export function evaluatorKey(stations: readonly Station[], settings: Settings): string {
  const line = lineHashes.get(stations) ?? hash('sha256', JSON.stringify(stations));
  lineHashes.set(stations, line);
  return hash('sha256', JSON.stringify([SOLVER_VERSION, line, Object.entries(settings).sort()]), 'base64');
}

/** The same in every run and process, which makes writes idempotent and results reusable. */
export function resultKeys(
  stations: readonly Station[],
  settings: Settings,
  allocations: readonly Allocation[],
): string[] {
  const prefix = evaluatorKey(stations, settings);
  return allocations.map((buffers) => hash('sha256', prefix + buffers.join()).slice(0, 32));
}
