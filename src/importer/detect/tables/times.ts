import { groupBy } from '../../../solver/group-by.js';
import { mean } from '../../../solver/numeric/sums.js';
import { describeColumn } from '../../apply/table.js';
import { waysToCombine } from '../../apply/tables/grouping.js';
import { examplesOf } from '../../values/lists.js';
import { type Question, question, setting } from '../../values/questions.js';
import { contentOf, hasWord, isHarmless, type Profile, profileOf } from '../ambiguities.js';
import { cellsIn, firstRows, isText, keyIn, MOSTLY, shareOf } from '../facts.js';
import { type Column, columnsFor, type Table } from '../header.js';
import { type Kind, readAs } from '../kind.js';
import { isOfParts, objectToLog } from '../logs/claims.js';
import { tickOf } from '../logs/clock.js';
import { unlikeTimes } from '../logs/values.js';
import { mappingOf } from '../mapping-of.js';
import { partColumn } from '../names.js';
import type { Sheet } from '../sheet.js';
import { isDescribed, isToBeSummed, MOST_TASKS } from './lists.js';
import { proposeTimeStudy, readingNumber, readingWords } from './time-study.js';

/** With fewer rows than this, a column of parts may as well list types of part. */
const FEWEST_PARTS = 8;
/** The stations of one line do not differ by this factor. */
const MOST_UNLIKE = 30;
/** So few observations of one time seldom differ by this factor. */
const FAR_APART = 2.5;
const MOST_UNNAMED_TASKS = 6;

/** A row is one observed time, or one for each station. `values.ts` has what must then be true of the values. */
export const times: Kind = {
  hasEvidence: (sheet) =>
    !isToBeSummed(sheet) &&
    (sheet.timeStudy !== null || (sheet.records.isLog ? !isOfParts(sheet) : isOfOneMachine(sheet))),
  streams: ({ records }) => records.isLog && records.step !== undefined,
  objection: (sheet) =>
    sheet.timeStudy ? objectToColumns(sheet, sheet.timeStudy) : (objectToLog(sheet) ?? sumOrMean(sheet)),

  propose(sheet, options) {
    const { timeStudy } = sheet;
    if (!timeStudy) return mappingOf(sheet.main, options.mapping);
    const { as, stations } = options.mapping;
    const columns = columnsFor(timeStudy.header, 'observation');
    if (!isTimed(columns) && !as && !stations) {
      const text = `nothing says that the columns ${examplesOf(columns.map(({ text }) => text))} hold times, but each was read as those of a station`;
      options.onAmbiguity?.(question('taken-as-times', text, [readAs('times', 'that is right')]));
    }
    return proposeTimeStudy(timeStudy, options);
  },
};

/** No column names a station, and the user or a column of parts says that the rows are observations. */
function isOfOneMachine(sheet: Sheet): boolean {
  const { records, options, upright } = sheet;
  const hasParts = partColumn(upright.header) !== undefined && firstRows(upright).length >= FEWEST_PARTS;
  return !records.step && !isDescribed(sheet) && (options.mapping.column !== undefined || hasParts);
}

function isTimed(columns: Column[]): boolean {
  return columns.some(({ unit }) => unit?.kind === 'time');
}

function objectToColumns(sheet: Sheet, study: Table): Question | null {
  const fault = !sheet.options.mapping.stations && findFault(sheet, profileOf(study, firstRows(study)));
  if (!fault) return null;
  return question('not-times', `each column may hold the times of one station, but ${fault}`, [
    [setting('column', '', 'HEADER'), 'only that column holds times'],
    [setting('stations', '', 'HEADERS'), 'each of those columns holds the times of a station'],
  ]);
}

/** Why the columns of a time study do not look like times, if they do not. */
function findFault({ records }: Sheet, { grid, header }: Profile): string | null {
  const columns = columnsFor(header, 'observation');
  const likeness = 'as readings of a clock, a counter or a level do';
  const odd = columns.find(({ numbers }) => unlikeTimes(numbers));
  if (odd) return `the values of ${describeColumn(grid, odd)} ${unlikeTimes(odd.numbers)}, ${likeness}`;
  if (records.clock && tickOf(records) > 0)
    return `the rows come at the fixed intervals of ${describeColumn(grid, records.clock)}, ${likeness}`;
  if (isTimed(columns) || columns.some(({ bare }) => bare.length === 0)) return null;
  const whole = columns.filter(({ numbers }) => numbers.every(Number.isInteger));
  const coded = columns.find((column) => {
    const { text, texts, numbers } = column;
    const mayCount = whole.includes(column) && whole.length < columns.length;
    const isCount = mayCount && Math.min(...numbers) <= 1 && new Set(numbers).size > 1;
    const isMarked = shareOf(texts, (one) => /^([+-]|0\d+$)/.test(one)) > MOSTLY;
    return isCount || isMarked || (hasWord(column, 'code') && !/\d/.test(text));
  });
  if (coded) return `${describeColumn(grid, coded)} looks like a code or a measurement`;
  const means = columns.map(({ numbers }) => mean(numbers));
  const areUnlike = Math.max(...means) > MOST_UNLIKE * Math.min(...means);
  return areUnlike ? `they differ more than ${MOST_UNLIKE}-fold, as figures of different kinds do` : null;
}

/** A few rows for each station may be the parts of its cycle, if words tell them apart or their times are far apart. */
function sumOrMean({ records: { table, step, clock }, options }: Sheet): Question | null {
  const { header } = table;
  const groups = [...groupBy(firstRows(table), keyIn(table, step)).values()];
  if (!step || clock || options.mapping.combine || groups.some(({ length }) => length > MOST_TASKS))
    return null;
  const numbersReadings = (column: Column): boolean =>
    column !== step &&
    column.field !== 'duration' &&
    (readingWords.has(column.stem) ||
      column.field === 'part' ||
      hasWord(column, 'crew') ||
      hasWord(column, 'subject'));
  const namesRows = (column: Column): boolean =>
    column.field === null &&
    isText(table, column) &&
    !numbersReadings(column) &&
    (!isHarmless(column) || column.stem === 'code') &&
    cellsIn(table, column).every((cell) => readingNumber(cell) === null) &&
    groups.every((own) => new Set(own.map(keyIn(table, column))).size === own.length);
  const [time] = columnsFor(header, 'duration');
  const areFarApart = (own: number[]): boolean => {
    const { numbers } = contentOf(table, own, time);
    return Math.max(...numbers) > FAR_APART * Math.min(...numbers);
  };
  const column = header.columns.find(namesRows);
  const isSpread =
    time && !header.columns.some(numbersReadings) && groups.length > 1 && shareOf(groups, areFarApart) > 0.5;
  if (!column && !(isSpread && groups.every(({ length }) => length <= MOST_UNNAMED_TASKS))) return null;
  const sign = column
    ? `${describeColumn(table.grid, column)} tells the rows of a station apart`
    : 'a station has a few rows, whose times are far apart';
  const text = `${sign}, so they may be its tasks as well as observations of its time`;
  return question('sum-or-mean', text, waysToCombine(table, column), 'RULE');
}
