import { parseDocument } from '../../importer/grid/document.js';
import { parseExpression } from '../../importer/values/expression.js';
import {
  FIELD_KINDS,
  likeField,
  MOST_BARE_CV,
  readQuantity,
  toFieldValue,
} from '../../importer/values/fields.js';
import { numberOrText } from '../../importer/values/numbers.js';
import { significant } from '../../report/format.js';
import { showValue } from '../../solver/checks.js';
import { type FaultData, InputError } from '../../solver/errors.js';
import { parseStationKey } from '../../study/keys.js';
import type { Path } from './draft.js';

// What was typed into a field, as a study file would have it. The study's schema then judges it.

const EITHER_NOTATION = /(?<!\d[.,]?)[1-9]\d{0,2}[.,]\d{3}(?![.,]?\d)/g;

/** A fault in one value of a draft. */
export class CellError extends InputError {
  constructor(
    readonly path: Path,
    message: string,
    data: FaultData = {},
  ) {
    super(message, 'bad-cell', data);
  }
}

/** The keys of a draft that hold no number of a station's kind. */
const KINDS = {
  opNumber: 'text',
  clock: 'text',
  priority: 'flag',
  share: 'percent',
  scrap: 'percent',
  rework: 'percent',
  yield: 'percent',
  availability: 'percent',
  runningCost: 'rate',
  samples: 'samples',
  products: 'names',
  sequence: 'names',
  byProduct: 'times by name',
  mix: 'shares by name',
  phaseType: 'yaml',
  hours: 'yaml',
} as const;

type Kind = (typeof KINDS)[keyof typeof KINDS] | (typeof FIELD_KINDS)[keyof typeof FIELD_KINDS];

export function kindOf(key: string): Kind {
  return KINDS[key as keyof typeof KINDS] ?? FIELD_KINDS[likeField(key)] ?? 'price';
}

/** Refuses what could be read in two ways, and what is not of its key's kind. */
export function readTyped(key: string, typed: string, hasUnits: boolean): unknown {
  const text = typed.trim();
  const kind = kindOf(key);
  const pairs = (each: string, example: string): unknown =>
    Object.fromEntries(
      Object.entries(readPairs(text, `give a value for each product, such as ${example}`)).map(
        ([name, value]) => [name, readTyped(each, String(value), hasUnits)],
      ),
    );
  if (kind === 'text') return text;
  if (kind === 'flag') return true;
  if (kind === 'names') return namesOf(text);
  if (kind === 'times by name') return pairs('mean', 'A = 50 s; B = 62 s');
  if (kind === 'shares by name') return pairs('share', 'A = 60%; B = 40%');
  if (kind === 'samples') return samplesOf(text);
  if (kind === 'yaml') return text.startsWith('{') ? parseDocument(text) : text;
  const value = typedValue(
    kind === 'price' || (kind === 'count' && !/[a-z]/i.test(text)) ? checkAmount(text) : text,
  );
  const problem = missingPercent(key, value) ?? (hasUnits ? missingUnit(kind, value) : null);
  if (problem) throw new InputError(problem);
  if (likeField(key) in FIELD_KINDS && !(key === 'mean' && parseExpression(value)))
    toFieldValue(likeField(key), value, null);
  else if (kind === 'rate') readQuantity('rate', value, null, undefined, key);
  return value;
}

/** A row is one time, whatever it holds. Only a single row may be a list. */
function samplesOf(text: string): (number | string)[] {
  const rows = text.split(/\s*\n\s*/);
  if (rows.length === 1) return listOf(text.replaceAll('\t', '; '));
  if (rows.some((row) => row.includes('\t')))
    throw new InputError('paste only the column of times, with one in each row');
  return rows.map(typedValue);
}

export function showPairs(pairs: object): string {
  return Object.entries(pairs)
    .map(([key, value]) => `${quoted(key)} = ${quoted(value)}`)
    .join('; ');
}

export function readPairs(text: string, hint: string): Record<string, ReturnType<typeof typedValue>> {
  const pairs = splitAt(text, /;/).map((pair) => {
    const [key, value, ...more] = splitAt(pair, /=/).map(unquoted);
    if (!key || !value || more.length > 0) throw new InputError(hint);
    return [key, typedValue(value)] as const;
  });
  refuseRepeats(pairs.map(([key]) => key));
  return Object.fromEntries(pairs);
}

