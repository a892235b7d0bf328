import type { PartsFinding } from '../../discovery/parts/index.js';
import type { Finding } from '../../discovery/record.js';
import { lengthOf } from '../../discovery/time-spans.js';
import { mean } from '../../solver/numeric/sums.js';
import { type ReadOptions, reportNotice } from '../mapping/reading.js';

// The notices on what a log shows besides the work of its stations. A check of a study gives them too.

export function reportCalendar({ calendar, stops }: Finding, inSeconds: boolean, options: ReadOptions): void {
  if (!calendar) return;
  const { gaps, clockChanges, shifts, localTime } = calendar;
  if (gaps.length > 0)
    reportNotice(options, 'gaps-in-log', {
      count: gaps.length,
      time: hoursText(lengthOf(gaps), inSeconds),
      clockChanges,
    });
  for (const { mtbf = 0, mttr, samples = [] } of stops ?? []) {
    const length = mttr ?? mean(samples);
    reportNotice(options, 'line-stops', {
      count: calendar.stops.length,
      time: hoursText(lengthOf(calendar.stops), inSeconds),
      percent: Number(((100 * length) / (mtbf + length)).toPrecision(2)),
    });
  }
  if (localTime.changeCount > 0) reportNotice(options, 'utc-offsets', { count: localTime.changeCount });
  const hours = [...new Set(shifts)].filter((own) => own !== null);
  if (hours.length > 0) reportNotice(options, 'hours-of-log', { hours });
}

/** `names` are those of the log's stations, by their numbers. */
export function reportDirt(
  { graph, dirt }: PartsFinding,
  names: string[],
  inSeconds: boolean,
  options: ReadOptions,
): void {
  const offsets = graph.clockOffsets.flatMap((offset, at) =>
    offset === 0
      ? []
      : { station: names[at], time: secondsText(Math.abs(offset), inSeconds), isAhead: offset > 0 },
  );
  if (offsets.length > 0) reportNotice(options, 'clocks-apart', { offsets });
  const { lost, rounding } = dirt;
  if (lost.share > 0)
    reportNotice(options, 'scans-lost', { percent: Number((100 * lost.share).toPrecision(2)) });
  if (!rounding) return;
  const hides = [
    'a spread or a stop that is much smaller than that',
    ...(rounding.hidesWaits ? ['the sizes of buffers, transit and loading'] : []),
    ...(graph.timestamps === 'both'
      ? []
      : ['short waits, which with one scan for each visit bias the means']),
  ];
  reportNotice(options, 'times-rounded', { step: secondsText(rounding.resolution, inSeconds), hides });
}

export function hoursText(time: number, inSeconds: boolean): string {
  return inSeconds ? `${Number((time / 3600).toPrecision(3))} h` : String(Number(time.toPrecision(3)));
}

export function secondsText(time: number, inSeconds: boolean, digits = 4): string {
  return `${Number(time.toPrecision(digits))}${inSeconds ? ' s' : ''}`;
}
