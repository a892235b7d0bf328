import { refuse } from '../../solver/checks.js';
import { NOTATIONS, type Notation } from './numbers.js';
import { parseQuantity } from './quantity.js';
import type { Unit } from './units.js';

/** A number of places, or a text that gives them in seconds of the line's flow or in metres. */
export type Size = number | string;

export interface Measure {
  value: number;
  unit: 's' | 'm';
}

/** In a size, m is a metre and never a minute. */
const METRES = /^(.*\d)\s*(?:m|met(?:re|er)s?)$/i;

/** Null for a plain number, and for what is no size at all. */
export function parseMeasure(
  given: unknown,
  header: Unit | null = null,
  notation: Notation = NOTATIONS.plain,
): Measure | null {
  const metres = typeof given === 'string' ? METRES.exec(given.trim())?.[1] : undefined;
  const isLength = metres !== undefined || header?.format === 'm';
  const { kind, value = -1 } = parseQuantity(metres ?? given, isLength ? null : header, notation) ?? {};
  if (value < 0) return null;
  return kind === 'time' ? { value, unit: 's' } : kind === 'bare' && isLength ? { value, unit: 'm' } : null;
}

/** The two ends of an amount such as 12, 90s or 40..80m. Null where it has no unit. */
export function parseAmount(key: string, given: string): [Measure, Measure] | null {
  const [from, to = from, ...others] = given.split('..').map((end) => end.trim());
  if (!/\p{L}|:/u.test(given)) return null;
  const ends = [/^[\d.]+$/.test(from) ? from + to.replace(/^[\d.]+/, '') : from, to].map((end) =>
    parseMeasure(end),
  );
  const [low, high] = ends;
  return low && high && low.unit === high.unit && others.length === 0
    ? [low, high]
    : refuse(
        key,
        'a number of 0 or more, a range such as 4..30, or either in one unit such as 90s or 40..80m',
        given,
      );
}
