import { showValue } from '../../../solver/checks.js';
import { groupBy } from '../../../solver/group-by.js';
import { describeColumn } from '../../apply/table.js';
import { countKinds } from '../../apply/tables/roles.js';
import { routesDiffer } from '../../apply/tables/routing.js';
import { withMapping } from '../../mapping/reading.js';
import { examplesOf } from '../../values/lists.js';
import { type Question, question } from '../../values/questions.js';
import { stationKey } from '../../values/station-key.js';
import { contentOf, hasWord, type Profiled } from '../ambiguities.js';
import { firstRows, isText, keyIn, shareOf } from '../facts.js';
import { whereAnswers } from '../groups.js';
import { type Column, columnsFor, hasColumn } from '../header.js';
import { type Kind, readAs } from '../kind.js';
import { askForStep } from '../logs/claims.js';
import { NAME_FIELDS } from '../names.js';
import type { Sheet } from '../sheet.js';
import { isOfStation, proposeTable } from './propose.js';
import { findPosition, goesBack, type Listing, routesIn } from './roles.js';
import { doubtAboutSlowest } from './slowest-row.js';

// The three kinds of table that list things, and what must hold of one that seems to list stations.

/** A station with more rows than this is seen at work, cycle after cycle. */
export const MOST_TASKS = 12;
/** A longer list of bare times may as well be what one machine took. */
const MOST_UNDESCRIBED = 30;
/** With this many rows, names that come back are those of a log, whatever else tells the rows apart. */
const ROWS_OF_LOG = 1000;
const ROWS_ARE = {
  stations: 'each row is a station of its own, in series',
  tasks: 'the times of one name add up',
  times: 'each row is one time that a machine took',
};

/** A row is a station, one of its machines, or its time for one product. */
export const stations: Kind = {
  hasEvidence: (sheet) => sheet.isListing && !tasks.hasEvidence(sheet) && !routing.hasEvidence(sheet),
  objection: (sheet) =>
    (sheet.isSummary || sheet.table?.grid.transposed ? null : askForStep(sheet, true)) ??
    unnamedRows(sheet) ??
    repeatedNames(sheet),
  propose(sheet, options) {
    const mapping = proposeTable(sheet, options);
    const doubt =
      !options.mapping.as &&
      !mapping.combine &&
      (doubtAboutNames(sheet) ?? doubtAboutSlowest(sheet.listing, options));
    if (doubt) options.onAmbiguity?.(doubt);
    return mapping;
  },
};

/** A row is a task. Stations come back, in any order, and the times of each add up. */
export const tasks: Kind = {
  hasEvidence: (sheet) =>
    isToBeSummed(sheet) ||
    areOffsets(sheet) ||
    (sheet.isListing && sheet.listing.member?.field === 'task' && !sheet.options.mapping.combine),
  propose: proposeTable,
};

/** A row is a step of a product. A work centre that comes again is the same machine. */
export const routing: Kind = {
  hasEvidence: (sheet) => sheet.isListing && (takesOtherRoutes(sheet) || returnsToCentre(sheet)),
  // Without numbers, rows that differ by product may as well be separate lines.
  objection({ listing }) {
    const { grid, member } = listing;
    if (!member || findPosition(listing)) return null;
    const text = `the values of ${describeColumn(grid, member)} go through different stations, and no column numbers their steps`;
    const answers = whereAnswers(listing, member, member.texts);
    answers.push(readAs('routing', "each product's rows are its steps, in order"));
    return question('routes-by-product', text, answers, 'VALUE');
  },
  propose: (sheet, options) => proposeTable(sheet, withMapping(options, { as: 'routing' })),
};

/** The user says that rows add up, and no clock or part makes them a log. */
export function isToBeSummed({ options, records }: Sheet): boolean {
  return options.mapping.combine === 'sum' && !records.clock && !records.part;
}

/** Each station's clock begins anew at 0, so its rows are the pieces of one cycle. */
function areOffsets({ records: { table, hasSpans, part } }: Sheet): boolean {
  if (!hasSpans || part) return false;
  const [start] = columnsFor(table.header, 'start');
  const beginsAtZero = (rows: number[]): boolean => contentOf(table, rows, start).numbers.includes(0);
  return columnsFor(table.header, ...NAME_FIELDS).some((name) => {
    const groups = [...groupBy(firstRows(table), keyIn(table, name)).values()];
    return groups.length > 1 && groups.every((rows) => rows.length <= MOST_TASKS && beginsAtZero(rows));
  });
}

function takesOtherRoutes({ listing }: Sheet): boolean {
  return (
    listing.member?.field === 'product' &&
    routesDiffer(routesIn(listing), findPosition(listing) !== undefined)
  );
}

/** The steps must be numbered, and named by work centres: an operation's name may well come twice. */
function returnsToCentre({ listing }: Sheet): boolean {
  const { grid, name, member, rows } = listing;
  const position = findPosition(listing);
  if (!name || !position || /^(step|task)$/.test(`${name.field}`) || name.stem === 'description')
    return false;
  const isNumbered = member ? member.field === 'product' : countKinds(grid, rows, position) === rows.length;
  return isNumbered && goesBack(listing);
}

