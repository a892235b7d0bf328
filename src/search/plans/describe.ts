import { sum } from '../../solver/numeric/sums.js';
import type { Problem } from '../problem.js';
import type { Rated } from '../protocol.js';
import { planCost, profitOf, purchasesOf, upkeepOf } from './planning.js';

/** A plan as JSON and SQL give it. */
export interface PlanFacts {
  buffers: readonly number[];
  total: number;
  /** Of places and options. Equal to `total` if nothing has a price. */
  cost: number;
  pallets: number | null;
  options: string[];
  throughput: number;
  halfWidth: number | null;
  /** Null in the runs of 0.1.0. */
  wip: number | null;
  leadTime: number | null;
  /** For each unit of time; null without economics. */
  profit: number | null;
}

export function describePlan(
  { planning, space, lineWith }: Pick<Problem, 'planning' | 'space' | 'lineWith'>,
  plan: Rated,
): PlanFacts {
  const { buffers, outfit, throughput, halfWidth, wip = null, leadTime = null } = plan;
  const pallets = lineWith(outfit)?.pallets ?? null;
  return {
    buffers,
    total: sum(buffers),
    cost: planCost(planning, space, plan),
    pallets,
    options: purchasesOf(planning, outfit).map(({ name }) => name),
    throughput,
    halfWidth,
    wip,
    leadTime,
    profit: profitOf(planning, plan, upkeepOf(planning, plan, pallets)),
  };
}
