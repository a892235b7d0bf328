import { perObject } from '../per-object.js';
import { END, type Network } from './links.js';

// What follows from the links alone.

export interface Route {
  /** For each station, the indexes of the links into it and out of it. */
  inputs: number[][];
  outputs: number[][];
  /** Where the branch of the first station in the list begins. Parts get their CONWIP carrier and their product there. */
  first: number;
  /** Each station after all that feed it, but for links that close a cycle. */
  order: number[];
  /** Every station has one outlet, and only the last one's is the end. Link i then leaves station i. */
  isTree: boolean;
  /** Whether a part can get from one station to the other by one link or more. */
  reaches(from: number, to: number): boolean;
  /** The input that gives an assembled part its product and its age. */
  leadOf(position: number): number;
}

/** By the outlets, which the copies of a line share. */
const knownOf = perObject((_outlets: Network['outlets']): { route?: Route } => ({}));

export function routeOf(network: Network): Route {
  const known = knownOf(network.outlets);
  known.route ??= traceRoute(network);
  return known.route;
}

/** All that can be got to from the `starts`, with them. */
export function closure(starts: Iterable<number>, next: (from: number) => number[]): Set<number> {
  const found = new Set(starts);
  for (const one of found) for (const other of next(one)) found.add(other);
  return found;
}

function traceRoute({ links, outlets }: Network): Route {
  const outputs = outlets.map((own) => own.map(({ link }) => link).filter((link) => link !== END));
  const inputs = outlets.map((): number[] => []);
  for (const [index, { to }] of links.entries()) inputs[to].push(index);
  const takers = (position: number): number[] => outputs[position].map((link) => links[link].to);

  const order = [] as number[];
  const seen = new Set<number>();
  function addUpstreamFirst(position: number): void {
    if (seen.has(position)) return;
    seen.add(position);
    for (const link of inputs[position]) addUpstreamFirst(links[link].from);
    order.push(position);
  }
  addUpstreamFirst(0);
  const first = order.find((position) => inputs[position].length === 0) ?? 0;
  order.length = 0;
  seen.clear();
  for (const position of [...outlets.keys()].reverse()) addUpstreamFirst(position);

  const downstream: Set<number>[] = [];
  function reaches(from: number, to: number): boolean {
    downstream[from] ??= closure(takers(from), takers);
    return downstream[from].has(to);
  }
  const isMain = (link: number): boolean => links[link].from === first || reaches(first, links[link].from);
  return {
    inputs,
    outputs,
    first,
    order,
    isTree: outlets.every(
      (own, position) => own.length === 1 && (own[0].link === END) === (position === outlets.length - 1),
    ),
    reaches,
    leadOf: (position) => inputs[position].find(isMain) ?? inputs[position][0],
  };
}

/** In a tree, the route from the first station to the last. */
export function mainOf(network: Network): number[] {
  const { first, outputs } = routeOf(network);
  return [...closure([first], (position) => outputs[position].map((link) => network.links[link].to))];
}
