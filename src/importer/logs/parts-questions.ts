import { countWhere, groupsOf, tallyLabels } from '../../discovery/lists.js';
import type { PartsFinding } from '../../discovery/parts/index.js';
import { showValue } from '../../solver/checks.js';
import { countMachines, type Entry, type Placed } from '../apply/entry.js';
import { namesOf } from '../apply/logs/stations.js';
import { atATime } from '../detect/facts.js';
import { askAbout, columnsFor, type Table } from '../detect/header.js';
import { ANYWAY, waysToDoMore } from '../detect/logs/implausible.js';
import { inThisOrder } from '../detect/logs/order.js';
import { inOrder, MOST_AT_A_TIME, mapAnswers } from '../detect/logs/records.js';
import { ask, reportNotice } from '../mapping/reading.js';
import { counted } from '../values/lists.js';
import { type Answer, type Question, question, setting } from '../values/questions.js';
import type { PartsReading, ReadVisits } from './visits.js';

// What the line that was found in a log of parts leaves open.

/** Above this share, further passes are more likely several tasks, or the parts of a lot. */
const MOST_REWORK = { long: 0.3, short: 0.05 };
/** A name that comes to a station more often than this is that of a type of part. */
const MOST_VISITS = 3;
const NAMES_LOTS = /^(order|batch|lot|workorder|job|item|partn)/;

/** A lot or an order may have several rows at a station, and they are no rework. */
export function repeatsAreSamples({ log, visits, options }: ReadVisits): boolean {
  if (options.mapping.combine) return options.mapping.combine !== 'sum';
  const [part] = columnsFor(log.header, 'part');
  return visits.quantity !== undefined || (visits.work !== undefined && NAMES_LOTS.test(part?.stem ?? ''));
}

/** What keeps the routes of a log from being a line. */
export function faultOfRoutes({ graph, stations }: PartsFinding, log: Table): Question | null {
  const { links, step, goesOn } = graph;
  const joined = new Set([0]);
  for (const at of joined)
    for (const { from, to } of links) if (from === at || to === at) joined.add(from).add(to);
  const strangers = stations.filter((_, at) => !joined.has(at));
  if (strangers.length > 0) {
    const lines = [stations.filter((_, at) => joined.has(at)), strangers];
    const text = `no part goes between ${lines.map(namesOf).join(' and ')}, so these are separate lines, or branches whose parts have other names`;
    const answers = lines.map((line) => inThisOrder(line, 'reads only these'));
    return question('unconnected-stations', text, [...answers, ANYWAY]);
  }
  // In a repair loop, a part comes back to where it has been.
  const hasBeenAt = (visit: number, at: number): boolean =>
    step[visit] === at || (goesOn[visit - 1] === 1 && hasBeenAt(visit - 1, at));
  const crossing = links.find(
    ({ from, to, visits }) =>
      to < from && countWhere(visits, (visit) => hasBeenAt(visit, to)) < visits.length / 4,
  );
  if (!crossing) return null;
  const example = `from ${showValue(stations[crossing.from].name)} to ${showValue(stations[crossing.to].name)}`;
  const [product] = columnsFor(log.header, 'product');
  const cause = product
    ? `which ${showValue(product.text)} does not explain`
    : 'and no column tells their products';
  const text = `the parts take different routes, ${cause}: ${crossing.visits.length} go against the order of the others, as ${example}`;
  const byProduct: Answer = [
    setting('map', 'HEADER', 'product'),
    'that column tells which route a part takes',
  ];
  const [part] = columnsFor(log.header, 'part');
  const unfollowed = mapAnswers(log, part, { ignore: 'each station numbers its parts by itself' });
  return question('routes-by-product', text, [...(product ? [] : [byProduct]), ...unfollowed, ANYWAY]);
}

/** The names of each station's machines. Asks if one serves two stations. */
export function machineNamesOf({ visits, names, records, options }: ReadVisits): string[][] {
  const { table, machine } = records;
  const all = groupsOf(visits.station, names.station.length).map((own) =>
    [...tallyLabels(visits.machine, own).keys()]
      .filter((label) => label > 0)
      .map((label) => names.machine[label]),
  );
  // Numbers may count the machines within each step.
  const shared = all.flat().find((name, i, listed) => listed.indexOf(name) < i && !/^\d+$/.test(name));
  if (shared !== undefined && machine && !machine.mapped) {
    const steps = names.station.filter((_, at) => all[at].includes(shared)).map(showValue);
    const problem = `has ${showValue(shared)} at both ${steps[0]} and ${steps[1]}, but a machine of the model serves one station`;
    askAbout(table, machine, ['machine'], options, problem);
  }
  return all;
}

