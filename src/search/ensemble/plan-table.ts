import { Objective } from '../goal/objective.js';
import { describePlan, type PlanFacts } from '../goal/plan-facts.js';
import { inMember, type Problem } from '../problem.js';
import type { Answer, Rated } from '../protocol.js';

/** A plan's figures in one scenario. */
export interface InScenario {
  scenario: string;
  weight: number;
  throughput: number;
  throughputOpen: number;
  halfWidth: number | null;
  profit: number | null;
  /** The share that it loses against the scenario's own best plan, or with a target its extra cost. Null if that is not known. */
  regret: number | null;
  /** Null where the scenario has no target. */
  target: number | null;
}

/** A row of the table of plans against scenarios. `bestFor` names the scenario whose own best plan it is. */
export interface PlanScenarios
  extends Pick<PlanFacts, 'buffers' | 'total' | 'cost' | 'options' | 'counts' | 'pallets'> {
  plan: string;
  bestFor: string | null;
  byScenario: InScenario[];
}

/** The recommended plan, today's, and each scenario's own best. Empty unless the answer is one plan for several scenarios. */
export function planTableOf(problem: Problem, answer: Answer): PlanScenarios[] {
  const { best, baseline, ownBests = [] } = answer;
  const members = problem.ensemble?.members ?? [];
  if (!best.members) return [];
  const objective = new Objective(problem, problem.budgets.length > 0 ? answer.budget : undefined);
  // With noise, the plan of one search may beat that of another at its own game.
  const references = members.map((member, at) => {
    const rivals = [best, ...ownBests].flatMap((plan) => (plan?.members ? inMember(plan, at) : []));
    const own = ownBests[at];
    if (!own && members.length > 1) return null;
    // Figures of the mean do not say which plans keep a chance.
    if (problem.planning.chance !== null) return own ?? best;
    return new Objective(member.problem, objective.budget).rank(
      own && !own.members ? [own, ...rivals] : rivals,
    )[0];
  });

  function rowOf(plan: string, bestFor: string | null, rated: Rated | null | undefined): PlanScenarios[] {
    if (!rated?.members) return [];
    const { buffers, total, cost, options, counts, pallets } = describePlan(problem, rated);
    const byScenario = members.map(({ name, weight, target, problem: own }, at) => {
      const here = inMember(rated, at);
      const { throughput, throughputOpen, halfWidth, profit } = describePlan(own, here);
      const reference = references[at];
      const regret =
        reference && regretOf(own, here, reference, own.target !== null || own.planning.chance !== null);
      return { scenario: name, weight, throughput, throughputOpen, halfWidth, profit, regret, target };
    });
    return [{ plan, bestFor, buffers, total, cost, options, counts, pallets, byScenario }];
  }
  return [
    ...rowOf('recommended', null, best),
    ...rowOf('today', null, baseline),
    ...members.flatMap(({ name }, at) => rowOf(`best for ${name}`, name, ownBests[at])),
  ];
}

function regretOf(problem: Problem, plan: Rated, reference: Rated, hasTarget: boolean): number {
  const objective = new Objective(problem);
  if (hasTarget && problem.planning.objective !== 'profit')
    return objective.costOf(plan) - objective.costOf(reference);
  return objective.regretOf(objective.totalsOf(plan), objective.totalsOf(reference));
}
