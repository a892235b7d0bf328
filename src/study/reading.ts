import { STANDARD_INPUT } from './files/bytes.js';
import type { DecimalMark } from './values/numbers.js';

/** Settles what a file leaves open. */
export interface ReadOptions {
  /** A workbook's sheet, by name or by number from 1. */
  sheet?: string | number;
  /** The column of observed times, by header, letter or number from 1. */
  column?: string | number;
  /** The stations of a log, in the order of the line. */
  stations?: (string | number)[];
  decimal?: DecimalMark;
  /** Hears what was ignored, skipped or assumed. */
  onNotice?(message: string): void;
}

/** The same options, with `place` in front of each notice. */
export function noticesWithin(place: string, options: ReadOptions): ReadOptions {
  return { ...options, onNotice: (message) => options.onNotice?.(`${place}: ${message}`) };
}

export function nameOf(file: string): string {
  return file === STANDARD_INPUT ? 'standard input' : file;
}

/** The first few of a list, for a message. */
export function someOf(items: readonly string[], most = 8): string {
  return items.length > most
    ? `${items.slice(0, most).join(', ')} and ${items.length - most} more`
    : items.join(', ');
}
