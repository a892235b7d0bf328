import { keepsToCaps } from '../goal/objective.js';
import { planCost } from '../goal/planning.js';
import type { Problem } from '../problem.js';
import type { Answer } from '../protocol.js';

/** A curve that never rises this share of its height above its chord has no bend worth naming. */
const LEAST_BEND = 0.03;

/** The point furthest above the straight line between the ends: beyond it, money gains less than on average. */
export function findKnee<T extends { cost: number; throughput: number }>(curve: readonly T[]): T | null {
  if (curve.length < 3) return null;
  const first = curve[0];
  const last = curve[curve.length - 1];
  const bend = ({ cost, throughput }: T): number =>
    (throughput - first.throughput) / (last.throughput - first.throughput) -
    (cost - first.cost) / (last.cost - first.cost);
  const knee = curve.reduce((furthest, point) => (bend(point) > bend(furthest) ? point : furthest));
  return bend(knee) >= LEAST_BEND ? knee : null;
}

/** The answer to recommend from a range of budgets, if not the last. Profit has a best budget of its own. */
export function kneeAnswer(
  { planning, space }: Pick<Problem, 'planning' | 'space'>,
  answers: Answer[],
): Answer | null {
  const withinCaps = answers.filter(({ meetsCaps, best }) => meetsCaps ?? keepsToCaps(planning, best));
  const curve = withinCaps.map((answer) => ({
    answer,
    cost: planCost(planning, space, answer.best),
    throughput: answer.best.throughput,
  }));
  return planning.objective === 'profit' ? null : (findKnee(curve)?.answer ?? null);
}
