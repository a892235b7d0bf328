import { significant } from '../../report/format.js';
import { InputError } from '../../solver/errors.js';
import { parseStationKey } from '../../study/keys.js';
import { FIELD_KINDS, MOST_BARE_CV } from '../../study/values/fields.js';
import { numberOrText } from '../../study/values/numbers.js';

// What was typed into a field, as a study file would have it. The study's schema then judges it.

const EITHER_NOTATION = /(?<!\d[.,]?)[1-9]\d{0,2}[.,]\d{3}(?![.,]?\d)/g;

/** A fault in one cell of the table of stations. */
export class CellError extends InputError {
  constructor(
    readonly key: string,
    message: string,
  ) {
    super(message);
  }
}

export function typedValue(typed: string): number | string {
  return numberOrText(typed.trim());
}

export function listOf(typed: string): (number | string)[] {
  if (/\d,\d/.test(typed))
    throw new InputError(
      `"${typed.trim()}" could be one number or several; write numbers with a point and no commas, and a space after each comma of a list`,
    );
  return typed.split(/[,;]/).map(typedValue);
}

/** Without the fields that were left empty. */
export function filled(texts: Record<string, string>): [string, string][] {
  return Object.entries(texts).filter(([, text]) => text.trim() !== '');
}

/** What a key of `set` or `vary` measures, unless it names its unit itself. */
export function dimensionOf(key: string): string | undefined {
  if (/\.by ?product\./i.test(key)) return 'time';
  if (!key.includes('.')) return undefined;
  const { field, unit } = parseStationKey(key.slice(key.lastIndexOf('.') + 1));
  return unit ? undefined : (FIELD_KINDS as Record<string, string>)[field];
}

/** The page shows seconds, minutes and hours side by side, so a number without a unit could be any. */
export function missingUnit(dimension: string | undefined, value: unknown): string | null {
  const bare = [value].flat().find((one) => typeof one === 'number' && one !== 0);
  if (bare === undefined) return null;
  if (dimension === 'rate') return `give a unit, such as ${bare}/h`;
  return dimension === 'time' ? `give a unit, such as ${bare} s, ${bare} min or ${bare} h` : null;
}

/** The table shows scrap in percent, as spreadsheets do, so 0.4 may well mean 0.4%. */
export function missingPercent(key: string, value: number | string): string | null {
  if (typeof value !== 'number' || value === 0) return null;
  if (/\.(scrap|rework)$/.test(key)) return `give a percentage, such as ${value}%`;
  if (!key.endsWith('.cv') || value <= MOST_BARE_CV) return null;
  return `write ${value}% or ${significant(value / 100)}; for ${value} times the mean, write ${significant(100 * value)}%`;
}

/** Many write twelve thousand as 12.000. */
export function checkAmount(typed: string): string {
  const [amount] = typed.match(EITHER_NOTATION) ?? [];
  if (!amount) return typed;
  const [small, large] = ['.', ''].map((mark) => amount.replace(/[.,]/, mark));
  throw new InputError(`"${amount}" can be ${Number(small)} or ${large}; write ${large}, or ${small}0`);
}

/** A file's amount, as `checkAmount` lets it pass. */
export function showAmount(amount: unknown): string {
  return String(amount).replace(EITHER_NOTATION, '$&0');
}
