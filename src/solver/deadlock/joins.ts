import { showValue } from '../checks.js';
import { seatsOf } from '../model/capacity.js';
import type { Allocation, Line } from '../model/line.js';
import { linkName } from '../model/links.js';
import { perLine } from '../model/per-line.js';
import { closure, routeOf } from '../model/route.js';
import { isAssembly } from '../model/structure.js';
import { solveFlows } from '../model/traffic.js';
import { greatestCommonDivisor } from '../numeric/divisors.js';
import { seededRandom } from '../numeric/random.js';
import { sum } from '../numeric/sums.js';
import type { DeadlockRisk } from './risk.js';

// Stations that wait for parts that cannot come: to fill a lot or a batch, or for the other piece of an assembly.

/** With fewer, a link can be full while neither its lot nor the next batch is. Finished stock needs one. */
export function placesForLoads(line: Line, link: number): number {
  const { lot, to } = line.links[link];
  const { batch } = line.stations[to];
  return Math.max(0, lot + batch - greatestCommonDivisor(lot, batch) - seatsOf(line, to));
}

export function* linkRisks(line: Line, buffers: Allocation): Generator<DeadlockRisk> {
  for (const [index, link] of line.links.entries()) {
    const needed = placesForLoads(line, index);
    if (buffers[index] >= needed) continue;
    const cause =
      link.lot > 1 ? `is full before its lot of ${link.lot} has gathered` : 'is the finished stock';
    const reason = `${linkName(line.stations, link)} ${cause}, and needs at least ${needed} place${needed > 1 ? 's' : ''}${link.lot > 1 ? ', or a smaller lot' : ''}`;
    yield {
      reason,
      remedies: [{ kind: 'places', link: index, size: needed }],
      subnetwork: new Set(),
      links: [index],
      isCertain: true,
    };
  }
}

/** The most parts that can wait at these stations for a batch, or after them for a lot. */
export function heldBack(line: Line, positions: Iterable<number>): number {
  const { outputs } = routeOf(line);
  return sum(
    [...positions].map(
      (at) => line.stations[at].batch - 1 + sum(outputs[at].map((link) => line.links[link].lot - 1)),
    ),
  );
}

interface Join {
  assembly: number;
  /** Inputs that are tied to each other elsewhere too, and the stations that tie them. */
  inputs: number[];
  subnetwork: Set<number>;
  /** As many parts come by each, whatever chance does. */
  isBalanced: boolean;
}

const joinsOf = perLine((line: Line): Join[] => {
  const { links, stations } = line;
  const { inputs, outputs, isTree } = routeOf(line);
  if (isTree) return [];
  const assemblies = [...stations.keys()].filter((position) => isAssembly(line, position));
  /** What hangs together with the start of a link, without that link. */
  const sideOf = (cut: number): Set<number> =>
    closure([links[cut].from], (at) =>
      [...inputs[at], ...outputs[at]].flatMap((link) =>
        link === cut ? [] : [links[link].from, links[link].to],
      ),
    );
  const tied = inputs.map((own, position) =>
    assemblies.includes(position) ? own.filter((link) => sideOf(link).has(position)) : [],
  );

  // Flows that agree under arbitrary rates, scrap and shares always do.
  const random = seededRandom(1);
  const flows = solveFlows(line, {
    supply: () => 1 + random(),
    passed(position) {
      const weights = line.outlets[position].map(() => 1 + random());
      const { split, scrap } = stations[position];
      const good = scrap > 0 ? 0.7 + random() / 4 : 1;
      return weights.map((weight) => good * (split === 'all' ? 1 : weight / sum(weights)));
    },
    lead: (position) => tied[position][0] ?? inputs[position][0],
  }).links;
  return assemblies
    .filter((assembly) => tied[assembly].length > 1)
    .map((assembly) => {
      const own = tied[assembly];
      const around = (at: number): number[] =>
        at === assembly
          ? []
          : [...inputs[at], ...outputs[at]].flatMap((link) => [links[link].from, links[link].to]);
      const subnetwork = closure(
        own.map((link) => links[link].from),
        around,
      );
      return {
        assembly,
        inputs: own,
        subnetwork,
        isBalanced: own.every((link) => Math.abs(flows[link] / flows[own[0]] - 1) < 1e-9),
      };
    });
});

export function* joinRisks(line: Line, buffers: Allocation): Generator<DeadlockRisk> {
  const { stations, links } = line;
  const { outputs, reaches } = routeOf(line);
  for (const { assembly, inputs, subnetwork, isBalanced } of joinsOf(line)) {
    const name = showValue(stations[assembly].name);
    const isBefore = (position: number, input: number): boolean =>
      position === links[input].from || reaches(position, links[input].from);
    const branches = [...subnetwork].filter((position) =>
      inputs.some((input) => isBefore(position, input) !== isBefore(position, inputs[0])),
    );
    if (!isBalanced) {
      const loser = branches.find((position) => stations[position].scrap > 0);
      const cause =
        loser === undefined
          ? 'parts leave or enter one of its branches'
          : `${showValue(stations[loser].name)} scraps a piece`;
      const reason = `when ${cause}, the other pieces wait at the assembly ${name} for good; scrap and sort parts before they are taken apart, or after they are joined`;
      yield { reason, subnetwork, links: [], isCertain: loser !== undefined };
      continue;
    }
    const forks = [...subnetwork].filter((position) => stations[position].split === 'all');
    const routes = forks
      .flatMap((fork) => outputs[fork])
      .flatMap((link) => leastRoom(line, buffers, link, assembly) ?? []);
    const held =
      heldBack(line, [...new Set([...branches, ...forks, assembly])]) -
      sum(outputs[assembly].map((link) => links[link].lot - 1));
    const tight = routes.find(({ room }) => room <= held);
    if (tight)
      yield {
        reason: `a lot or a batch before the assembly ${name} can wait for parts while the branch through ${linkName(stations, links[tight.links[0]])} is full; give that branch ${held + 1 - tight.room} more places, or make the lots and batches smaller`,
        remedies: [
          { kind: 'places', link: tight.links[0], size: buffers[tight.links[0]] + held + 1 - tight.room },
        ],
        subnetwork,
        links: tight.links,
      };
  }
}

/** The route with the fewest seats and places from a link to a station. */
function leastRoom(
  line: Line,
  buffers: Allocation,
  start: number,
  goal: number,
): { room: number; links: number[] } | undefined {
  const roomOf = (link: number): number => buffers[link] + seatsOf(line, line.links[link].to);
  const best = new Map([[line.links[start].to, { room: roomOf(start), links: [start] }]]);
  for (const open = [line.links[start].to]; open.length > 0; ) {
    const at = open.shift() as number;
    const route = best.get(at) as { room: number; links: number[] };
    for (const link of at === goal ? [] : routeOf(line).outputs[at]) {
      const { to } = line.links[link];
      const room = route.room + roomOf(link);
      if (room >= (best.get(to)?.room ?? Number.POSITIVE_INFINITY)) continue;
      best.set(to, { room, links: [...route.links, link] });
      open.push(to);
    }
  }
  return best.get(goal);
}
