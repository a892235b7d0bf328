import { createEvaluator } from '../../dist/solver/evaluator.js';

/** Runs a search with no queue between it and the solver, to its end or until `isEnough`. */
export function drive(search, line, isEnough = () => false) {
  const solve = ({ settings, allocations }) =>
    createEvaluator(
      line,
      settings,
    )(allocations).map(({ performance, stretches }) => ({ ...performance, stretches }));
  for (let step = search.next(); !step.done && !isEnough(); ) step = search.next(step.value.map(solve));
}
