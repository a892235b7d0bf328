import { optimize } from '../../dist/search/optimize.js';
import { inquire } from '../../dist/solver/analysis/inquiry.js';
import { createEvaluator } from '../../dist/solver/evaluator.js';

/** Runs a search with no queue between it and the solver, to its end or until `isEnough`. */
export function drive(search, { lineWith }, isEnough = () => false) {
  const solve = ({ settings, allocations, outfit }) =>
    createEvaluator(
      lineWith(outfit),
      settings,
    )(allocations).map(({ performance, stretches }, i) => ({
      ...performance,
      stretches,
      findings: settings.inquiry && inquire(lineWith(outfit), allocations[i], settings, settings.inquiry),
    }));
  let step = search.next();
  while (!step.done && !isEnough(step.value)) step = search.next(step.value.map(solve));
  return step.value;
}

/** A problem's final answers, without what a run adds to them afterwards unless that is asked for. */
export function answersTo(problem, withInsights = false) {
  let answers = [];
  const post = (_scenario, posted) => {
    answers = posted;
  };
  const steps = optimize(problem, { allowance: () => null, expect: () => {}, post });
  drive(
    steps,
    problem,
    (requests) =>
      !withInsights && requests.some(({ stage, settings }) => stage === 'reference' && settings.inquiry),
  );
  return answers;
}
