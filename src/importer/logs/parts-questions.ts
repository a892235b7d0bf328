import { countWhere, groupsOf, tallyLabels } from '../../discovery/lists.js';
import type { PartsFinding } from '../../discovery/parts/index.js';
import { showValue } from '../../solver/checks.js';
import type { Entry } from '../apply/entry.js';
import { atATime } from '../detect/facts.js';
import { askAbout, type Column } from '../detect/header.js';
import {
  ANYWAY,
  belowLoggedRate,
  mayBeStops,
  oneAtATime,
  spansBreaks,
  stopOrWarn,
  waysToDoMore,
} from '../detect/logs/implausible.js';
import { inOrder, MOST_AT_A_TIME } from '../detect/logs/records.js';
import { mapKey } from '../mapping/column-keys.js';
import { ask, type ReadOptions, reportNotice } from '../mapping/reading.js';
import { counted, examplesOf } from '../values/lists.js';
import { type Answer, type Question, question, setting } from '../values/questions.js';
import type { ReadVisits } from './visits.js';

// What the line that was found in a log of parts leaves open.

/** Above this share, further passes are more likely several tasks, or the parts of a lot. */
const MOST_REWORK = { long: 0.3, short: 0.05 };
/** A name that comes to a station more often than this is that of a type of part. */
const MOST_VISITS = 3;
const NAMES_LOTS = /^(order|batch|lot|workorder|job|item|partn)/;

function partColumnOf({ sample: { proposal } }: ReadVisits): Column | undefined {
  return proposal.table.header.columns[proposal.mapping.columns.part ?? -1];
}

/** A lot or an order may have several rows at a station, and they are no rework. */
export function repeatsAreSamples(read: ReadVisits, { mapping: { combine } }: ReadOptions): boolean {
  const { work, quantity } = read.visits;
  if (combine) return combine !== 'sum';
  return quantity !== undefined || (work !== undefined && NAMES_LOTS.test(partColumnOf(read)?.stem ?? ''));
}

