import { mostThroughput } from '../search/objective.js';
import type { Outfit } from '../search/plans/planning.js';
import type { Problem } from '../search/problem.js';
import { costOf, roundCost, type Space } from '../search/space.js';
import { checkWhole } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { LINE_LIMITS } from '../solver/limits.js';
import type { Line } from '../solver/model/line.js';
import { STUDY_LIMITS } from './limits.js';
import { planningOf } from './planning.js';
import { type Scenario, scenariosOf } from './scenarios.js';
import type { Study, Variation } from './types.js';

export function spaceOf({ search: { min, max, cost } }: Study): Space {
  return { min, max: max.map((most) => most ?? LINE_LIMITS.bufferSize), cost: cost ?? min.map(() => 1) };
}

/** One problem per scenario. Throws if the study does not say what to search for, or if its limits cannot be met. */
export function problemsOf(study: Study): Problem[] {
  const space = spaceOf(study);
  const { target, fits, options, enumerate, thorough = false } = study.search;
  const budgets = budgetsOf(study);
  checkLimits(study, space, budgets[0] ?? Number.POSITIVE_INFINITY);
  const planning = planningOf(study);
  checkProfit(study, budgets);
  const shared = {
    space,
    planning,
    budgets,
    target,
    today: study.buffers,
    fits,
    options,
    enumerate,
    thorough,
  };
  return scenariosOf(study).map((scenario, position) => ({
    scenario: position,
    line: scenario.line,
    lineWith: outfitter(study, scenario),
    objective: mostThroughput(scenario.line, target),
    ...shared,
  }));
}

/** Gives each outfit's line once, since much is remembered by the line. */
export function outfitter({ options = [] }: Study, { line, lineWith }: Scenario): Problem['lineWith'] {
  const lines = new Map<string, Line | null>();
  function build({ options: bought, pallets }: Outfit): Line | null {
    const ofPallets: Variation[] =
      pallets === null ? [] : [{ label: 'pallets', field: 'pallets', stations: [], values: [pallets] }];
    try {
      return lineWith([...bought.flatMap((option) => options[option].set), ...ofPallets]);
    } catch (error) {
      // Too few pallets lock a line up.
      if (error instanceof InputError) return null;
      throw error;
    }
  }
  return (outfit) => {
    if (!outfit) return line;
    const key = `${outfit.options} ${outfit.pallets}`;
    if (!lines.has(key)) lines.set(key, build(outfit));
    return lines.get(key) ?? null;
  };
}

function checkProfit({ search, economics }: Study, budgets: number[]): void {
  if (search.objective !== 'profit') return;
  if (!economics)
    throw new InputError('objective: profit needs economics, such as { margin: 12, holding: 0.4/h }');
  const isFree = (gap: number): boolean =>
    search.max[gap] === null && economics.place[gap] + economics.holding === 0;
  if (
    budgets.length === 0 &&
    search.max.some((_, gap) => isFree(gap)) &&
    (search.maxWip ?? search.maxLeadTime) === undefined
  )
    throw new InputError(
      'nothing limits the places: give a budget, a max, or a cost for holding or place under economics',
    );
}

/** A range goes up by one place, or by the price of the cheapest. With no budget, today's places are shared out anew. */
export function budgetsOf(study: Study): number[] {
  const [{ search, buffers }, space] = [study, spaceOf(study)];
  if (search.target !== null || (search.objective === 'profit' && !search.budget)) return [];
  if (!search.budget && study.options?.length)
    throw new InputError('options need a budget to be bought from, a target, or objective: profit');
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
