import type { Candidate } from '../search/space/candidate.js';
import { changesFor } from '../search/space/decision.js';
import { decisionsOf } from './decisions.js';
import { type Scenario, withChanges } from './scenarios.js';
import type { Study } from './types.js';

/**
 * The study whose line of today is the plan: the scenario's values, the options and the counts are written into it.
 * The question that the plan answers is left out, and so are the what-ifs and the options. Without a `scenario` the plan
 * is for them all, and named scenarios stay.
 */
export function applyPlan(
  study: Study,
  scenario: Scenario | null,
  { buffers, decisions = {} }: Candidate,
): Study {
  const inScenario = withChanges(study, scenario?.changes ?? []);
  const {
    options: _options,
    sizeUnit,
    ...line
  } = withChanges(inScenario, changesFor(decisionsOf(study), decisions));
  const { add, maxChanges, counts, pallets, fillRate, across, chance, ...search } = study.search;
  return {
    ...line,
    buffers: [...buffers],
    // A size in seconds would mean other places once the line's speed has changed.
    sizeUnit: sizeUnit?.name === 'm' ? sizeUnit : undefined,
    vary: [],
    scenarios: scenario
      ? undefined
      : study.scenarios?.map(({ name, weight, set }) => ({ name, weight, set })),
    search: { ...search, budget: null, target: null },
  };
}
