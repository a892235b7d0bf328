import { indexOfLargest, mean, sum } from '../numeric/sums.js';
import type { Line } from './line.js';
import { type Load, loadsOf } from './loads.js';
import { perLine } from './per-line.js';
import { routeOf } from './route.js';

export interface Bottleneck {
  /** The station that can supply the fewest good parts. */
  name: string;
  index: number;
  /** The throughput that no amount of buffer can pass. */
  ceiling: number;
  /** What sets it. */
  limit: 'station' | 'pallets' | 'repairers';
  /** The throughput that each of those would allow alone. */
  ceilings: Record<Bottleneck['limit'], number>;
}

export const findBottleneck = perLine((line: Line): Bottleneck => {
  const index = indexOfLargest(cycles(line, 'likelyMean'));
  const ceilings = {
    station: 1 / Math.max(...cycles(line, 'mean')),
    pallets: (line.pallets ?? Number.POSITIVE_INFINITY) / palletTime(line),
    repairers: (line.repairers ?? Number.POSITIVE_INFINITY) / repairTime(line),
  };
  const ceiling = Math.min(...Object.values(ceilings));
  const limit =
    ceiling === ceilings.station ? 'station' : ceiling === ceilings.pallets ? 'pallets' : 'repairers';
  return { name: line.stations[index].name, index, ceiling, limit, ceilings };
});

/** The time that each station needs for a good part of the line, if it never waits. */
export function cycles(line: Line, time: 'mean' | 'likelyMean'): number[] {
  return loadsOf(line).map(({ visits, groups }, position) => {
    const { machines, batch } = line.stations[position];
    // Dividing last keeps a lone machine's time exact.
    const [{ [time]: first }] = groups;
    const speed = sum(groups.map((load, group) => (machines[group].count * first) / load[time]));
    return (visits * first) / (batch * speed);
  });
}

function fastest(groups: Load[], time: 'mean' | 'repairs'): number {
  return Math.min(...groups.map((load) => load[time]));
}

/** The time for which pallets are held for each good part, if no part ever waits. */
function palletTime(line: Line): number {
  const times = routeOf(line).main.map((position) => {
    const [{ arrivals, transit, scrap }, { visits, groups }] = [
      line.stations[position],
      loadsOf(line)[position],
    ];
    return visits * ((arrivals ? 0 : fastest(groups, 'mean')) + (1 - scrap) * transit);
  });
  return sum(times);
}

/** The crew's work for each good part, at the least. */
function repairTime(line: Line): number {
  return sum(
    loadsOf(line).map(
      ({ visits, groups }, position) => (visits * fastest(groups, 'repairs')) / line.stations[position].batch,
    ),
  );
}

/** The variance of a station's time for a good part, in cycles of the line at its ceiling, averaged over the line. */
export const typicalVariance = perLine((line: Line): number => {
  const { ceiling } = findBottleneck(line);
  const variances = loadsOf(line).map(({ visits, machines, groups }, position) => {
    const { batch, scrap } = line.stations[position];
    const ofLoads = mean(groups.map(({ variance }) => variance));
    return (visits * ofLoads * ceiling ** 2) / (batch * machines ** 2) + scrap;
  });
  return mean(variances);
});

/** For each link, the size past which its buffer is never used, since the pallets cannot fill it. */
export const usefulPlaces = perLine((line: Line): number[] => {
  const { main } = routeOf(line);
  return line.links.map(({ from, to }) =>
    line.pallets !== null && main.includes(from)
      ? Math.max(0, line.pallets - loadsOf(line)[to].holds)
      : Number.POSITIVE_INFINITY,
  );
});

/** For each link, the places that keep the line at its ceiling with no chance at all: for its conveyor, and its loads. */
export const steadyPlaces = perLine((line: Line): number[] => {
  const { ceiling } = findBottleneck(line);
  return line.links.map(({ from, to }) => {
    const [{ transit, batch }, taker] = [line.stations[from], line.stations[to]];
    const load = Math.max(batch, taker.batch);
    const inTransit = transit * ceiling * loadsOf(line)[to].visits;
    // Rounding must not make 20 places 21.
    return Math.ceil(inTransit * (1 - 1e-12)) + (load > 1 ? load : 0);
  });
});

/** The parts after which the times that products take come round again. */
export function campaignOf({ mix, stations }: Line): number {
  const matters = stations.some(({ byProduct, setup }) => byProduct.length > 0 || setup > 0);
  return (matters && mix?.sequence?.length) || 0;
}
