import { InputError } from '../errors.js';
import { leastCommonMultiple } from '../numeric/divisors.js';
import { sum } from '../numeric/sums.js';
import type { Line } from './line.js';
import { routeOf } from './route.js';

// A line locks up when every pallet waits in front of a batch that is not full. Buffers cannot cause that, since each
// way into a station has room for its whole batch.

/** Past this many loads in a period, each station is taken to hold back all that it can. */
const MOST_LOADS_TRIED = 100_000;

export function refuseLockUp(line: Line): void {
  const needed = fewestPallets(line);
  if (line.pallets === null || line.pallets >= needed) return;
  const batches = routeOf(line)
    .main.map((position) => line.stations[position])
    .filter(({ batch }) => batch > 1)
    .map(({ name, batch }) => `${batch} at ${name}`);
  throw new InputError(
    `the line locks up: with pallets: ${line.pallets}, all of them end up waiting for a batch to fill (${batches.join(', ')}); it needs at least ${needed}`,
  );
}

/** The fewest pallets with which the line never locks up. */
export function fewestPallets(line: Line): number {
  // Scrap can leave any number of parts in front of a batch. Without it, what is left follows from the batch before.
  const chains: number[][] = [];
  let isLoose = true;
  for (const { batch, scrap } of routeOf(line).main.map((position) => line.stations[position])) {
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
