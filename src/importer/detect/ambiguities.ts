import { ROWS_SEARCHED } from '../apply/table.js';
import { isFormula, textOf } from '../grid/grid.js';
import { parseExpression } from '../values/expression.js';
import { isDistribution, toFlag } from '../values/fields.js';
import { NOTATIONS } from '../values/numbers.js';
import { isBlank, parseQuantity } from '../values/quantity.js';
import { squeeze, wordSet } from '../values/squeeze.js';
import { stationKey } from '../values/station-key.js';
import { parseUnit } from '../values/units.js';
import type { Column, Table } from './header.js';
import {
  AMBIGUITIES,
  type Ambiguity,
  FOREIGN_UNITS,
  HARMLESS_NAMES,
  HARMLESS_WORDS,
  WORDS,
} from './vocabulary.js';

// Whether a column that is not understood could change the answer.

const [harmlessWords, harmlessNames, foreignUnits] = [HARMLESS_WORDS, HARMLESS_NAMES, FOREIGN_UNITS].map(
  wordSet,
);
const ambiguities = AMBIGUITIES.map((ambiguity) => ({ ...ambiguity, set: wordSet(ambiguity.words) }));
const topics = Object.fromEntries(Object.entries(WORDS).map(([topic, words]) => [topic, wordSet(words)]));
const YEARS = { from: 1950, to: 2040 };
/** One figure or a range, with words after it: 2x, ~1, 2-3 or 10 min/h. */
const FIGURE = /^[~<>≈x×]?\s*\d[\d.,]*(\s*[-–]\s*\d[\d.,]*)?\D*$/i;
const LONGEST_FIGURE = 24;

/** The filled cells of a column's first rows. */
export interface Content {
  texts: string[];
  numbers: number[];
  /** Those of the numbers that have no unit, in the cell or in the header. */
  bare: number[];
  isNumeric: boolean;
  /** Most cells give a figure, though perhaps in words that cannot be read. */
  hasFigures: boolean;
}

export function contentOf({ grid }: Table, rows: readonly number[], { index, unit }: Column): Content {
  const cells = rows
    .slice(0, 10 * ROWS_SEARCHED)
    .map((row) => grid.rows[row][index])
    .filter((cell) => !isBlank(cell));
  const quantities = cells
    .flatMap((cell) => parseQuantity(cell, unit, NOTATIONS.point) ?? [])
    .filter(({ kind }) => kind !== 'date');
  const areMost = ({ length }: unknown[]): boolean => length > 0 && 2 * length >= cells.length;
  return {
    texts: cells.map(textOf),
    numbers: quantities.map(({ value }) => value),
    bare: quantities.filter(({ kind }) => kind === 'bare').map(({ value }) => value),
    isNumeric: areMost([...quantities, ...cells.filter(parseExpression)]),
    hasFigures: areMost(
      cells.filter(
        (cell) =>
          isFormula(cell) ||
          /^#[A-Z/0]+[!?]?$/.test(cell as string) ||
          (typeof cell === 'string' && cell.length <= LONGEST_FIGURE && FIGURE.test(cell)),
      ),
    ),
  };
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

/** What a column of text is by its cells alone. `names` are those of the rows, as keys. */
export function readingsOfText({ texts, isNumeric }: Content, names: Set<string>): string[] | null {
  const areMost = (test: (text: string) => boolean): boolean => 2 * texts.filter(test).length > texts.length;
  if (isNumeric) return null;
  if (areMost(isFormula)) return [];
  if (areMost(isDistribution)) return ['distribution'];
  if (
    texts.every((text) => parseUnit(text)?.kind === 'time') &&
    texts.some(({ length }) => length > 1 || texts[0] === 's')
  )
    return ['unit'];
  const isName = (text: string): boolean => names.has(stationKey(text));
  return areMost((text) => isName(text) || text.split(/[,;+&]/).every(isName))
    ? ['feeds', 'predecessor']
    : null;
}

export function findAmbiguity({ words }: Column): Ambiguity | undefined {
  return ambiguities.find(({ set }) => words.some((word) => set.has(word)));
}

/** What a column of a table of stations may be, or null if it is nothing. `given` are the fields of other columns. */
export function readingsOf(
  column: Column,
  { texts, numbers, bare, isNumeric, hasFigures }: Content,
  given: Set<string | null>,
): string[] | null {
  const ambiguity = findAmbiguity(column);
  if (isHarmless(column) || (ambiguity?.unlessGiven && isCovered(ambiguity, given))) return null;
  if (!isNumeric && ambiguity && hasFigures) return ambiguity.readings;
  if (!isNumeric)
    return ambiguity &&
      texts.some((text) => toFlag(text)) &&
      texts.every((text) => toFlag(text) !== undefined)
      ? []
      : null;
  // Nothing, or one of each, or 100%, leaves the line as it is.
  const isTime =
    column.unit?.kind === 'time' ||
    (!column.unit && bare.length === 0 && Math.max(...numbers) > 1) ||
    ambiguity?.readings.includes('plus') ||
    ambiguity?.readings.includes('mttr');
  if (numbers.length === 0) return ['mean'];
  if (numbers.every((value) => value === 0) || (!isTime && numbers.every((value) => value === 1)))
    return null;
  if (column.unit?.kind === 'rate') return ['rate', 'failureRate'];
  if (ambiguity) return ambiguity.readings;
  if (
    isNumbering(numbers) ||
    numbers.every((value) => Number.isInteger(value) && value > YEARS.from && value < YEARS.to)
  )
    return null;
  if (isTime) return ['mean', 'plus', 'transit', 'setup', 'mtbf', 'mttr'];
  if (numbers.every((value) => value <= 1)) return ['cv', 'availability', 'performance', 'yield', 'scrap'];
  return numbers.every(Number.isInteger)
    ? ['machines', 'batch', 'buffer', 'mean', new Set(numbers).size < numbers.length ? 'name' : 'position']
    : ['mean', 'sd', 'plus'];
}

function isCovered({ readings }: Ambiguity, given: Set<string | null>): boolean {
  if (readings.includes('mttr')) return readings.filter((field) => given.has(field)).length >= 2;
  return [...readings, ...(readings.includes('cv') ? ['scv', 'variance'] : [])].some((field) =>
    given.has(field),
  );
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
