import { mostThroughput } from '../search/objective.js';
import type { Problem } from '../search/problem.js';
import { costOf, roundCost, type Space } from '../search/space.js';
import { checkWhole } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { LINE_LIMITS } from '../solver/limits.js';
import { STUDY_LIMITS } from './limits.js';
import { scenariosOf } from './scenarios.js';
import type { Study } from './types.js';

export function spaceOf({ search: { min, max, cost } }: Study): Space {
  return { min, max: max.map((most) => most ?? LINE_LIMITS.bufferSize), cost: cost ?? min.map(() => 1) };
}

/** One problem per scenario. Throws if the study does not say what to search for, or if its limits cannot be met. */
export function problemsOf(study: Study): Problem[] {
  const space = spaceOf(study);
  const { target, fits, options, enumerate } = study.search;
  const budgets = budgetsOf(study);
  checkLimits(study, space, budgets[0] ?? Number.POSITIVE_INFINITY);
  const shared = { space, budgets, target, today: study.buffers, fits, options, enumerate };
  return scenariosOf(study).map(({ line }, scenario) => ({
    scenario,
    line,
    objective: mostThroughput(line, target),
    ...shared,
  }));
}

/** A range goes up by one place, or by the price of the cheapest. With no budget, today's places are shared out anew. */
export function budgetsOf(study: Study): number[] {
  const [{ search, buffers }, space] = [study, spaceOf(study)];
  if (search.target !== null) return [];
  if (!search.budget && buffers) return [costOf(space, buffers)];
  if (!search.budget)
    throw new InputError("nothing to allocate: give --budget, --target, or today's buffers");
  const { from, to } = search.budget;
  const step = space.cost.length > 0 ? Math.min(...space.cost) : 1;
  const steps = Math.ceil(roundCost((to - from) / step));
  checkWhole('the number of budgets in the range', steps + 1, 1, STUDY_LIMITS.budgets);
  return Array.from({ length: steps + 1 }, (_, i) => Math.min(to, roundCost(from + i * step)));
}

function checkLimits({ stations, search }: Study, space: Space, budget: number): void {
  const crossed = space.min.findIndex((min, gap) => min > space.max[gap]);
  if (crossed >= 0) {
    throw new InputError(
      `the buffer after ${stations[crossed].name} has min ${space.min[crossed]} above its max ${space.max[crossed]}`,
    );
  }
  const least = costOf(space, space.min);
  if (least <= budget) return;
  const terms = space.min.map((min, gap) => (search.cost ? `${min}×${space.cost[gap]}` : String(min)));
  const arithmetic = terms.length > 12 ? [...terms.slice(0, 10), '...', ...terms.slice(-1)] : terms;
  throw new InputError(
    `the minimum sizes need ${arithmetic.join(' + ')} = ${least}${search.cost ? '' : ' places'}, but the budget is ${budget}`,
  );
}
