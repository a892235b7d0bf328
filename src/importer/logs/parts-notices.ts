import { countWhere, indexesUpTo } from '../../discovery/lists.js';
import type { PartsFinding } from '../../discovery/parts/index.js';
import { partsAtOnce } from '../../discovery/parts/process-graph.js';
import type { Track } from '../../discovery/parts/tracks.js';
import { showValue } from '../../solver/checks.js';
import { mapAnswers } from '../detect/logs/records.js';
import { type ReadOptions, reportNotice } from '../mapping/reading.js';
import { counted, examplesOf } from '../values/lists.js';
import { question } from '../values/questions.js';
import { secondsText } from './dirt-notices.js';
import type { ReadVisits } from './visits.js';

// The notices on how a log of parts became a line.

const LIGHT_LOAD = 0.5;
const APART =
  'many parts are at two stations at once, so they seem to be lots, or to be taken apart; the stations were read as a plain series';
const ONLY_STARTS =
  'the log tells only when visits began. Transit and unnamed machines side by side do not show in that, and times beside a buffer of 0 come out too short';

/** For a limit of the log, which no flag lifts. */
function warn(options: ReadOptions, code: string, text: string): void {
  options.onAmbiguity?.({ code, text, flags: [], isOverruled: true });
}

export function reportTrack({ visits, parts, names }: ReadVisits, track: Track, options: ReadOptions): void {
  if (track === 'apart') warn(options, 'overlapping-visits', APART);
  if (visits.timestamps === 'start') warn(options, 'only-starts', ONLY_STARTS);
  if (track === 'carriers')
    reportNotice(options, 'carriers-of-log', { count: parts, first: names.station[0] });
}

/** Without times, a part that passes a station by looks the same as one that was not observed there. */
export function reportUntimedRoutes(
  { records }: ReadVisits,
  { graph, stations }: PartsFinding,
  options: ReadOptions,
): void {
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

export function reportParts(found: PartsFinding, inSeconds: boolean, options: ReadOptions): void {
  const { graph, stations, details, isShort } = found;
  warnOfArrivals(found, options);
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

export function originsOfParts({ graph, stations, details }: PartsFinding): string[] {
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
function warnOfArrivals({ logged, graph }: PartsFinding, options: ReadOptions): void {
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
