import type { PlanFacts } from '../search/goal/plan-facts.js';
import { otherCounts } from './shorthands.js';

/** Whether two plans have the same options, the same counts of carriers and people, and the same stations for their tasks. */
export function hasSamePurchases(one: PlanFacts, other: PlanFacts): boolean {
  return (
    JSON.stringify(one.options) === JSON.stringify(other.options) &&
    otherCounts(one, other).length === 0 &&
    hasSameTasks(one, other)
  );
}

export function hasSameTasks(one: Pick<PlanFacts, 'tasks'>, other: Pick<PlanFacts, 'tasks'>): boolean {
  return tasksElsewhere(one, other).length + tasksElsewhere(other, one).length === 0;
}

/** The tasks that the other plan has at another station or not at all, each with its station in this one. */
export function tasksElsewhere(
  { tasks = {} }: Pick<PlanFacts, 'tasks'>,
  other: Pick<PlanFacts, 'tasks'>,
): [task: string, station: string][] {
  return Object.entries(tasks).filter(([task, station]) => other.tasks?.[task] !== station);
}

export function isSamePlan(one: PlanFacts, other: PlanFacts | null): boolean {
  return other !== null && one.buffers.join() === other.buffers.join() && hasSamePurchases(one, other);
}

/** The first of each. */
export function withoutRepeats<Plan extends PlanFacts>(plans: Plan[]): Plan[] {
  return plans.filter((plan, index) => plans.findIndex((other) => isSamePlan(plan, other)) === index);
}
