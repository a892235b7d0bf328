import { fitWarnings } from '../fits/fit-line.js';
import { secondsPerPart } from '../simulation/cost.js';
import { drawnLine, runBy } from '../simulation/drawn.js';
import { likelyParts, partsInPeriod } from '../simulation/run-length.js';
import { simulateParts, simulateToPrecision } from '../simulation/simulate.js';
import type { SimulatedMethod, SimulationSettings } from '../types.js';
import type { Method } from './method.js';

export function settingsFor(method: SimulatedMethod): Method<SimulationSettings>['settings'] {
  return (line, fullest, { fit, maxPhases, seed, precision }, count) => ({
    method,
    seed,
    ...(fit ? { fit, maxPhases } : { fit: null }),
    ...(count > 1 ? { parts: likelyParts(runBy(line, method), fullest, precision) } : { precision }),
  });
}

export const simulation: Method<SimulationSettings> = {
  source: 'simulating the line, and ± marks a 95% interval',
  takes: () => true,
  settings: settingsFor('simulation'),
  cost(line, buffers, settings) {
    const { shared, each, rough, alone, estimating } = secondsPerPart(drawnLine(line, settings));
    const parts = 'parts' in settings ? Math.max(settings.parts, 2 * partsInPeriod(line)) : 0;
    return 'parts' in settings
      ? {
          shared: parts * shared,
          each: parts * (settings.rough ? rough : each) + estimating,
        }
      : { shared: 0, each: likelyParts(runBy(line, settings.method), buffers, settings.precision) * alone };
  },
  isExact: () => false,
  solver(line, settings) {
    const drawn = drawnLine(line, settings);
    const warnings = settings.fit ? fitWarnings(line, settings) : [];
    return (allocations) => {
      const results =
        'parts' in settings
          ? simulateParts(drawn, allocations, settings.seed, settings.parts, settings.rough)
          : allocations.map((buffers) =>
              simulateToPrecision(drawn, buffers, settings.seed, settings.precision),
            );
      return results.map((measures) => ({ ...measures, warnings: [...warnings, ...measures.warnings] }));
    };
  },
};
