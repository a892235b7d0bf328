import type { Driven, Range } from '../search/protocol.js';
import { type Clock, meanRate, rateUnit } from './clock.js';
import { listed, percent, percentBound, signedPercent } from './format.js';
import type { Summary } from './summary.js';
import type { Table } from './table.js';

// What uncertain inputs mean for an answer, in plain words.

export const DRIVERS_TITLE = 'What drives the throughput, with one input at each end of its range';
export const MOST_DRIVERS_SHOWN = 10;
/** A smaller loss is within what the rough search at an input's end can tell. */
const NOTABLE_LOSS = 0.003;
/** The letters of a bar, on each side of the study's own value. */
const BAR_WIDTH = 12;

export function rangeSentence(range: Range | null | undefined, clock: Clock): string {
  if (!range) return '';
  const shown = (throughput: number): string => meanRate({ throughput }, clock);
  if (shown(range.p05) === shown(range.p95)) return 'The uncertain inputs hardly change the throughput.';
  return `Since some inputs are uncertain, the long-run throughput lies between ${shown(range.p05)} and ${shown(range.p95)} ${rateUnit(clock)} nine times in ten, with a mean of ${shown(range.mean)}.`;
}

export function uncertaintySentences(summary: Summary): string {
  const { range, gainRange, chance } = summary;
  if (!range) return '';
  const sentences = [
    `The plan was chosen for ${chance ? 'its chance of reaching the target' : 'its mean over the uncertain inputs'}, and its other figures are for the values in the study.`,
    rangeSentence(range, summary),
    gainRange &&
      `The gain over today lies between ${signedPercent(gainRange.p05, 1)} and ${signedPercent(gainRange.p95, 1)}.`,
    measuringSentence(summary),
  ];
  return sentences.filter(Boolean).join(' ');
}

function measuringSentence({ worthMeasuring, target }: Summary): string {
  const notable = worthMeasuring.filter(({ loss }) => loss >= NOTABLE_LOSS);
  const [first] = worthMeasuring;
  // An input that leaves a target met may still be worth measuring, since fewer places might do.
  if (!first || (target !== null && notable.length === 0)) return '';
  if (notable.length === 0)
    return `Measuring ${listed(worthMeasuring.map(({ key }) => key)).replace(/ and (?=[^,]*$)/, ' or ')} would not change the decision: at the worse end of each, this plan is within ${percentBound(NOTABLE_LOSS)} of the best.`;
  const losses = notable.map(({ key, loss }) => `${key} (${percent(loss, 1)})`);
  const meaning =
    target === null ? 'what this plan would lose against another' : 'how far this plan would miss the target';
  return `Before you decide, it is worth measuring ${listed(losses)}. The figure is ${meaning}, if the input were at its worse end.`;
}

/** A tornado chart in letters. `centre` is the throughput at the study's own values. */
export function driversTable(drivers: Driven[], centre: number, clock: Clock): Table {
  const shown = drivers.slice(0, MOST_DRIVERS_SHOWN);
  const widest = Math.max(
    ...shown.flatMap(({ low, high }) => [Math.abs(low - centre), Math.abs(high - centre)]),
  );
  const lettersFor = (distance: number): number =>
    Math.round((BAR_WIDTH * Math.max(0, distance)) / (widest || 1));
  return {
    headings: ['Input', 'Lower end', 'Upper end', 'Less or more'],
    rows: shown.map(({ key, low, high }) => [
      key,
      meanRate({ throughput: low }, clock),
      meanRate({ throughput: high }, clock),
      `${'█'.repeat(lettersFor(centre - Math.min(low, high))).padStart(BAR_WIDTH, '·')}│${'█'.repeat(lettersFor(Math.max(low, high) - centre))}`,
    ]),
  };
}
