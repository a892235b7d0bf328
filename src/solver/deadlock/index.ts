import { InputError } from '../errors.js';
import { LINE_LIMITS } from '../limits.js';
import { isNetwork } from '../model/features.js';
import type { Allocation, Line } from '../model/line.js';
import { perLayout } from '../model/per-line.js';
import { carrierRisks } from './carriers.js';
import { cycleRisks } from './cycles.js';
import { joinRisks, linkRisks, placesForLoads } from './joins.js';
import type { DeadlockRisk } from './risk.js';
import { searchStates } from './states.js';

// A line can stop for good though no run meets that, so it is decided from the structure: by rules that show it to be
// safe, and where they do not, by a search of the states of the line without its times.

const MOST_REMEMBERED = 20_000;
const rememberedOf = perLayout(() => new Map<string, DeadlockRisk | null>());

function* risksOf(line: Line, buffers: Allocation): Generator<DeadlockRisk> {
  yield* linkRisks(line, buffers);
  yield* cycleRisks(line, buffers);
  yield* joinRisks(line, buffers);
  yield* carrierRisks(line, buffers);
}

/** Null if the line never deadlocks with these buffers. */
export function findDeadlock(line: Line, buffers: Allocation): DeadlockRisk | null {
  if (!isNetwork(line)) return null;
  const remembered = rememberedOf(line);
  const key = buffers.join();
  if (remembered.size > MOST_REMEMBERED) remembered.clear();
  if (!remembered.has(key)) remembered.set(key, firstRisk(line, buffers));
  return remembered.get(key) ?? null;
}

function firstRisk(line: Line, buffers: Allocation): DeadlockRisk | null {
  for (const risk of risksOf(line, buffers)) {
    if (risk.isCertain) return risk;
    const inSubnetwork = searchStates(line, buffers, risk.subnetwork);
    if (inSubnetwork === 'safe') continue;
    // Carriers from outside the subnetwork may keep it from filling.
    const mayHelp = line.loops.length > 0 && risk.subnetwork.size < line.stations.length;
    const inAll = mayHelp ? searchStates(line, buffers, new Set(line.stations.keys())) : inSubnetwork;
    return inAll === 'safe' ? null : { ...risk, isCertain: inAll === 'locks' };
  }
  return null;
}

export function refuseDeadlock(line: Line, buffers: Allocation): void {
  const risk = findDeadlock(line, buffers);
  if (risk)
    throw new InputError(
      `the line ${risk.isCertain ? 'can lock up' : 'may lock up, and is too large to rule that out'}: ${risk.reason}`,
      'deadlock',
      { remedies: risk.remedies },
    );
}

/** For each link, the places without which the line deadlocks, however large the other buffers are. */
export const leastPlaces = perLayout((line: Line): number[] => {
  if (!isNetwork(line)) return line.links.map(() => 0);
  const ample = line.links.map((): number => LINE_LIMITS.bufferSize);
  const isSafe = (buffers: Allocation): boolean => risksOf(line, buffers).next().done === true;
  return line.links.map(({ priority }, link) =>
    Math.max(placesForLoads(line, link), Number(priority && isSafe(ample) && !isSafe(ample.with(link, 0)))),
  );
});
