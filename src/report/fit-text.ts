import type { SampleAssessment } from '../solver/fits/assess.js';
import { count, significant, type TimeUnit, time } from './format.js';
import { warningsText } from './line-text.js';
import { textTable } from './table.js';

export function fitText(assessment: SampleAssessment, unit: TimeUnit): string {
  const { outliers, autocorrelation, fits, best } = assessment;
  const inTime = (value: number): string => time(value, unit);
  const facts = [
    `Times            ${count(assessment.count)}`,
    `Mean             ${inTime(assessment.mean)}`,
    `SD               ${inTime(assessment.sd)}`,
    `SCV              ${significant(assessment.scv)}`,
    `Skewness         ${assessment.skewness.toFixed(2)}`,
    `Range            ${inTime(assessment.min)} to ${inTime(assessment.max)}, median ${inTime(assessment.median)}`,
    `Outliers         ${count(outliers.count)} outside ${inTime(outliers.below)} to ${inTime(outliers.above)}`,
    `Autocorrelation  ${autocorrelation.map((value) => value.toFixed(2)).join(', ') || 'none'} (from lag 1)`,
  ];
  const rows = fits.map((fit) => [
    fit.fit,
    String(fit.phases),
    significant(fit.scv),
    fit.skewness.toFixed(2),
    fit.ksDistance.toFixed(3),
    [fit.fit === best && 'closest', fit.capped && 'capped'].filter(Boolean).join(', '),
  ]);
  const table = textTable({ headings: ['Fit', 'Phases', 'SCV', 'Skewness', 'KS distance', 'Note'], rows });
  return [facts.join('\n'), table, ...warningsText(assessment.warnings)].join('\n\n');
}
