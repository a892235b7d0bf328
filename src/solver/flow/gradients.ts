import type { Line } from '../model/line.js';
import { trafficOf } from '../model/traffic.js';
import type { Tracer, Tracing } from '../simulation/critical-path.js';
import { warmUpParts } from '../simulation/run-length.js';
import { FlowEngine } from './engine.js';
import { isShortConveyor } from './pipework.js';

/**
 * Each stretch is a run of its own, since a flow fills in a few events. A place counts as a mean cycle with its stops,
 * so all gradients are high by about half the share of time that the line loses.
 */
export function flowTracer(line: Line, { parts, seed, random }: Tracing): Tracer {
  return {
    gradients([buffers]) {
      const engine = new FlowEngine(line, buffers, seed + Math.floor(random() * 2 ** 32), true);
      engine.advance(Math.min(parts, warmUpParts(line, buffers)) / 2);
      const before = engine.releases();
      engine.advance(parts);
      return engine
        .releases()
        .map((count, link) =>
          isShortConveyor(line, buffers, link)
            ? 1 / (buffers[link] + 1)
            : Math.max(0, count - before[link]) / (parts * trafficOf(line).links[link]),
        );
    },
  };
}
