import type { Indexes } from '../../discovery/lists.js';
import { MEANINGS, type Meaning } from '../../discovery/meanings.js';
import { FEWEST_PARTS } from '../../discovery/record.js';
import { findLineOfStates, type Spells } from '../../discovery/states.js';
import { sum } from '../../solver/numeric/sums.js';
import { type Found, sentenceOf } from '../apply/found.js';
import { type LogRows, readLogRows } from '../apply/logs/rows.js';
import { placeCounts, spellsOf, type Track, tracksOf } from '../apply/logs/spells.js';
import { type LogStation, namesOf, stationsGiven, stationsIn } from '../apply/logs/stations.js';
import { comparePositions } from '../apply/tables/roles.js';
import { type Column, reportIgnored } from '../detect/header.js';
import { unevenCounts } from '../detect/logs/implausible.js';
import { meaningOfState, namesOfStates, settleMeanings } from '../detect/logs/meanings.js';
import { inThisOrder, isSameOrder, sortedBy } from '../detect/logs/order.js';
import { announce, type Proposal } from '../detect/logs/proposal.js';
import type { Records } from '../detect/logs/records.js';
import { askAboutRuns } from '../detect/logs/sorting-columns.js';
import { proposeSpells } from '../detect/logs/spells.js';
import { type ReadOptions, reportNotice, stopAt } from '../mapping/reading.js';
import { counted } from '../values/lists.js';
import type { NoticeData } from '../values/notices.js';
import { type Answer, question, setting } from '../values/questions.js';
import { lineOf, toEntry } from './found.js';
import { accountForRows, refuseUnread } from './left-out.js';
import { reportCalendar } from './notices.js';

// A log of machine states: what each state means, and which machines make up the line.

/** Stations whose counts differ by more than this share, and by more than buffers hold, are not simply in series. */
const UNEVEN = { share: 0.2, parts: 100 };

interface StateStation extends LogStation {
  machines: Indexes[];
  made: number;
  timeIn(meaning: Meaning): number;
}

export function readStateLog(records: Records, column: Column, options: ReadOptions): Found {
  const log = proposeSpells(records, column, options);
  announce(log, { as: 'states' }, options);
  askAboutRuns(records, log, options);
  const rows = readLogRows(log, options.mapping);
  const tracks = tracksOf(rows, log);
  refuseUnread(log, rows);
  const spells = readSpells(log, rows, tracks, options);
  const given = stationsGiven(stationsIn(rows), options);
  const stations = (given ?? stationsIn(rows)).map((station) => withTotals(station, tracks, spells));
  const labels = new Set(stations.flatMap((station) => station.labels));
  for (const { station, spells: own } of tracks)
    for (const spell of labels.has(station) ? [] : own) rows.leftOut.unlisted.push(rows.row[spell]);
  refuseUncounted(stations, options);
  if (!options.known) checkCounts(stations, options);
  const line = given || stations.length === 1 ? stations : orderOf(stations, options);
  const inSeconds = log.clock?.form !== 'bare';
  const found = findLineOfStates({
    spells,
    inSeconds,
    localTime: rows.localTime,
    silence: options.mapping.silence,
    stations: line.map(({ name, machines }) => ({ name, machines, known: options.known?.get(name) })),
  });

  const resets = sum(tracks.map((track) => track.resets.length));
  const unused = log.unused.filter(({ text, field }) => text !== '' && field !== 'ignore');
  const leftOut = accountForRows(log, rows, options);
  if (resets > 0) reportNotice(options, 'counter-resets', { count: resets });
  reportCalendar(found, inSeconds, options);
  reportIgnored(log.grid, unused, options);
  const row = `${log.clock?.end ? 'a spell' : 'a change'} of a machine's state`;
  return {
    stations: found.stations.map(({ cv, ...station }, at) => {
      const isGiven = options.isSet?.(station.name, 'cv', 'scv', 'sd', 'variance', 'distribution', 'samples');
      const rowCount = sum(line[at].machines.map(({ length }) => length));
      return { entry: toEntry({ ...station, cv: isGiven ? undefined : cv }, inSeconds), rowCount };
    }),
    sentence: sentenceOf(log.grid, row, line.length, [rows.row.length, 'row']),
    ...lineOf(found, inSeconds),
    logged: found.logged,
    inSeconds,
    leftOut,
    origins: found.stations.map(({ stops = [] }, at) => {
      const causes =
        stops.length > 0 ? `, stops from its spells of ${stops.map(({ name }) => name).join(', ')}` : '';
      return `mean from its running time for ${counted(line[at].made, 'part')}${causes}`;
    }),
  };
}

