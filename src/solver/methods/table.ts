import { fieldsInUse, nameUses } from '../model/features.js';
import type { Allocation, Line } from '../model/line.js';
import type { ConcreteMethod, Settings } from '../types.js';
import { flow } from './flow.js';
import type { Cost, Method } from './method.js';
import { moonShin } from './moon-shin.js';
import { simulation } from './simulation.js';
import { exact, window } from './window.js';

const TABLE: Record<ConcreteMethod, Method<Settings>> = {
  'moon-shin': moonShin,
  window,
  exact,
  simulation,
  flow,
};

/** Seconds for building, passing and storing one station's results. */
const STATION_OVERHEAD = 8e-6;

export function methodOf(name: ConcreteMethod): Method<Settings> {
  return TABLE[name];
}

/** Why the method cannot take the line, with the way out; null if it can. */
export function whyNot(name: ConcreteMethod, line: Line): string | null {
  const refused = fieldsInUse(line).filter(({ field }) => !TABLE[name].takes(field));
  if (refused.length === 0) return null;
  // A flow suits few lines, and is for `auto` to choose.
  const able = (Object.keys(TABLE) as ConcreteMethod[]).filter(
    (other) => other !== 'flow' && refused.every(({ field }) => TABLE[other].takes(field)),
  );
  return `${name} cannot model ${nameUses(refused)}; use --method ${able.join(' or ')}, or leave the method out`;
}

export function estimateCost(line: Line, buffers: Allocation, settings: Settings): Cost {
  const { shared, each } = TABLE[settings.method].cost(line, buffers, settings);
  const analysing = ('analysis' in settings && settings.analysis?.seconds) || 0;
  return { shared, each: each + analysing + STATION_OVERHEAD * line.stations.length };
}

export function isExact(line: Line, settings: Settings): boolean {
  return TABLE[settings.method].isExact(line, settings);
}
