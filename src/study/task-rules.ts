import { InputError } from '../solver/errors.js';
import { withoutTime } from '../solver/model/keep-shape.js';
import type { Line } from '../solver/model/line.js';
import { routeOf } from '../solver/model/route.js';
import { stationLabel } from '../solver/model/station.js';
import { findFaultOfToday } from '../solver/tasks/faults.js';
import { type TaskRules, taskLineOf, taskRulesOf } from '../solver/tasks/rules.js';
import { obstacleToTasks, partsByStation, type Work } from '../solver/tasks/task.js';
import type { Study, Variation, WrittenLine } from './types.js';

// The rules of a study's tasks.

export { taskLineOf };

export function rulesOfStudy(study: Study): TaskRules {
  const taskLine = taskLineOf(study);
  const closed = new Set(batchingKeys(study).flatMap(({ stations }) => stations));
  const takesTasks = taskLine.takesTasks.map((takes, position) => takes && !closed.has(position));
  return taskRulesOf({ ...taskLine, takesTasks });
}

/** A task's time is for one part, so no task enters or leaves a station that may come to work on several at once. */
export function batchingKeys(study: Study): Variation[] {
  return keysOf(study).filter(
    ({ field, values }) => field === 'batch' && values.some((value) => value !== 1),
  );
}

function keysOf({ vary, scenarios = [], options = [], uncertain = [] }: Study): Variation[] {
  return [...vary, ...uncertain, ...[...scenarios, ...options].flatMap(({ set }) => set)];
}

/** For each station, the work that stays there wherever the tasks go. It is all 0 where there is none. */
export function ownWorkOf({ stations, ownWork }: WrittenLine): Work[] {
  return stations.map(({ mean, scv, byProduct }, position) =>
    ownWork
      ? (ownWork[position] ?? { mean: 0, variance: 0 })
      : { mean, variance: scv * mean ** 2, byProduct },
  );
}

/** Each task comes after the one above it, and a station's first after the last of those that feed it. */
export function inListedOrder<Own extends WrittenLine>(study: Own, line: Line): Own {
  const { tasks = [] } = study;
  const { inputs, reaches } = routeOf(line);
  const lastAt = new Map(tasks.map(({ station }, task) => [station, task]));
  const aboveAt = new Map<number, number>();
  const ordered = tasks.map((task, index) => {
    const { station } = task;
    const above = aboveAt.get(station);
    aboveAt.set(station, index);
    if (above !== undefined) return { ...task, after: [above] };
    const feeders = inputs[station].map((link) => line.links[link].from);
    return {
      ...task,
      after: feeders.flatMap((from) => (reaches(station, from) ? [] : (lastAt.get(from) ?? []))),
    };
  });
  return { ...study, tasks: ordered };
}

/** Refuses a study whose tasks are to move, if it has none or today's assignment breaks a rule. */
export function checkTasksToMove(study: Study, line: Line): void {
  const { tasks, search } = study;
  const key = (['stationCount', 'maxMoves'] as const).find((one) => search[one]) ?? 'moveTasks';
  const path = ['search', key];
  if (!tasks)
    throw new InputError(
      `${key} needs tasks: list them under tasks, or read a table with a row and a time for each`,
      'needs-tasks',
      { path },
    );
  if (search.stationCount)
    throw new InputError(
      'stationCount makes a new line, but these tasks have stations; leave those out (in a table, with --map HEADER=ignore), or use moveTasks',
      'tasks-placed',
      { path },
    );
  refuseFixedChoices(study);
  const fault = findFaultOfToday(taskLineOf(study, line));
  if (fault) throw new InputError(fault, 'broken-rule', { path: ['tasks'] });
}

/** Refuses keys that take from the search what it is to choose: the station of a task, or the sum at a station. */
export function refuseFixedChoices(study: Study): void {
  const placing = keysOf(study).find(({ field }) => field === 'station');
  if (placing)
    throw new InputError(
      `${placing.label} is for search.moveTasks to choose; give only one, or hold the task with at`,
      'chosen-twice',
    );
  const position = findUnsummedStation(study);
  if (position >= 0) {
    const station = study.stations[position];
    throw new InputError(
      `${stationLabel(position, station.name)} has ${obstacleToTasks(station)}, so its tasks cannot be moved`,
    );
  }
}

/** A station with tasks that `set` or an option has given a time that is no sum, or -1. One task may have any time. */
export function findUnsummedStation(study: WrittenLine): number {
  return partsByStation(study).findIndex((parts, position) => {
    const taskCount = parts.length - Number(study.ownWork?.[position] !== null);
    const station = study.stations[position];
    const mayBeShaped = parts.length === 1 && !station.phaseType;
    return taskCount > 0 && obstacleToTasks(mayBeShaped ? withoutTime(station) : station) !== null;
  });
}
