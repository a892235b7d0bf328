import { checkBuffers, checkStations } from './check-line.js';
import { refuseUnknownOptions } from './checks.js';
import { chooseSettings } from './choose.js';
import { createEvaluator } from './evaluator.js';
import type { EvaluateOptions, Line, Performance } from './types.js';

export { ConvergenceError, InputError, UnreachableTargetError } from './errors.js';
export { assessSamples, type FitAssessment, type SampleAssessment } from './fits/assess.js';
export * from './types.js';
export { SOLVER_VERSION } from './version.js';

const OPTIONS: (keyof EvaluateOptions)[] = ['method', 'fit', 'width', 'maxPhases', 'precision', 'seed'];

/** Throughput and the other measures of one line. Throws `InputError` or `ConvergenceError`. */
export function evaluate(line: Line, options: EvaluateOptions = {}): Performance {
  return evaluateAll(line?.stations, [line?.buffers ?? []], options)[0];
}

/** Several allocations of one line, by one method. It is faster than a loop, and fairer: see docs/library.md. */
export function evaluateAll(
  stations: Line['stations'],
  allocations: readonly (readonly number[])[],
  options: EvaluateOptions = {},
): Performance[] {
  refuseUnknownOptions(options, OPTIONS);
  const checked = checkStations(stations);
  const sizes = allocations.map((buffers) => checkBuffers(buffers, checked.length));
  return sizes.length === 0
    ? []
    : createEvaluator(
        checked,
        chooseSettings(checked, sizes, options),
      )(sizes).map(({ performance }) => performance);
}
