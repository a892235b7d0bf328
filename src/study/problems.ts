import type { Problem } from '../search/problem.js';
import { costOf, type Space } from '../search/space.js';
import { InputError } from '../solver/errors.js';
import { LINE_LIMITS } from '../solver/limits.js';
import type { Station } from '../solver/types.js';
import type { Study } from './types.js';

export interface Scenario {
  label: string;
  stations: Station[];
}

export function scenariosOf(study: Study): Scenario[] {
  return [{ label: 'base', stations: study.stations }];
}

export function spaceOf({ search }: Study): Space {
  return {
    min: search.min,
    max: search.max.map((max) => max ?? LINE_LIMITS.bufferSize),
    cost: search.min.map(() => 1),
  };
}

export function budgetsOf({ search: { budget } }: Study): number[] {
  return budget ? Array.from({ length: budget.to - budget.from + 1 }, (_, step) => budget.from + step) : [];
}

/** One problem per scenario. Throws if the study does not say what to search for, or asks the impossible. */
export function problemsOf(study: Study): Problem[] {
  const space = spaceOf(study);
  const budgets = budgetsOf(study);
  if (budgets.length === 0) throw new InputError('no budget: give --budget, or search.budget in the study');
  const least = costOf(space, space.min);
  if (least > budgets[0]) throw new InputError(`min needs ${least} places, but the budget is ${budgets[0]}`);
  const { fits, options } = study.search;
  return scenariosOf(study).map(({ stations }, scenario) => ({
    scenario,
    stations,
    space,
    budgets,
    target: null,
    today: study.buffers,
    fits,
    options,
  }));
}
