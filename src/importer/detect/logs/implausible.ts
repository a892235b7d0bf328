import type { PartsFinding } from '../../../discovery/parts/index.js';
import { showValue } from '../../../solver/checks.js';
import { mean, sum } from '../../../solver/numeric/sums.js';
import { namesOf } from '../../apply/logs/stations.js';
import { type ReadOptions, stopAt } from '../../mapping/reading.js';
import { type Answer, type Question, question, setting } from '../../values/questions.js';
import { atATime, keyIn, type Span } from '../facts.js';
import { readAs } from '../kind.js';
import { partColumn } from '../names.js';
import { tickOf } from './clock.js';
import { findLongTimes } from './long-times.js';
import { inThisOrder } from './order.js';
import type { Sample } from './proposal.js';
import { inOrder, MOST_AT_A_TIME } from './records.js';

// Signs in the first visits of a log that they are not the work of a line.

/** On a line, the busiest station works for more of the time than this. */
const LEAST_BUSY = 0.1;
const UNEVEN = { parts: 3, share: 0.4 };
/** Work that never overlaps, and yet fills this share of the time, waits for the part before. */
const IN_TURN = { busy: 0.9, overlap: 1.02, fewest: 5 };

export const ANYWAY = readAs('parts', 'read it as a line all the same, with a warning');

/** Once the user has said that these are the visits of a line, a fault stays as a warning. */
export function stopOrWarn(fault: Question | null, options: ReadOptions): void {
  if (!fault) return;
  if (!options.mapping.as) stopAt(options, fault);
  const answers = fault.answers?.filter(([{ flag }]) => flag !== 'as');
  options.onAmbiguity?.({ ...fault, isOverruled: true, answers });
}

/** `series` has the parts that each station takes at once, if they were read as a plain one. */
export function checkTimes(sample: Sample & PartsFinding, series: number[] | null): void {
  const { log, graph, isShort, sampled, options } = sample;
  const { clock, isUntimed } = log;
  if (!clock || graph.timestamps !== 'both') return;
  const all = inOrder(sampled.flatMap(({ visits }) => visits));
  const length = all.reduce((most, one) => Math.max(most, one.start + one.length - all[0].start), 0);
  const isPlaced = clock.form !== 'of day';
  if (series && isPlaced && !graph.quantity && !log.grid.tail)
    stopOrWarn(belowLoggedRate(sample, series, length), options);
  if (isUntimed && !(clock.start && clock.end)) return;
  // A longer log is compared with its model, which shows the same.
  if (isShort && !isUntimed && atATime(all) < IN_TURN.overlap && workOf(all) > IN_TURN.busy * length)
    reportOneAtATime(sample);
  const breaks = sampled.flatMap(({ name, visits }, at) => {
    const working = (one: Span): number =>
      graph.calendar.clocks[at].between(one.start, one.start + one.length);
    return spansBreaks(name, visits.map(working)) ?? [];
  });
  if (sample.inSeconds && !isUntimed && !graph.quantity) stopOrWarn(breaks[0], options);
  const busiest = Math.max(...sampled.map(({ visits }) => workOf(visits))) / length;
  const [cause] = sample.records.sorters;
  const causes = cause ? `, with their causes under ${showValue(cause.text)}` : '';
  const text = `the rows fill only ${(100 * busiest).toPrecision(2)}% of the busiest station's time, so they may be stops${causes}, which go with --downtime; they were read as work on parts`;
  if (busiest < LEAST_BUSY && isPlaced && !sample.records.part && !options.mapping.as)
    options.onAmbiguity?.(question('taken-as-parts', text, [readAs('parts', 'that is right')]));
}

function workOf(visits: Span[]): number {
  return sum(visits.map(({ length }) => length));
}

/** `times` are in seconds of working time. */
function spansBreaks(name: string, times: number[]): Question | null {
  const long = findLongTimes(name, times, true);
  if (!long) return null;
  const text = `${long.text}: they seem to span nights or breaks, but the log shows no regular hours`;
  return question('spans-breaks', text, [readAs('parts', 'count all of that time as work, with a warning')]);
}

