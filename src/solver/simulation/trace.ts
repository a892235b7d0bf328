import { findBottleneck } from '../model/capacity.js';
import type { Allocation, Line } from '../model/line.js';
import { State } from './generated/layout.js';
import { Kernel } from './kernel.js';
import { buildPlant } from './plant.js';
import { longestStop, warmUpParts } from './run-length.js';

/** In cycles: long enough to meet a few stops, and short enough to watch. */
const LENGTH = { least: 120, most: 900, perStop: 30 };
const MOST_EVENTS = 60_000;
const WARM_UP = { mostParts: 5000, mostEventsPerPart: 1e6 };

/** A station at one instant: its machines in each state, the parts in the buffer after it, and those that it has passed on. */
export type Snapshot = [
  working: number,
  blocked: number,
  starved: number,
  down: number,
  waiting: number,
  passed: number,
];

export interface Trace {
  /** In the line's unit of time. */
  length: number;
  cycle: number;
  /** Each change of a station, in order. Time starts at 0, with one for every station. */
  changes: [time: number, position: number, now: Snapshot][];
}

/** A stretch of the event simulation, after its warm-up. Layouts of one line meet the same random times. */
export function traceLine(
  line: Line,
  buffers: Allocation,
  seed: number,
  warmUp = warmUpParts(line, buffers),
): Trace {
  const kernel = new Kernel();
  const { plant, stations, machines } = buildPlant(kernel, withOwnClocks(line), buffers, seed, true);
  const [now, good] = [kernel.reader('Plant', 'now'), kernel.reader('Plant', 'good')];
  const [stateOf, isDown] = [kernel.wordReader('Machine', 'state'), kernel.wordReader('Machine', 'isDown')];
  const [head, tail] = [kernel.wordReader('Station', 'queueHead'), kernel.wordReader('Station', 'queueTail')];
  const passedOn = (position: number): number =>
    position < buffers.length ? tail(stations[position]) : good(plant);
  kernel.run.advanceEvents(plant, Math.min(WARM_UP.mostParts, warmUp), WARM_UP.mostEventsPerPart);
  const [start, before] = [now(plant), stations.map((_, position) => passedOn(position))];

  function snapshot(position: number): Snapshot {
    const states = (line.stations[position].arrivals ? [] : machines[position]).map((machine) =>
      isDown(machine) ? State.preparing : stateOf(machine),
    );
    const count = (...wanted: number[]): number => states.filter((state) => wanted.includes(state)).length;
    return [
      count(State.working),
      count(State.blocked),
      count(State.starved, State.expecting),
      count(State.preparing),
      tail(stations[position]) - head(stations[position]),
      passedOn(position) - before[position],
    ];
  }

  const cycle = 1 / findBottleneck(line).ceiling;
  const trace: Trace = {
    length: cycle * Math.min(LENGTH.most, Math.max(LENGTH.least, LENGTH.perStop * longestStop(line))),
    cycle,
    changes: [],
  };
  const shown = stations.map(() => '');
  for (let events = 0; now(plant) - start <= trace.length; events++) {
    const time = now(plant) - start;
    for (const position of stations.keys()) {
      const state = snapshot(position);
      if (`${state}` !== shown[position]) trace.changes.push([time, position, state]);
      shown[position] = `${state}`;
    }
    if (events * Math.max(1, stations.length / 40) > MOST_EVENTS) return { ...trace, length: time };
    kernel.run.handleNextEvent(plant);
  }
  return trace;
}

/** A machine that draws its own failures meets them after the same work in any layout. */
function withOwnClocks(line: Line): Line {
  const stations = line.stations.map((station) => ({
    ...station,
    machines: station.machines.flatMap((like) =>
      Array.from({ length: like.count }, () => ({ ...like, count: 1 })),
    ),
  }));
  return { ...line, stations };
}
