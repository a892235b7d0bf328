import { planCost, profitOf, purchasesOf, upkeepOf } from '../search/goal/planning.js';
import type { Problem } from '../search/problem.js';
import type { Equipment } from '../search/space/candidate.js';
import { budgetFor } from '../search/space/space.js';
import { describeStation } from '../solver/measures.js';
import { countsOf, type Line } from '../solver/model/line.js';
import { palletsOf } from '../solver/model/loops.js';
import { sum } from '../solver/numeric/sums.js';
import type { ClaimedBatch } from './batches.js';
import { resultKeys } from './keys.js';
import type { Outcome } from './outcome.js';
import { storableKeys } from './text.js';
import type { BatchResults, Variant } from './write-results.js';

// The columns of a result that come from its study, and not from the solver.

export function describeVariants(
  { planning, space, budgets }: Problem,
  line: Line,
  { task }: ClaimedBatch,
): Variant[] {
  const keys = resultKeys(line, task.settings, task.allocations);
  return task.allocations.map((buffers, i) => {
    const cost = planCost(planning, space, { buffers, equipment: task.equipment });
    return {
      key: keys[i],
      ordinal: task.first + i,
      buffers,
      total: sum(buffers),
      cost,
      budget: budgetFor(budgets, cost),
    };
  });
}

export function describeMoney(
  { planning }: Problem,
  line: Line,
  equipment: Equipment | undefined,
  variants: Variant[],
  outcomes: Outcome[],
): Pick<BatchResults, 'profits' | 'bought'> {
  const profitAt = (outcome: Outcome, i: number): number | null =>
    'error' in outcome
      ? null
      : profitOf(planning, outcome, upkeepOf(planning, { buffers: variants[i].buffers, equipment }, line));
  return {
    profits: planning.economics ? outcomes.map(profitAt) : [],
    bought: equipment && {
      options: purchasesOf(planning, equipment).map(({ name }) => name),
      pallets: palletsOf(line),
      counts: storableKeys(countsOf(line)),
      machines: line.stations.map((station) => describeStation(station).machines),
    },
  };
}
