import { describePlan } from '../../dist/search/goal/plan-facts.js';
import { optimize } from '../../dist/search/optimize.js';
import { analyse } from '../../dist/solver/analysis/analyse.js';
import { failsAudit } from '../../dist/solver/audit.js';
import { createEvaluator } from '../../dist/solver/evaluator.js';
import { loadStudy } from '../../dist/study/load.js';
import { problemsOf } from '../../dist/study/problems.js';

/** Runs a search with no queue between it and the solver, to its end or until `isEnough`. */
export function drive(search, { lineWith }, isEnough = () => false) {
  const solve = ({ settings, allocations, decisions }) =>
    createEvaluator(
      lineWith(decisions),
      settings,
    )(allocations).map(({ performance, batchMeans }, i) => ({
      ...performance,
      batchMeans,
      failsAudit: failsAudit(performance),
      findings:
        settings.analysis && analyse(lineWith(decisions), allocations[i], settings, settings.analysis),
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
      !withInsights && requests.some(({ stage, settings }) => stage === 'reference' && settings.analysis),
  );
  return answers;
}

export async function search(stations, settings, fields = {}) {
  const [problem] = problemsOf(await loadStudy({ stations, ...fields, search: settings }));
  return answersTo(problem);
}

export async function plan(study) {
  const [problem] = problemsOf(await loadStudy(study));
  const [answer] = answersTo(problem);
  return {
    ...describePlan(problem, answer.best),
    proven: answer.proven,
    method: answer.best.settings.method,
  };
}
