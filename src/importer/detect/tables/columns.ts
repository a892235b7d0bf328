import { describeColumn } from '../../apply/table.js';
import { mapKey } from '../../mapping/column-keys.js';
import type { Field } from '../../mapping/fields.js';
import { type ReadOptions, reportNotice, stopAt } from '../../mapping/reading.js';
import { FIELD_KINDS, type StationField } from '../../values/fields.js';
import { examplesOf } from '../../values/lists.js';
import { question, setting } from '../../values/questions.js';
import { wordSet } from '../../values/squeeze.js';
import { stationKey } from '../../values/station-key.js';
import {
  type Content,
  contentOf,
  isHarmless,
  isNumbering,
  readingsOf,
  readingsOfText,
} from '../ambiguities.js';
import { MOSTLY, shareOf } from '../facts.js';
import { whereAnswers } from '../groups.js';
import {
  askAbout,
  askWhich,
  type Column,
  columnsFor,
  findColumn,
  type Header,
  isCopy,
  refuseUnknownUnit,
  reportIgnored,
  type Table,
} from '../header.js';
import { parseLabel } from '../labels.js';
import { NAME_FIELDS } from '../names.js';
import { BASES } from '../vocabulary.js';
import { reinterpret } from './reinterpret.js';

// Gives each column of a table of stations its part. One that could change the answer is used, or it is asked about.

/** A table may have any number of these. */
const MANY: Field[] = [...NAME_FIELDS, 'observation', 'byProduct', 'plus', 'position'];
const OF_THE_TABLE: Field[] = ['unit', 'rating', 'performance', 'allowance', 'predecessor', 'product'];
const COUNTED_IN = /^(no\.? of )?(places|parts|pcs|pieces|slots|units|stk|stück)\.?$/i;
/** A rate that is one number over the time, to within this, was worked out from it. */
const ROUNDING = 0.03;
const LONGEST_COUNT = 6;
const bases = [BASES.one, BASES.several].map(wordSet);

/** Returns the header with only the columns that count. `rows` are those that may be stations. */
export function settleColumns(table: Table, rows: number[], options: ReadOptions): Header {
  const { grid } = table;
  const filled = table.header.columns.filter((column) => contentOf(table, rows, column).texts.length > 0);
  const header = { ...table.header, columns: reinterpret(table, rows, filled, options) };
  const settled = { grid, header };
  const [time, ...displaced] = findTime(settled, rows, options);
  const singles = [...new Set(header.columns.map(({ field }) => field))].filter(
    (field): field is Field =>
      field !== null &&
      field !== 'mean' &&
      (field in FIELD_KINDS || OF_THE_TABLE.includes(field)) &&
      !MANY.includes(field),
  );
  const span = [...columnsFor(header, 'start').slice(0, 1), ...columnsFor(header, 'end').slice(0, 1)];
  const used = [
    ...(time ? [{ ...time, field: 'mean' as const }] : []),
    ...singles.flatMap((field) => findColumn(settled, field, options) ?? []),
    ...(!time && span.length === 2 ? span : []),
    ...header.columns.filter(({ field }) => MANY.includes(field as Field)),
  ].filter((column) => !(column.field === 'rate' && column.vague && time));

  const given = new Set(used.map(({ field }) => field));
  const labels = used.filter(({ field }) => NAME_FIELDS.includes(field as Field));
  const names = new Set(labels.flatMap((label) => contentOf(table, rows, label).texts.map(stationKey)));
  const repeatsNames = (column: Column): boolean => labels.some((label) => isCopy(table, label, column));
  const ignored: Column[] = [];
  for (const column of header.columns.filter(({ index }) => !used.some((one) => one.index === index))) {
    const isSettled =
      column.field === 'ignore' ||
      displaced.includes(column) ||
      (span.length === 2 && span.includes(column)) ||
      (column.field === 'rate'
        ? time && isInverse(settled, rows, time, column, used)
        : given.has(column.field));
    const content = contentOf(table, rows, column);
    if (!column.mapped) askAboutBasis(table, column, content, options);
    const ofText = isHarmless(column) || repeatsNames(column) ? null : readingsOfText(content, names);
    const readings = isSettled ? null : (ofText ?? readingsOf(column, content, given));
    if (!isSettled && !readings && mayCount(column, content, filled[0]))
      warnAboutNumbering(table, column, options);
    const mayBeReading = readings?.includes('mean') && /\d/.test(column.text);
    if (readings) askAbout(table, column, mayBeReading ? ['observation', ...readings] : readings, options);
    else if (column.text !== '' || column.field !== 'ignore') ignored.push(column);
  }
  reportIgnored(grid, ignored, options);
  reportAssumed(settled, used, options);
  return { ...header, columns: used };
}

