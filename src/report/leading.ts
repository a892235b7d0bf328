import { reaches } from '../search/objective.js';
import type { Study } from '../study/types.js';

/** The scenario with the most throughput or, for a target, the cheapest one that reaches it. */
export function findLeading(
  bests: ({ throughput: number; cost: number } | null)[],
  { search: { target } }: Study,
): number {
  const merits = bests.map((best): [number, number] => {
    if (!best) return [Number.NEGATIVE_INFINITY, 0];
    return [
      target === null ? 0 : reaches(best.throughput, target) ? -best.cost : -Number.MAX_VALUE,
      best.throughput,
    ];
  });
  return merits.reduce((leading, [first, second], position) => {
    const [leadFirst, leadSecond] = merits[leading];
    return first > leadFirst || (first === leadFirst && second > leadSecond) ? position : leading;
  }, 0);
}
