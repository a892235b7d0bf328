import { fitLine, fitWarnings } from '../fits/fit-line.js';
import type { Measures, Solver } from '../measures.js';
import { phaseTypeMoments } from '../phase-type.js';
import { findBottleneck, scaleStation } from '../station.js';
import type { Fit, PhaseType, SimulationSettings, Station } from '../types.js';
import { fewestParts, mostParts } from './run-length.js';
import { SamplePath } from './sample-path.js';

/** Runs until the 95% half width is within the share `precision` of the throughput, or says that it stopped short. */
export function simulateToPrecision(
  stations: readonly Station[],
  buffers: readonly number[],
  seed: number,
  precision: number,
  most = mostParts(stations.length, precision),
): Measures {
  const fewest = fewestParts(stations, buffers);
  const path = new SamplePath(stations, [buffers], seed, Math.min(fewest, most));
  for (;;) {
    const [measures] = path.measure();
    const reached = measures.halfWidth / measures.throughput;
    if (reached <= precision && fewest <= most) return measures;
    if (path.parts >= most) {
      const shortfall =
        reached > precision
          ? `at ±${(100 * reached).toPrecision(2)}% and not the ±${Number((100 * precision).toPrecision(3))}% asked for`
          : 'too few for buffers this large or failures this rare, so the interval may be too narrow';
      return {
        ...measures,
        warnings: [`the simulation stopped short after ${path.parts} parts, ${shortfall}`],
      };
    }
    // Looking often would stop the run whenever the interval is narrow by luck, so this aims a little past the goal.
    const nextLook = Math.min(most, path.parts * Math.min(8, 1.15 * (reached / precision) ** 2));
    do path.extend();
    while (path.parts < nextLook);
  }
}

export function simulationSolver(stations: readonly Station[], settings: SimulationSettings): Solver {
  let line = stations;
  let warnings: string[] = [];
  if (settings.fit) {
    const fitted = fitLine(stations, settings.fit, settings.maxPhases);
    line = stations.map((station, i) =>
      fitted[i].faithful ? station : asFitted(station, fitted[i].time, settings.fit),
    );
    warnings = fitWarnings(stations, fitted, settings.fit, settings.maxPhases);
  }
  const { ceiling } = findBottleneck(stations);
  const scaled = line.map((station) => scaleStation(station, ceiling));
  return (allocations) => {
    const results =
      'parts' in settings
        ? new SamplePath(scaled, allocations, settings.seed, settings.parts).measure()
        : allocations.map((buffers) =>
            simulateToPrecision(scaled, buffers, settings.seed, settings.precision),
          );
    return results.map((measures) => ({ ...measures, warnings: [...warnings, ...measures.warnings] }));
  };
}

function asFitted({ name, mean, mtbf, mttr }: Station, phaseType: PhaseType, fit: Fit): Station {
  const plain = { name, mean, scv: phaseTypeMoments(phaseType)[1] / mean ** 2 - 1, mtbf, mttr };
  // A station with no distribution is its two-moment fit, which is drawn much faster than by walking its phases.
  return fit === 'two-moment' ? plain : { ...plain, phaseType };
}
