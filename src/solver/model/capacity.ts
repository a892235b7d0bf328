import { indexOfLargest, mean, sum } from '../numeric/sums.js';
import { type Line, type Loop, type Resource, shiftOf } from './line.js';
import { availabilityOf, whileRunning } from './line-stops.js';
import { downRatio, type Load, loadsOf } from './loads.js';
import { linksOn, stationsCarrying } from './loops.js';
import { type Capacity, hasChoice, maxFlow } from './max-flow.js';
import { perLine } from './per-line.js';
import { resourcesInUse } from './resources.js';
import { closedTimesOf, openShare } from './shifts.js';
import { type Shorthand, shorthandOf } from './shorthands.js';
import { isMachine } from './station.js';
import { isMerge } from './structure.js';
import { trafficOf } from './traffic.js';

/** A loop or a resource, and the throughput that it would allow alone. */
export interface Shared {
  kind: 'loop' | 'resource';
  shorthand: Shorthand | null;
  name: string;
  count: number;
  ceiling: number;
}

export interface Bottleneck {
  /** That of the station, or of a loop or resource of the study's own if that is the limit. */
  name: string;
  /** The station that can supply the fewest good parts. */
  index: number;
  /** The throughput that no amount of buffer can pass. */
  ceiling: number;
  /** What sets it. */
  limit: 'station' | Shared['kind'];
  /** What the stations would allow alone. */
  ofStations: number;
  /** The tightest first. */
  shared: Shared[];
}

/** To find the station that matters among lanes, each is made this much faster. */
const TRIAL_GAIN = 1.01;

export const findBottleneck = perLine((line: Line): Bottleneck => {
  if (line.stops) return slowedBy(availabilityOf(line), findBottleneck(whileRunning(line)));
  const stations = hasChoice(line) ? stationCapacities(line) : [];
  const sharing = sharedCapacities(line);
  const shared = sharing
    .map(({ capacity, ...one }) => ({ ...one, ceiling: maxFlow(line, [capacity]) }))
    .sort((a, b) => a.ceiling - b.ceiling);
  const ofStations = hasChoice(line) ? maxFlow(line, stations) : 1 / Math.max(...cycles(line, 'mean'));
  const together =
    hasChoice(line) && shared.length > 0
      ? maxFlow(line, [...stations, ...sharing.map(({ capacity }) => capacity)])
      : ofStations;
  const ceiling = Math.min(together, ...shared.map((one) => one.ceiling));
  const index = hasChoice(line)
    ? slowestAmongLanes(line, stations, ofStations)
    : indexOfLargest(cycles(line, 'likelyMean'));
  const limit = ceiling < ofStations * (1 - 1e-7) ? shared[0].kind : 'station';
  const name = limit === 'station' || shared[0].shorthand ? line.stations[index].name : shared[0].name;
  return { name, index, ceiling, limit, ofStations, shared };
});

function stationCapacities(line: Line): Capacity[] {
  const { visits } = trafficOf(line);
  return cycles(line, 'mean').map((cycle, position) => ({
    amount: 1,
    stations: [[position, cycle / visits[position] || 0]],
  }));
}

/** The shortest cycle time that these stations allow, outside the stops of the whole line. Lanes share their parts as suits them. */
export function cycleOfStations(line: Line, positions: readonly number[]): number {
  const pick = <Item>(all: Item[]): Item[] => positions.map((position) => all[position]);
  if (hasChoice(line)) return 1 / maxFlow(line, pick(stationCapacities(line)));
  return Math.max(0, ...pick(cycles(line, 'mean')));
}

function slowedBy(availability: number, running: Bottleneck): Bottleneck {
  return {
    ...running,
    ceiling: availability * running.ceiling,
    ofStations: availability * running.ofStations,
    shared: running.shared.map((one) => ({ ...one, ceiling: availability * one.ceiling })),
  };
}

/** The ceiling outside the stops of the whole line. It turns a time of a station or a link into parts. */
export function runningCeiling(line: Line): number {
  return findBottleneck(whileRunning(line)).ceiling;
}

/** Only a station that would be overloaded by an equal share, or is one in a lane, can be it. The one whose slowing costs most is. */
function slowestAmongLanes(line: Line, stations: Capacity[], ceiling: number): number {
  const likely = cycles(line, 'likelyMean');
  const suspects = [...likely.keys()]
    .filter((position) => likely[position] * ceiling * TRIAL_GAIN >= 1)
    .sort((a, b) => likely[b] - likely[a]);
  const losses = suspects.map((position) =>
    Math.round(
      1e6 *
        (1 -
          maxFlow(line, stations.with(position, { ...stations[position], amount: 1 / TRIAL_GAIN })) /
            ceiling),
    ),
  );
  return suspects[indexOfLargest(losses)] ?? indexOfLargest(likely);
}

/** The time that each station needs for a good part of the line, if it never waits. */
export function cycles(line: Line, time: 'mean' | 'likelyMean'): number[] {
  return loadsOf(line).map(({ visits, groups }, position) => {
    const { machines, batch } = line.stations[position];
    // Dividing last keeps a lone machine's time exact.
    const [{ [time]: first }] = groups;
    const speed = sum(groups.map((load, group) => (machines[group].count * first) / load[time]));
    return (visits * first) / (batch * speed) / usableShare(line, position);
  });
}

/** Of all time: its shift, and what repairs that are under way at closing time can use of the rest. */
export function usableShare(line: Line, position: number): number {
  const shift = shiftOf(line, position);
  if (!shift) return 1;
  const repairShares = line.stations[position].machines.map(({ stops }) => {
    const uses = stops.map((stop) => {
      const left = (stop.length.mean * (1 + stop.length.scv)) / 2;
      return (
        (downRatio(stop) / (1 + downRatio(stop))) *
        sum(closedTimesOf(shift).map((closed) => Math.min(closed, left)))
      );
    });
    return sum(uses) / shift.period;
  });
  return Math.min(1, openShare(shift) + Math.max(...repairShares));
}

