import { leastLoadsOf } from '../solver/assignment/least-loads.js';
import { balancingOf } from '../solver/assignment/line-model.js';
import {
  type Balancing,
  fewestStations,
  quickBalance,
  type StationCount,
} from '../solver/balancing/index.js';
import { InputError } from '../solver/errors.js';
import type { Line } from '../solver/model/line.js';
import { availabilityOf } from '../solver/model/line-stops.js';
import { findContradiction } from '../solver/tasks/faults.js';
import {
  findBrokenRule,
  openStations,
  type TaskRules,
  taskLineOf,
  taskRulesOf,
} from '../solver/tasks/rules.js';
import type { Study } from './types.js';

// A first station for each task of a new line. The search improves on it.

/** Of estimated work, for the fewest stations. */
const SECONDS = 3;

/** A study whose tasks stand anywhere, as a problem of balancing. */
export interface Placing {
  line: Line;
  rules: TaskRules;
  balancing: Balancing;
  /** The position of each task for a station of each group. */
  positionsOf(stationOfGroup: readonly number[]): number[];
}

export function placingOf(study: Study): Placing {
  const anywhere = taskLineOf(study);
  const { line } = anywhere;
  const contradiction = findContradiction(anywhere);
  if (contradiction) throw new InputError(contradiction, 'broken-rule', { path: ['tasks'] });
  const open = openStations(anywhere);
  if (open.length === 0)
    refusePlacing('no station is passed once by every part and has a time that tasks can be added to');
  // A task that can be done only where tasks do not move stays there.
  const tasks = anywhere.tasks.map((task) => {
    const stations = task.at ?? open;
    return { ...task, station: stations.find((position) => open.includes(position)) ?? stations[0] };
  });
  const taskLine = { ...anywhere, tasks };
  const rules = taskRulesOf(taskLine);
  function positionsOf(stationOfGroup: readonly number[]): number[] {
    const positions = tasks.map(({ station }) => station);
    for (const [group, { tasks: members }] of rules.groups.entries())
      for (const task of members) positions[task] = rules.stations[stationOfGroup[group]].position;
    const broken = findBrokenRule(taskLine, positions);
    return broken ? refusePlacing(broken.sentence) : positions;
  }
  return { line, rules, balancing: elapsedBalancing(study, line, rules), positionsOf };
}

/** Its cycles allow for the stops of the whole line, so that they can be compared with a target. */
function elapsedBalancing({ tasks = [], ownWork = [] }: Study, line: Line, rules: TaskRules): Balancing {
  const { groups, stations } = balancingOf(leastLoadsOf(line, { tasks, ownWork }, rules), rules);
  return { groups, stations: stations.map((one) => ({ ...one, factor: one.factor / availabilityOf(line) })) };
}

/** `bound` is a cycle that no placement is below. */
export function place({ balancing, positionsOf }: Placing): {
  positions: number[];
  cycle: number;
  bound: number;
} {
  const { groups, stations } = balancing;
  const needing = stations.filter(({ needsWork }) => needsWork).length;
  if (groups.length < needing)
    refusePlacing(
      `there are ${needing} stations, and the tasks that must share a station leave only ${groups.length} to give them`,
    );
  const balance =
    quickBalance(balancing) ?? refusePlacing('after, at and with cannot all hold with work at every station');
  return { positions: positionsOf(balance.stations), cycle: balance.cycle, bound: balance.bound };
}

/** The fewest stations like this line's first for a throughput. Null if a task alone takes too long. */
export function fewestAlike({ balancing }: Placing, target: number): StationCount | null {
  const [{ fixed, factor }] = balancing.stations;
  return fewestStations(balancing.groups, 1 / target / factor - fixed, SECONDS);
}

function refusePlacing(reason: string): never {
  throw new InputError(`the tasks cannot be placed: ${reason}`, 'cannot-place', { path: ['tasks'] });
}
