import { countWhere, indexesUpTo } from '../../discovery/lists.js';
import { partsAtOnce } from '../../discovery/parts/process-graph.js';
import type { Track } from '../../discovery/parts/tracks.js';
import type { Finding } from '../../discovery/record.js';
import { lengthOf } from '../../discovery/time-spans.js';
import { showValue } from '../../solver/checks.js';
import { mean } from '../../solver/numeric/sums.js';
import { mapAnswers } from '../detect/logs/records.js';
import { type ReadOptions, reportNotice } from '../mapping/reading.js';
import { counted, examplesOf } from '../values/lists.js';
import { question } from '../values/questions.js';
import type { PartsReading } from './visits.js';

// The notices on how a log became a line. A check of a study gives those on its calendar and its dirt too.

const LIGHT_LOAD = 0.5;
const APART =
  'many parts are at two stations at once, so they seem to be lots, or to be taken apart; the stations were read as a plain series';
const ONLY_STARTS =
  'the log tells only when visits began. Transit and unnamed machines side by side do not show in that, and times beside a buffer of 0 come out too short';

export function reportCalendar({ calendar, stops }: Finding, inSeconds: boolean, options: ReadOptions): void {
  if (!calendar) return;
  const { gaps, clockChanges, shifts, localTime } = calendar;
  const inAll = (spans: typeof gaps): { count: number; time: string } => ({
    count: spans.length,
    time: hoursText(lengthOf(spans), inSeconds),
  });
  if (gaps.length > 0) reportNotice(options, 'gaps-in-log', { ...inAll(gaps), clockChanges });
  for (const { mtbf = 0, mttr, samples = [] } of stops ?? []) {
    const length = mttr ?? mean(samples);
    const percent = Number(((100 * length) / (mtbf + length)).toPrecision(2));
    reportNotice(options, 'line-stops', { ...inAll(calendar.stops), percent });
  }
  if (localTime.changeCount > 0) reportNotice(options, 'utc-offsets', { count: localTime.changeCount });
  const hours = [...new Set(shifts)].filter((own) => own !== null);
  if (hours.length > 0) reportNotice(options, 'hours-of-log', { hours });
}

export function reportDirt({ graph, dirt, names, inSeconds, options }: PartsReading): void {
  const offsets = graph.clockOffsets.flatMap((offset, at) => {
    const time = secondsText(Math.abs(offset), inSeconds);
    return offset === 0 ? [] : { station: names.station[at], time, isAhead: offset > 0 };
  });
  if (offsets.length > 0) reportNotice(options, 'clocks-apart', { offsets });
  const { lost, rounding } = dirt;
  if (lost.share > 0)
    reportNotice(options, 'scans-lost', { percent: Number((100 * lost.share).toPrecision(2)) });
  if (!rounding) return;
  const hides = ['a spread or a stop that is much smaller than that'];
  if (rounding.hidesWaits) hides.push('the sizes of buffers, transit and loading');
  if (graph.timestamps !== 'both')
    hides.push('short waits, which with one scan for each visit bias the means');
  reportNotice(options, 'times-rounded', { step: secondsText(rounding.resolution, inSeconds), hides });
}

export function hoursText(time: number, inSeconds: boolean): string {
  return inSeconds ? `${Number((time / 3600).toPrecision(3))} h` : String(Number(time.toPrecision(3)));
}

function secondsText(time: number, inSeconds: boolean, digits = 4): string {
  return `${Number(time.toPrecision(digits))}${inSeconds ? ' s' : ''}`;
}

/** For a limit of the log, which no flag lifts. */
function warn(options: ReadOptions, code: string, text: string): void {
  options.onAmbiguity?.({ code, text, flags: [], isOverruled: true });
}

export function reportTrack({ visits, parts, names, options }: PartsReading, track: Track): void {
  if (track === 'apart') warn(options, 'overlapping-visits', APART);
  if (visits.timestamps === 'start') warn(options, 'only-starts', ONLY_STARTS);
  if (track === 'carriers')
    reportNotice(options, 'carriers-of-log', { count: parts, first: names.station[0] });
}

