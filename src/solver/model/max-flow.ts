import { equalTo, lessEq, solve } from 'yalps';
import { sum } from '../numeric/sums.js';
import type { Line } from './line.js';
import { END } from './links.js';
import { perLayout } from './per-line.js';
import { routeOf } from './route.js';
import { goesByRoom, isAssembly, isMerge } from './structure.js';
import { trafficOf } from './traffic.js';

/** Something of which there is only so much, and the time for which each part at a station or on a link takes one up. */
export interface Capacity {
  amount: number;
  stations: [position: number, time: number][];
  links?: [link: number, time: number][];
}

/** Whether the parts can be divided in more than one way, so that the traffic equations do not settle the flows. */
export const hasChoice = perLayout((line: Line): boolean => {
  const positions = [...line.stations.keys()];
  const sources = routeOf(line).inputs.filter(({ length }) => length === 0);
  return positions.some(
    (position) => goesByRoom(line, position) || (sources.length > 1 && isMerge(line, position)),
  );
});

/** The most good parts in a unit of time that these capacities allow. With a choice, that is a linear programme. */
export function maxFlow(line: Line, capacities: readonly Capacity[]): number {
  const traffic = trafficOf(line);
  const timeOf = ({ stations, links = [] }: Capacity): number =>
    sum(stations.map(([position, time]) => time * traffic.visits[position])) +
    sum(links.map(([link, time]) => time * traffic.links[link]));
  const usual = Math.min(...capacities.map((capacity) => capacity.amount / timeOf(capacity)));
  if (!hasChoice(line) || !Number.isFinite(usual)) return usual;

  // Flows are in units of the usual one, so that the solver's tolerance means the same in any unit of time.
  const variables = new Map<string, Map<string, number>>();
  const constraints = new Map<string, object>();
  function add(row: string, variable: string, factor: number): void {
    const own = variables.get(variable) ?? new Map<string, number>();
    variables.set(variable, own.set(row, (own.get(row) ?? 0) + factor));
    if (row !== 'good' && !constraints.has(row)) constraints.set(row, equalTo(0));
  }
  for (const [position, { scrap }] of line.stations.entries()) {
    const taken = `station ${position}`;
    const isFree = goesByRoom(line, position);
    for (const [index, link] of routeOf(line).inputs[position].entries()) {
      const row = `into ${position} ${isAssembly(line, position) ? link : ''}`;
      add(row, `link ${link}`, 1);
      if (index === 0 || isAssembly(line, position)) add(row, taken, -1);
    }
    const shareOf = (link: number): number => traffic.links[link] / traffic.visits[position] || 0;
    const ends = line.outlets[position].filter(({ link }) => link === END).length;
    const onward = sum(routeOf(line).outputs[position].map(shareOf));
    if (isFree) add(`out of ${position}`, taken, scrap - 1);
    for (const link of routeOf(line).outputs[position]) {
      add(isFree ? `out of ${position}` : `share ${link}`, `link ${link}`, 1);
      if (!isFree) add(`share ${link}`, taken, -shareOf(link));
    }
    if (ends > 0 && isFree) for (const row of [`out of ${position}`, 'good']) add(row, `end ${position}`, 1);
    else if (ends > 0)
      add('good', taken, line.stations[position].split === 'all' ? ends * (1 - scrap) : 1 - scrap - onward);
  }
  for (const [index, { amount, stations, links = [] }] of capacities.entries()) {
    constraints.set(`capacity ${index}`, lessEq(1));
    for (const [position, time] of stations)
      add(`capacity ${index}`, `station ${position}`, (usual * time) / amount);
    for (const [link, time] of links) add(`capacity ${index}`, `link ${link}`, (usual * time) / amount);
  }
  const { status, result } = solve(
    { direction: 'maximize', objective: 'good', constraints, variables },
    { maxPivots: 100_000 },
  );
  return status === 'optimal' ? usual * Math.max(1, result) : Number.POSITIVE_INFINITY;
}
