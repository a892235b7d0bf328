import { showValue } from '../checks.js';
import { seatsOf } from '../model/capacity.js';
import type { Allocation, Line, Loop } from '../model/line.js';
import { END } from '../model/links.js';
import { stationsOn } from '../model/loops.js';
import { closure, routeOf } from '../model/route.js';
import { machineCount } from '../model/station.js';
import { goesByRoom, isAssembly, isMerge, showRoute } from '../model/structure.js';
import { sum } from '../numeric/sums.js';
import { fewestCarriers } from './few-carriers.js';
import { heldBack } from './joins.js';
import type { DeadlockRisk } from './risk.js';

// A loop deadlocks when too few carriers all wait for a lot or a batch, or when too many fill both a route and the return.

export function* carrierRisks(line: Line, buffers: Allocation): Generator<DeadlockRisk> {
  const subnetwork = new Set(line.stations.keys());
  for (const loop of line.loops) {
    const { name, count, places, from, to } = loop;
    const needed = 1 + heldBackOn(line, loop);
    if (count < needed)
      yield {
        reason: `all ${count} ${name} can end up waiting for a lot or a batch to fill; ${needed} are enough`,
        remedies: [{ kind: 'carriers', loop: name, count: needed }],
        subnetwork,
        links: [],
      };
    if (places === null || count < places) continue;
    const { batch } = line.stations[from];
    if (places < batch)
      yield {
        reason: `the return of ${name} is full before ${showValue(line.stations[from].name)} has carriers for its batch; give it ${batch} places`,
        remedies: [{ kind: 'return places', loop: name, count: batch }],
        subnetwork,
        links: [],
      };
    const jam = smallestJam(line, buffers, loop);
    if (count < places + jam.parts) continue;
    const route = showRoute(line, [
      from,
      ...jam.links.map((link) => line.links[link].to),
      ...(jam.links.length > 0 ? [] : [to]),
    ]);
    yield {
      reason: `the ${count} ${name} can fill the ${places} places of their return while ${jam.parts} more stand on ${route} and no further part can start; run at most ${Math.max(0, places + jam.parts - 1)}, or add places there or on the return`,
      remedies: [
        { kind: 'carriers', loop: name, count: places + jam.parts - 1 },
        { kind: 'return places', loop: name, count: count - jam.parts + 1 },
      ],
      subnetwork,
      links: jam.links,
    };
  }
}

/** Pieces without a carrier count too, since one with a carrier may wait for them. */
function heldBackOn(line: Line, loop: Loop): number {
  const exact = fewestCarriers(line, loop);
  const { outputs, isTree } = routeOf(line);
  const hasFork = !isTree && line.stations.some(({ split }) => split === 'all');
  if (exact !== null && !hasFork) return exact - 1;
  return (
    heldBack(line, hasFork ? line.stations.keys() : stationsAfter(line, loop)) -
    (hasFork || loop.to === END ? 0 : sum(outputs[loop.to].map((link) => line.links[link].lot - 1)))
  );
}

/** What is full while a station is blocked for good, with the parts that each piece of it holds. */
interface Jam {
  holds: Map<string, number>;
  /** It is held up by the return of the loop, and not only by itself. */
  isGrounded: boolean;
}

const partsIn = ({ holds }: Jam): number => sum([...holds.values()]);
const joined = (jams: Jam[]): Jam => ({
  holds: new Map(jams.flatMap(({ holds }) => [...holds])),
  isGrounded: jams.some(({ isGrounded }) => isGrounded),
});
const holding = (key: string, parts: number, isGrounded = false): Jam => ({
  holds: new Map([[key, parts]]),
  isGrounded,
});
const smallest = (jams: Jam[]): Jam =>
  jams.filter(({ isGrounded }) => isGrounded).sort((a, b) => partsIn(a) - partsIn(b))[0] ?? {
    holds: new Map(),
    isGrounded: false,
  };

