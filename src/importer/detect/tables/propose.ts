import { showValue } from '../../../solver/checks.js';
import { groupBy } from '../../../solver/group-by.js';
import { describeRow } from '../../apply/rows.js';
import { comparePositions, opNumbersIn, type Roles } from '../../apply/tables/roles.js';
import { filledDown, textOf } from '../../grid/grid.js';
import { mapKey } from '../../mapping/column-keys.js';
import type { Field } from '../../mapping/fields.js';
import type { Combination, Mapping } from '../../mapping/mapping.js';
import { ask, type ReadOptions, reportNotice } from '../../mapping/reading.js';
import { renamed } from '../../mapping/wildcards.js';
import { FIELD_KINDS } from '../../values/fields.js';
import { isBlank } from '../../values/quantity.js';
import { type Answer, question, setting } from '../../values/questions.js';
import { squeeze, wordSet } from '../../values/squeeze.js';
import { stationKey } from '../../values/station-key.js';
import { contentOf } from '../ambiguities.js';
import { keyIn } from '../facts.js';
import { warnAboutGroups } from '../groups.js';
import { type Column, columnsFor, reportIgnored } from '../header.js';
import { mappingOf } from '../mapping-of.js';
import { NAME_FIELDS } from '../names.js';
import type { Sheet } from '../sheet.js';
import { BUFFER_NAME, LINE_END, LINE_START } from '../vocabulary.js';
import { rangeWithout } from './blocks.js';
import { settleColumns } from './columns.js';
import { type Listing, listRows, nameColumn } from './listing.js';
import { findPosition, findRoles, standApart } from './roles.js';
import { checkAverage } from './time-study.js';

// Writes down what was found in a table of stations, tasks or steps, so that reading it needs no vocabulary.

const lineEnds = wordSet(LINE_END);
const OF_BUFFERS = /^(buffer|minBuffer|maxBuffer|bufferCost)$/;

/** The mapping of a sheet that lists things. `others` gives further answers for a column that sorts the rows into groups. */
export function proposeTable(
  sheet: Sheet,
  options: ReadOptions,
  ...others: ((column: Column) => Answer)[]
): Mapping {
  const listed = listRows(sheet.table ?? sheet.upright, options);
  const { grid, skipped } = listed;
  if (skipped.length > 0)
    reportNotice(options, 'rows-skipped', { rows: skipped.map((row) => describeRow(grid, row)) });
  const settled = { ...listed, header: settleColumns(listed, listed.rows, options) };
  const buffers = bufferRows(settled);
  const listing = { ...settled, rows: listed.rows.filter((row) => !buffers.includes(row)) };
  for (const row of listing.rows) checkAverage(listed, row, options);

  const roles = findRoles(listing, options);
  if (roles.name && roles.member) askAboutMembers(listing, roles.name, roles.member, options);
  const isSum = roles.member?.field === 'task' || options.mapping.as === 'tasks';
  const combine = options.mapping.combine ?? (isSum ? 'sum' : undefined);
  const columns = listing.header.columns.map((column) => ({
    ...column,
    field: fieldOf(column, listing, roles, combine),
  }));
  const table = { grid, header: { ...listing.header, columns } };
  const passedOver = columns.filter(({ field, mapped }) => field === 'ignore' && !mapped);
  reportIgnored(grid, passedOver, options);

  const bufferNames = buffers.map((row) => (roles.name ? textOf(grid.rows[row][roles.name.index]) : ''));
  const rename = {
    ...Object.fromEntries(bufferNames.filter(Boolean).map((name) => [name, 'buffer'])),
    ...namesOfEnds({ ...listing, ...table }),
    ...options.mapping.rename,
  };
  const mapping = {
    ...options.mapping,
    range: rangeWithout(sheet.whole, grid, skipped, options.mapping.range),
    rename: Object.keys(rename).length > 0 ? rename : undefined,
    stations:
      options.mapping.stations ??
      (combine === 'sum' ? orderOfNumbers({ ...listing, ...table }, roles, options) : undefined),
    combine,
  };
  const isUsed = ({ index }: Column): boolean =>
    [roles.name, roles.member, ...listing.header.columns.filter((column) => !isLabel(column))].some(
      (one) => one?.index === index,
    );
  warnAboutGroups(
    sheet.listing,
    listed.header.columns.filter((column) => !isUsed(column)),
    options,
    ...others,
  );
  return mappingOf(table, mapping);
}

function isLabel({ field }: Column): boolean {
  return field === 'product' || NAME_FIELDS.includes(field as Field);
}

