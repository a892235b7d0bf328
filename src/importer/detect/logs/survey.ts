import { InputError } from '../../../solver/errors.js';
import { readLogRows } from '../../apply/logs/rows.js';
import { describeColumn } from '../../apply/table.js';
import type { Field } from '../../mapping/fields.js';
import { quietly, type ReadOptions } from '../../mapping/reading.js';
import { examplesOf } from '../../values/lists.js';
import { type Question, question } from '../../values/questions.js';
import { stationKey } from '../../values/station-key.js';
import { isTimestamp } from '../../values/timestamp.js';
import { contentOf, hasWord, isHarmless, isPlanned } from '../ambiguities.js';
import {
  abuts,
  cellsIn,
  fewValuesIn,
  firstRows,
  isClock,
  isText,
  keyIn,
  MOSTLY,
  pairsOf,
  type Span,
  shareOf,
} from '../facts.js';
import { type Column, columnsFor, type Table, withColumns } from '../header.js';
import { findLabels, NAME_FIELDS, partColumn, partColumns } from '../names.js';
import { isEnd } from '../time-formats.js';
import { findClock, holdsDates, proposeClock, timesOfFirstRows } from './clock.js';
import { findEventColumn, hasBothEnds } from './events.js';
import { proposalOf } from './proposal.js';
import { inOrder, isOneAtATime, mapAnswers, type Records, rowsBy, spansBy, valuesAmong } from './records.js';
import { namesStates } from './state-column.js';
import { proposeUntimed } from './untimed.js';

// Finds the clocks, stations and parts of a table, by their headers or else by their rows.

/** With more kinds than this, a column named product holds serial numbers. */
const MOST_PRODUCTS = 12;
const MOST_CLOCKS = 5;

export function surveyRecords(given: Table, isSummary: boolean, options: ReadOptions): Records {
  // The columns are copied, since they get the fields that the rows show.
  const table = withColumns(given, () => undefined);
  const { header } = table;
  const guesses = guessSpan(table);
  settle(findEventColumn(table, options.mapping), 'event');
  const start = columnsFor(header, 'start').find((one) => holdsInstants(table, one));
  const hasSpans = start !== undefined && columnsFor(header, 'end').some((one) => holdsInstants(table, one));
  const timestamp = columnsFor(header, 'timestamp').find((one) => !holdsDates(table, one));
  const clock =
    (hasSpans ? start : timestamp) ??
    start ??
    header.columns.find((one) => one.field !== 'ignore' && isClock(table, one));
  const spans = clock ? spansOf(table, options) : [];
  const marks = header.columns.find(
    (one) => one.field === 'event' || (one.field === null && hasBothEnds(fewValuesIn(table, one))),
  );
  const instants = marks && !hasSpans ? findClock({ table, clock }) : undefined;
  const event = instants && marks;

  const isNamed = findLabels(table).step !== undefined;
  // Events happen somewhere, so beside them any column may name the stations, by numbers too.
  const maySort = (one: Column): boolean =>
    event && !isNamed ? one !== event && one !== instants : !isHarmless(one) && isText(table, one);
  const findSorters = (): Column[] =>
    header.columns.filter(
      (one) => !one.field && !hasWord(one, 'crew') && maySort(one) && fewValuesIn(table, one).length > 1,
    );
  const names = hasSpans && !isNamed ? findSorters().filter((one) => namesStations(table, one, spans)) : [];
  if (names.length === 1)
    guesses.push(
      guess(table, names[0], 'name', `names the stations: ${examplesOf(fewValuesIn(table, names[0]))}`),
    );
  const part = findPart(table, instants);
  if (part && part !== partColumn(header)) {
    // A "product id" that does not go from station to station as a single part does is a type of part.
    for (const other of columnsFor(header, 'part'))
      if (other !== part) Object.assign(other, { field: other.stem === 'productid' ? 'product' : null });
    settle(part, 'part');
  }

  const { step, machine } = findLabels(table);
  const keys = step ? cellsIn(table, step).map((cell) => stationKey(String(cell))) : [];
  const repeats = comesBack(table, Boolean(clock));
  const isLog = step
    ? (hasSpans && (!isSummary || new Set(keys).size < keys.length)) || (repeats && !isSummary)
    : hasSpans || ((clock ?? event) !== undefined && !isSummary);
  const sorters = findSorters();
  return { table, guesses, isLog, hasSpans, clock, event, step, machine, part, repeats, spans, sorters };
}

function settle(column: Column | undefined, field: Field): void {
  if (column) Object.assign(column, { field, vague: false });
}

/** Gives the column its field, and returns the warning that goes with that. */
function guess(table: Table, column: Column, field: Field, meaning: string): Question {
  settle(column, field);
  const text = `going by its rows, the column ${describeColumn(table.grid, column)} ${meaning}`;
  return question('guessed-column', text, mapAnswers(table, column, { [field]: 'it does' }));
}

/** "Completed" may count parts, and "In" or "To" name a place. */
function holdsInstants(table: Table, column: Column): boolean {
  const cells = cellsIn(table, column);
  if (!column.vague) return cells.length > 0;
  const { numbers } = contentOf(table, firstRows(table), column);
  return (
    isClock(table, column) ||
    cells.some(isTimestamp) ||
    (numbers.length > 3 && numbers.every((value, i) => i === 0 || value >= numbers[i - 1]))
  );
}

