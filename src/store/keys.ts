import { hash } from 'node:crypto';
import type { Allocation } from '../search/space.js';
import type { Settings, Station } from '../solver/types.js';
import { SOLVER_VERSION } from '../solver/version.js';

/** A line with samples can be megabytes long, so it is hashed once. */
const lineHashes = new WeakMap<readonly Station[], string>();

/** Stands for everything that decides a result except the buffers. */
export function evaluatorKey(
  stations: readonly Station[],
  settings: Settings,
  version = SOLVER_VERSION,
): string {
  const line = lineHashes.get(stations) ?? hash('sha256', JSON.stringify(stations));
  lineHashes.set(stations, line);
  return hash('sha256', JSON.stringify([version, line, Object.entries(settings).sort()]), 'base64');
}

/** The same in every run and process, which makes writes idempotent and results reusable. Stored runs are read by it. */
export function resultKeys(
  stations: readonly Station[],
  settings: Settings,
  allocations: readonly Allocation[],
  version = SOLVER_VERSION,
): string[] {
  const prefix = evaluatorKey(stations, settings, version);
  return allocations.map((buffers) => hash('sha256', prefix + buffers.join()).slice(0, 32));
}
