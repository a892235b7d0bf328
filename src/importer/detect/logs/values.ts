import { describeColumn } from '../../apply/table.js';
import { mapKey } from '../../mapping/column-keys.js';
import { type ReadOptions, stopAt } from '../../mapping/reading.js';
import { type Answer, type Question, question, setting } from '../../values/questions.js';
import { findAmbiguity, isHarmless } from '../ambiguities.js';
import { correlation, shareOf } from '../facts.js';
import type { Column, Table } from '../header.js';
import { parseLabel } from '../labels.js';
import { tickOf } from './clock.js';
import type { Proposal, Sample } from './proposal.js';

// Observed times are no clock, counter or level, and each is that of one part.

/** By chance, this many times come in order once in 2,500 tries. */
const FEWEST_IN_ORDER = 7;
const FOLLOWING = { fewest: 15, correlation: 0.8 };
const MOST_COMPARED = 2000;

/** What is wrong with these values as times, if anything is. */
export function unlikeTimes(all: readonly number[]): string | null {
  const values = all.slice(0, MOST_COMPARED);
  const steps = values
    .slice(1)
    .map((value, i) => Math.sign(value - values[i]))
    .filter(Boolean);
  if (steps.length >= FEWEST_IN_ORDER - 1 && new Set(steps).size === 1)
    return steps[0] > 0 ? 'only ever rise' : 'only ever fall';
  if (
    values.length >= FOLLOWING.fewest &&
    correlation(values.slice(1), values.slice(0, -1)) > FOLLOWING.correlation
  )
    return 'follow the row before';
  return values.length >= FEWEST_IN_ORDER && shareOf(values, (value) => value <= 0) > 0.4
    ? 'are often 0 or less'
    : null;
}

/** What speaks against a column as one of durations. `times` are those of each station. */
export function doubtOfTimes(table: Table, column: Column, times: number[][]): Question | null {
  const faults = times.flatMap((own) => unlikeTimes(own) ?? []);
  if (faults.length === 0 || 2 * faults.length < times.length) return null;
  return aboutTimes(
    table,
    column,
    `the values of ${describeColumn(table.grid, column)} ${faults[0]}, as those of a clock, a counter or a level do`,
  );
}

function aboutTimes({ header }: Table, column: Column, text: string): Question {
  const answer: Answer = [
    setting('column', '', mapKey(header, column)),
    'they are the times of single parts',
  ];
  // A command that came with this answer filled in would pass over the doubt.
  return question('taken-as-times', text, [answer], 'HEADER');
}

/** The column of durations, unless the user has named it. */
export function guessedDuration({ duration }: Proposal, { mapping }: ReadOptions): Column | undefined {
  return duration?.mapped || mapping.column !== undefined ? undefined : duration;
}

/** The user's word holds. A warning stays where the values behave like a clock, and no header says otherwise. */
function warnOfClock(log: Proposal, times: number[][], options: ReadOptions): void {
  const { duration } = log;
  const isHeaded = /^(duration|mean)$/.test(`${parseLabel(duration?.text).field}`);
  const doubt = duration && !isHeaded && doubtOfTimes(log, duration, times);
  if (doubt) options.onAmbiguity?.({ ...doubt, answers: [], isOverruled: true });
}

/** Stops where the column of durations is likely something else, and warns where only its header is unknown. */
export function checkDurations({ records, log, sampled, inSeconds, options }: Sample): void {
  const column = guessedDuration(log, options);
  if (log.clock?.start && log.clock.end) return;
  const times = sampled.map(({ visits }) => visits.map(({ length }) => length));
  if (!column) {
    warnOfClock(log, times, options);
    return;
  }
  const fault = doubtOfTimes(log, column, times);
  const isHeaded = column.field === 'duration' || column.field === 'mean';
  const isTime = isHeaded || inSeconds || column.unit?.kind === 'time';
  const hasOtherWords = findAmbiguity(column)?.readings.includes('mean') === false;
  const isOther =
    !isTime && (column.field !== null || isHarmless(column) || hasOtherWords || tickOf(records) > 0);
  const unknown = `${describeColumn(log.grid, column)} is the only column that could hold the times, and nothing says that it does`;
  const doubt = fault ?? aboutTimes(log, column, unknown);
  if (isOther || (fault && (!isHeaded || column.vague))) stopAt(options, { ...doubt, code: 'not-times' });
  if (fault || (!isTime && column.text !== '')) options.onAmbiguity?.(doubt);
}
