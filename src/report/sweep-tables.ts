import { WEEK } from '../solver/model/working-time.js';
import { indexOfLargest } from '../solver/numeric/sums.js';
import { meanRate, perRateTime, perWeek, rateHeading, shownRate } from './clock.js';
import { percent, signedPercent, significant } from './format.js';
import type { Summary } from './summary.js';
import type { TitledEffect } from './sweep-effects.js';
import { type Table, withoutEmptyColumns } from './table.js';

// What only a sweep finds: the effect of each input, and how far the fits are from the true times.

export const EFFECTS_TITLE = 'What moves throughput';
export const FIT_ERRORS_TITLE = 'How far each fit is from the true times';
const MOST_EFFECTS_LISTED = 10;
/** In a sample, where a smaller effect has its ends is mostly chance. */
const LEAST_SAMPLED_SHARE = 0.01;
/** Working shares of all time that differ by less differ only by rounding. */
const SAME_SHARE = 1e-9;

export function effectsLead(effects: { key: string }[]): string {
  const lead = "An input's share is the part of the variance of throughput that goes with it alone.";
  const buffers = effects.filter(({ key }) => key.endsWith('.buffer'));
  return buffers.length > 1 ? `${lead} Buffers share their budget, so what one gets, the others lack.` : lead;
}

export function isClear({ share }: { share: number }, { sample }: Summary): boolean {
  return share >= (sample ? LEAST_SAMPLED_SHARE : Number.MIN_VALUE);
}

type CurvePoint = TitledEffect['curve'][number];

/** How the throughput along the curves is shown. `unit` is such as "per hour". */
export interface EffectScale {
  heading: string;
  unit: string;
  figureOf(point: CurvePoint): number;
  textOf(point: CurvePoint): string;
}

/** Where the variants work different hours, a mean per working hour says more of their hours than of their output. */
export function effectScale(summary: Summary): EffectScale {
  const shares = summary.effects.flatMap(({ curve }) =>
    curve.map(({ throughput, throughputOpen }) => throughput / (throughputOpen ?? throughput)),
  );
  if (shares.every((share) => Math.abs(share - shares[0]) < SAME_SHARE))
    return {
      heading: rateHeading(summary),
      unit: perRateTime(summary),
      figureOf: (point) => shownRate(point, summary),
      textOf: (point) => meanRate(point, summary),
    };
  const unit = summary.timeUnit ? 'per week' : 'per elapsed time unit';
  return {
    heading: `Parts ${unit}`,
    unit,
    figureOf: ({ throughput }) => (summary.timeUnit ? WEEK : 1) * throughput,
    textOf: ({ throughput }) => (summary.timeUnit ? perWeek(throughput) : significant(throughput)),
  };
}

/** Where the mean throughput along each input is lowest, and where it is highest. */
export function effectsTable(summary: Summary): Table {
  const { heading, textOf } = effectScale(summary);
  const rows = summary.effects.slice(0, MOST_EFFECTS_LISTED).map(({ title, share, curve }) => {
    const lowest = curve[indexOfLargest(curve.map(({ throughput }) => -throughput))];
    const highest = curve[indexOfLargest(curve.map(({ throughput }) => throughput))];
    const cells = [lowest, highest].flatMap((point) => [point.text, textOf(point)]);
    return [title, percent(share), ...cells.map((cell) => (isClear({ share }, summary) ? cell : ''))];
  });
  return { headings: ['Input', 'Share of variance', 'Lowest at', heading, 'Highest at', heading], rows };
}

export function fitErrorsTable({ fitErrors }: Summary): Table {
  return withoutEmptyColumns({
    headings: ['Fit', 'Method', 'From the fit', 'From the decomposition', 'Together', 'Worst', 'Variants'],
    rows: fitErrors.map(({ fit, method, variants, ofFit, ofMethod, mean, worst, halfWidth }) => [
      fit,
      method,
      `${signedPercent(ofFit)} ± ${percent(halfWidth, 2)}`,
      ofMethod === null ? '' : signedPercent(ofMethod),
      ofMethod === null ? '' : signedPercent(mean),
      signedPercent(worst),
      String(variants),
    ]),
  });
}
