import { showValue } from '../../../solver/checks.js';
import { InputError } from '../../../solver/errors.js';
import { type Cell, textOf } from '../../grid/grid.js';
import { type ReadOptions, reportNotice } from '../../mapping/reading.js';
import { FIELD_KINDS, toFlag } from '../../values/fields.js';
import { squeeze, wordSet } from '../../values/squeeze.js';
import { contentOf, findAmbiguity, isHarmless } from '../ambiguities.js';
import { firstRows } from '../facts.js';
import { askAbout, type Column, columnsFor, hasColumn, reportIgnored } from '../header.js';
import { isEnd } from '../time-formats.js';
import { BAD_PART } from '../vocabulary.js';
import type { Proposal } from './proposal.js';

// Logs carry many measurements, so unlike in a table of stations, only a column that is known to matter is asked about.

const badParts = wordSet(BAD_PART);
const MOST_MARKS = 5;
const OF_STOPS =
  'may tell of stops, which are not read from such rows. Without them the line never stops, unless it is given an availability and an mttr';

export function countsBadParts({ field }: Column): boolean {
  return field === 'rejects' || field === 'scrap' || field === 'rework';
}

export function marksBadPart(cell: Cell): boolean {
  return badParts.has(squeeze(textOf(cell))) || toFlag(textOf(cell)) === true;
}

/** The log with the columns that give its stations a field. One may be empty in the first rows. */
export function withDescriptions(log: Proposal): Proposal {
  function describes(column: Column): boolean {
    const { field, mapped, vague } = column;
    // Beside times of single parts, a count only tells what share the bad ones are.
    if (countsBadParts(column) || (field === 'quantity' && mapped)) return true;
    if (!field || !(field in FIELD_KINDS) || field === 'name' || field === 'mean') return false;
    const { texts, isNumeric } = contentOf(log, firstRows(log), column);
    return isNumeric || Boolean(mapped) || texts.length === 0 || (field === 'feeds' && !vague);
  }
  const described = [...columnsFor(log.header, 'rejects'), ...log.unused.filter(describes)];
  const columns = log.header.columns.map((own) => described.find(({ index }) => index === own.index) ?? own);
  const unused = log.unused.filter((column) => !described.includes(column));
  return { ...log, header: { ...log.header, columns }, described, unused };
}

/** Asks about the unread columns that could change the answer, and reports the others. */
export function reviewColumns(log: Proposal, hasMix: boolean, options: ReadOptions): void {
  const unread = [...log.unused, ...(hasMix ? [] : columnsFor(log.header, 'product'))];
  const ignored: Column[] = [];
  for (const column of unread.sort((a, b) => a.index - b.index)) {
    const { field, mapped, text } = column;
    const { texts, numbers, isNumeric } = contentOf(log, firstRows(log), column);
    if (text === '' || field === 'position' || field === 'unit' || texts.length === 0) continue;
    if (mapped && isEnd(column))
      throw new InputError(
        `map: ${showValue(text)} as ${field} is of no use without a column for the other end`,
      );
    const mayMatter = !mapped && !isHarmless(column);
    const hasMarks = new Set(texts).size <= MOST_MARKS && texts.some((one) => badParts.has(squeeze(one)));
    const readings = mayMatter && isNumeric && readingsOf(log, column, numbers);
    if (mayMatter && !isNumeric && hasMarks)
      askAbout(log, column, ['scrap', 'rework'], options, 'marks some parts as bad');
    else if (readings && mayHoldStops(column)) askAbout(log, column, [], options, OF_STOPS);
    else if (readings) askAbout(log, column, readings, options);
    else {
      if (field === 'product' && new Set(texts).size > 1)
        reportNotice(options, 'products-pooled', { column: text });
      ignored.push(column);
    }
  }
  reportIgnored(log.grid, ignored, options);
}

function mayHoldStops(column: Column): boolean {
  return column.field === null && findAmbiguity(column)?.readings.includes('mttr') === true;
}

/** A column of one operator each holds the operator's number. */
function readingsOf({ header }: Proposal, column: Column, numbers: number[]): string[] | null {
  const readings = findAmbiguity(column)?.readings ?? [];
  if (/^(operator|worker)(no|number)?$/.test(column.stem) || numbers.every((value) => value === 0))
    return null;
  if (readings.includes('scrap')) return ['rejects'];
  const mayCount = !hasColumn(header, 'quantity') && numbers.some((value) => value !== 1);
  if (mayCount && column.field === 'quantity' && hasColumn(header, 'rejects')) return ['quantity'];
  return mayHoldStops(column) || (readings.includes('machines') && mayCount)
    ? ['quantity', 'machines']
    : null;
}
