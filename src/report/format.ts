import type { Study } from '../study/types.js';

// Numbers as people read them, in the terminal and on pages.

export type TimeUnit = Study['timeUnit'];

export function significant(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}

/** With thousands separators. `toLocaleString` would load locale data, which slows every start. */
export function count(value: number): string {
  if (value >= 1e15) return Number.isFinite(value) ? `about ${value.toPrecision(2)}` : 'millions of';
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function plural(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? '' : 's'}`;
}

export function percent(share: number, decimals = 1): string {
  return `${(100 * share).toFixed(decimals).replace(/^-(?=0\.?0*$)/, '')}%`;
}

/** A bound is rounded up, to two digits or to a thousandth of a percent. */
export function percentBound(share: number): string {
  const digits = Math.max(0, Math.min(3, 1 - Math.floor(Math.log10(100 * share))));
  return percent(Math.ceil(share * 10 ** (digits + 2)) / 10 ** (digits + 2), digits);
}

export function signedPercent(share: number, decimals = 2): string {
  const text = percent(share, decimals);
  return text.startsWith('-') ? text : `+${text}`;
}

export function time(value: number, unit: TimeUnit, digits = 4): string {
  return unit ? duration(value, digits) : significant(value, digits);
}

/**
 * A time that the user wrote. People time machines in seconds, and would not know 172 s as 2.867 min. A time that
 * stands beside another takes the unit of that one.
 */
export function givenTime(value: number, unit: TimeUnit, beside = value): string {
  if (!unit) return significant(value);
  const [size, name] = beside < 1000 && beside % 60 !== 0 ? [1, 's'] : unitFor(beside);
  return `${significant(value / size)} ${name}`;
}

/** The unit for times that stand in one column: the largest in which all are short numbers, or else that of the least. */
export function columnUnit(times: readonly number[]): [size: number, name: string] {
  const some = times.filter((seconds) => seconds > 0);
  if (some.length === 0) return [1, 's'];
  if (some.every((seconds) => seconds < 1000) && some.some((seconds) => seconds % 60 !== 0)) return [1, 's'];
  const suits = ([size]: [number, string]): boolean =>
    some.every(
      (seconds) =>
        seconds >= size / 2 &&
        Number((seconds / size).toFixed(2)) === Number((seconds / size).toPrecision(10)),
    );
  return [unitFor(7200), unitFor(120)].find(suits) ?? unitFor(some.reduce((a, b) => Math.min(a, b)));
}

/** Writes any of these times, all in one unit. */
export function timesLike(times: readonly number[], unit: TimeUnit, digits = 4): (value: number) => string {
  const [size, name] = unit ? columnUnit(times) : [1, ''];
  return (value) => `${significant(value / size, digits)} ${name}`.trim();
}

export function duration(seconds: number, digits = 2): string {
  const [size, name] = unitFor(seconds);
  return `${significant(seconds / size, digits)} ${name}`;
}

export function unitFor(seconds: number): [size: number, name: string] {
  if (seconds < 120) return [1, 's'];
  if (seconds < 7200) return [60, 'min'];
  return seconds < 172_800 ? [3600, 'h'] : [86_400, 'days'];
}

/** Users' text with control characters made visible, so that it cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, (character) =>
    character === '\n'
      ? '\\n'
      : character === '\t'
        ? '\\t'
        : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** An instant in the local zone, to the minute. */
export function localTime(instant: string): string {
  const date = new Date(instant);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000)
    .toISOString()
    .slice(0, 16)
    .replace('T', ' ');
}

/** The currency is only a label: an amount is in whatever the study's prices are in. */
export function money(amount: number, currency?: string | null): string {
  const size = Math.abs(amount);
  return `${amount < 0 ? '-' : ''}${size >= 1000 ? count(size) : significant(size)}${currency ? ` ${currency}` : ''}`;
}

/** "a", "a and b", "a, b and c". */
export function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items.at(-1)}` : items.join('');
}

const MOST_NAMED = 5;

/** The first few of a list that may be long. */
export function inBrief(items: string[]): string {
  const rest = items.length - MOST_NAMED;
  return listed(rest > 0 ? [...items.slice(0, MOST_NAMED), `${count(rest)} more`] : items);
}

export function shorten(text: string, most: number): string {
  const characters = [...text.replace(/\s+/g, ' ')];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : characters.join('');
}
