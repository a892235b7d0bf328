import type { InScenario } from '../search/ensemble/plan-table.js';
import { measureDrivers, measureSpread, rangeOf, SHORT_RANGE } from '../search/ensemble/range.js';
import { profitOf, upkeepOf } from '../search/goal/planning.js';
import { bothInParallel } from '../search/parallel.js';
import type { Uncertainty } from '../search/protocol.js';
import { runHere } from '../search/run-here.js';
import { showValue, within } from '../solver/checks.js';
import { refuseDeadlock } from '../solver/deadlock/index.js';
import { evaluateCrossChecked } from '../solver/evaluate.js';
import { workingShareOf } from '../solver/model/working-time.js';
import type { EvaluateOptions } from '../solver/types.js';
import { planningOf } from './planning.js';
import { runLinesOf } from './run-lines.js';
import { type Scenario, scenariosOf } from './scenarios.js';
import type { Study } from './types.js';

/** What `scenarios` and `uncertain` add to the evaluation of a study's own line. */
export interface Futures extends Partial<Pick<Uncertainty, 'range' | 'drivers'>> {
  byScenario?: Omit<InScenario, 'regret' | 'target'>[];
  warnings: string[];
}

/** `own` is the result of the study's own line with its buffers. */
export function evaluateFutures(
  study: Study,
  own: { throughput: number; warnings: string[] },
  options: EvaluateOptions,
): Futures {
  if (study.scenarios) return evaluateScenarios(study, own.warnings, options);
  return study.uncertain ? evaluateUncertain(study, own.throughput, options) : { warnings: [] };
}

function evaluateScenarios(study: Study, known: string[], options: EvaluateOptions): Futures {
  const buffers = study.buffers ?? [];
  const warnings: string[] = [];
  const byScenario = scenariosOf(study).map(({ label, weight, line, economics }) =>
    within(`scenario ${showValue(label)}`, () => {
      refuseDeadlock(line, buffers);
      const [found] = evaluateCrossChecked(line, [buffers], options);
      const { throughput, halfWidth } = found;
      const planning = planningOf({ ...study, economics });
      const further = found.warnings.filter((warning) => !known.includes(warning));
      warnings.push(...further.map((warning) => `with ${label}, ${warning}`));
      const profit = profitOf(planning, found, upkeepOf(planning, { buffers }, line));
      return {
        scenario: label,
        weight,
        throughput,
        throughputOpen: throughput / workingShareOf(line),
        halfWidth,
        profit,
      };
    }),
  );
  return { byScenario, warnings };
}

function evaluateUncertain(study: Study, throughput: number, options: EvaluateOptions): Futures {
  const { all, uncertain } = runLinesOf(study);
  const { ofRange = [], ends = [] } = uncertain ?? {};
  const plan = { buffers: study.buffers ?? [], throughput };
  function variantOf(scenario: Scenario): { scenario: number; lineWith(): Scenario['line'] } {
    within(`uncertain: ${scenario.label}`, () => refuseDeadlock(scenario.line, plan.buffers));
    return { scenario: all.indexOf(scenario), lineWith: () => scenario.line };
  }
  const lines = {
    nominal: variantOf(all[0]),
    inputs: ends.map(({ key, low, high }) => ({ key, low: variantOf(low), high: variantOf(high) })),
    draws: ofRange.map(variantOf),
    options,
  };
  const [spread, drivers] = runHere(
    bothInParallel(measureSpread(lines, plan), measureDrivers(lines, plan)),
    ({ scenario }) => all[scenario].line,
  );
  return {
    range: rangeOf(spread?.throughputs ?? []),
    drivers,
    warnings: spread?.failsAudit ? [SHORT_RANGE] : [],
  };
}
