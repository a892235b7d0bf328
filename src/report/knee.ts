import { percent } from './format.js';
import type { AllocationSummary } from './summary.js';
import { describeSize } from './wording.js';

/** A curve that never rises this share of its height above its chord has no bend worth naming. */
const LEAST_BEND = 0.03;

/** The point furthest above the straight line between the ends: beyond it, a place gains less than the average one. */
export function findKnee<T extends AllocationSummary>(curve: readonly T[]): T | null {
  if (curve.length < 3) return null;
  const [first, last] = [curve[0], curve[curve.length - 1]];
  const bend = ({ cost, throughput }: T): number =>
    (throughput - first.throughput) / (last.throughput - first.throughput) -
    (cost - first.cost) / (last.cost - first.cost);
  const knee = curve.reduce((furthest, point) => (bend(point) > bend(furthest) ? point : furthest));
  return bend(knee) >= LEAST_BEND ? knee : null;
}

export function kneeSentence(curve: readonly AllocationSummary[]): string {
  const knee = findKnee(curve);
  if (!knee) return '';
  const [first, last] = [curve[0], curve[curve.length - 1]];
  const share = (knee.throughput - first.throughput) / (last.throughput - first.throughput);
  return `The knee is at ${describeSize(knee)}, which bring ${percent(share, 0)} of the gain from ${first.total} to ${last.total} places.`;
}
