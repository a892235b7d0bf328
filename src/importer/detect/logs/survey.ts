import { showValue } from '../../../solver/checks.js';
import { InputError } from '../../../solver/errors.js';
import { groupBy } from '../../../solver/group-by.js';
import { readLogRows } from '../../apply/logs/rows.js';
import { mapKey } from '../../mapping/column-keys.js';
import type { Field } from '../../mapping/fields.js';
import { quietly, type ReadOptions } from '../../mapping/reading.js';
import { examplesOf } from '../../values/lists.js';
import { type Question, question, setting } from '../../values/questions.js';
import { stationKey } from '../../values/station-key.js';
import { isTimestamp } from '../../values/timestamp.js';
import { contentOf, hasWord, isHarmless, isPlanned } from '../ambiguities.js';
import {
  abuts,
  atATime,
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
import { type Column, columnsFor, type Table } from '../header.js';
import { findLabels, NAME_FIELDS, partColumn } from '../names.js';
import { findClock, holdsDates, proposeClock, timesOfFirstRows } from './clock.js';
import { findEventColumn, hasBothEnds } from './events.js';
import { proposeUntimed } from './proposal.js';
import { inOrder, MOST_AT_A_TIME, type Records } from './records.js';
import { namesStates } from './state-column.js';

// Finds the clocks, stations and parts of a table, by their headers or else by their rows.

/** With more kinds than this, a column named product holds serial numbers. */
const MOST_PRODUCTS = 12;
const MOST_CLOCKS = 5;

export function surveyRecords(given: Table, isSummary: boolean, options: ReadOptions): Records {
  const guesses: Question[] = [];
  let table = withSpans(given, guesses);
  const event = findEventColumn(table, options.mapping);
  if (event) table = withFields(table, [event, 'event']);
  const start = columnsFor(table.header, 'start').find((one) => holdsInstants(table, one));
  const end = columnsFor(table.header, 'end').find((one) => holdsInstants(table, one));
  const hasSpans = Boolean(start && end);
  const timestamp = columnsFor(table.header, 'timestamp').find((one) => !holdsDates(table, one));
  const clock =
    (hasSpans ? start : timestamp) ??
    start ??
    table.header.columns.find((one) => one.field !== 'ignore' && isClock(table, one));
  const spans = clock ? spansOf(table, options) : [];
  const marks = table.header.columns.find(
    (one) => one.field === 'event' || (one.field === null && hasBothEnds(fewValuesIn(table, one))),
  );
  const instants = marks && !hasSpans ? findClock({ table, clock }) : undefined;
  const hasEvents = instants !== undefined;
  const sorters = table.header.columns.filter(
    (one) =>
      one.field === null &&
      !hasWord(one, 'crew') &&
      // Events happen somewhere, so any column may name the stations, by numbers too.
      (hasEvents && !findLabels(table).step
        ? one !== marks && one !== instants
        : !isHarmless(one) && isText(table, one)) &&
      fewValuesIn(table, one).length > 1,
  );
  const guessed =
    hasSpans && !findLabels(table).step ? sorters.filter((one) => namesStations(table, one, spans)) : [];
  if (guessed.length === 1) {
    guesses.push(
      guess(table, guessed[0], 'name', `names the stations: ${examplesOf(fewValuesIn(table, guessed[0]))}`),
    );
    table = withFields(table, [guessed[0], 'name']);
  }
  const part = findPart(table, instants);
  if (part && !part.field && part !== partColumn(table.header)) table = withFields(table, [part, 'part']);

  const { step, machine } = findLabels(table);
  const names = step ? cellsIn(table, step).map((cell) => stationKey(String(cell))) : [];
  const repeats = comesBack(table, Boolean(clock));
  const isLog = step
    ? (hasSpans && (!isSummary || new Set(names).size < names.length)) || (repeats && !isSummary)
    : hasSpans || ((clock !== undefined || hasEvents) && !isSummary);
  const current = (column?: Column): Column | undefined => column && table.header.columns[column.index];
  return {
    table,
    guesses,
    isLog,
    hasSpans,
    clock: current(clock),
    event: hasEvents ? marks : undefined,
    step,
    machine,
    part: current(part),
    repeats,
    spans,
    sorters: sorters.filter(({ index }) => table.header.columns[index].field === null),
  };
}

function withFields({ grid, header }: Table, ...changes: [Column, Field][]): Table {
  const columns = header.columns.map((column) => {
    const field = changes.find(([{ index }]) => index === column.index)?.[1];
    return field ? { ...column, field, vague: false } : column;
  });
  return { grid, header: { ...header, columns } };
}

function guess({ header }: Table, column: Column, field: Field, meaning: string): Question {
  const key = mapKey(header, column);
  return {
    ...question('guessed-column', `going by its rows, the column ${showValue(key)} ${meaning}`, [
      [setting('map', key, field), 'it does'],
    ]),
    data: { column: key },
  };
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
function withSpans(table: Table, guesses: Question[]): Table {
  const { header } = table;
  const hasDuration = columnsFor(header, 'duration').some(
    (one) => !isPlanned(one) && contentOf(table, firstRows(table), one).isNumeric && !one.vague,
  );
  const usable = header.columns.filter(
    ({ field, mapped }) => !mapped || field === 'start' || field === 'end',
  );
  const dated = usable.filter((one) => isClock(table, one));
  const ofDay = usable.filter(
    (one) =>
      /^(null|start|end)$/.test(String(one.field)) && shareOf(cellsIn(table, one), isTimestamp) > MOSTLY,
  );
  const clocks = dated.length > 0 ? dated.filter((one) => dated.length === 2 || !isPlanned(one)) : ofDay;
  const isKnown = ({ field }: Column): boolean => field === 'start' || field === 'end';
  function mayBe(field: Field): Column[] {
    const known = clocks.filter((one) => one.field === field);
    return known.length > 0 ? known : clocks.filter((one) => !isKnown(one));
  }
  function isSpan([start, end]: Column[]): boolean {
    const clock = { ...proposeClock(table, { start, end }), date: undefined };
    const found = timesOfFirstRows(table, clock).filter(({ time }) => !Number.isNaN(time));
    const instants = found.map((times) => times.start);
    // Two columns of durations look like times of day too, but do not move on from row to row.
    const reach = Math.max(...instants) - Math.min(...instants);
    return shareOf(found, ({ time }) => time > 0 && (dated.length > 0 || 2 * time < reach)) >= 0.8;
  }
  const pairs =
    hasDuration || clocks.length > MOST_CLOCKS
      ? []
      : mayBe('start')
          .flatMap((start) => mayBe('end').map((end) => [start, end]))
          .filter(isSpan);
  if (pairs.length !== 1) return table;
  const changes: [Column, Field][] = [
    [pairs[0][0], 'start'],
    [pairs[0][1], 'end'],
  ];
  for (const [column, field] of changes.filter(([one]) => !isKnown(one)))
    guesses.push(guess(table, column, field, `tells when work ${field === 'start' ? 'began' : 'ended'}`));
  return withFields(table, ...changes);
}

/** By a trial reading of the first rows. */
export function spansOf({ grid, header }: Table, options: ReadOptions): Span[] {
  const rows = grid.rows.slice(0, (firstRows({ grid, header }).at(-1) ?? 0) + 1);
  const head = { grid: { ...grid, rows, tail: undefined }, header };
  try {
    const { mapping } = proposeUntimed(head, undefined, quietly(options));
    const { row, start, end, time } = readLogRows(head, { ...mapping, rename: undefined });
    const instants = mapping.clock?.start ? start : end;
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
  const groups = [...groupBy(spans, nameOf).values()];
  if (groups.length < 2 || groups.some(({ length }) => length < 2)) return false;
  if (atATime(spans) > MOST_AT_A_TIME) return groups.every((group) => atATime(group) <= MOST_AT_A_TIME);
  const goesRound =
    shareOf(spans.slice(groups.length), (span, i) => nameOf(span) === nameOf(spans[i])) > MOSTLY;
  return goesRound && shareOf(pairsOf([spans]), abuts) < MOSTLY;
}

/** Most of its values are seen at several stations, and hardly any many times at one. */
function findPart(table: Table, clock?: Column): Column | undefined {
  const { step, machine } = findLabels(table);
  const named = partColumn(table.header);
  const rows = firstRows(table);
  if (!step) return undefined;
  const mayBe = (one: Column): boolean =>
    (one.field === null || one.stem === 'id') &&
    !one.mapped &&
    one !== step &&
    one !== machine &&
    one !== clock &&
    !hasWord(one, 'crew') &&
    (isText(table, one) ||
      one.words.includes('id') ||
      one.stem.endsWith('id') ||
      (one.index === 0 && contentOf(table, rows, one).bare.every(Number.isInteger) && !isClock(table, one)));
  return (named ? [named] : table.header.columns.filter(mayBe)).find((column) => {
    const parts = [
      ...groupBy(
        rows.filter((row) => keyIn(table, column)(row) !== ''),
        keyIn(table, column),
      ).values(),
    ];
    const visited = parts.map((own) => new Set(own.map(keyIn(table, step))).size);
    return (
      parts.length >= (named ? 2 : 4) &&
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
  const kinds = (...columns: Column[]): number =>
    new Set(
      rows
        .filter((row) => keyIn(table, columns[0])(row) !== '')
        .map((row) => stationKey(keyIn(table, ...columns)(row))),
    ).size;
  const filled = cellsIn(table, named[0]).length;
  const [product] = columnsFor(header, 'product');
  const byProduct =
    product && kinds(product) <= MOST_PRODUCTS && kinds(named[0], product, ...labels) === filled;
  const isListed =
    !hasClock && (byProduct || (labels.length > 1 && !partColumn(header) && kinds(...labels) === filled));
  return !isListed && labels.every((column) => filled >= 2 * kinds(column) && kinds(column) > 0);
}