/** The fewest carriers that are under parts once `to` lets none go and `from` can start no more. */
function smallestJam(line: Line, buffers: Allocation, loop: Loop): { parts: number; links: number[] } {
  const { links, stations } = line;
  const { outputs, reaches } = routeOf(line);
  const own = stationsOwing(line, loop);
  // Where parts without its carrier queue behind `to`, they can hold up whatever supplies `from`.
  const isCoupled =
    line.loops.length > 1 || outputs.some((routes, at) => routes.length > 1 && reaches(at, loop.from));
  if (isCoupled && [...stationsOn(line, loop)].some((at) => !own.has(at))) return { parts: 1, links: [] };
  const jams = [
    joined([holding('from', machineCount(stations[loop.from])), jamsOf(line, buffers, loop, own)(loop.from)]),
  ];
  for (const other of line.loops.filter((one) => one !== loop && stationsAfter(line, one).has(loop.from)))
    jams.push(holding(`loop ${other.name}`, other.count - heldBackOn(line, other), true));
  // A fork before the loop stops when its other branch is full, and that may wait for a part that is held at `to`.
  const all = jamsOf(line, buffers, loop, new Set(stations.keys()));
  for (const [fork, { split }] of stations.entries())
    for (const link of split === 'all' && reaches(fork, loop.from) ? outputs[fork] : []) {
      const { to } = links[link];
      if (to === loop.from || reaches(to, loop.from)) continue;
      jams.push(
        joined([
          holding(`link ${link}`, buffers[link] + seatsOf(line, to) - heldBack(line, stations.keys())),
          all(to),
        ]),
      );
    }
  const jam = smallest(jams);
  const full = [...jam.holds.keys()].flatMap((key) =>
    key.startsWith('link') ? Number(key.split(' ')[1]) : [],
  );
  return { parts: jam.isGrounded ? Math.max(1, partsIn(jam)) : Number.POSITIVE_INFINITY, links: full };
}

/** Where its parts can be, and their pieces that have no carrier. */
function stationsAfter(line: Line, { from, to }: Loop): Set<number> {
  return closure([from], (at) =>
    at === to ? [] : routeOf(line).outputs[at].map((link) => line.links[link].to),
  );
}

/** Where every part or piece began at `from` and has not passed `to`. */
function stationsOwing(line: Line, loop: Loop): Set<number> {
  const { from, to } = loop;
  const { inputs, reaches } = routeOf(line);
  const owing = stationsAfter(line, loop);
  const owes = (link: number): boolean => owing.has(line.links[link].from) && line.links[link].from !== to;
  const isPast = (link: number): boolean =>
    line.links[link].from === to || reaches(to, line.links[link].from);
  for (let size = 0; size !== owing.size; ) {
    size = owing.size;
    for (const at of owing) {
      const does = isMerge(line, at)
        ? inputs[at].every(owes)
        : inputs[at].some(owes) && !inputs[at].some(isPast);
      if (!does && at !== from) owing.delete(at);
    }
  }
  return owing;
}

/** For a station, the smallest jam after it. Only parts that come from the `counted` stations are counted. */
function jamsOf(
  line: Line,
  buffers: Allocation,
  loop: Loop,
  counted: Set<number>,
): (position: number) => Jam {
  const { links, outlets } = line;
  const { inputs, reaches } = routeOf(line);
  const known = new Map<number, Jam>();
  const others = line.loops
    .filter((one) => one !== loop)
    .map((other) => ({ other, on: stationsAfter(line, other) }));
  const waitsForTo = (at: number): boolean =>
    at === loop.to ||
    (isAssembly(line, at) &&
      inputs[at].some((link) => links[link].from === loop.to || reaches(loop.to, links[link].from)));

  function through(link: number): Jam {
    const { from, to } = links[link];
    const seats = isMerge(line, to)
      ? holding(`seats ${to}`, counted.has(to) ? seatsOf(line, to) : 0)
      : holding(`seats ${link}`, counted.has(from) ? seatsOf(line, to) : 0);
    // The next station also stops once it is given no carrier of another loop.
    const starved = others
      .filter(({ other, on }) => on.has(to) && (to === other.from || !on.has(from)))
      .map(({ other, on }) => {
        const isHeld = [...on].some(waitsForTo);
        const carriers = holding(`loop ${other.name}`, other.count - heldBackOn(line, other), isHeld);
        return other.to === END || isHeld ? carriers : joined([carriers, jamAt(other.to)]);
      });
    return joined([
      holding(`link ${link}`, counted.has(from) ? buffers[link] : 0),
      seats,
      smallest([jamAt(to), ...starved]),
    ]);
  }
  function jamAt(position: number): Jam {
    if (!known.has(position)) {
      known.set(position, { holds: new Map(), isGrounded: waitsForTo(position) });
      const isOpen = goesByRoom(line, position) && outlets[position].some(({ link }) => link === END);
      const routes = waitsForTo(position) || isOpen ? [] : routeOf(line).outputs[position].map(through);
      if (routes.length > 0)
        known.set(position, goesByRoom(line, position) ? joined(routes) : smallest(routes));
    }
    return known.get(position) as Jam;
  }
  return jamAt;
}
