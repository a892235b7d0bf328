import { STUDY_LIMITS } from '../importer/values/limits.js';
import { parseQuantity } from '../importer/values/quantity.js';
import type { TimeScale } from '../importer/values/time-scale.js';
import { checkWhole, refuse, showValue, within, withoutUndefined } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';
import { workAlike } from './idle.js';
import { isRelative } from './relative.js';
import { ALL, scenarioWith } from './scenarios.js';
import type { Figure, StudyInput } from './schema.js';
import { toTarget } from './throughput.js';
import type { NamedScenario, PricedLine, Study, Variation } from './types.js';
import { toVariation } from './variations.js';

// The key `scenarios`: futures with names and weights.

export function readScenarios(
  { scenarios, vary = {} }: StudyInput,
  line: PricedLine,
  scale: TimeScale,
): NamedScenario[] | undefined {
  if (!scenarios) return undefined;
  if (Object.keys(vary).length > 0)
    throw new InputError('a study may have scenarios or vary, not both', 'scenarios-and-vary');
  checkWhole('the number of scenarios', scenarios.length, 1, STUDY_LIMITS.scenarios);
  const weights = within('scenarios', () => weightsOf(scenarios), { path: ['scenarios'] });
  return scenarios.map(({ name: given, set = {}, target }, index) => {
    function read(): NamedScenario {
      const name = String(given).trim();
      if (scenarios?.slice(0, index).some((other) => String(other.name).trim() === name))
        throw new InputError('another scenario has that name', 'name-taken');
      if (name === '' || name === ALL)
        refuse('name', `a text other than "${ALL}", which means them all`, given);
      const changes = Object.entries(set).map(([key, value]) =>
        within(`set: ${showValue(key)}`, () => toVariation(key, [value], line, scale)),
      );
      const changed = scenarioWith(line, name, changes).line;
      const goal = target === undefined ? {} : toTarget(target, changed, scale.unit);
      refuseIdleChanges(line, changes);
      return withoutUndefined({ name, weight: weights[index], set: changes, ...goal }) as NamedScenario;
    }
    return within(`scenario ${showValue(given)}`, read, { path: ['scenarios', index] });
  });
}

function weightsOf(scenarios: { weight?: Figure }[]): number[] {
  if (scenarios.every(({ weight }) => weight === undefined)) return scenarios.map(() => 1);
  const quantities = scenarios.map(({ weight }) => {
    if (weight === undefined) throw new InputError('give every scenario a weight, or none');
    const quantity = parseQuantity(weight);
    const isValid =
      quantity && quantity.value >= 0 && (quantity.kind === 'bare' || quantity.kind === 'share');
    return isValid ? quantity : refuse('weight', 'a number or a percentage of 0 or more', weight);
  });
  if (
    quantities.some(({ kind }) => kind === 'share') &&
    quantities.some(({ value, kind }) => kind === 'bare' && value > 1)
  )
    throw new InputError(
      'some weights are percentages and some are plain numbers above 1; give all in one way',
    );
  if (quantities.every(({ value }) => value === 0)) throw new InputError('the weights must not all be 0');
  return quantities.map(({ value }) => value);
}

/**
 * A key that gives what the line has already is no fault, since a scenario may spell today out. One that reaches nothing
 * is: the user would conclude that the field does not matter.
 */
function refuseIdleChanges(line: PricedLine, changes: Variation[]): void {
  for (const change of changes)
    if (reachesNothing(line, change, changes))
      throw new InputError(`set: ${showValue(change.label)} reaches nothing on this line`, 'idle-what-if');
}

/** Whether the line is the same under the key's value and under another. */
function reachesNothing(line: PricedLine, change: Variation, all: Variation[]): boolean {
  const others = all.filter((other) => other !== change);
  const withValue = (value: Figure): ReturnType<typeof scenarioWith> =>
    scenarioWith(line, '', [...others, { ...change, values: [value] }]);
  const [value] = change.values;
  const isFactor = isRelative(change.field, value);
  if (change.of === 'economics' || (typeof value === 'string' && !isFactor)) return false;
  const own = withValue(value).line;
  if (!workAlike(own, scenarioWith(line, '', others).line)) return false;
  try {
    return workAlike(own, withValue(isFactor ? 'x0.5' : (value as number) / 2 || 1).line);
  } catch (error) {
    // Only a value that reaches something can be refused.
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** With no other goal, the targets of the scenarios are the goal. */
export function withScenarioTargets(study: Study): Study {
  const { search, scenarios = [] } = study;
  const hasGoal = search.budget !== null || typeof search.add === 'object' || search.target !== null;
  const [first] = scenarios;
  if (!first || hasGoal || scenarios.some(({ target }) => target === undefined)) return study;
  return {
    ...study,
    search: withoutUndefined({ ...search, target: first.target ?? null, fillRate: first.fillRate }),
  };
}
