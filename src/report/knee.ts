import { percent, rate, rateUnit } from './format.js';
import type { Summary } from './summary.js';
import { describeSize } from './wording.js';

/** What people are shown: for a range of budgets, the answer at its knee. */
export function asRecommended(summary: Summary): Summary {
  return { ...summary, ...summary.recommended };
}

export function kneeSentence({ recommended, frontier, timeUnit }: Summary): string {
  const knee = recommended?.best;
  if (!knee) return '';
  const [first, last] = [frontier[0], frontier[frontier.length - 1]];
  const share = (knee.throughput - first.throughput) / (last.throughput - first.throughput);
  return `The knee is at ${describeSize(knee)}, which bring ${percent(share, 0)} of the gain from ${first.total} to ${last.total} places. The largest budget gives ${rate(last, timeUnit)} ${rateUnit(timeUnit)}.`;
}
