import { areUnlike } from '../../../discovery/times.js';
import { showValue } from '../../../solver/checks.js';
import { groupBy } from '../../../solver/group-by.js';
import { sum } from '../../../solver/numeric/sums.js';
import { type ReadOptions, stopAt } from '../../mapping/reading.js';
import { isValue } from '../../values/quantity.js';
import { type Question, question } from '../../values/questions.js';
import { hasWord, isHarmless } from '../ambiguities.js';
import { cellsIn, fewValuesIn, isText, keyIn, shareOf } from '../facts.js';
import { aboutGroups } from '../groups.js';
import { aboutColumn, type Column, columnsFor } from '../header.js';
import { readAs } from '../kind.js';
import { findClock, instantsOf } from './clock.js';
import type { Proposal, Sample, SampledVisit } from './proposal.js';
import { mapAnswers, type Records } from './records.js';

// What the unread columns of a log may mean, going by how they sort its rows.

/** A group of this share that is absent where so many of its rows would be expected does not come there. */
const ABSENT = { share: 0.15, expected: 4 };
const FEWEST_OF_RUN = 8;
const OF_STATIONS = ['position', 'machines', 'buffer'];

/** The values of a column tell runs apart, such as those of a simulation, if each has as many rows and begins as the others do. */
export function askAboutRuns(records: Records, log: Proposal, options: ReadOptions): void {
  const clock = findClock(records);
  if (!clock || log.isUntimed || options.mapping.combine) return;
  const instantAt = instantsOf(log, clock);
  const startOf = keyIn(log, ...columnsFor(log.header, 'step', 'name', 'machine'), records.part ?? clock);
  for (const column of log.unused.filter((one) => one.field === null && fewValuesIn(log, one).length > 1)) {
    const values = fewValuesIn(log, column);
    const rows = groupBy([...log.grid.rows.keys()].slice(log.header.firstDataRow), keyIn(log, column));
    const [first, ...others] = values.map((value) => rows.get(value) as number[]);
    const repeatsFirst = (own: number[]): boolean =>
      startOf(own[0]) === startOf(first[0]) &&
      instantAt(own[0]) < instantAt(first[first.length - 1]) &&
      own.length > first.length / 2;
    const text =
      'tells apart rows of one station that share a part or a time, as the runs of a simulation do; choose one with --where';
    // The last run may be cut short.
    if (first.length >= FEWEST_OF_RUN && shareOf(others, repeatsFirst) >= 0.5)
      stopAt(options, aboutGroups(log, column, values, text));
  }
}

/** Products that keep away from a station take another route, which a series does not have. */
export function checkProducts(sample: Sample): void {
  const { log, options } = sample;
  const [product] = columnsFor(log.header, 'product');
  const absence = product && findAbsence(sample, product);
  const text = `take different routes, but the parts were not followed from station to station: ${absence}`;
  if (absence) stopAt(options, aboutGroups(log, product, fewValuesIn(log, product), text));
}

export function warnAboutColumns(sample: Sample): void {
  const { records, log, options } = sample;
  const doubts = [
    ...log.unused.flatMap((column) => [mayBeLines(sample, column), mayDescribe(sample, column)]),
    ...(options.mapping.as ? [] : [...records.guesses, mayBeTasks(sample)]),
  ];
  for (const doubt of doubts) if (doubt) options.onAmbiguity?.(doubt);
}

function groupsAt({ log, sampled }: Sample, column: Column): Map<string, SampledVisit[]>[] {
  const textAt = keyIn(log, column);
  return sampled.map(({ visits }) => groupBy(visits, ({ row }) => textAt(row)));
}

function findAbsence(sample: Sample, column: Column): string | null {
  const groups = groupsAt(sample, column);
  const sizes = sample.sampled.map(({ visits }) => visits.length);
  for (const value of new Set(groups.flatMap((own) => [...own.keys()]))) {
    const counts = groups.map((own) => own.get(value)?.length ?? 0);
    const share = sum(counts) / sum(sizes.filter((_, at) => counts[at] > 0));
    const absent = sample.sampled.find((_, at) => counts[at] === 0 && share * sizes[at] >= ABSENT.expected);
    if (absent && value !== '' && share >= ABSENT.share && counts.filter(Boolean).length > 1)
      return `${showValue(value)} never comes to ${showValue(absent.name)}`;
  }
  return null;
}

/** A column of unknown meaning matters if it parts the stations, or if a station's times differ by it. */
function mayBeLines(sample: Sample, column: Column): Question | null {
  const { table, part, sorters } = sample.records;
  if (!sorters.some(({ index }) => index === column.index)) return null;
  const timesOf = (visits: SampledVisit[]): number[] =>
    visits.filter(({ parts }) => parts > 0).map(({ length, parts }) => length / parts);
  const differs = groupsAt(sample, column).some((own) =>
    areUnlike([...own.values()].map(timesOf).filter(({ length }) => length > 1)),
  );
  const isParting = !part && findAbsence(sample, column);
  const groups = isParting
    ? 'the stations into groups, which may be separate lines'
    : 'the rows into groups whose times differ, which may be lines, products, tasks or states';
  const text = `sorts ${groups}; they were read as one`;
  return isParting || differs ? aboutGroups(table, column, fewValuesIn(table, column), text) : null;
}

/** A number that stays the same at each station, and differs between them, says something of the stations. */
function mayDescribe(sample: Sample, column: Column): Question | null {
  const { log } = sample;
  if (column.field !== null || isHarmless(column) || fewValuesIn(log, column).length < 2) return null;
  if (!cellsIn(log, column).every(isValue) || groupsAt(sample, column).some(({ size }) => size > 1))
    return null;
  return aboutColumn(log, column, OF_STATIONS, 'gives each station a number, which was ignored');
}

function mayBeTasks(sample: Sample): Question | null {
  const { table, clock, part, step } = sample.records;
  function namesMembers(column: Column): boolean {
    const mayBe = (column.field === null || column.stem === 'description') && column.index !== step?.index;
    if (!mayBe || isHarmless(column) || hasWord(column, 'crew') || !isText(table, column)) return false;
    const groups = groupsAt(sample, column);
    const all = groups.flatMap((own) => [...own]);
    const isOwn = new Set(all.map(([name]) => name)).size === all.length;
    return all.every(([, visits]) => visits.length === 1) || (isOwn && groups.some(({ size }) => size > 1));
  }
  const column = step && !clock && !part && sample.log.unused.find(namesMembers);
  if (!column) return null;
  const text = `${showValue(column.text)} tells the rows of a station apart, so they may be its tasks or machines; they were read as observations of one time`;
  const members = { task: 'they are tasks, whose times add up', machine: 'they are machines side by side' };
  const answers = [...mapAnswers(table, column, members), readAs('times', 'they are observations')];
  return question('taken-as-times', text, answers);
}
