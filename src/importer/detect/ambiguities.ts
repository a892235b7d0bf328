import { type MappedTable, ROWS_SEARCHED } from '../apply/table.js';
import { type Cell, isFormula, textOf } from '../grid/grid.js';
import { parseExpression } from '../values/expression.js';
import { NOTATIONS } from '../values/numbers.js';
import { isBlank, parseQuantity } from '../values/quantity.js';
import { squeeze, wordSet } from '../values/squeeze.js';
import type { Column, Table } from './header.js';
import type { Label } from './labels.js';
import { AMBIGUITIES, FOREIGN_UNITS, HARMLESS_NAMES, HARMLESS_WORDS, WORDS } from './vocabulary.js';

// What a column's cells, and the words of its header, say of it.

const harmlessWords = wordSet(HARMLESS_WORDS);
const harmlessNames = wordSet(HARMLESS_NAMES);
const foreignUnits = wordSet(FOREIGN_UNITS);
const ambiguities = Object.entries(AMBIGUITIES).map(([fields, words]) => ({
  readings: fields.split(','),
  set: wordSet(words),
}));
const topics = Object.fromEntries(Object.entries(WORDS).map(([topic, words]) => [topic, wordSet(words)]));
/** One figure or a range, with words after it: 2x, ~1, 2-3 or 10 min/h. */
const FIGURE = /^[~<>≈x×]?\s*\d[\d.,]*(\s*[-–]\s*\d[\d.,]*)?\D*$/i;
const LONGEST_FIGURE = 24;
/** These are minutes or seconds only under a header that says so. */
const FEET_OR_INCHES = /^[\d.,]+['"′″’”]$/;

/** The filled cells of a column's first rows. */
interface Content {
  texts: string[];
  numbers: number[];
  /** Those of the numbers that have no unit, in the cell or in the header. */
  bare: number[];
  isNumeric: boolean;
  /** Most cells give a figure, though perhaps in words that cannot be read. */
  hasFigures: boolean;
}

export type Profiled = Column & Content;

/** Some rows of a table, with what each column holds in them. */
export interface Profile extends MappedTable<Profiled> {
  rows: number[];
}

export function profileOf(table: Table, rows: number[]): Profile {
  const columns = table.header.columns.map((column) => ({ ...column, ...contentOf(table, rows, column) }));
  return { grid: table.grid, header: { ...table.header, columns }, rows };
}

export function contentOf({ grid }: Table, rows: readonly number[], { index, unit, field }: Column): Content {
  const cells = rows
    .slice(0, 10 * ROWS_SEARCHED)
    .map((row) => grid.rows[row][index])
    .filter((cell) => !isBlank(cell));
  const quantities = cells
    .filter((cell) => field !== null || unit || !FEET_OR_INCHES.test(textOf(cell)))
    .flatMap((cell) => parseQuantity(cell, unit, NOTATIONS.point) ?? [])
    .filter(({ kind }) => kind !== 'date');
  const areMost = ({ length }: unknown[]): boolean => length > 0 && 2 * length >= cells.length;
  return {
    texts: cells.map(textOf),
    numbers: quantities.map(({ value }) => value),
    bare: quantities.filter(({ kind }) => kind === 'bare').map(({ value }) => value),
    isNumeric: areMost([...quantities, ...cells.filter(parseExpression)]),
    hasFigures: areMost(cells.filter(isFigure)),
  };
}

/** A formula and an error value stand where a figure should. */
function isFigure(cell: Cell): boolean {
  if (typeof cell !== 'string') return false;
  return (
    isFormula(cell) || /^#[A-Z/0]+[!?]?$/.test(cell) || (cell.length <= LONGEST_FIGURE && FIGURE.test(cell))
  );
}

export function isHarmless({ words, stem, text, remark }: Column): boolean {
  return (
    harmlessNames.has(stem) ||
    words.some((word) => harmlessWords.has(word)) ||
    /[€$£¥₹°²]|^#$/.test(text) ||
    foreignUnits.has(squeeze(remark ?? '')) ||
    (words.length > 1 && words[words.length - 1].length > 1 && foreignUnits.has(words[words.length - 1]))
  );
}

export function hasWord({ words }: Column, topic: keyof typeof WORDS): boolean {
  return words.some((word) => topics[topic].has(word));
}

/** A planned time is none that was observed. */
export function isPlanned({ words }: Column): boolean {
  return words.some((word) =>
    /^(ideal|plan|planned|scheduled|due|target|standard|nominal|expected|takt|soll)$/.test(word),
  );
}

export function findAmbiguity({ words }: Label): { readings: string[] } | undefined {
  return ambiguities.find(({ set }) => words.some((word) => set.has(word)));
}

/** 1, 2, 3 or 10, 20, 30, or long numbers that all differ, as on asset tags. */
export function isNumbering(numbers: number[]): boolean {
  const step = numbers[1] - numbers[0];
  const counts =
    numbers.length > 2 &&
    step > 0 &&
    numbers[0] <= step &&
    numbers.every((value, i) => value === numbers[0] + i * step);
  const tags =
    numbers.every((value) => Number.isInteger(value) && value >= 10_000) &&
    numbers.some((value) => value % 100 !== 0);
  return counts || (tags && new Set(numbers).size === numbers.length);
}
