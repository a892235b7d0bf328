import type { EventMeaning, Mapping } from '../../mapping/mapping.js';
import { meaningIn } from '../../mapping/wildcards.js';
import { squeeze, wordSet } from '../../values/squeeze.js';
import { hasWord } from '../ambiguities.js';
import { cellsIn, fewValuesIn, firstRows, isText, keyIn, MOSTLY, pairsOf, shareOf } from '../facts.js';
import { type Column, columnsFor, type Table } from '../header.js';
import { parseLabel } from '../labels.js';
import { NAME_FIELDS, partColumn } from '../names.js';
import { EVENTS } from '../vocabulary.js';
import { type Records, rowsBy, valuesAmong } from './records.js';

// A visit may have several rows, which a column with a few values tells apart.

const MOST_EVENTS = 8;
/** Rows get lost, so this share of the visits will do. */
const MOST_VISITS = 0.75;
const known = Object.entries(EVENTS).map(
  ([event, words]) => [event as EventMeaning, wordSet(words)] as const,
);

export interface Marker {
  column: Column;
  values: string[];
  /** Its values are events, and do not just come in turn. */
  holdsEvents: boolean;
  /** What the order of the rows says of two unknown words. */
  guessed?: Record<string, EventMeaning>;
}

function eventOfWords(value: string): EventMeaning | undefined {
  const { words } = parseLabel(value);
  const interruption = known.find(
    ([event, own]) => /^(pause|resume|abort)$/.test(event) && words.some((word) => own.has(word)),
  );
  const fields = [value, ...words].map((text) => parseLabel(text).field);
  return (
    (known.find(([, own]) => own.has(squeeze(value))) ?? interruption)?.[0] ??
    fields.find((field) => field === 'start' || field === 'end')
  );
}

export function hasBothEnds(values: string[]): boolean {
  return ['start', 'end'].every((event) => values.some((value) => eventOfWords(value) === event));
}

export function meaningOfEvent(
  { guessed }: Marker,
  value: string,
  { event }: Mapping,
): EventMeaning | undefined {
  return meaningIn(event, value) ?? meaningIn(guessed, value) ?? eventOfWords(value);
}

/** A column whose cells show that it holds events, whatever its header says. */
export function findEventColumn(table: Table, { event }: Mapping): Column | undefined {
  const { header } = table;
  if (columnsFor(header, 'event').length > 0) return undefined;
  const free = header.columns.filter(({ mapped }) => !mapped);
  if (event) {
    const shares = free.map((one) =>
      shareOf(cellsIn(table, one), (cell) => meaningIn(event, String(cell)) !== undefined),
    );
    return shares.some(Boolean) ? free[shares.indexOf(Math.max(...shares))] : undefined;
  }
  const names = columnsFor(header, ...NAME_FIELDS);
  function meaningsIn(column: Column): string {
    const meanings = fewValuesIn(table, column).map(
      (value) => (value.length > 1 && eventOfWords(value)) || 'unknown',
    );
    return [...new Set(meanings)].sort().join();
  }
  // Load and unload may be two stations, but not if a part has both at each machine.
  const isAtEach = (column: Column, other: Column): boolean =>
    shareOf(rowsBy(table, other, partColumn(header)), (rows) =>
      hasBothEnds(valuesAmong(table, rows, column)),
    ) >= MOST_VISITS;
  const holdsEvents = (column: Column, other: Column): boolean =>
    (/end.*start/.test(meaningsIn(column)) && isAtEach(column, other)) || goesRoundAt(table, column, other);
  const hasOneTime = columnsFor(header, 'end').length === 0;
  return free.find((column) =>
    names.includes(column)
      ? hasOneTime && names.some((other) => other !== column && holdsEvents(column, other))
      : column.field === null && meaningsIn(column) === 'abort,end',
  );
}

/** Whatever its words, a column holds events if a part goes through them at one place, and begins again at the next. */
function goesRoundAt(table: Table, column: Column, place: Column): boolean {
  const part = partColumn(table.header);
  const eventAt = keyIn(table, column);
  const placeAt = keyIn(table, place);
  const tracks = part ? rowsBy(table, part) : [];
  const steps = pairsOf(tracks);
  const moves = steps.filter(([row, next]) => placeAt(row) !== placeAt(next));
  const stays = steps.filter(([row, next]) => placeAt(row) === placeAt(next));
  const begins = ([, next]: number[]): boolean => eventAt(next) === eventAt(tracks[tracks.length - 1][0]);
  const changes = ([row, next]: number[]): boolean => eventAt(row) !== eventAt(next) && !begins([row, next]);
  return shareOf(moves, begins) > MOSTLY && shareOf(stays, changes) > MOSTLY && stays.length >= moves.length;
}

export function findMarker(records: Records): Marker | null {
  const { table, step, machine, clock, hasSpans } = records;
  const [named] = columnsFor(table.header, 'event');
  if (named) return { column: named, values: valuesAmong(table, firstRows(table), named), holdsEvents: true };
  const hasTimes = hasSpans || columnsFor(table.header, 'duration').some(({ vague }) => !vague);
  function marksRows(column: Column): boolean {
    const values = fewValuesIn(table, column);
    if (values.length < 2 || values.length > MOST_EVENTS || hasWord(column, 'crew')) return false;
    if (!hasTimes && hasBothEnds(values)) return true;
    const mayMark = !hasTimes || (isText(table, column) && (clock !== undefined || hasBothEnds(values)));
    return mayMark && visitsSplitBy(records, column) !== undefined;
  }
  const rank = (column: Column): number =>
    hasBothEnds(fewValuesIn(table, column)) ? 0 : fewValuesIn(table, column).length;
  const column = table.header.columns
    .filter(
      (one) => one !== step && one !== machine && !/^(part|product)$/.test(`${one.field}`) && !one.mapped,
    )
    .sort((a, b) => rank(a) - rank(b))
    .find(marksRows);
  if (!column) return null;
  const values = fewValuesIn(table, column);
  if (hasSpans || hasBothEnds(values)) return { column, values, holdsEvents: !hasSpans };
  // Of two unknown words, the start is the one that comes first in each visit.
  const pairs = (visitsSplitBy(records, column) ?? []).filter(({ length }) => length === 2);
  const first = values.find((value) => shareOf(pairs, ([row]) => keyIn(table, column)(row) === value) > 0.9);
  if (values.length > 2 || first === undefined || hasTimes) return { column, values, holdsEvents: false };
  const last = values.find((value) => value !== first) as string;
  return { column, values, holdsEvents: true, guessed: { [first]: 'start', [last]: 'end' } };
}

/** The rows of each visit, by the first column under which most visits have several, each with another marker. */
function visitsSplitBy({ table, step, machine, clock }: Records, marker: Column): number[][] | undefined {
  const isSplit = (own: number[]): boolean =>
    own.length > 1 && valuesAmong(table, own, marker).length === own.length;
  return table.header.columns
    .filter(
      (one) => ![marker, clock, step, machine].includes(one) && /^(null|part|name)$/.test(`${one.field}`),
    )
    .map((key) => rowsBy(table, step, key))
    .find((visits) => visits.length >= 3 && shareOf(visits, isSplit) >= MOST_VISITS);
}
