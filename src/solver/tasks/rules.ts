import { showValue } from '../checks.js';
import { checkLine, type LineInput } from '../model/check-line.js';
import { withoutTime } from '../model/keep-shape.js';
import type { Line } from '../model/line.js';
import { tiedTasks } from './precedence.js';
import { isAtOrBefore, passedOnce } from './stations.js';
import { obstacleToTasks, type Task, type TaskFields } from './task.js';

// Where tasks may go: as the balancing and the search need it, and as a check of one assignment.

/** A line with its tasks. */
export interface TaskLine {
  line: Line;
  tasks: readonly Task[];
  /** For each station, whether it has work that stays there. */
  hasOwnWork: readonly boolean[];
  /** For each station, whether its time is of a kind that tasks can be added to. */
  takesTasks: readonly boolean[];
}

export interface TaskRules {
  /** Those among which tasks may move, in the order of flow. One that `needsWork` has no work that stays. */
  stations: { position: number; needsWork: boolean }[];
  /** In topological order. Tasks at other stations are in none. */
  groups: TaskGroup[];
}

/** Tasks that move together. */
export interface TaskGroup {
  /** Indexes of the line's tasks. */
  tasks: number[];
  /** Indexes of earlier groups. */
  after: number[];
  /** Indexes into `stations`, rising. */
  allowed: number[];
  /** Its `mean` is 0, so it is no work for a station that needs some. */
  isIdle: boolean;
}

/** `task` and `other` are indexes of tasks, and `station` is a position. */
export type BrokenRule =
  | { rule: 'after' | 'with'; task: number; other: number; sentence: string }
  | { rule: 'at' | 'fixed station'; task: number; station: number; sentence: string }
  | { rule: 'empty station'; station: number; sentence: string };

export function taskLineOf(
  input: Omit<LineInput, 'buffers'> & TaskFields,
  line: Line = checkLine(input),
): TaskLine {
  const { stations, tasks = [], ownWork } = input;
  const hasOwnWork = stations.map((_, position) => ownWork?.[position] !== null);
  // The times of a station with `perPack` are for several parts, and a task's are for one.
  const takesTasks = stations.map(
    (station, position) =>
      (station.perPack ?? 1) === 1 && !obstacleToTasks(hasOwnWork[position] ? station : withoutTime(station)),
  );
  return { line, tasks, hasOwnWork, takesTasks };
}

/** The positions of the stations among which tasks may move, in the order of flow. */
export function openStations({ line, takesTasks }: Pick<TaskLine, 'line' | 'takesTasks'>): number[] {
  return passedOnce(line).filter((position) => takesTasks[position]);
}

export function taskRulesOf(taskLine: TaskLine): TaskRules {
  const { line, tasks, hasOwnWork } = taskLine;
  const positions = openStations(taskLine);
  const open = new Set(positions);
  const stays = (task: number): boolean => !open.has(tasks[task].station);
  const tied = tiedTasks(tasks).filter((members) => !members.some(stays));
  const groupOf = new Map(tied.flatMap((members, group) => members.map((task) => [task, group])));
  const successors = tasks.map((): number[] => []);
  for (const [task, { after }] of tasks.entries())
    for (const earlier of after) successors[earlier].push(task);
  const staying = (some: number[]): number[] =>
    some.filter((task) => !groupOf.has(task)).map((task) => tasks[task].station);

  const groups = tied.map((members, group) => {
    const before = members.flatMap((task) => tasks[task].after);
    const upstream = staying(before);
    const downstream = staying(members.flatMap((task) => successors[task]));
    const isAllowed = (position: number): boolean =>
      members.every((task) => tasks[task].at?.includes(position) ?? true) &&
      upstream.every((other) => isAtOrBefore(line, other, position)) &&
      downstream.every((other) => isAtOrBefore(line, position, other));
    const earlier = new Set(before.flatMap((task) => groupOf.get(task) ?? []));
    return {
      tasks: members,
      after: [...earlier].filter((other) => other !== group).sort((one, other) => one - other),
      allowed: [...positions.keys()].filter((index) => isAllowed(positions[index])),
      isIdle: members.every((task) => tasks[task].mean === 0),
    };
  });
  return { stations: positions.map((position) => ({ position, needsWork: !hasOwnWork[position] })), groups };
}

/** The position in the line of each group's station. An assignment has indexes into the `stations` of the rules. */
export function groupPositions({ stations }: TaskRules, assignment: readonly number[]): number[] {
  return assignment.map((station) => stations[station].position);
}

/** The first rule that an assignment breaks, or null. `stationOfTask` has a position for each task. */
export function findBrokenRule(taskLine: TaskLine, stationOfTask: readonly number[]): BrokenRule | null {
  return (
    findFixedStation(taskLine, stationOfTask) ??
    findMisplacedTask(taskLine, stationOfTask) ??
    findEmptyStation(taskLine, stationOfTask)
  );
}

function findFixedStation(taskLine: TaskLine, stationOfTask: readonly number[]): BrokenRule | null {
  const { line, tasks, takesTasks } = taskLine;
  const open = new Set(openStations(taskLine));
  for (const [task, { name, station: from }] of tasks.entries()) {
    const to = stationOfTask[task];
    const station = from === to ? undefined : [from, to].find((position) => !open.has(position));
    if (station === undefined) continue;
    const reason = takesTasks[station]
      ? 'a task moves only among stations that every part passes once, and not in a batch'
      : 'the time of that station is not a sum of tasks';
    const move = `${station === from ? 'leave' : 'go to'} ${line.stations[station].name}`;
    return {
      rule: 'fixed station',
      task,
      station,
      sentence: `${showValue(name)} cannot ${move}, since ${reason}`,
    };
  }
  return null;
}

function findMisplacedTask({ line, tasks }: TaskLine, stationOfTask: readonly number[]): BrokenRule | null {
  const nameOf = (position: number): string => line.stations[position].name;
  const placed = (task: number): string => `${showValue(tasks[task].name)} at ${nameOf(stationOfTask[task])}`;
  for (const [task, { name, after, at, with: partners = [] }] of tasks.entries()) {
    const station = stationOfTask[task];
    if (at && !at.includes(station)) {
      const sentence = `${showValue(name)} can be done only at ${at.map(nameOf).join(' or ')}, not at ${nameOf(station)}`;
      return { rule: 'at', task, station, sentence };
    }
    const late = after.find((other) => !isAtOrBefore(line, stationOfTask[other], station));
    if (late !== undefined)
      return {
        rule: 'after',
        task,
        other: late,
        sentence: `${placed(task)} must come after ${placed(late)}`,
      };
    const apart = partners.find((other) => stationOfTask[other] !== station);
    if (apart !== undefined) {
      const sentence = `${placed(task)} must share a station with ${placed(apart)}`;
      return { rule: 'with', task, other: apart, sentence };
    }
  }
  return null;
}

function findEmptyStation(
  { line, tasks, hasOwnWork }: TaskLine,
  stationOfTask: readonly number[],
): BrokenRule | null {
  const working = new Set(stationOfTask.filter((_, task) => tasks[task].mean > 0));
  const station = hasOwnWork.findIndex((hasWork, position) => !hasWork && !working.has(position));
  if (station < 0) return null;
  return {
    rule: 'empty station',
    station,
    sentence: `${line.stations[station].name} would be left without work`,
  };
}
