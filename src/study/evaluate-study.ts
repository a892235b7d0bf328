import { profitOf, upkeepOf } from '../search/goal/planning.js';
import { evaluate, type LineReport } from '../solver/evaluate.js';
import { checkLine } from '../solver/model/check-line.js';
import type { Fit } from '../solver/types.js';
import { evaluateFutures, type Futures } from './evaluate-futures.js';
import { planningOf } from './planning.js';
import type { Study } from './types.js';

export type StudyReport = LineReport & Futures & { profit?: number };

/** A study's line with today's buffers: at its own values, and in its scenarios or over its uncertain inputs. */
export function evaluateLoaded(study: Study, fit?: Fit): StudyReport {
  const buffers = study.buffers ?? [];
  const { horizon, demand } = study.search;
  const options = { ...study.search.options, fit };
  const found = evaluate({ ...study, buffers }, { ...options, horizon, demand });
  const futures = evaluateFutures(study, found, options);
  const planning = planningOf(study);
  return {
    ...found,
    ...futures,
    warnings: [...found.warnings, ...futures.warnings],
    profit: profitOf(planning, found, upkeepOf(planning, { buffers }, checkLine(study))) ?? undefined,
  };
}