/** What is held for each part if none ever waits, or anyone walks. */
function sharedCapacities(line: Line): (Omit<Shared, 'ceiling'> & { capacity: Capacity })[] {
  const factsOf = (shared: Loop | Resource): Pick<Shared, 'name' | 'count' | 'shorthand'> => ({
    name: shared.name,
    count: shared.count,
    shorthand: shorthandOf(shared),
  });
  return [
    ...line.loops.map((loop) => ({
      kind: 'loop' as const,
      ...factsOf(loop),
      capacity: loopCapacity(line, loop),
    })),
    ...resourcesInUse(line).map((resource) => ({
      kind: 'resource' as const,
      ...factsOf(resource),
      capacity: RESOURCE_CAPACITIES[resource.neededFor](line, resource),
    })),
  ];
}

function loopCapacity(line: Line, loop: Loop): Capacity {
  // Where parts without a carrier pass too, only the return is sure.
  const held = [...stationsCarrying(line, loop)];
  const timeAt = (position: number): number =>
    isMachine(line.stations[position]) ? fastest(line, position, (load) => load.mean) : 0;
  return {
    amount: loop.count,
    stations: [
      ...held.map((position): [number, number] => [position, timeAt(position)]),
      [loop.from, loop.transit],
    ],
    links: held
      .flatMap((position) => linksOn(line, loop, position))
      .map((link) => [link, line.links[link].transit]),
  };
}

const RESOURCE_CAPACITIES: Record<Resource['neededFor'], (line: Line, resource: Resource) => Capacity> = {
  work(line, { name, count }) {
    const { stations } = line;
    const users = [...stations.keys()].filter((position) => stations[position].needs === name);
    const heldFor = (position: number): number =>
      fastest(line, position, (load) => (stations[position].manual ? load.manual + load.counted : load.mean));
    const openShares = users.map((at) =>
      stations[at].manual ? openShare(shiftOf(line, at)) : usableShare(line, at),
    );
    return {
      amount: count * Math.max(...openShares),
      stations: users.map((position) => [position, heldFor(position) / stations[position].batch]),
    };
  },
  repairs: (line, { count }) => ({
    amount: count,
    stations: line.stations.map(({ batch }, position) => [
      position,
      fastest(line, position, (load) => load.repairs) / batch,
    ]),
  }),
};

/** The least of a time among the station's machines. */
function fastest(line: Line, position: number, time: (load: Load) => number): number {
  return Math.min(...loadsOf(line)[position].groups.map(time));
}

/** The variance of a station's time for a good part, in cycles of the line at its ceiling, averaged over the line. */
export const typicalVariance = perLine((line: Line): number => {
  const ceiling = runningCeiling(line);
  const variances = loadsOf(line).map(({ visits, machines, groups }, position) => {
    const { batch, scrap } = line.stations[position];
    const ofLoads = mean(groups.map(({ variance }) => variance)) / openShare(shiftOf(line, position)) ** 2;
    const byChance = line.outlets[position].map(({ share, products }) =>
      share === undefined ? Number(products !== undefined && !line.mix?.sequence) / 4 : share * (1 - share),
    );
    return (visits * ofLoads * ceiling ** 2) / (batch * machines ** 2) + scrap + Math.max(...byChance);
  });
  return mean(variances);
});

/** For each link, the size past which its buffer is never used, since the carriers cannot fill it. */
export const usefulPlaces = perLine((line: Line): number[] => {
  const useful = line.links.map(() => Number.POSITIVE_INFINITY);
  for (const loop of line.loops)
    for (const link of [...stationsCarrying(line, loop)].flatMap((position) =>
      linksOn(line, loop, position),
    )) {
      const { to } = line.links[link];
      const seats = isMerge(line, to) ? 0 : seatsOf(line, to);
      useful[link] = Math.min(useful[link], Math.max(0, loop.count - seats));
    }
  return useful;
});

/** Orders have none. */
export function seatsOf(line: Line, position: number): number {
  return line.stations[position].orders ? 0 : loadsOf(line)[position].holds;
}

/** For each link, the places that keep the line at its ceiling with no chance at all: for its conveyor, and its loads. */
export const steadyPlaces = perLine((line: Line): number[] => {
  const ceiling = runningCeiling(line);
  return line.links.map(({ from, to, transit, lot }, link) => {
    const load = Math.max(lot, line.stations[from].batch, line.stations[to].batch);
    const inTransit = transit * ceiling * trafficOf(line).links[link];
    // Rounding must not make 20 places 21.
    return Math.ceil(inTransit * (1 - 1e-12)) + (load > 1 ? load : 0);
  });
});

/** The parts after which the times that products take come round again. */
export function campaignOf({ mix, stations, outlets }: Line): number {
  const matters =
    stations.some(({ byProduct, setup }) => byProduct.length > 0 || setup > 0) ||
    outlets.flat().some(({ products }) => products);
  return (matters && mix?.sequence?.length) || 0;
}

/** Orders in a unit of time, whether or not they find a part. */
export function orderRate(line: Line): number {
  const last = line.stations.length - 1;
  return (availabilityOf(line) * openShare(shiftOf(line, last))) / loadsOf(line)[last].groups[0].work;
}

/** The throughput at which this share of the orders is filled. */
export function throughputAt(line: Line, fillRate: number): number {
  return (fillRate * orderRate(line)) / loadsOf(line)[line.stations.length - 1].visits;
}