export function refuseRepeats(keys: string[]): void {
  const repeated = keys.find((key, i) => keys.indexOf(key) < i);
  if (repeated !== undefined) throw new InputError(`${repeated} is given twice`);
}

export function typedValue(typed: string): number | string {
  return numberOrText(typed.trim());
}

/** An item that holds a separator is put in double quotes, as in JSON. */
const QUOTED = /"(?:[^"\\]|\\.)*"/g;

function splitAt(text: string, separators: RegExp): string[] {
  const pieces = text.replace(QUOTED, (item) => '_'.repeat(item.length)).split(separators);
  let at = 0;
  return pieces.map(({ length }) => {
    at += length + 1;
    return text.slice(at - length - 1, at - 1).trim();
  });
}

function unquoted(item: string): string {
  try {
    return item.startsWith('"') ? JSON.parse(item) : item;
  } catch {
    return item;
  }
}

function quoted(item: unknown): string {
  return /[,;="]/.test(String(item)) ? JSON.stringify(item) : String(item);
}

export function showList(items: unknown[]): string {
  return items.map(quoted).join(', ');
}

export function namesOf(typed: string): string[] {
  return splitAt(typed, /[,;]/).map(unquoted);
}

export function listOf(typed: string): (number | string)[] {
  if (/\d,\d/.test(typed.replace(QUOTED, '')))
    throw new InputError(
      `${showValue(typed.trim())} could be one number or several; write numbers with a point and no commas, and a space after each comma of a list`,
    );
  return namesOf(typed).map(typedValue);
}

/** The indexes of the rows that were not left empty. A study has only those. */
export function usedRows(rows: Record<string, string>[] = []): number[] {
  return [...rows.keys()].filter((index) => filled(rows[index]).length > 0);
}

/** Without the fields that were left empty. */
export function filled(texts: Record<string, string>): [string, string][] {
  return Object.entries(texts).filter(([, text]) => text.trim() !== '');
}

/** What a key of `set` or `vary` measures, unless it names its unit itself. */
export function dimensionOf(key: string): string | undefined {
  if (/\.by ?product\./i.test(key)) return 'time';
  if (!key.includes('.') || /^products\./i.test(key)) return undefined;
  const { field, unit } = parseStationKey(key.slice(key.lastIndexOf('.') + 1));
  return unit ? undefined : (FIELD_KINDS as Record<string, string>)[field];
}

/** The page shows seconds, minutes and hours side by side, so a number without a unit could be any. */
export function missingUnit(dimension: string | undefined, value: unknown): string | null {
  const bare = [value].flat().find((one) => typeof one === 'number' && one > 0);
  if (bare === undefined) return null;
  if (dimension === 'rate') return `give a unit, such as ${bare}/h`;
  return dimension === 'time' ? `give a unit, such as ${bare} s, ${bare} min or ${bare} h` : null;
}

/** The table shows scrap in percent, as spreadsheets do, so 0.4 may well mean 0.4%. */
export function missingPercent(key: string, value: number | string): string | null {
  if (typeof value !== 'number' || value <= 0) return null;
  if (kindOf(key) === 'percent')
    return `give a percentage${value < 100 ? `, such as ${value}%` : ', with its % sign'}`;
  if (key !== 'cv' || value <= MOST_BARE_CV) return null;
  return `write ${value}% or ${significant(value / 100)}; for ${value} times the mean, write ${significant(100 * value)}%`;
}

/** Many write twelve thousand as 12.000. */
export function checkAmount(typed: string): string {
  const [amount] = typed.match(EITHER_NOTATION) ?? [];
  if (!amount) return typed;
  const small = amount.replace(/[.,]/, '.');
  const large = amount.replace(/[.,]/, '');
  throw new InputError(`"${amount}" can be ${Number(small)} or ${large}; write ${large}, or ${small}0`);
}

/** A file's amount, as `checkAmount` lets it pass. */
export function showAmount(amount: unknown): string {
  return String(amount).replace(EITHER_NOTATION, '$&0');
}
