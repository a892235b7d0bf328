import { showValue } from '../../../solver/checks.js';
import { SPLITS } from '../../../solver/model/feeds.js';
import { mean } from '../../../solver/numeric/sums.js';
import { columnsWith, describeColumn } from '../../apply/table.js';
import { readColumnAs } from '../../mapping/column-keys.js';
import { type Field, NO_UNIT } from '../../mapping/fields.js';
import { ask, type ReadOptions, reportNotice } from '../../mapping/reading.js';
import { COUNTED, FIELD_KINDS, MOST_BARE_CV, type StationField, toFlag } from '../../values/fields.js';
import { question } from '../../values/questions.js';
import { squeeze, wordSet } from '../../values/squeeze.js';
import type { Profile, Profiled } from '../ambiguities.js';
import { shareOf } from '../facts.js';
import { askAbout, type Column, columnsFor, hasColumn, withColumns } from '../header.js';
import { lookUp, parseLabel } from '../labels.js';
import { PRODUCT_WORDS } from '../vocabulary.js';

// A header alone can mislead. These rules look at a column's cells and at its neighbours.

/** What a column is after all. A field of null is nothing known, and no answer leaves the column as it is. */
type Verdict = Partial<Column> | false | undefined;
type Rule = (column: Profiled, table: Profile, options: ReadOptions) => Verdict;

const productWords = wordSet(PRODUCT_WORDS);
/** A standard time lies about this near to the observed one. A standard deviation seldom does. */
const NEAR_TIME = { alone: 0.25, withTimeWord: 0.6 };
/** No station scraps more than this, so a larger bare number is likely a percentage. */
const BARE_SCRAP = { most: 0.3, tolerated: 0, readings: 'percentages, shares of 1, or counts of parts' };
/** `tolerated` is the share of a column that may be above `most`. A single large CV may be true, and gets a notice. */
const BARE_SHARES: Partial<Record<Field, typeof BARE_SCRAP>> = {
  scrap: BARE_SCRAP,
  rework: BARE_SCRAP,
  cv: { most: MOST_BARE_CV, tolerated: 0.5, readings: 'percentages or multiples of the mean' },
};
/** No availability, yield or pace is this low. */
const LEAST_NEAR_ONE = 0.02;
/** A text under one of these is an error in that cell. Under any other, the header meant something else. */
const CORE = /^(mean|duration|rate|s?cv|sd|variance|mt..|availability|buffer.*|m..Buffer)$/;

const RULES: Rule[] = [
  ofNetwork,
  ofTasks,
  ofProduct,
  holdingText,
  partsOfRouting,
  shortestTime,
  onlyUnit,
  standardOrDeviation,
  ofAnotherKind,
  barePercentages,
  sharesOfOne,
  describing,
];

export function reinterpret(given: Profile, options: ReadOptions): Profile {
  const apply = (table: Profile, rule: Rule): Profile =>
    withColumns(
      table,
      (column) => !column.mapped && column.field !== 'observation' && rule(column, table, options),
    );
  return RULES.reduce(apply, given);
}

/** "Shift", "Manual" and "Orders" head many other things in plants' tables, so the cells must bear the header out. */
function ofNetwork(column: Profiled, { header }: Profile, { shifts = [] }: ReadOptions): Verdict {
  const { texts, isNumeric } = column;
  const proofs: Partial<Record<Field, () => boolean>> = {
    split: () => texts.every((text) => SPLITS.some((rule) => rule === squeeze(text))),
    takes: () => texts.every((text) => /^(any|all)$/.test(squeeze(text))),
    orders: () => texts.every((text) => !/\d/.test(text) && toFlag(text) !== undefined),
    needs: () => !isNumeric,
    manual: () => isNumeric && header.columns.some(({ stem, field }) => (field ?? stem) === 'needs'),
    shift: () => shifts.length > 0 || texts.every((text) => /\d:\d\d\s*[-–]\s*\d\d?:\d\d/.test(text)),
  };
  const field = column.stem as Field;
  const isProved =
    column.field === null && texts.length > 0 && Object.hasOwn(proofs, field) && proofs[field]?.();
  return isProved && { field, vague: false };
}

