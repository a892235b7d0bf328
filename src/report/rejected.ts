import { type PassedOver, passedOverBy } from '../search/explain/passed-over.js';
import { annuityFactorOf, investmentOf } from '../search/goal/investment.js';
import { Objective, TIE } from '../search/goal/objective.js';
import { describePlan } from '../search/goal/plan-facts.js';
import { purchasesOf } from '../search/goal/planning.js';
import { canRun, type Problem } from '../search/problem.js';
import type { Answer, Rated } from '../search/protocol.js';
import { isSameCandidate } from '../search/space/candidate.js';
import { decidedValue } from '../search/space/decision.js';
import { costOf } from '../search/space/space.js';
import type { RunningCost } from '../solver/model/resources.js';
import { profitGain } from './appraisal.js';

export type Reason =
  | 'cannot run'
  | 'over budget'
  | 'no room in budget'
  | 'misses limits'
  | 'not needed'
  | 'no profit'
  | 'no return'
  | 'no gain'
  | 'not found'
  | 'not measured';

/** An option, or one more of a resource, that the answer does not buy. Gains are over the answer, and null if not known. */
export interface Rejected extends RunningCost {
  name: string;
  cost: number;
  /** The options of the answer that it excludes. */
  replaces: string[];
  reason: Reason;
  /** A share of the throughput. */
  gain: number | null;
  profitGain: number | null;
  npvGain: number | null;
}

export function rejectedBy(problem: Problem, answer: Answer | undefined): Rejected[] {
  if (!answer?.final) return [];
  const { best, insights } = answer;
  const { planning } = problem;
  return passedOverBy(problem, best).map((passedOver) => {
    const { decision, plan } = passedOver;
    const trial = insights?.passedOver?.find((one) => isSameCandidate(one, plan));
    const isOption = decision.kind === 'option';
    const { runningCost = 0, paidPer } = isOption ? decision : (planning.runningCosts[decision.name] ?? {});
    const kept = purchasesOf(planning, plan.decisions);
    const replaced = purchasesOf(planning, best.decisions).filter((option) => !kept.includes(option));
    return {
      name: isOption ? decision.name : `${decidedValue(decision, plan.decisions)} × ${decision.name}`,
      cost: decidedValue(decision, plan.decisions) > decision.today ? decision.cost : 0,
      runningCost,
      paidPer,
      replaces: replaced.map(({ name }) => name),
      reason: reasonFor(problem, answer, passedOver, trial),
      ...gainsOf(problem, best, trial),
    };
  });
}

function gainsOf(
  problem: Problem,
  best: Rated,
  trial: Rated | undefined,
): Pick<Rejected, 'gain' | 'profitGain' | 'npvGain'> {
  if (!trial) return { gain: null, profitGain: null, npvGain: null };
  const profit = profitGain(describePlan(problem, trial), describePlan(problem, best));
  const factor = annuityFactorOf(problem.planning);
  const { year } = problem.planning;
  const price = (investmentOf(problem, trial) ?? 0) - (investmentOf(problem, best) ?? 0);
  return {
    gain: trial.throughput / best.throughput - 1,
    profitGain: profit,
    npvGain: profit === null || factor === null || year === null ? null : profit * year * factor - price,
  };
}

function reasonFor(problem: Problem, answer: Answer, { decision, plan }: PassedOver, trial?: Rated): Reason {
  const { space, budgets } = problem;
  const aimed =
    answer.chance && !problem.uncertainty ? { ...problem, target: answer.chance.target } : problem;
  const objective = new Objective(aimed, budgets.length > 0 ? answer.budget : undefined);
  if (!canRun(problem, plan)) return 'cannot run';
  if (costOf(space, space.min) + decision.cost > objective.budget) return 'over budget';
  const fault = trial && faultOf(objective, answer.best, trial);
  if (fault) return fault;
  if (objective.costOf(plan) > objective.budget) return 'no room in budget';
  return trial ? 'not found' : 'not measured';
}

/** Why the trial is no better than the answer, whatever the budget. Null if it is better. */
function faultOf(objective: Objective, best: Rated, trial: Rated): Reason | null {
  const { problem } = objective;
  if (objective.isMet(best) && !objective.isMet(trial)) return 'misses limits';
  if (objective.seeksCheapest && objective.isMet(best))
    return objective.costOf(trial) < objective.costOf(best) ? null : 'not needed';
  if (problem.planning.objective === 'profit' && objective.isMet(best) && objective.lossOf(trial, best) > TIE)
    return (gainsOf(problem, best, trial).profitGain ?? 0) < 0 ? 'no profit' : 'no return';
  const noise = (trial.halfWidth ?? 0) / best.throughput;
  return objective.beats(trial, best, noise) ? null : 'no gain';
}
