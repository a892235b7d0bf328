import type { VNode } from 'preact';
import {
  chanceText,
  LEVERS_SHOWN,
  leversTable,
  lifeText,
  riskSentences,
  speedSentence,
} from '../report/advice.js';
import { profitGain } from '../report/appraisal.js';
import {
  calendarRates,
  hasCalendar,
  leadTimeHeading,
  meanRate,
  paybackTimes,
  perWeek,
  profitHeading,
  rateUnit,
  shownMoney,
} from '../report/clock.js';
import { money, percent, signedPercent, significant, time } from '../report/format.js';
import { lengthText } from '../report/sizes.js';
import type { AllocationSummary, BestSummary, Summary } from '../report/summary.js';
import { DataTable, Figures, Section } from './document.js';

type Figure = [label: string, value: string, note?: string];

function moneyFigures(summary: Summary, best: BestSummary): Figure[] {
  // A browser may hold the summary of an earlier release, which lacks the yearly figures.
  const { baseline, investment, payback, annualGain = null, npv = null, currency } = summary;
  const figures: Figure[] = [];
  const perTime = (amount: number): string => money(shownMoney(amount, summary), currency);
  if (best.profit !== null)
    figures.push([
      profitHeading(summary),
      perTime(best.profit),
      baseline ? `today ${perTime(baseline.profit ?? 0)}` : undefined,
    ]);
  if (investment !== null) figures.push(['Investment', money(investment, currency)]);
  if (annualGain !== null) figures.push(['Annual gain', money(annualGain, currency)]);
  if (investment && payback !== null) {
    const [[figure, unit], byCalendar] = paybackTimes(payback, summary);
    figures.push(
      byCalendar ? ['Payback', byCalendar.join(' '), `${figure} ${unit}`] : ['Payback', figure, unit],
    );
  } else if (investment && profitGain(best, baseline) !== null) figures.push(['Payback', 'never']);
  if (npv !== null) figures.push(['NPV', money(npv, currency), lifeText(summary)]);
  return figures;
}

function subjectOf({ kind, sample, best }: Summary): string {
  if (kind === 'sweep') return sample ? 'Sampled sweep' : 'Sweep';
  return best?.tasks ? 'Line balance and buffers' : 'Buffer allocation';
}

export function Title({ summary }: { summary: Summary }): VNode {
  const { name, status, progress, createdAt } = summary;
  const state = status === 'completed' ? '' : ` · ${status}, ${percent(progress, 0)} done`;
  return (
    <>
      <p class="quiet">
        {subjectOf(summary)} · {createdAt.slice(0, 10)}
        {state}
      </p>
      <h1>{name}</h1>
    </>
  );
}

export function KeyFigures({ summary, best }: { summary: Summary; best: BestSummary }): VNode {
  const { baseline, evenSplit, timeUnit, leadTime, baselineLeadTime, wip, output, baselineOutput } = summary;
  const figures = moneyFigures(summary, best);
  figures.push([
    'Throughput',
    meanRate(best, summary),
    [rateUnit(summary), calendarRates(best, summary)].filter(Boolean).join(', '),
  ]);
  const rival = baseline ?? evenSplit;
  if (rival)
    figures.push([
      !baseline
        ? 'Over an even split'
        : best.options.length > 0 || best.moves?.length
          ? 'Over today'
          : "Over today's buffers",
      signedPercent(rival.gain, 1),
      `from ${hasCalendar(summary) ? `${perWeek(rival.throughput)} a week` : meanRate(rival, summary)}`,
    ]);
  const { sizeUnit, speeds } = summary;
  const sizeOf = ({ buffers, total }: AllocationSummary): string =>
    sizeUnit ? lengthText(buffers, sizeUnit) : String(total);
  figures.push([
    sizeUnit ? 'Buffers' : 'Buffer places',
    sizeOf(best),
    baseline ? `today ${sizeOf(baseline)}` : undefined,
  ]);
  if (speeds) figures.push(['Efficiency', percent(speeds.efficiency), `against ${speeds.slowest}`]);
  if (leadTime !== null && wip !== null)
    figures.push([
      leadTimeHeading(summary),
      time(leadTime, timeUnit, 3),
      baselineLeadTime === null
        ? `${significant(wip, 3)} parts in the line`
        : `today ${time(baselineLeadTime, timeUnit, 3)}`,
    ]);
  if (output && output.chance !== null)
    figures.push([
      'Meets the demand',
      chanceText(output),
      baselineOutput ? `today ${chanceText(baselineOutput)}` : undefined,
    ]);
  return <Figures figures={figures} />;
}

/** What to fix once the plan is in place, and how sure its figures are. */
export function Outlook({ summary }: { summary: Summary }): VNode {
  const { levers } = summary;
  const risks = riskSentences(summary);
  return (
    <>
      {levers.length > 0 && (
        <Section
          title="What to fix next"
          lead={`Each gain is in throughput, on top of the recommendation. ${speedSentence(summary)}`}
        >
          <DataTable table={leversTable(levers.slice(0, LEVERS_SHOWN), summary)} />
        </Section>
      )}
      {risks.length > 0 && (
        <Section title="How sure this is">
          {risks.map((sentence) => (
            <p>{sentence}</p>
          ))}
        </Section>
      )}
    </>
  );
}