/** Returns whether anything was asked. */
export function askAboutSteps(read: PartsReading, placed: Placed[]): boolean {
  const { graph, options } = read;
  const questions = placed.flatMap(({ entry, machineNames = [] }, at) => {
    const { name: station } = read.stations[at];
    const count = Math.max(1, machineNames.length);
    if (count > 1 && graph.steps[at].machines === count)
      reportNotice(options, 'machines-of-log', { station, count });
    const hasMachines = options.isSet?.(station, 'machines', 'batch');
    const hasRework = options.isSet?.(station, 'rework') || repeatsAreSamples(read);
    return [
      hasMachines ? null : aboutOverlap(read, at, entry, count),
      hasMachines || count > 1 || options.mapping.combine ? null : aboutJoined(read, at),
      hasRework ? null : aboutRepeats(read, at),
    ].flatMap((one) => (one ? { ...one, data: { station } } : []));
  });
  for (const one of questions) ask(options, one);
  return questions.length > 0;
}

/** Times that overlap need more machines than one, or a batch. */
function aboutOverlap(read: PartsReading, at: number, entry: Entry, named: number): Question | null {
  const { graph, isShort } = read;
  const { machines, batch, holdsQueue } = graph.steps[at];
  const { name } = read.stations[at];
  const inWork = graph.work ? averageInWork(read, graph.stationOf[at]) : machines * batch;
  const allowed = graph.work ? MOST_AT_A_TIME * countMachines(entry) : named;
  if (!holdsQueue && !(isShort && inWork > allowed && (entry.batch ?? 1) <= batch)) return null;
  const text = `the log has ${Number(inWork.toFixed(1))} parts in work at a time at ${showValue(name)}, and ${counted(named, 'machine')}`;
  return question('overlap', text, waysToDoMore(name));
}

function averageInWork({ log: { clock, header }, sampled }: ReadVisits, station: number): number {
  const namesDays = header.columns.some(({ words }) => words.includes('date') || words.includes('day'));
  const isPlaced = clock?.start && clock.end && !(clock.form === 'of day' && namesDays);
  return isPlaced ? atATime(inOrder(sampled[station].visits)) : 1;
}

/** Without the times of the work, nothing shows whether two names are two machines, or two spellings of one. */
function aboutJoined({ joined, graph, stations }: PartsReading, at: number): Question | null {
  const count = joined[graph.stationOf[at]];
  const { name } = stations[at];
  if (count < 2 || !(graph.work || graph.timestamps === 'start')) return null;
  return question('joined-names', `--rename gives ${showValue(name)} the rows of ${count} names`, [
    [setting('set', `${name}.machines`, String(count)), 'they are machines side by side'],
    [setting('set', `${name}.machines`, '1'), 'they are names of one machine'],
  ]);
}

function aboutRepeats(read: PartsReading, at: number): Question | null {
  const { graph, stations, isShort } = read;
  const [part] = columnsFor(read.log.header, 'part');
  const { station, goesOn, work } = read.visits;
  const { name, rework: followed = 0 } = stations[at];
  // The parts of an untimed series were not followed, so its rework was not found.
  const own = graph.steps[at].byEnd;
  const isRepeated = (visit: number): boolean => goesOn[visit] === 1 && station[visit + 1] === station[visit];
  const repeats = work ? countWhere(own, isRepeated) : 0;
  const rework = work ? repeats / own.length : followed;
  const visits = 1 / (1 - rework);
  const isExplained =
    visits > MOST_VISITS || own.length - repeats < 3 || read.described[graph.stationOf[at]].rework;
  if (!part || rework <= MOST_REWORK[isShort ? 'short' : 'long'] || (work && isExplained)) return null;
  const text = `a part comes to ${showValue(name)} ${visits.toFixed(2)} times on average, going by ${showValue(part.text)}`;
  return question('repeated-visits', text, [
    [setting('set', `${name}.rework`, `${(100 * rework).toFixed(1)}%`), 'the further passes are rework'],
    [setting('combine', '', 'sum'), 'they are the tasks of one visit, and their times add up'],
    ...mapAnswers(read.log, part, { ignore: 'the column does not name single parts' }),
  ]);
}
