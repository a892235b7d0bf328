import type { Summary } from '../report/summary.js';
import { equipmentOf } from '../search/space/candidate.js';
import type { Line } from '../solver/model/line.js';
import { equipper } from '../study/problems.js';
import { scenariosOf } from '../study/scenarios.js';
import type { Study } from '../study/types.js';

/** The line of the scenario that a summary leads with: as it is, and with what the answer buys. */
export function linesOfRun({ best, scenario: label }: Summary, study: Study): { today: Line; best: Line } {
  const scenarios = scenariosOf(study);
  const scenario = scenarios.find((one) => one.label === label) ?? scenarios[0];
  const options = (study.options ?? []).flatMap(({ name }, option) =>
    best?.options.includes(name) ? [option] : [],
  );
  const bought = equipper(
    study,
    scenario,
  )(equipmentOf(options, { ...best?.counts, ...(best?.pallets && { pallets: best.pallets }) }));
  return { today: scenario.line, best: bought ?? scenario.line };
}
