import { quickBalance } from '../balancing/index.js';
import { groupPositions } from '../tasks/rules.js';
import { type Annealed, type Annealing, anneal } from './annealing.js';
import { balancingOf } from './line-model.js';
import type { LineModel } from './load-model.js';
import { OVERLOAD_STEP, overloadEnergy, type Surrogate, surrogateEnergy } from './surrogate.js';

/** Measured seconds of one step of annealing, for each scenario. */
export const STEP_SECONDS = 1.3e-6;

/** A run of annealing, as a worker's thread gets it. It looks for a short cycle, or for the fewest moves that keep one. */
export type Proposing = Annealing &
  ({ surrogate: Surrogate; fromBalance: boolean } | { model: LineModel; cycle: number });

export function proposeAssignments(task: Proposing, seed: number): Annealed {
  const { rules } = task;
  if ('cycle' in task) {
    const energy = overloadEnergy(task.model, task.cycle, groupPositions(rules, task.start));
    return anneal(task, energy, seed, (overload) => overload < OVERLOAD_STEP);
  }
  const { surrogate, fromBalance } = task;
  const balance = fromBalance ? quickBalance(balancingOf(surrogate.lines[0].model, rules)) : null;
  const start = balance?.stations ?? task.start;
  return anneal({ ...task, start }, surrogateEnergy(surrogate, groupPositions(rules, start)), seed);
}
