import { refuseUnknownOptions, showValue } from './checks.js';
import { chooseSettings } from './choose.js';
import { createEvaluator } from './evaluator.js';
import { type Allocation, checkBuffers, checkLine, LINE_KEYS, type LineInput } from './model/line.js';
import { checkOptions } from './options.js';
import { sharedLimitWarnings, simulateAmple } from './shared-limit.js';
import type { EvaluateOptions, Performance } from './types.js';

export { ConvergenceError, InputError, UnreachableTargetError } from './errors.js';
export { assessSamples, type FitAssessment, type SampleAssessment } from './fits/assess.js';
export type { LineInput as Line } from './model/line.js';
export type { MachineInput, StationInput, WrittenStation as Station } from './model/station.js';
export type { StopInput } from './model/stops.js';
export { DISTRIBUTIONS, type Distribution } from './model/time.js';
export * from './types.js';
export { SOLVER_VERSION } from './version.js';

const OPTIONS: (keyof EvaluateOptions)[] = ['method', 'fit', 'width', 'maxPhases', 'precision', 'seed'];

/** Those of a line, and the rest of a loaded study's, so that it can be passed as it is. */
const KNOWN_KEYS = ['stations', 'buffers', ...LINE_KEYS, 'name', 'timeUnit', 'search', 'vary', 'notices'];

/** Throughput and the other measures of one line. Throws `InputError` or `ConvergenceError`. */
export function evaluate(line: LineInput, options: EvaluateOptions = {}): Performance {
  return evaluateAll(line ?? [], [line?.buffers ?? []], options)[0];
}

/**
 * Several allocations of one line, by one method. It is faster than a loop, and fairer: see docs/library.md. A line
 * with no fields of its own may be given as its stations.
 */
export function evaluateAll(
  given: LineInput | LineInput['stations'],
  allocations: readonly Allocation[],
  options: EvaluateOptions = {},
): Performance[] {
  refuseUnknownOptions(options, OPTIONS);
  const input = (Array.isArray(given) ? { stations: given } : given) as LineInput;
  const line = checkLine(input);
  const sizes = allocations.map((buffers) => checkBuffers(buffers, line.stations.length));
  if (sizes.length === 0) return [];
  const evaluations = createEvaluator(line, chooseSettings(line, sizes, options))(sizes);
  const ample = simulateAmple(line, checkOptions(options).seed);
  const unknown = Object.keys(input)
    .filter((key) => !KNOWN_KEYS.includes(key))
    .map(
      (key) =>
        `the line's unknown key ${showValue(key)} was ignored; its keys are stations, buffers, ${LINE_KEYS.join(', ')}`,
    );
  return evaluations.map(({ performance }) => ({
    ...performance,
    warnings: [
      ...unknown,
      ...performance.warnings,
      ...(ample === null ? [] : sharedLimitWarnings(line, performance.throughput, ample)),
    ],
  }));
}
