import { FlowEngine } from '../flow/engine.js';
import type { Allocation, Line } from '../model/line.js';
import type { Stepping } from './engine.js';
import { EventEngine } from './events.js';

/** The engine that runs a line from event to event. */
export function steppingEngine(line: Line, buffers: Allocation, seed: number): Stepping {
  return line.isFlow ? new FlowEngine(line, buffers, seed) : new EventEngine(line, buffers, seed);
}