/** Without times, a part that passes a station by looks the same as one that was not observed there. */
function reportUntimedRoutes({ records, graph, stations, options }: PartsReading): void {
  const { table, part } = records;
  const { links, steps, work } = graph;
  if (!work || !part) return;
  const doubt = (code: string, text: string, ignore: string): void =>
    options.onAmbiguity?.(question(code, text, mapAnswers(table, part, { ignore })));
  for (const { name, feeds = [], split } of stations)
    if (feeds.length > 1 && !feeds.some(({ products }) => products))
      reportNotice(options, 'split-assumed', { station: name, rule: split ? 'by turns' : 'by chance' });
  const shared = [...new Set(stations.flatMap(({ needs }) => needs ?? []))];
  if (shared.length > 0) {
    const text = `a value of ${showValue(part.text)} comes back to ${examplesOf(shared)}, so each part was taken to be worked on there again`;
    doubt('second-visit', text, 'each part comes once, and the rows are shares of a lot');
  }
  const bypassed = steps.findIndex(({ inputs, outputs }) =>
    links.some(
      ({ from, to }) =>
        from < to && inputs.some((one) => one.from === from) && outputs.some((one) => one.to === to),
    ),
  );
  if (bypassed < 0 || stations.some(({ feeds }) => feeds?.some(({ products }) => products))) return;
  const text = `only ${counted(steps[bypassed].byEnd.length, 'part')} have a row at ${showValue(stations[bypassed].name)}, so the others were taken to pass it by`;
  doubt('skipped-station', text, 'each part comes to each station, but not all were timed');
}

export function reportParts(read: PartsReading): void {
  const { graph, stations, details, isShort, inSeconds, options } = read;
  warnOfArrivals(read);
  reportUntimedRoutes(read);
  const { goesOn, step, isSource, isOutlet, isNearEdge, timestamps } = graph;
  if (timestamps !== 'both')
    reportNotice(options, 'cycles-of-scans', {
      cycles: stations.map(({ name }, at) => [name, details[at].cycles - details[at].censored]),
    });
  if (isShort) return;
  const visits = graph.links.length > 0 ? indexesUpTo(step.length) : new Int32Array();
  const early = countWhere(
    visits,
    (visit) => !goesOn[visit - 1] && !isSource[step[visit]] && isNearEdge(visit),
  );
  const late = countWhere(visits, (visit) => !goesOn[visit] && !isOutlet[step[visit]] && isNearEdge(visit));
  if (early + late > 0) reportNotice(options, 'ragged-log', { early, late });
  for (const [at, { name: station }] of stations.entries()) {
    const { forMaterial, loading, censored, prioritised } = details[at];
    const queued = `parts queue at ${showValue(station)} between their start and their end, so its times hold their waits, and the line makes more than its model`;
    if (graph.steps[at].holdsQueue) warn(options, 'times-hold-waits', queued);
    if (forMaterial)
      reportNotice(options, 'waits-for-material', { station, percent: Math.round(100 * forMaterial) });
    if (loading > 0)
      reportNotice(options, 'loading-counted', { station, time: secondsText(loading, inSeconds, 3) });
    if (censored > 0 && timestamps === 'both')
      reportNotice(options, 'ends-hold-blocking', { station, count: censored });
    for (const { to } of prioritised)
      reportNotice(options, 'priority-assumed', { station, to: stations[to].name });
  }
}

export function originsOfParts({ graph, stations, details }: PartsReading): string[] {
  return stations.map(({ mtbf, stops, machines, split, scrap }, at) => {
    const { outputs, byEnd } = graph.steps[at];
    return [
      `times from ${counted(details[at].cycles, 'visit')}`,
      (mtbf ?? stops) &&
        (graph.pauses ? 'stops from their pauses and the longest of them' : 'stops from the longest of them'),
      machines && (graph.work ? 'machines from their names' : 'machines from the parts in work at once'),
      outputs.some(({ size }) => size !== undefined) && 'buffer from when it was full',
      outputs.some(({ transit }) => transit > 0) && 'transit from the lag to an idle station',
      (split ?? outputs.length > 1) && `links from the ways of ${counted(byEnd.length, 'part')}`,
      scrap && 'scrap from the parts that went no further',
    ]
      .filter(Boolean)
      .join(', ');
  });
}

/** One scan for each visit does not tell a first station's work from its waits for parts. If no other is busy, those set the pace. */
function warnOfArrivals({ logged, graph, options }: PartsReading): void {
  if (!logged || graph.timestamps === 'both') return;
  const loads = logged.stations.flatMap(({ mean, visits }, at) =>
    graph.isSource[at] ? [] : (mean * visits) / (partsAtOnce(graph.steps[at]) * logged.open),
  );
  const most = Math.max(...loads);
  if (loads.length === 0 || most > LIGHT_LOAD) return;
  const first = showValue(logged.stations[graph.isSource.indexOf(true)].name);
  const text = `no station after ${first} works for more than ${Math.ceil(100 * most)}% of the time, and the scans do not tell its work from its waits for parts. If arrivals set the pace, the throughput is their rate, and the line could make more`;
  warn(options, 'paced-by-arrivals', text);
}
