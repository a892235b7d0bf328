import { phasesFor } from './fits/two-moment.js';
import type { Settings, Station } from './types.js';

/** Rough seconds on one core: `shared` once for a call of an evaluator, and `each` for every allocation. */
export interface Cost {
  shared: number;
  each: number;
}

export function estimateCost(
  stations: readonly Station[],
  buffers: readonly number[],
  _settings: Settings,
): Cost {
  const phases = stations.map((station) => Math.min(20, phasesFor(station.scv)));
  let each = 0;
  buffers.forEach((size, gap) => {
    each += (size + 3) * (2 * phases[gap] + 1) * (2 * phases[gap] + 3 * phases[gap + 1] + 4) ** 2 * 3e-8;
  });
  return { shared: 0, each };
}
