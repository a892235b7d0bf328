import { shortfallOf } from '../search/goal/objective.js';
import type { LastAnswer } from '../store/answers.js';
import { planningOf } from '../study/planning.js';
import type { Study } from '../study/types.js';

/** Among the scenarios that keep to the caps and reach the target: the most profit, the least cost for a target, or the most throughput. */
export function findLeading(
  bests: (Omit<LastAnswer, 'scenario' | 'buffers'> | null)[],
  study: Study,
): number {
  const planning = planningOf(study);
  const merits = bests.map((best, position): number[] => {
    if (!best) return [Number.NEGATIVE_INFINITY];
    const target = study.search.target && (study.scenarios?.[position]?.target ?? study.search.target);
    const isCheapest = target !== null || planning.chance !== null;
    const { throughput, cost, profit, wip, leadTime } = best;
    const saving = isCheapest ? -cost : 0;
    const worth = planning.objective === 'profit' ? (profit ?? 0) : saving;
    return [
      -shortfallOf(planning, target, { throughput, wip: wip ?? 0, leadTime: leadTime ?? 0 }),
      worth,
      throughput,
    ];
  });
  return merits.reduce((leading, merit, position) => {
    const deciding = merit.findIndex((value, i) => value !== merits[leading][i]);
    return merit[deciding] > merits[leading][deciding] ? position : leading;
  }, 0);
}

/** People are shown today's scenario first, since the others are only supposed. Without it, they get the leading one. */
export function findShown(scenarios: { isToday: boolean; best: object | null }[], leading: number): number {
  if (scenarios[leading].isToday) return leading;
  const today = scenarios.findIndex(({ isToday, best }) => isToday && best !== null);
  return today < 0 ? leading : today;
}
