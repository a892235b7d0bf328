import { STUDY_LIMITS } from '../importer/values/limits.js';
import type { Planning } from '../search/goal/planning.js';
import type { Across, Member, Problem } from '../search/problem.js';
import type { Space } from '../search/space/space.js';
import { largestOf } from '../search/space/space.js';
import { showValue } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { acrossOf, type RunLines } from './run-lines.js';
import type { Scenario } from './scenarios.js';
import type { Study } from './types.js';

// Joins the problems of a run's lines into the one that a search answers.

const ROUNDING = 1e-9;

/** Refuses a question whose keys do not go together. */
export function checkAcross(study: Study): void {
  const { search, scenarios, vary, uncertain } = study;
  const { across, chance, target, budget, add, demand } = search;
  const count = scenarios?.length ?? vary.reduce((all, { values }) => all * values.length, 1);
  const refuseAt = (key: string, reason: string): never => {
    throw new InputError(reason, 'unfit-question', { path: ['search', key] });
  };
  if (uncertain && (across ?? 'mean') !== 'mean')
    refuseAt('across', 'with uncertain inputs, across can only be mean');
  if (across && !scenarios && vary.length === 0 && !uncertain)
    refuseAt('across', 'across needs scenarios or vary');
  if (acrossOf(study) !== 'each' && count > STUDY_LIMITS.scenariosOfOnePlan)
    refuseAt(
      'across',
      `one plan can be found for at most ${STUDY_LIMITS.scenariosOfOnePlan} scenarios, and there are ${count}; give the inputs as uncertain, or use across: each`,
    );
  checkScenarioTargets(study);
  if (chance === undefined) return;
  if (budget || typeof add === 'object')
    refuseAt('chance', 'chance asks for the cheapest plan, so it takes no budget');
  if (uncertain && target === null)
    refuseAt('chance', 'with uncertain inputs, chance needs a target to be met that often');
  if (!uncertain && target !== null)
    refuseAt('chance', 'chance goes by the demand in a horizon, so it takes no target');
  if (!uncertain && !demand)
    refuseAt('chance', 'chance needs a horizon and a demand, such as 1week and 2400');
}

function checkScenarioTargets({ search, scenarios = [] }: Study): void {
  const having = scenarios.findIndex(({ target }) => target !== undefined);
  const lacking = scenarios.findIndex(({ target }) => target === undefined);
  if (having < 0) return;
  if (search.chance !== undefined)
    throw new InputError('chance goes by the demand, so no scenario can have a target', 'unfit-question', {
      path: ['scenarios', having, 'target'],
    });
  if (search.budget === null && typeof search.add !== 'object' && search.target === null)
    throw new InputError(
      `scenario ${showValue(scenarios[lacking].name)} has no target; give it one, or give search.target for all`,
      'scenario-needs-target',
      { path: ['scenarios', lacking, 'target'] },
    );
}

/** The last problem is that of all scenarios together. */
export function joinScenarios(
  problems: Problem[],
  { scenarios, together }: RunLines,
  across: Across,
  planning: Planning,
): Problem[] {
  const members = scenarios.map(({ label, weight, target }, position): Member => {
    const problem = problems[position];
    return { name: label, weight, problem, target: problem.target ?? target ?? null };
  });
  const whole: Problem = {
    ...problems[scenarios.length],
    planning,
    space: commonSpace(members),
    ensemble: { members, across: across as Exclude<Across, 'each'>, lead: together?.lead ?? 0 },
  };
  return [...members.map(({ problem }) => problem), whole];
}

/** The first problem is that of the study's own values. Its plan is searched for on the draws. */
export function joinDraws(problems: Problem[], { all, uncertain }: RunLines, middle: Problem): Problem[] {
  const { ofSearch = [], ofRange = [], ends = [] } = uncertain ?? {};
  const problemOf = (scenario: Scenario): Problem => problems[all.indexOf(scenario)];
  const members = ofSearch.map((draw) => ({
    name: draw.label,
    weight: 1 / ofSearch.length,
    problem: problemOf(draw),
    target: null,
  }));
  const [nominal, ...others] = problems;
  if (others.some(({ target }) => Math.abs((target ?? 1) / (nominal.target ?? 1) - 1) > ROUNDING))
    throw new InputError(
      'a fill rate cannot be the target while the orders are uncertain; give each level of demand as a scenario',
      'unfit-question',
      { path: ['search', 'target'] },
    );
  const uncertainty = {
    sampled: {
      ...middle,
      target: nominal.target,
      space: commonSpace([...members, { problem: nominal }]),
      ensemble: { members, across: 'mean' as const, lead: 0, isSample: true },
    },
    draws: ofRange.map(problemOf),
    inputs: ends.map(({ key, low, high }) => ({ key, low: problemOf(low), high: problemOf(high) })),
  };
  return [{ ...nominal, uncertainty }, ...others];
}

/** A plan must have the places that keep each line from deadlock. */
function commonSpace(members: Pick<Member, 'problem'>[]): Space {
  const spaces = members.map(({ problem }) => problem.space);
  const min = largestOf(spaces.map((space) => space.min));
  return { ...spaces[0], min };
}