/** Stations in series would work at the same time, and make more than the log shows. */
function reportOneAtATime({ sampled, parts, options }: Sample): void {
  const isTellable = sampled.length > 1 && sampled.every(({ visits }) => visits.length >= IN_TURN.fewest);
  if (!isTellable || options.isSetForLine?.('pallets')) return;
  const text = `no two of ${namesOf(sampled)} ever work at the same time, so the parts were made one at a time, and stations in series would make more than the log shows`;
  const doubt = question('one-at-a-time', text, [
    [setting('set', 'pallets', '1'), 'the line holds only one part at a time'],
    readAs('parts', 'the stations could work at the same time'),
  ]);
  // Parts may have been timed one by one on a line that holds more, but a single name is that of its only carrier.
  if (parts === 1) stopOrWarn(doubt, options);
  else if (!options.mapping.as) options.onAmbiguity?.(doubt);
}

/** Where parts have names and none is seen twice, the stations may work side by side. */
export function checkConnected({ records, sampled, options }: Sample): void {
  const { table, step, clock } = records;
  if (sampled.length < 2 || options.mapping.stations) return;
  const inSeries = inThisOrder(sampled, 'they are stations in series');
  const sideBySide = inThisOrder(sampled, 'they are machines side by side', '+');
  const part = partColumn(table.header);
  const partOf = ({ row }: Span): string => keyIn(table, part)(row);
  const seen = sampled.flatMap(({ visits }) => [...new Set(visits.map(partOf))]);
  if (part && new Set(seen).size === seen.length) {
    const text = `no value of ${showValue(part.text)} is seen at two of ${namesOf(sampled)}, so nothing shows that parts go from one to the next`;
    const asked = question('unconnected-stations', text, [sideBySide, inSeries]);
    if (step?.field === 'machine' || clock) stopOrWarn(asked, options);
    else options.onAmbiguity?.(asked);
    return;
  }
  const counts = sampled.map(({ name, visits }) => ({ name, made: sum(visits.map(({ parts }) => parts)) }));
  const doubt = clock && unevenCounts(counts, UNEVEN, inSeries);
  if (doubt) options.onAmbiguity?.(doubt);
}

type Count = { name: string; made: number };

/** Stations in series differ by no more than the `slack`, as a count of parts or as a share. */
export function unevenCounts(stations: Count[], slack: typeof UNEVEN, answer: Answer): Question | null {
  const [few, ...others] = stations.toSorted((a, b) => a.made - b.made);
  const many = others.at(-1);
  if (!many || many.made - few.made <= Math.max(slack.parts, slack.share * many.made)) return null;
  const text = `${showValue(many.name)} counts ${many.made} parts and ${showValue(few.name)} ${few.made}, so they do not seem to be in series`;
  return question('uneven-counts', text, [answer]);
}

/** A log shows how many parts were made in how long. A series that cannot make as many is not that line. */
function belowLoggedRate(sample: Sample, partsAtOnce: number[], time: number): Question | null {
  const { sampled, records, options } = sample;
  const made = sampled[sampled.length - 1].visits.length;
  const slow = sampled.find(({ name, visits }, at) => {
    const capacity = (partsAtOnce[at] * time) / mean(visits.map(({ length }) => length));
    return made > MOST_AT_A_TIME * capacity + 1 && !options.isSet?.(name, 'machines', 'batch');
  });
  if (!slow || tickOf(records) > 0) return null;
  const text = `the log shows ${made} parts made, which is more than ${showValue(slow.name)} could do in that time with the times that were read for it`;
  return question('below-logged-rate', text, [...waysToDoMore(slow.name), ANYWAY]);
}

export function waysToDoMore(name: string): Answer[] {
  const sideBySide = 'so many work side by side; with 1, the times must not include waiting';
  return [
    [setting('set', `${name}.machines`, 'COUNT'), sideBySide],
    [setting('set', `${name}.batch`, 'COUNT'), 'a machine takes so many parts at once'],
  ];
}
