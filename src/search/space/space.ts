import type { Allocation } from '../../solver/model/line.js';
import { greatestCommonDivisor } from '../../solver/numeric/divisors.js';
import { sum } from '../../solver/numeric/sums.js';

export type { Allocation };

/** What may be allocated, one entry per buffer. Without prices every place costs 1, and a budget counts places. */
export interface Space {
  min: readonly number[];
  max: readonly number[];
  cost: readonly number[];
}

/** Decimal prices do not add up exactly in binary; sums are rounded so that a budget can be met to the cent. */
export function roundCost(cost: number): number {
  return Math.round(cost * 1e6) / 1e6;
}

export function costOf(space: Space, allocation: Allocation): number {
  let cost = 0;
  for (let link = 0; link < allocation.length; link++) cost += allocation[link] * space.cost[link];
  return roundCost(cost);
}

/** The smallest of the budgets that pays for `cost`, or else the cost itself. A result is filed under it. */
export function budgetFor(budgets: readonly number[], cost: number): number {
  return budgets.find((enough) => enough >= cost) ?? cost;
}

/** Every allocation costs a whole number of these. */
export function costUnit(space: Space): number {
  return space.cost.map((cost) => Math.round(cost * 1e6)).reduce(greatestCommonDivisor, 0) / 1e6 || 1;
}

export function isWithin(space: Space, budget: number, allocation: Allocation): boolean {
  return (
    costOf(space, allocation) <= budget &&
    allocation.every((size, link) => size >= space.min[link] && size <= space.max[link])
  );
}

export function isPriced(space: Space): boolean {
  return space.cost.some((cost) => cost !== 1);
}

/** How many more places the buffer of `link` may take if `spare` is left to spend. */
export function roomAt(space: Space, allocation: Allocation, link: number, spare: number): number {
  return Math.max(
    0,
    Math.min(space.max[link] - allocation[link], Math.floor(roundCost(spare / space.cost[link]))),
  );
}

/** The nearest size that the limits of a buffer allow. */
export function withinLimits({ min, max }: Space, size: number, link: number): number {
  return Math.max(min[link], Math.min(max[link], size));
}

export function withChange(allocation: Allocation, link: number, places: number): Allocation {
  return allocation.with(link, allocation[link] + places);
}

/** Spends the budget on buffers as equal in size as the limits allow; odd places go to the middle of the line. */
export function evenSplit(space: Space, budget: number): Allocation {
  const atLevel = (level: number): number[] =>
    space.min.map((min, link) => Math.min(space.max[link], Math.max(min, level)));
  let level = 0;
  let beyond = Math.max(0, ...space.max) + 1;
  while (beyond - level > 1) {
    const middle = Math.floor((level + beyond) / 2);
    if (costOf(space, atLevel(middle)) <= budget) level = middle;
    else beyond = middle;
  }
  const allocation = atLevel(level);
  const centre = (allocation.length - 1) / 2;
  const outwards = [...allocation.keys()].sort((a, b) => Math.abs(a - centre) - Math.abs(b - centre));
  const spare = (): number => budget - costOf(space, allocation);
  for (const link of outwards)
    if (allocation[link] === level && roomAt(space, allocation, link, spare()) > 0) allocation[link]++;
  for (const link of outwards) allocation[link] += roomAt(space, allocation, link, spare());
  return allocation;
}

/** Keeps the shape of an allocation and fits it to another budget. */
export function resize(space: Space, allocation: Allocation, budget: number): Allocation {
  const least = costOf(space, space.min);
  const spent = costOf(space, allocation);
  if (spent <= least) return evenSplit(space, budget);
  const scaled = allocation.map(
    (size, link) => space.min[link] + ((size - space.min[link]) * (budget - least)) / (spent - least),
  );
  const resized = scaled.map((size, link) => Math.min(space.max[link], Math.floor(size)));
  const byRemainder = [...scaled.keys()].sort((a, b) => (scaled[b] % 1) - (scaled[a] % 1));
  for (const link of byRemainder)
    resized[link] += Math.min(1, roomAt(space, resized, link, budget - costOf(space, resized)));
  return evenSplit({ ...space, min: resized }, budget);
}

/** The fixed rule for ties: fewer places first, then the more even, then the smaller early buffers. */
export function compareAllocations(left: Allocation, right: Allocation): number {
  const squares = (allocation: Allocation): number => sum(allocation.map((size) => size * size));
  const differing = left.findIndex((size, link) => size !== right[link]);
  return (
    sum(left) - sum(right) ||
    squares(left) - squares(right) ||
    (differing < 0 ? 0 : left[differing] - right[differing])
  );
}

/** Each buffer as large as any of them has it. */
export function largestOf(allocations: readonly Allocation[]): Allocation {
  return allocations[0].map((_, link) => Math.max(...allocations.map((sizes) => sizes[link])));
}

export function distinct(allocations: readonly Allocation[]): Allocation[] {
  return [...new Map(allocations.map((allocation) => [allocation.join(), allocation])).values()];
}
