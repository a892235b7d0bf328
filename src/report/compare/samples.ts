import { checkOptions } from '../../solver/options.js';
import type { StoredRun, Summary } from '../summary.js';

// The answer of a sampled sweep is its best variant, which has values of its own and depends on what was drawn.

/** On each side of an interval of 95%. */
const CHANCE_OF_MISS = 0.025;

/** Whether either run is a sample, and the other did not draw the same one. */
export function drewApart(from: StoredRun, to: StoredRun): boolean {
  if (!from.summary.sample && !to.summary.sample) return false;
  const drawOf = ({ summary, study: { search, vary } }: StoredRun): string =>
    JSON.stringify([
      summary.sample?.size,
      summary.evaluations,
      checkOptions(search.options).seed,
      vary.map(({ label }) => label),
    ]);
  return drawOf(from) !== drawOf(to);
}

/**
 * By how much the draw alone may put the best of one sample above that of another, as a share of it. If two samples of
 * equal size come from one line, the six best variants are all in a given one with a chance of 1 in 64, whatever their
 * distribution. The other's best then lies above that sixth. A larger sample needs a lower rank, as far as it kept them.
 */
export function leadByDraw(higher: Summary, lower: Summary): number {
  const leading = higher.sample?.leading ?? [];
  if (!lower.sample || leading.length === 0) return 0;
  const share = higher.evaluations / (higher.evaluations + lower.evaluations);
  const rank = Math.ceil(Math.log(CHANCE_OF_MISS) / Math.log(share));
  return 1 - leading[Math.min(rank, leading.length) - 1] / leading[0];
}

export function sampleWarnings(from: StoredRun, to: StoredRun): string[] {
  if (!from.summary.sample && !to.summary.sample) return [];
  const valuesOf = ({ summary }: StoredRun): string => (summary.isToday ? "today's values" : summary.title);
  const warnings: string[] = [];
  if (drewApart(from, to))
    warnings.push('the runs did not draw the same sample, so some of the change may be the luck of the draw');
  if (valuesOf(from) !== valuesOf(to))
    warnings.push(`the best variant had ${valuesOf(from)}, and now has ${valuesOf(to)}`);
  return warnings;
}