function readSpells(log: Proposal, rows: LogRows, tracks: Track[], options: ReadOptions): Spells {
  const written = rows.names.state;
  const names = namesOfStates(written, placeCounts(rows, tracks, log).busiest);
  const senseOf = (state: string, label: number): Meaning | undefined =>
    meaningOfState(state, names[label], written, options);
  const meanings = settleMeanings(log, 'state', written, senseOf, options);
  const byMeaning = MEANINGS.map((meaning) => [
    meaning,
    names.filter((name, label) => name && meanings[label] === meaning),
  ]);
  reportNotice(options, 'states-read', Object.fromEntries(byMeaning) as NoticeData<'states-read'>);
  return spellsOf(rows, tracks, log, names, meanings);
}

function withTotals(station: LogStation, tracks: Track[], all: Spells): StateStation {
  const { start, end, made, meaningOf } = all;
  const machines = station.labels.flatMap((label) =>
    tracks.flatMap((track) => (track.station === label ? [track.spells] : [])),
  );
  const totalOf = (amount: (spell: number) => number): number =>
    sum(machines.map((own) => own.reduce((total, spell) => total + amount(spell), 0)));
  const timeIn = (meaning: Meaning): number =>
    totalOf((spell) => (meaningOf(spell) === meaning ? end[spell] - start[spell] : 0));
  return { ...station, machines, made: totalOf((spell) => made[spell]), timeIn };
}

function refuseUncounted(stations: StateStation[], options: ReadOptions): void {
  const uncounted = stations.filter(
    ({ name, made, timeIn }) =>
      (made === 0 || timeIn('running') === 0) && !options.isSet?.(name, 'mean', 'rate', 'samples'),
  );
  if (uncounted.length === 0) return;
  const [{ name }] = uncounted;
  const text = `this log of machine states counts no parts made while ${namesOf(uncounted)} ran, so it does not tell the time for one`;
  const answers: Answer[] = [
    [setting('map', 'HEADER', 'quantity'), 'that column counts the parts'],
    [setting('set', `${name}.mean`, 'TIME'), 'for each such station'],
  ];
  if (uncounted.length < stations.length)
    answers.push([setting('rename', name, 'ignore'), 'it is no station of this line']);
  stopAt(options, question('log-of-states', text, answers));
}

function checkCounts(stations: StateStation[], options: ReadOptions): void {
  const counting = stations.filter(({ made }) => made >= FEWEST_PARTS);
  const answer: Answer = [
    setting('stations', '', 'A,B+C,D'),
    'names the line, with + between machines side by side',
  ];
  const asked = unevenCounts(counting, UNEVEN, answer);
  if (asked && !options.mapping.stations) stopAt(options, asked);
  if (asked) options.onAmbiguity?.({ ...asked, isOverruled: true });
}

/** A station is blocked more and starved less, the earlier it stands. That is only a guess, unless the rows or the names agree with it. */
function orderOf(stations: StateStation[], options: ReadOptions): StateStation[] {
  const leanOf = ({ timeIn }: StateStation): number =>
    timeIn('starved') / (timeIn('starved') + timeIn('blocked'));
  const leans = stations.map(leanOf);
  const byWaits = sortedBy(stations, leanOf);
  const byName = stations.toSorted((a, b) => comparePositions(a.name, b.name));
  const isObserved = leans.every((lean) => lean >= 0) && new Set(leans).size > 1;
  if (isObserved && (isSameOrder(stations, byWaits) || isSameOrder(byName, byWaits))) {
    reportNotice(options, 'order-of-log', { source: 'how much each is starved and blocked' });
    return byWaits;
  }
  const answers = [inThisOrder(stations, 'as their first rows come')];
  if (isObserved) answers.unshift(inThisOrder(byWaits, 'as they are starved and blocked'));
  const text = 'a log of states does not tell the order of its stations; give it with --stations';
  return stopAt(options, question('station-order', text, answers));
}
