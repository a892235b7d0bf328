import type { Allocation, Line } from '../model/line.js';
import type { ConcreteMethod, Settings } from '../types.js';
import type { Cost, Method } from './method.js';
import { moonShin } from './moon-shin.js';
import { simulation } from './simulation.js';
import { exact, window } from './window.js';

const TABLE: Record<ConcreteMethod, Method<Settings>> = { 'moon-shin': moonShin, window, exact, simulation };

/** Seconds for building, passing and storing one station's results. */
const STATION_OVERHEAD = 8e-6;

export function methodOf(name: ConcreteMethod): Method<Settings> {
  return TABLE[name];
}

export function estimateCost(line: Line, buffers: Allocation, settings: Settings): Cost {
  const { shared, each } = TABLE[settings.method].cost(line, buffers, settings);
  return { shared, each: each + STATION_OVERHEAD * line.stations.length };
}

export function isExact(line: Line, settings: Settings): boolean {
  return TABLE[settings.method].isExact(line, settings);
}
