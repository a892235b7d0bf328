import { refuseUnknownOptions } from './checks.js';
import { chooseSettings } from './choose.js';
import { createEvaluator } from './evaluator.js';
import { type Allocation, checkBuffers, checkLine, type LineInput } from './model/line.js';
import type { EvaluateOptions, Performance } from './types.js';

export { ConvergenceError, InputError, UnreachableTargetError } from './errors.js';
export { assessSamples, type FitAssessment, type SampleAssessment } from './fits/assess.js';
export type { LineInput as Line } from './model/line.js';
export type { StationInput, WrittenStation as Station } from './model/station.js';
export { DISTRIBUTIONS, type Distribution } from './model/time.js';
export * from './types.js';
export { SOLVER_VERSION } from './version.js';

const OPTIONS: (keyof EvaluateOptions)[] = ['method', 'fit', 'width', 'maxPhases', 'precision', 'seed'];

/** Throughput and the other measures of one line. Throws `InputError` or `ConvergenceError`. */
export function evaluate(line: LineInput, options: EvaluateOptions = {}): Performance {
  return evaluateAll(line?.stations, [line?.buffers ?? []], options)[0];
}

/** Several allocations of one line, by one method. It is faster than a loop, and fairer: see docs/library.md. */
export function evaluateAll(
  stations: LineInput['stations'],
  allocations: readonly Allocation[],
  options: EvaluateOptions = {},
): Performance[] {
  refuseUnknownOptions(options, OPTIONS);
  const line = checkLine({ stations });
  const sizes = allocations.map((buffers) => checkBuffers(buffers, line.stations.length));
  if (sizes.length === 0) return [];
  return createEvaluator(
    line,
    chooseSettings(line, sizes, options),
  )(sizes).map(({ performance }) => performance);
}