/** Of the many labels that a table may have, one names the stations, one their members, and one orders them. */
function fieldOf(
  column: Column,
  listing: Listing,
  { name, member }: Roles<Column>,
  combine?: Combination,
): Field | null {
  const { grid, header, rows } = listing;
  const { index, field } = column;
  const position = findPosition(listing);
  // A column of numbers may name the stations and order them too, which only its own field can say.
  const isNamedByNumber = name !== undefined && name.index === position?.index;
  if (index === name?.index) return isNamedByNumber || (field === 'machine' && name.mapped) ? field : 'name';
  if (index === member?.index)
    return member.field === 'step' || member.field === 'name' ? 'task' : member.field;
  if (index === position?.index) return 'position';
  if (field === 'predecessor' && combine === 'sum' && !namesStations(listing, column, name)) return 'ignore';
  if (field === 'task' && column.mapped && combine) return field;
  if (field !== 'position' && !isLabel(column)) return field;
  // Links may name a row by any of its labels.
  const isLinked = field !== 'product' && columnsFor(header, 'feeds', 'predecessor').length > 0;
  const firsts =
    member && name ? [...groupBy(rows, keyIn(listing, name)).values()].map(([first]) => first) : rows;
  if (opNumbersIn(grid, firsts, column)) return isNamedByNumber ? 'ignore' : 'step';
  return isLinked && !combine ? 'task' : 'ignore';
}

/** The predecessors of tasks say how the work may be shared out, and not how the parts flow. */
function namesStations(listing: Listing, predecessors: Column, name?: Column): boolean {
  const names = new Set(listing.rows.map(keyIn(listing, name)));
  return contentOf(listing, listing.rows, predecessors).texts.some(
    (text) => names.has(text) && !/^\d+$/.test(text),
  );
}

/** Stops where a station has several rows, and their labels do not tell whether they are its machines or its tasks. */
function askAboutMembers(listing: Listing, name: Column, member: Column, options: ReadOptions): void {
  const { header } = listing;
  const areTasks = member.field === 'task' && name.field === 'name' && !name.vague;
  const isClear =
    !standApart(listing, name) || areTasks || member.field === 'product' || member.mapped || name.mapped;
  if (isClear && /^(machine|product|task)$/.test(`${member.field}`)) return;
  const key = mapKey(header, member);
  const answers: Answer[] = [
    [setting('map', key, 'machine'), 'they work side by side, each on its own part'],
    [setting('map', key, 'task'), 'one station does them all, one after the other'],
    [setting('map', key, 'name'), 'each row is a station of its own, in series'],
  ];
  const text = `several rows have the same ${showValue(name.text)}, each with its own ${showValue(member.text)}`;
  ask(options, { ...question('several-rows', text, answers, 'FIELD'), data: { column: key } });
}

/** Those that give nothing but a buffer, under a name that a buffer would have. */
function bufferRows(listing: Listing): number[] {
  const { grid, header, rows } = listing;
  const figures = header.columns.filter(
    ({ field }) =>
      field === 'observation' || field === 'byProduct' || (field !== 'name' && `${field}` in FIELD_KINDS),
  );
  return rows.slice(1).filter((row) => {
    const filled = figures.filter(({ index }) => !isBlank(grid.rows[row][index]));
    const name = keyIn(listing, nameColumn(listing))(row);
    return (
      filled.length > 0 &&
      filled.every(({ field }) => OF_BUFFERS.test(`${field}`)) &&
      (name === '' || BUFFER_NAME.test(name))
    );
  });
}

/** Links may name the two ends of the line by words that are no stations. */
function namesOfEnds(listing: Listing): Record<string, string> {
  const textsOf = (...fields: Field[]): string[] =>
    columnsFor(listing.header, ...fields).flatMap((column) => listing.rows.map(keyIn(listing, column)));
  const labels = new Set(textsOf(...NAME_FIELDS, 'position').map(stationKey));
  const isFree = (text: string): boolean => !labels.has(stationKey(text)) && text.toLowerCase() !== 'end';
  const exits = textsOf('feeds').filter((text) => isFree(text) && lineEnds.has(squeeze(text)));
  const sources = textsOf('predecessor')
    .flatMap((text) => text.split(/\s*[,;+&]\s*/))
    .filter((text) => isFree(text) && LINE_START.test(text));
  return Object.fromEntries([
    ...exits.map((text) => [text, 'end']),
    ...sources.map((text) => [text, 'ignore']),
  ]);
}

/** Tasks come in any order, so stations that are numbered go by that, unless a column links them. */
function orderOfNumbers(
  listing: Listing,
  { name }: Roles<Column>,
  { mapping }: ReadOptions,
): string[] | undefined {
  if (!name || columnsFor(listing.header, 'feeds', 'predecessor').length > 0) return undefined;
  const written = filledDown(listing.grid, listing.rows, name.index).map(
    (text) => renamed(mapping, text) ?? text,
  );
  const names = [...groupBy(written, stationKey).values()].map(([first]) => first);
  const isNumbered =
    names.every((one) => /\d/.test(one)) && new Set(names.map((one) => one.replace(/\d+/, ''))).size === 1;
  const sorted = names.toSorted(comparePositions);
  const mayDiffer = findPosition(listing) !== undefined || sorted.some((one, i) => one !== names[i]);
  return isNumbered && mayDiffer && findPosition(listing)?.index !== name.index ? sorted : undefined;
}