/** If only one pair of clocks has the one always after the other, those are the start and the end. */
function guessSpan(table: Table): Question[] {
  const { header } = table;
  const hasDuration = columnsFor(header, 'duration').some(
    (one) => !isPlanned(one) && contentOf(table, firstRows(table), one).isNumeric && !one.vague,
  );
  const usable = header.columns.filter((one) => !one.mapped || isEnd(one));
  const dated = usable.filter((one) => isClock(table, one));
  const ofDay = usable.filter(
    (one) => (!one.field || isEnd(one)) && shareOf(cellsIn(table, one), isTimestamp) > MOSTLY,
  );
  const clocks = dated.length > 0 ? dated.filter((one) => dated.length === 2 || !isPlanned(one)) : ofDay;
  if (hasDuration || clocks.length > MOST_CLOCKS) return [];
  function mayBe(field: Field): Column[] {
    const known = clocks.filter((one) => one.field === field);
    return known.length > 0 ? known : clocks.filter((one) => !isEnd(one));
  }
  function isSpan([start, end]: Column[]): boolean {
    const clock = { ...proposeClock(table, { start, end }), date: undefined };
    const found = timesOfFirstRows(table, clock).filter(({ time }) => !Number.isNaN(time));
    const instants = found.map((times) => times.start);
    // Two columns of durations look like times of day too, but do not move on from row to row.
    const reach = Math.max(...instants) - Math.min(...instants);
    return shareOf(found, ({ time }) => time > 0 && (dated.length > 0 || 2 * time < reach)) >= 0.8;
  }
  const ends = mayBe('end');
  const [pair, rival] = mayBe('start').flatMap((start) => ends.map((end) => [start, end]).filter(isSpan));
  if (!pair || rival) return [];
  return (['start', 'end'] as const).flatMap((field, i) => {
    if (!isEnd(pair[i]))
      return guess(table, pair[i], field, `tells when work ${i === 0 ? 'began' : 'ended'}`);
    settle(pair[i], field);
    return [];
  });
}

/** By a trial reading of the first rows. */
export function spansOf({ grid, header }: Table, options: ReadOptions): Span[] {
  const rows = grid.rows.slice(0, (firstRows({ grid, header }).at(-1) ?? 0) + 1);
  const head = { grid: { ...grid, rows, tail: undefined }, header };
  try {
    const times = proposeUntimed(head, quietly(options));
    const { row, start, end, time } = readLogRows(proposalOf(head, times, {}), {});
    const instants = times.clock?.start ? start : end;
    return inOrder(Array.from(instants, (instant, i) => ({ row: row[i], start: instant, length: time[i] })));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Stations work at the same time as one another, or take a part in turn. States and products fill one machine's time. */
function namesStations(table: Table, column: Column, spans: Span[]): boolean {
  if (namesStates(fewValuesIn(table, column))) return false;
  const nameOf = ({ row }: Span): string => keyIn(table, column)(row);
  const groups = spansBy(table, spans, column);
  if (groups.length < 2 || groups.some(({ length }) => length < 2)) return false;
  if (!isOneAtATime(spans)) return groups.every(isOneAtATime);
  const goesRound =
    shareOf(spans.slice(groups.length), (span, i) => nameOf(span) === nameOf(spans[i])) > MOSTLY;
  return goesRound && shareOf(pairsOf([spans]), abuts) < MOSTLY;
}

/** Most of its values are seen at several stations, and hardly any many times at one. */
function findPart(table: Table, clock?: Column): Column | undefined {
  const { step, machine } = findLabels(table);
  const named = partColumns(table.header);
  const rows = firstRows(table);
  if (!step) return undefined;
  const mayBe = (one: Column): boolean =>
    (one.field === null || one.stem === 'id') &&
    !one.mapped &&
    ![step, machine, clock].includes(one) &&
    !hasWord(one, 'crew') &&
    !holdsDates(table, one) &&
    (isText(table, one) ||
      one.words.includes('id') ||
      one.stem.endsWith('id') ||
      (one.index === 0 && contentOf(table, rows, one).bare.every(Number.isInteger) && !isClock(table, one)));
  return (named.length > 0 ? named : table.header.columns.filter(mayBe)).find((column) => {
    const parts = rowsBy(table, column).filter(([row]) => keyIn(table, column)(row) !== '');
    const visited = parts.map((own) => valuesAmong(table, own, step).length);
    return (
      parts.length >= (named.length > 0 ? 2 : 4) &&
      shareOf(visited, (count) => count > 1) >= 0.5 &&
      shareOf(parts, (own, i) => own.length <= 2 * visited[i]) > 0.5
    );
  });
}

/** Rows for each product, task or machine of a station repeat its name too, but never a whole pair of names. */
function comesBack(table: Table, hasClock: boolean): boolean {
  const { header } = table;
  const rows = firstRows(table);
  const all = columnsFor(header, ...NAME_FIELDS).filter(
    (one) => one.stem !== 'id' && cellsIn(table, one).length > 0,
  );
  const named = all.filter(({ stem }) => stem !== 'description');
  if (named.length === 0) return false;
  // A type of machine comes back in a list of operations too, but their descriptions do not.
  const labels = named.every(({ vague }) => vague) ? all : named;
  function kinds(...columns: Column[]): number {
    const filled = rows.filter((row) => keyIn(table, columns[0])(row) !== '');
    return new Set(filled.map(keyIn(table, ...columns)).map(stationKey)).size;
  }
  const filled = cellsIn(table, named[0]).length;
  const [product] = columnsFor(header, 'product');
  const byProduct =
    product && kinds(product) <= MOST_PRODUCTS && kinds(named[0], product, ...labels) === filled;
  const isListed =
    !hasClock && (byProduct || (labels.length > 1 && !partColumn(header) && kinds(...labels) === filled));
  return !isListed && labels.every((column) => filled >= 2 * kinds(column) && kinds(column) > 0);
}