/** These words head the rules of a task only beside a column of tasks. */
function ofTasks({ field, stem }: Profiled, { header }: Profile, { placesTasks }: ReadOptions): Verdict {
  const isRule =
    field === null && /^(after|at|with)$/.test(stem) && (placesTasks || hasColumn(header, 'task'));
  return isRule && { field: stem === 'after' ? 'predecessor' : (stem as Field), vague: false };
}

/** "CT A" and "Model B (s)" hold the times of products: of those that the line has, or of several headed alike. */
function ofProduct(column: Profiled, { header }: Profile, { products = [] }: ReadOptions): Verdict {
  if (!column.isNumeric) return undefined;
  const own = products.length === 0 && guessProduct(column);
  const isOneOfSeveral =
    own && header.columns.filter((other) => guessProduct(other)?.rest === own.rest).length > 1;
  const product = isOneOfSeveral
    ? own.product
    : products.find((one) => splitProduct(column, squeeze(one)) !== null);
  return product !== undefined && { field: 'byProduct', product, remark: null };
}

function wordsWithRemark({ words, remark }: Column): string[] {
  return [...words, ...parseLabel(remark).words];
}

/** The header's other words, if those are nothing or name a time. */
function splitProduct(column: Column, product: string): string | null {
  const words = wordsWithRemark(column);
  for (let first = 0; first < words.length; first++) {
    const last = words.findIndex((_, at) => words.slice(first, at + 1).join('') === product);
    if (last < first) continue;
    const rest = words.toSpliced(first, last + 1 - first);
    const time = rest.filter((word) => !productWords.has(word));
    if (time.length === 0 || /^(mean|duration)$/.test(`${lookUp(time)?.field}`)) return rest.join(' ');
  }
  return null;
}

/** Without the products, only a single letter or the word after "product" is taken for one. */
function guessProduct(column: Column): { product: string; rest: string } | null {
  const words = wordsWithRemark(column);
  const product = words.find(
    (word, i) =>
      (/^[a-z]$/.test(word) && words.length > 1) ||
      (productWords.has(words[i - 1]) && !productWords.has(word) && !lookUp([word])),
  );
  const rest = product && (column.field === null || column.remark) ? splitProduct(column, product) : null;
  if (!product || rest === null) return null;
  const written = new RegExp(`(?<![a-z])${product}(?![a-z])|${product}$`, 'i').exec(column.text)?.[0];
  return { product: written ?? product, rest };
}

function holdingText({ field, vague, isNumeric, hasFigures, numbers, texts }: Profiled): Verdict {
  if (isNumeric)
    return /^(samples|stops|unit)$/.test(`${field}`) && { field: field === 'samples' ? 'ignore' : null };
  if (field === 'machines') return !texts.every((text) => COUNTED.test(text)) && { field: 'machine' };
  const wantsNumber =
    /^(duration|rating)$/.test(`${field}`) ||
    /time|rate|share|count/.test(FIELD_KINDS[field as StationField]);
  return (
    wantsNumber &&
    numbers.length === 0 &&
    (vague || !(hasFigures || CORE.test(`${field}`))) && { field: null }
  );
}

function partsOfRouting({ field, texts }: Profiled, { header }: Profile): Verdict {
  const isOrdered =
    hasColumn(header, 'position') || columnsFor(header, 'step').some(({ isNumeric }) => isNumeric);
  const repeats = 2 * new Set(texts).size <= texts.length;
  return field === 'part' && isOrdered && repeats && !hasColumn(header, 'product') && { field: 'product' };
}

