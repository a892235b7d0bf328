import { sum } from '../numeric/sums.js';
import type { Line } from './line.js';
import { END } from './links.js';
import { perLayout } from './per-line.js';
import { routeOf } from './route.js';
import { chancesOf, isAssembly } from './structure.js';

// The traffic equations: what each station takes in is what its links bring.

const SETTLED = 1e-14;
const MOST_SWEEPS = 200_000;

export interface Flows {
  /** Parts that each station takes in, that take each link, and that leave the line as good. */
  visits: number[];
  links: number[];
  good: number;
}

export interface Traffic extends Flows {
  /** For each station, the share of each product among its parts, and last of those with none. */
  products: number[][];
}

export interface FlowRules {
  /** What a station that nothing feeds takes in. */
  supply(position: number): number;
  /** For each outlet, the share of a station's parts that takes it. */
  passed(position: number): number[];
  /** The input that an assembly goes by. */
  lead(position: number): number;
}

export function solveFlows(line: Line, { supply, passed, lead }: FlowRules): Flows {
  const { inputs, order } = routeOf(line);
  const shares = line.stations.map((_, position) => passed(position));
  const counted = inputs.map((own, position) => (isAssembly(line, position) ? [lead(position)] : own));
  const flows = {
    visits: inputs.map((own, position) => (own.length > 0 ? 0 : supply(position))),
    links: line.links.map(() => 0),
    good: 0,
  };
  for (let sweep = 0, isSettled = false; !isSettled && sweep < MOST_SWEEPS; sweep++) {
    isSettled = sweep > 0;
    flows.good = 0;
    for (const position of order) {
      const visits =
        counted[position].length > 0
          ? sum(counted[position].map((link) => flows.links[link]))
          : flows.visits[position];
      isSettled &&= visits - flows.visits[position] <= SETTLED * visits;
      flows.visits[position] = visits;
      for (const [outlet, { link }] of line.outlets[position].entries())
        if (link === END) flows.good += visits * shares[position][outlet];
        else flows.links[link] = visits * shares[position][outlet];
    }
  }
  return flows;
}

/** For each good part of the line. Lanes that go by room, and sources that merge, are taken to share alike. */
export const trafficOf = perLayout((line: Line): Traffic => {
  const { stations, links, outlets, mix } = line;
  const { first, inputs, order, leadOf, reaches } = routeOf(line);
  const { names = [], shares = [] } = mix ?? {};
  const flowsOf = (product: string | null): Flows =>
    solveFlows(line, {
      supply: (position) => Number((mix !== null && position === first) === (product !== null)),
      passed: (position) =>
        chancesOf(line, position, product).map((chance) => chance * (1 - stations[position].scrap)),
      lead: leadOf,
    });
  const usual = mix && !outlets.flat().some(({ products }) => products) ? flowsOf(names[0]) : null;
  const byProduct = [...names.map((name) => usual ?? flowsOf(name)), flowsOf(null)];
  const weights = [...shares, 1];
  const total = (of: (flows: Flows) => number): number =>
    usual
      ? of(usual) + of(byProduct[names.length])
      : sum(byProduct.map((flows, i) => weights[i] * of(flows)));
  const visits = stations.map((_, position) => total((flows) => flows.visits[position]));
  const products = visits.map((all, position) =>
    byProduct.map((flows, i) => (all > 0 ? (weights[i] * flows.visits[position]) / all : 0)),
  );
  const passing = links.map((_, link) => total((flows) => flows.links[link]));

  // A branch with sources of its own supplies what its assembly takes.
  for (const assembly of order.filter((position) => isAssembly(line, position)))
    for (const input of inputs[assembly]) {
      const factor = visits[assembly] / passing[input];
      if (!Number.isFinite(factor) || Math.abs(factor - 1) < SETTLED) continue;
      const isBefore = (position: number, link: number): boolean =>
        position === links[link].from || reaches(position, links[link].from);
      const isOwn = (position: number): boolean =>
        isBefore(position, input) && !isBefore(position, leadOf(assembly));
      for (const position of stations.keys()) if (isOwn(position)) visits[position] *= factor;
      for (const [link, { from }] of links.entries()) if (isOwn(from)) passing[link] *= factor;
    }
  const good = total((flows) => flows.good);
  return {
    visits: visits.map((flow) => flow / good),
    links: passing.map((flow) => flow / good),
    good: 1,
    products,
  };
});