/** What keeps the routes of a log from being a line. */
export function faultOfRoutes({ graph, stations }: PartsFinding): Question | null {
  const { links, step, goesOn } = graph;
  const joined = new Set([0]);
  for (const at of joined)
    for (const { from, to } of links) if (from === at || to === at) joined.add(from).add(to);
  const strangers = stations.filter((_, at) => !joined.has(at)).map(({ name }) => name);
  if (strangers.length > 0) {
    const names = stations.filter((_, at) => joined.has(at)).map(({ name }) => name);
    const text = `no part goes between ${examplesOf(names)} and ${examplesOf(strangers)}, so these are separate lines, or branches whose parts have other names`;
    const only = (some: string[]): Answer => [setting('stations', '', some.join()), 'reads only these'];
    return question('unconnected-stations', text, [only(names), only(strangers), ANYWAY]);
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
  const text = `the parts take different routes, and no column tells their products: ${crossing.visits.length} go against the order of the others, as ${example}`;
  return question('routes-by-product', text, [
    [setting('map', 'HEADER', 'product'), 'that column tells which route a part takes'],
    ANYWAY,
  ]);
}

/** The names of each station's machines. Asks if one serves two stations. */
export function machineNamesOf({ visits, names, sample }: ReadVisits, options: ReadOptions): string[][] {
  const { table, machine } = sample.records;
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
export function askAboutSteps(
  read: ReadVisits,
  found: PartsFinding,
  entries: Entry[],
  machineNames: string[][],
  options: ReadOptions,
): boolean {
  const questions = found.stations.flatMap(({ name }, at) => {
    const named = Math.max(1, machineNames[found.graph.stationOf[at]].length);
    if (named > 1 && found.graph.steps[at].machines === named)
      reportNotice(options, 'machines-of-log', { station: name, count: named });
    const hasMachines = options.isSet?.(name, 'machines', 'batch');
    const hasRework = options.isSet?.(name, 'rework') || repeatsAreSamples(read, options);
    return [
      hasMachines ? null : aboutOverlap(read, found, at, entries[at], named),
      hasMachines || named > 1 ? null : aboutJoined(read, found, at, options),
      hasRework ? null : aboutRepeats(read, found, at),
    ].filter((one) => one !== null);
  });
  for (const one of questions) ask(options, one);
  return questions.length > 0;
}

/** Times that overlap need more machines than one, or a batch. */
function aboutOverlap(
  read: ReadVisits,
  found: PartsFinding,
  at: number,
  entry: Entry,
  named: number,
): Question | null {
  const { machines, batch, holdsQueue } = found.graph.steps[at];
  const { name } = found.stations[at];
  const isUntimed = read.visits.work !== undefined;
  const inWork = isUntimed ? averageInWork(read, found.graph.stationOf[at]) : machines * batch;
  const allowed = isUntimed ? MOST_AT_A_TIME * machinesIn(entry) : named;
  if (!holdsQueue && !(found.isShort && inWork > allowed && (entry.batch ?? 1) <= batch)) return null;
  const text = `the log has ${Number(inWork.toFixed(1))} parts in work at a time at ${showValue(name)}, and ${counted(named, 'machine')}`;
  return { ...question('overlap', text, waysToDoMore(name)), data: { station: name } };
}

function averageInWork({ sample: { proposal, stations } }: ReadVisits, station: number): number {
  const { clock } = proposal.mapping;
  const namesDays = proposal.table.header.columns.some(
    ({ words }) => words.includes('date') || words.includes('day'),
  );
  const isPlaced = clock?.start && clock.end && !(clock.form === 'of day' && namesDays);
  return isPlaced ? atATime(inOrder(stations[station].visits)) : 1;
}

function machinesIn({ machines = 1 }: Entry): number {
  return Array.isArray(machines) ? machines.length : machines;
}

/** Without the times of the work, nothing shows whether two names are two machines, or two spellings of one. */
function aboutJoined(
  read: ReadVisits,
  { graph, stations }: PartsFinding,
  at: number,
  options: ReadOptions,
): Question | null {
  const count = read.joined[graph.stationOf[at]];
  const { name } = stations[at];
  if (count < 2 || options.mapping.combine || !(read.visits.work || graph.timestamps === 'start'))
    return null;
  const asked = question('joined-names', `--rename gives ${showValue(name)} the rows of ${count} names`, [
    [setting('set', `${name}.machines`, String(count)), 'they are machines side by side'],
    [setting('set', `${name}.machines`, '1'), 'they are names of one machine'],
  ]);
  return { ...asked, data: { station: name } };
}

function aboutRepeats(
  read: ReadVisits,
  { graph, stations, isShort }: PartsFinding,
  at: number,
): Question | null {
  const part = partColumnOf(read);
  const { station, goesOn, work } = read.visits;
  const { name, rework: followed = 0 } = stations[at];
  // The parts of an untimed series were not followed, so its rework was not found.
  const own = graph.steps[at].byEnd;
  const repeats = work
    ? countWhere(own, (visit) => goesOn[visit] === 1 && station[visit + 1] === station[visit])
    : 0;
  const rework = work ? repeats / own.length : followed;
  const visits = 1 / (1 - rework);
  if (!part || rework <= MOST_REWORK[isShort ? 'short' : 'long']) return null;
  if (
    work &&
    (visits > MOST_VISITS || own.length - repeats < 3 || read.described[graph.stationOf[at]].rework)
  )
    return null;
  const text = `a part comes to ${showValue(name)} ${visits.toFixed(2)} times on average, going by ${showValue(part.text)}`;
  const asked = question('repeated-visits', text, [
    [setting('set', `${name}.rework`, `${(100 * rework).toFixed(1)}%`), 'the further passes are rework'],
    [setting('combine', '', 'sum'), 'they are the tasks of one visit, and their times add up'],
    [
      setting('map', mapKey(read.sample.records.table.header, part), 'ignore'),
      'the column does not name single parts',
    ],
  ]);
  return { ...asked, data: { station: name } };
}

/** The first visits must look like the work of a line. `series` has its stations, if it was read as a plain one. */
export function checkTimes(
  read: ReadVisits,
  found: PartsFinding,
  series: Entry[] | null,
  options: ReadOptions,
): void {
  const { sample, visits, inSeconds } = read;
  const { table, mapping } = sample.proposal;
  const { clock, isUntimed } = mapping;
  if (!clock || visits.timestamps !== 'both') return;
  const isPlaced = clock.form !== 'of day';
  if (series && isPlaced && !visits.quantity && !table.grid.tail) {
    const partsAtOnce = series.map((entry) => machinesIn(entry) * (entry.batch ?? 1));
    stopOrWarn(belowLoggedRate(sample, partsAtOnce, options), options);
  }
  if (isUntimed && !(clock.start && clock.end)) return;
  // A longer log is compared with its model, which shows the same.
  const inTurn =
    found.isShort && !isUntimed && !options.isSetForLine?.('pallets') ? oneAtATime(sample) : null;
  // Parts may have been timed one by one on a line that holds more, but a single name is that of its only carrier.
  if (read.parts === 1) stopOrWarn(inTurn, options);
  else if (inTurn && !options.mapping.as) options.onAmbiguity?.(inTurn);
  const breaks = sample.stations.map(({ name, visits: own }, at) => {
    const working = found.graph.calendar.clocks[at];
    return spansBreaks(
      name,
      own.map(({ start, length }) => (isUntimed ? length : working.between(start, start + length))),
    );
  });
  if (inSeconds && !visits.quantity) stopOrWarn(breaks.find(Boolean) ?? null, options);
  const ofStops = isPlaced && !options.mapping.as ? mayBeStops(sample) : null;
  if (ofStops) options.onAmbiguity?.(ofStops);
}
