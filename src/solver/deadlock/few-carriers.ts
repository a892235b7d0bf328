import { InputError } from '../errors.js';
import type { Line, Loop } from '../model/line.js';
import { stationsOn } from '../model/loops.js';
import { routeOf } from '../model/route.js';
import { shorthandOf } from '../model/shorthands.js';
import { leastCommonMultiple } from '../numeric/divisors.js';
import { sum } from '../numeric/sums.js';

// A line deadlocks when every carrier waits in front of a batch that is not full. On a single route, the number is exact.

/** Past this many loads in a period, each station is taken to hold back all that it can. */
const MOST_LOADS_TRIED = 100_000;

export function refuseTooFewCarriers(line: Line): void {
  for (const loop of line.loops) {
    const needed = fewestCarriers(line, loop) ?? 1;
    if (loop.count >= needed) continue;
    const batches = [...stationsOn(line, loop)]
      .map((position) => line.stations[position])
      .filter(({ batch }) => batch > 1)
      .map(({ name, batch }) => `${batch} at ${name}`);
    throw new InputError(
      `the line locks up: with ${shorthandOf(loop) ? `${loop.name}: ${loop.count}` : `${loop.count} ${loop.name}`}, all of them end up waiting for a batch to fill (${batches.join(', ')}); it needs at least ${needed}`,
      'deadlock',
      { remedies: [{ kind: 'carriers', loop: loop.name, count: needed }] },
    );
  }
}

/** The fewest with which the loop never runs dry. Null unless its parts take one route, without lots. */
export function fewestCarriers(line: Line, loop: Loop): number | null {
  const route = [...stationsOn(line, loop)];
  const { inputs, outputs } = routeOf(line);
  const isPlain = (position: number): boolean =>
    (position === loop.from || !line.stations[position].takesAny || inputs[position].length < 2) &&
    (position === loop.to ||
      (line.outlets[position].length === 1 && outputs[position].every((link) => line.links[link].lot === 1)));
  if (!route.every(isPlain)) return null;
  // Scrap can leave any number of parts in front of a batch. Without it, what is left follows from the batch before.
  const chains: number[][] = [];
  let isLoose = true;
  for (const { batch, scrap } of route.map((position) => line.stations[position])) {
    if (batch > 1 && isLoose) chains.push([]);
    if (batch > 1) chains[chains.length - 1].push(batch);
    isLoose = scrap > 0 || (isLoose && batch === 1);
  }
  return 1 + sum(chains.map(([first, ...later]) => first - 1 + mostHeldBack(first, later)));
}

/** The most parts that ever wait in front of the `later` batches, after whole loads of the `first`. */
function mostHeldBack(first: number, later: number[]): number {
  const period = leastCommonMultiple([first, ...later]) / first;
  if (period > MOST_LOADS_TRIED) return sum(later) - later.length;
  let most = 0;
  for (let loads = 1; loads < period; loads++) {
    const passed = later.reduce((parts, batch) => parts - (parts % batch), loads * first);
    most = Math.max(most, loads * first - passed);
  }
  return most;
}