/** Whether the table says more of its rows than a time. */
export function isDescribed({ table }: Sheet): boolean {
  return table?.header.columns.some(isOfStation) ?? false;
}

/** The one question about rows that may be something else than stations. `sorter` may put them into several lines. */
function aboutRows(
  listing: Listing,
  sign: string,
  kinds: (keyof typeof ROWS_ARE)[],
  sorter?: Profiled,
): Question {
  const chosen = sorter ? whereAnswers(listing, sorter, sorter.texts) : [];
  const answers = [...chosen, ...kinds.map((kind) => readAs(kind, ROWS_ARE[kind]))];
  return question('unclear-rows', `${sign}; say what the rows are`, answers, sorter ? 'VALUE' : 'KIND');
}

/** No header names the stations, and the rows go by products, orders, people or days, or are many bare times. */
function unnamedRows(sheet: Sheet): Question | null {
  const { grid, header, rows, name } = sheet.listing;
  const isHeaded = name && !name.isGuessed && (name.mapped || !/^(id|description)$/.test(name.stem));
  const isNamed =
    (isHeaded && name.stem !== 'name') || columnsFor(header, 'position').some(({ vague }) => !vague);
  const subject = isNamed ? undefined : findSubject(sheet.listing);
  if (!subject && (isHeaded || isDescribed(sheet) || rows.length <= MOST_UNDESCRIBED)) return null;
  const sign = subject
    ? `the rows go by ${describeColumn(grid, subject)} (${examplesOf(new Set(subject.texts))})`
    : `${rows.length} rows have a time`;
  return aboutRows(sheet.listing, `${sign}, and no column names a station`, ['stations', 'times'], subject);
}

/** The column of products, orders, people or days by which the rows go. */
function findSubject(listing: Listing): Profiled | undefined {
  const { header, rows, name } = listing;
  const isProduct = ({ field }: Column): boolean => field === 'product' || field === 'part';
  const isOther = (column: Profiled): boolean =>
    !column.mapped &&
    (isProduct(column) || hasWord(column, 'subject') || hasWord(column, 'line')) &&
    new Set(column.texts).size > 1;
  const labels = header.columns.filter((column) => isProduct(column) || isText(listing, column));
  const leads = ({ index, texts }: Profiled): boolean =>
    Boolean(name?.isGuessed && index < name.index) && new Set(texts).size === rows.length;
  return (
    (name && (name.isGuessed || isText(listing, name)) ? [name] : labels).find(isOther) ??
    columnsFor(header, 'product').find(leads)
  );
}

/** A name stands once. If all stand several times, the rows hold several lines, days or readings. */
function repeatedNames({ listing, records, options }: Sheet): Question | null {
  const { grid, header, rows, name, member } = listing;
  const mayBeLog = records.repeats && (records.clock || rows.length >= ROWS_OF_LOG);
  if (!name || options.mapping.combine || (member && !mayBeLog)) return null;
  const named = rows.filter((row) => keyIn(listing, name)(row) !== '');
  const groups = [...groupBy(named.map(keyIn(listing, name)), stationKey).values()];
  const repeats =
    named.length >= Math.max(4, 2 * groups.length) && shareOf(groups, ({ length }) => length > 1) >= 0.75;
  if (!repeats) return null;
  const sorter = header.columns.find(
    (column) =>
      (column.field === null || column.field === 'product') &&
      2 * countKinds(grid, named, column) <= named.length &&
      countKinds(grid, named, name, column) === named.length,
  );
  const apart = sorter ? `, and ${describeColumn(grid, sorter)} tells their rows apart` : '';
  const sign = `the names under ${describeColumn(grid, name)} stand several times each${apart}`;
  return aboutRows(listing, sign, records.clock ? ['times'] : ['times', 'tasks', 'stations'], sorter);
}

/** Where nothing says that the rows are stations, or that two of one name are two. */
function doubtAboutNames(sheet: Sheet): Question | null {
  const { grid, header, rows, name, member } = sheet.listing;
  const doubt = (sign: string, ...others: ('tasks' | 'times')[]): Question =>
    aboutRows(sheet.listing, `${sign}, and each row was read as a station`, ['stations', ...others]);
  const isBare = !isDescribed(sheet) && hasColumn(header, 'duration') && !hasColumn(header, 'position');
  if (rows.length < 2 || member) return null;
  if (!name) return isBare ? doubt('no column names the rows', 'times') : null;
  const label = describeColumn(grid, name);
  const twice = [...groupBy(name.texts, stationKey).values()].find(({ length }) => length > 1);
  if (twice) return doubt(`${showValue(twice[0])} stands ${twice.length} times under ${label}`, 'tasks');
  if (name.field === 'task' && !name.mapped) return doubt(`no column gives the station of each ${label}`);
  return name.isGuessed && name.text ? doubt(`the rows go by ${label} (${examplesOf(name.texts)})`) : null;
}