/** Beside "CT max", the min of "CT min" is no unit. */
function shortestTime({ field, text }: Profiled, { header }: Profile): Verdict {
  const [high] = columnsWith(header, 'high');
  if (!high || (field !== 'duration' && field !== null)) return undefined;
  const isTwin = squeeze(high.text).replace(/max(imum)?/, 'min') === squeeze(text);
  const saysMin = /(^|[\s(]|[a-z](?=M))min\b/i.test(text.replaceAll('_', ' '));
  return saysMin && (isTwin || /^min\b/i.test(text)) && { field: 'low', unit: high.unit };
}

function onlyUnit({ field, stem, unit }: Profiled, { header }: Profile): Verdict {
  return (
    field === null &&
    stem === '' &&
    unit?.kind === 'time' &&
    !hasColumn(header, 'mean', 'duration') && { field: 'duration' }
  );
}

/** "std" is short for a standard time as well as for a standard deviation. */
function standardOrDeviation(column: Profiled, table: Profile, options: ReadOptions): Verdict {
  if (column.field !== 'sd' || !column.words.includes('std') || /dev/.test(column.stem)) return undefined;
  const withTimeWord = column.words.length > 1;
  const time = table.header.columns.find(({ field }) => field === 'mean' || field === 'duration');
  if (!time) return withTimeWord && !hasColumn(table.header, 'rate') && { field: 'duration' };
  const distance = mean(column.numbers.map((value, i) => Math.abs(Math.log(value / time.numbers[i]))));
  const isNear = distance < Math.log1p(withTimeWord ? NEAR_TIME.withTimeWord : NEAR_TIME.alone);
  const problem = `is so close to ${showValue(time.text)} that it may be a standard time, and not a standard deviation`;
  if (isNear) askAbout(table, column, ['sd', 'mean'], options, problem);
  else if (withTimeWord) reportNotice(options, 'std-as-deviation', { column: column.text });
  return isNear && { field: 'ignore' };
}

function ofAnotherKind({ field, unit, vague }: Profiled): Verdict {
  const kind = FIELD_KINDS[field as StationField];
  return vague && unit !== null && kind !== undefined && !kind.startsWith(unit.kind) && { field: null };
}

function barePercentages(column: Profiled, table: Profile, options: ReadOptions): Verdict {
  const { field } = column;
  const limit = field && BARE_SHARES[field];
  const values = column.bare.filter((value) => value > 0);
  if (!limit || shareOf(values, (value) => value > limit.most) <= limit.tolerated) return undefined;
  askAbout(table, column, [`${field} %`, field], options, `may hold ${limit.readings}`);
  return { field: 'ignore' };
}

/** Under "Availability (%)", 0.95 is seldom meant as less than one percent. */
function sharesOfOne(column: Profiled, table: Profile, options: ReadOptions): Verdict {
  const { field, unit, numbers } = column;
  const isNearOne = /^(availability|yield|rating|performance)$/.test(`${field}`);
  if (!isNearOne || unit?.kind !== 'share' || numbers.length === 0 || Math.max(...numbers) > LEAST_NEAR_ONE)
    return undefined;
  const problem = `${describeColumn(table.grid, column)} is headed as percentages, but holds numbers near 1`;
  const answers = [
    readColumnAs(table.header, column, `${field} (${NO_UNIT})`, '0.95 means 95%'),
    readColumnAs(table.header, column, `${field} (%)`, '0.95 means 0.95%'),
  ];
  ask(options, question('unclear-column', problem, answers));
  return undefined;
}

/** Beside the observations, or beside a mean and its spread, these only describe what is already there. */
function describing({ field }: Profiled, { header }: Profile): Verdict {
  const names = columnsFor(header, 'distribution').flatMap(({ texts }) => texts);
  const hasMoments =
    hasColumn(header, 'scv', 'cv', 'sd', 'variance') && hasColumn(header, 'mean', 'duration');
  const isPoint = /^(low|mode|high)$/.test(`${field}`);
  const isIdle = hasColumn(header, 'observation')
    ? isPoint || /^(mean|duration|s?cv|sd|variance)$/.test(`${field}`)
    : isPoint && hasMoments && !names.some((name) => /^(tri|uni)/i.test(name));
  return isIdle && { field: 'ignore' };
}