/** Times that are for a batch in one row and for a piece in the next cannot be read as one kind, even with `*=ignore`. */
function askAboutBasis(table: Table, column: Column, { texts }: Content, options: ReadOptions): void {
  const basisOf = (text: string): number => {
    const words = parseLabel(text.replace('/', ' ')).words;
    return words.length > 3 ? -1 : bases.findIndex((basis) => words.some((word) => basis.has(word)));
  };
  const found = texts.map(basisOf);
  if (!found.includes(0) || !found.includes(1) || shareOf(found, (basis) => basis >= 0) < MOSTLY) return;
  const values = [...new Set(texts)];
  const key = mapKey(table.header, column);
  const text = `going by ${describeColumn(table.grid, column)} (${examplesOf(values)}), some times are for one part and some for several. Give each row the time of one load, and a column batch with the parts in it`;
  stopAt(
    options,
    question(
      'mixed-basis',
      text,
      [
        [setting('map', key, 'ignore'), 'the table already has that form'],
        ...whereAnswers(table, column, values),
      ],
      'FIELD',
    ),
  );
}

/** In a short table, 1, 2, 3 may as well be machines or places. A numbering comes first. */
function mayCount(column: Column, { numbers }: Content, first: Column): boolean {
  const isShort = numbers.length <= LONGEST_COUNT && numbers[1] - numbers[0] === 1;
  return (
    isShort && isNumbering(numbers) && column.index > first.index && column.text !== '' && !isHarmless(column)
  );
}

function warnAboutNumbering(table: Table, column: Column, options: ReadOptions): void {
  askAbout(
    table,
    column,
    ['machines', 'batch', 'buffer'],
    { mapping: {}, onQuestion: options.onAmbiguity ?? (() => {}) },
    'was taken to number the rows',
  );
}

/** The column of the mean, and then those that it displaces. */
function findTime(table: Table, rows: number[], options: ReadOptions): Column[] {
  const all = columnsFor(table.header, 'mean', 'duration');
  // Takt is what the customer asks for, so it gives way to any other time.
  const [first, ...others] = all.toSorted((a, b) => Number(isTakt(a)) - Number(isTakt(b)));
  const rivals = others.filter(
    (other) =>
      other.mapped === first.mapped &&
      !isTakt(other) &&
      !isCopy(table, first, other) &&
      contentOf(table, rows, other).isNumeric,
  );
  if (rivals.length > 0) askAboutTimes(table, [first, ...rivals], options);
  if (first && isTakt(first)) reportNotice(options, 'takt-as-time', { column: first.text });
  return first ? [first, ...others] : [];
}

function askAboutTimes(table: Table, rivals: Column[], options: ReadOptions): void {
  askWhich(table, 'mean', rivals, {
    ...options,
    onQuestion: (question) =>
      options.onQuestion?.({
        ...question,
        answers: [
          ...(question.answers ?? []),
          [setting('map', 'HEADER', 'plus'), 'adds another to it'],
          [setting('map', 'HEADER', 'byProduct.NAME'), "makes another one product's time"],
        ],
      }),
  });
}

function isTakt({ words, mapped }: Column): boolean {
  return !mapped && (words.includes('takt') || words.includes('节拍'));
}

function isInverse(table: Table, rows: number[], time: Column, rate: Column, used: Column[]): boolean {
  const machines = used.find(({ field }) => field === 'machines');
  const [times, rates, counts] = [time, rate, machines].map((column) =>
    column ? contentOf(table, rows, column).numbers : [],
  );
  const isConstant = (values: number[]): boolean =>
    values.every((value) => Math.abs(value / values[0] - 1) < ROUNDING);
  const products = rates.map((value, i) => value * times[i]);
  return (
    rates.length === times.length &&
    (isConstant(products) || isConstant(products.map((value, i) => value / counts[i])))
  );
}

function reportAssumed({ grid, header }: Table, used: Column[], options: ReadOptions): void {
  const units = used.find(({ field }) => field === 'unit');
  for (const column of used.filter(({ field }) => !NAME_FIELDS.includes(field as Field))) {
    const { field, text, remark, unit } = column;
    if (/time|rate/.test(FIELD_KINDS[field as StationField] ?? '')) refuseUnknownUnit(grid, header, column);
    if (remark !== null && field !== 'observation' && !unit && !COUNTED_IN.test(remark))
      reportNotice(options, 'remark-passed-over', { column: text, field: String(field), remark });
    if (units && !unit && (field === 'mtbf' || field === 'mttr'))
      reportNotice(options, 'unit-of-row', { column: text, units: units.text });
  }
  if (options.mapping.column !== undefined) reportNotice(options, 'column-flag-ignored', {});
}
