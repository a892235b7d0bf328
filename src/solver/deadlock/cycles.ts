import { seatsOf } from '../model/capacity.js';
import type { Allocation, Line } from '../model/line.js';
import { END, linkName } from '../model/links.js';
import { stationsCarrying } from '../model/loops.js';
import { perLine } from '../model/per-line.js';
import { routeOf } from '../model/route.js';
import { goesByRoom, isMerge, showRoute } from '../model/structure.js';
import { sum } from '../numeric/sums.js';
import type { DeadlockRisk } from './risk.js';

// A cycle of links deadlocks when all of its seats and places are full.

const MOST_STEPS = 200_000;

interface Cycle {
  links: number[];
  /** All stations that lie on a cycle with it. */
  subnetwork: Set<number>;
  /** The fewest carriers of a loop that every part on it needs. */
  carriers: number;
}

/** Those that no station can leave at will. Null if there are too many to list. */
const cyclesOf = perLine((line: Line): Cycle[] | null => {
  const { links, outlets } = line;
  const { outputs, reaches, isTree } = routeOf(line);
  const found: Cycle[] = [];
  const carrying = line.loops.map((loop) => stationsCarrying(line, loop));
  const canLeave = (at: number): boolean =>
    goesByRoom(line, at) &&
    outlets[at].some(({ link }) => link === END || (links[link].to !== at && !reaches(links[link].to, at)));
  let steps = 0;
  function extend(start: number, route: number[], at: number): void {
    for (const link of canLeave(at) || steps++ > MOST_STEPS ? [] : outputs[at]) {
      const { to } = links[link];
      const longer = [...route, link];
      if (to > start && reaches(to, start) && !route.some((taken) => links[taken].to === to))
        extend(start, longer, to);
      if (to !== start) continue;
      const counts = line.loops.filter((loop, i) =>
        longer.every((one) => carrying[i].has(links[one].from) && links[one].from !== loop.to),
      );
      const subnetwork = new Set(
        [...outlets.keys()].filter((other) => reaches(start, other) && reaches(other, start)),
      );
      found.push({ links: longer, subnetwork, carriers: Math.min(...counts.map(({ count }) => count)) });
    }
  }
  for (const start of isTree ? [] : outlets.keys()) extend(start, [], start);
  return steps > MOST_STEPS ? null : found;
});

export function* cycleRisks(line: Line, buffers: Allocation): Generator<DeadlockRisk> {
  const { links, stations } = line;
  const cycles = cyclesOf(line);
  if (!cycles)
    yield { reason: 'it has too many cycles to check', subnetwork: new Set(stations.keys()), links: [] };
  for (const { links: own, subnetwork, carriers } of cycles ?? []) {
    // Others then enter only while one of the cycle's places is free.
    const isGuarded = (link: number): boolean =>
      buffers[link] > 0 &&
      routeOf(line).inputs[links[link].to].every((input) => links[input].priority === (input === link));
    const open = own.filter((link) => isMerge(line, links[link].to) && !isGuarded(link));
    const room = sum(own.map((link) => buffers[link] + seatsOf(line, links[link].to)));
    if (open.length === 0 || carriers < room) continue;
    const route = showRoute(line, [links[own[0]].from, ...own.map((link) => links[link].to)]);
    const names = open.map((link) => linkName(stations, links[link])).join(' and ');
    yield {
      reason: `the cycle ${route} stops for good once its ${room} seats and places are full. Give ${names} priority over all other links there, and a place; or let parts leave the cycle by split: first; or put them on fewer than ${room} carriers`,
      remedies: [{ kind: 'priority', links: open }],
      subnetwork,
      links: Number.isFinite(carriers)
        ? own
        : open.filter((link) => links[link].priority && buffers[link] === 0),
    };
  }
}
