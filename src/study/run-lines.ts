import type { Across } from '../search/problem.js';
import { workAlike } from './idle.js';
import { ALL, type Scenario, scenarioBuilder, scenariosOf } from './scenarios.js';
import type { Study } from './types.js';
import { type UncertainScenarios, uncertainScenariosOf } from './uncertain.js';

/** Every line on which a run stores results or an answer. Their positions in `all` are stored with those. */
export interface RunLines {
  all: Scenario[];
  /** Those that the user wrote, or the study's own line. They come first. */
  scenarios: Scenario[];
  /** With one plan for them all: the line that stands for them, and its position among them. */
  together: { scenario: Scenario; lead: number } | null;
  uncertain: UncertainScenarios | null;
}

export function acrossOf({ search, scenarios }: Study): Across {
  return search.across ?? (scenarios ? 'mean' : 'each');
}

export function runLinesOf(study: Study): RunLines {
  const scenarios = scenariosOf(study);
  const uncertain = uncertainScenariosOf(study);
  if (uncertain) {
    const { ofSearch, ofRange, ends } = uncertain;
    const all = [...scenarios, ...ofSearch, ...ofRange, ...ends.flatMap(({ low, high }) => [low, high])];
    return { all, scenarios, together: null, uncertain };
  }
  if (acrossOf(study) === 'each') return { all: scenarios, scenarios, together: null, uncertain };
  const lead = leadAmong(study, scenarios);
  const scenario = { ...scenarios[lead], label: ALL };
  return { all: [...scenarios, scenario], scenarios, together: { scenario, lead }, uncertain };
}

/** A report shows the stations of one scenario: today's, or else the likeliest. */
function leadAmong(study: Study, scenarios: Scenario[]): number {
  const today = scenarioBuilder(study)('', []);
  const weights = scenarios.map(({ weight }) => weight);
  const found = scenarios.findIndex((scenario) => isAlike(scenario, today));
  return found >= 0 ? found : weights.indexOf(Math.max(...weights));
}

export function isAlike(one: Scenario, other: Scenario): boolean {
  return workAlike(one.line, other.line) && JSON.stringify(one.economics) === JSON.stringify(other.economics);
}
