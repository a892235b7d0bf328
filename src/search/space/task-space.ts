import { leastLoadsOf } from '../../solver/assignment/least-loads.js';
import { balancingOf, type WorkContent } from '../../solver/assignment/line-model.js';
import { quickBalance } from '../../solver/balancing/index.js';
import { findBottleneck } from '../../solver/model/capacity.js';
import type { Line } from '../../solver/model/line.js';
import { availabilityOf } from '../../solver/model/line-stops.js';
import type { TaskRules } from '../../solver/tasks/rules.js';
import {
  type Decision,
  type Decisions,
  decidedValue,
  tasksAmong,
  toDecisions,
  withoutTasks,
} from './decision.js';

const STEPS_PER_ASSIGNMENT = 40;

/** What a search needs in order to move tasks. The station of each is a decision, in the order of the study's tasks. */
export interface TaskSpace {
  rules: TaskRules;
  /** In the problem's own scenario, with the changes that these decisions give. */
  contentWith(decisions?: Decisions): WorkContent;
}

/** For each group of tasks, an index into the stations of the rules. */
export type Assignment = number[];

export function assignmentIn(all: readonly Decision[], rules: TaskRules, decisions?: Decisions): Assignment {
  const tasks = tasksAmong(all);
  const indexes = new Map(rules.stations.map(({ position }, index) => [position, index]));
  return rules.groups.map((group) => indexes.get(decidedValue(tasks[group.tasks[0]], decisions)) as number);
}

/** The other decisions stay. Only the tasks that leave today's station are listed. */
export function withAssignment(
  all: readonly Decision[],
  rules: TaskRules,
  assignment: Assignment,
  decisions?: Decisions,
): Decisions | undefined {
  const tasks = tasksAmong(all);
  const moves = rules.groups.flatMap((group, at) => {
    const { position } = rules.stations[assignment[at]];
    const moved = group.tasks.filter((task) => tasks[task].today !== position);
    return moved.map((task) => [tasks[task].id, position] as const);
  });
  return toDecisions([...withoutTasks(decisions), ...moves]);
}

/** From a lower bound on the cycle time. What shared carriers and people allow is left out, since moves change that too. */
export function ceilingWithTasksMoved(line: Line, { rules, contentWith }: TaskSpace): number {
  const model = leastLoadsOf(line, contentWith(), rules);
  const bound = quickBalance(balancingOf(model, rules))?.bound ?? 0;
  return Math.max(findBottleneck(line).ceiling, availabilityOf(line) / bound);
}

/** Every assignment that keeps the rules and moves at most so many tasks. Null if there are more than `most`. */
export function allAssignments(
  { groups, stations }: TaskRules,
  today: Assignment,
  mostMoves: number,
  most: number,
): Assignment[] | null {
  const found: Assignment[] = [];
  const assignment: Assignment = [];
  // Dead ends can outnumber the assignments by far.
  let stepsLeft = STEPS_PER_ASSIGNMENT * most;
  const leavesNoneEmpty = (): boolean =>
    stations.every(({ needsWork }, station) => !needsWork || assignment.includes(station));

  function place(group: number, moves: number): boolean {
    if (stepsLeft-- < 0) return false;
    if (group === groups.length) return !leavesNoneEmpty() || found.push([...assignment]) <= most;
    const { tasks, after, allowed } = groups[group];
    const earliest = Math.max(0, ...after.map((other) => assignment[other]));
    return allowed.every((station) => {
      const moved = moves + (station === today[group] ? 0 : tasks.length);
      assignment[group] = station;
      return station < earliest || moved > mostMoves || place(group + 1, moved);
    });
  }
  return place(0, 0) ? found : null;
}
