import { kindOf } from '../importer/values/fields.js';
import { refuse } from '../solver/checks.js';
import { InputError } from '../solver/errors.js';

// Values such as x2, +10% and -5%, which scale what the line has.

const FACTOR = /^\s*[x×]\s*(\d+(?:\.\d+)?(?:e[+-]?\d+)?|\.\d+)\s*$/i;
const PERCENTAGE = /^\s*([+\-−]\s*(?:\d+(?:\.\d+)?|\.\d+)|0)\s*%\s*$/;
/** They say where a time lies, and mean nothing when one of them is scaled alone. */
const POINTS = ['low', 'mode', 'high'];

/** Null for a value that is not relative. Where a field is a share, a percentage is the value itself. */
export function factorOf(field: string, value: unknown): number | null {
  const kind = kindOf(field);
  if (typeof value !== 'string' || kind === 'text' || kind === 'flag') return null;
  const [, factor] = FACTOR.exec(value) ?? [];
  if (factor !== undefined) return Number(factor);
  const [, percent] = (kind !== 'share' && PERCENTAGE.exec(value)) || [];
  return percent === undefined ? null : (100 + Number(percent.replace('−', '-').replace(/\s/g, ''))) / 100;
}

export function isRelative(field: string, value: unknown): value is string {
  return factorOf(field, value) !== null;
}

/** The value as a study keeps it. */
export function checkRelative(field: string, value: string): string {
  if (POINTS.includes(field))
    throw new InputError(`${field} takes no relative value; a relative mean scales the whole time`);
  if ((factorOf(field, value) as number) < 0) refuse(field, 'a change of -100% or more', value);
  return value.replace(/\s/g, '');
}
