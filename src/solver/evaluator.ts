import { analyticSolver } from './analytic.js';
import { type Solver, toPerformance } from './measures.js';
import { simulationSolver } from './simulation/simulate.js';
import { findBottleneck } from './station.js';
import type { Performance, Settings, Station } from './types.js';

export interface Evaluation {
  performance: Performance;
  /** Throughput in each stretch of a simulation, for comparing allocations that shared their random times. */
  stretches: number[];
}

/** Within one call, allocations share their random times, or each starts from the solution of the one before. */
export type Evaluator = (allocations: readonly (readonly number[])[]) => Evaluation[];

/** A lone station is never blocked or starved, whatever its times are. */
const solveAlone: Solver = (allocations) =>
  allocations.map(() => ({
    throughput: 1,
    halfWidth: null,
    blocked: [0],
    starved: [0],
    levels: [],
    warnings: [],
  }));

export function createEvaluator(stations: readonly Station[], settings: Settings): Evaluator {
  const { ceiling } = findBottleneck(stations);
  const solve =
    settings.method === 'simulation'
      ? simulationSolver(stations, settings)
      : stations.length > 1
        ? analyticSolver(stations, settings)
        : solveAlone;
  return (allocations) =>
    solve(allocations).map((relative, i) => {
      const { throughput, halfWidth, stretches = [] } = relative;
      const measures = {
        ...relative,
        throughput: throughput * ceiling,
        halfWidth: halfWidth && halfWidth * ceiling,
      };
      return {
        performance: toPerformance(stations, allocations[i], measures, settings.method, settings.fit),
        stretches: stretches.map((stretch) => stretch * ceiling),
      };
    });
}
