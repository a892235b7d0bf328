import { fittedLine } from '../fits/fit-line.js';
import type { Line } from '../model/line.js';
import { perLine } from '../model/per-line.js';
import type { SimulatedMethod, SimulationSettings } from '../types.js';

const inOtherWay = perLine(({ isFlow, ...line }: Line): Line => (isFlow ? line : { ...line, isFlow: true }));

/** The line as this method runs it. */
export function runBy(line: Line, method: SimulatedMethod): Line {
  return method === methodFor(line) ? line : inOtherWay(line);
}

export function methodFor({ isFlow }: Line): SimulatedMethod {
  return isFlow ? 'flow' : 'simulation';
}

export function drawnLine(line: Line, settings: SimulationSettings): Line {
  return runBy(settings.fit ? fittedLine(line, settings) : line, settings.method);
}
