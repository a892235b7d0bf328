import { kindOf } from '../importer/values/fields.js';
import type { Problem, Sample } from '../search/problem.js';
import type { Design, ScenarioValue } from '../search/sweep/design.js';
import { InputError } from '../solver/errors.js';
import { type LineFields, lineFieldsIn } from '../solver/model/check-line.js';
import type { Line } from '../solver/model/line.js';
import { seedFor } from '../solver/numeric/random.js';
import { checkOptions } from '../solver/options.js';
import { applyPlan } from './apply-plan.js';
import { changesOf } from './changes.js';
import { planningOf } from './planning.js';
import { lineSampler, type Recipe, variationSampler } from './sample-lines.js';
import { keptValue, valueDescriber } from './scenario-values.js';
import { combinationsOf, economicsWith, oneAtATime, scenariosOf, withValues } from './scenarios.js';
import type { Study, WrittenLine } from './types.js';

/** A what-if of these kinds changes no machines, carriers, people or hours. */
const KINDS_OF_FIGURES = ['time', 'rate', 'share'];

/** `base` is the problem of the study's own line. */
export function sampleOf(study: Study, size: number, base: Problem): Sample {
  const { vary, search } = study;
  const { seed } = checkOptions(search.options);
  // The seeds from 0 up are those of the allocations.
  const factors = vary.map((variation, i) => ({ variation, seed: seedFor(seed, -2 - i) }));
  const ofLine = factors.filter(({ variation }) => variation.of !== 'economics');
  const recipe: Recipe = { line: writtenLineOf(study), factors: ofLine, size };
  const variationsAt = variationSampler(factors, size);
  const lineAt = lineSampler(recipe);
  const describe = valueDescriber(study);
  const keepsEquipment = ofLine.every(({ variation }) => KINDS_OF_FIGURES.includes(kindOf(variation.field)));

  function equipmentAt(variant: number): Line {
    try {
      return keepsEquipment ? base.line : lineAt(variant);
    } catch (error) {
      if (error instanceof InputError) return base.line;
      throw error;
    }
  }

  return {
    size,
    keepsBuffers: vary.length > 0 && !search.budget && !search.add,
    recipe: JSON.stringify(recipe),
    valuesAt: (variant) => describe(variationsAt(variant)),
    lineAt,
    equipmentAt,
    planningAt: (variant) =>
      ofLine.length < factors.length
        ? planningOf({ ...study, economics: economicsWith(study, changesOf(variationsAt(variant))) })
        : base.planning,
    extremes: () =>
      oneAtATime(vary).flatMap((grid) => combinationsOf({ ...study, vary: grid }).map(({ line }) => line)),
  };
}

/** Without its name, its prices and the like, so that a run that differs only in those reuses the results. */
function writtenLineOf(study: Study): WrittenLine & Pick<Study, 'log'> {
  const { stations, tasks, ownWork, log } = study;
  const others = { stations, tasks, ownWork } satisfies Record<
    Exclude<keyof WrittenLine, keyof LineFields>,
    unknown
  >;
  return { ...others, ...lineFieldsIn(study), log };
}

/** The study whose one scenario has these values, one for each what-if. */
export function studyWithValues(study: Study, values: readonly ScenarioValue[]): Study {
  const { sample: _sample, ...search } = study.search;
  const kept = study.vary.map((variation, i) => keptValue(variation, values[i]));
  return { ...study, search, vary: withValues(study.vary, kept) };
}

/** The study whose line of today is one design of its sweep. */
export function studyOfDesign(study: Study, { scenario, values, buffers }: Design): Study {
  const own = studyWithValues(study, values);
  const scenarios = scenariosOf(own);
  return applyPlan(own, scenarios.find(({ label }) => label === scenario) ?? scenarios[0], { buffers });
}
