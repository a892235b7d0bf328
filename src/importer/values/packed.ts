import { midnightOf } from './dates.js';

// Controllers and ERP systems write an instant as one run of digits, such as 20260105073000 or 073000.

/** A format is tried before those that can be mistaken for it. */
export const PACKED_FORMATS = [
  'yyyymmddhhmmssfff',
  'yyyymmddhhmmss',
  'yyyymmddhhmm',
  'yymmddhhmmss',
  'yymmddhhmm',
  'hhmm',
  'hhmmss',
];
const YEARS = { from: 1990, to: 2099 };

/** Without the mark that may stand between the date and the time. */
export function packedDigits(cell: unknown): string {
  return String(cell).replace(/^(\d{6}|\d{8})[T_ -](\d{4}[\d.]*)Z?$/, '$1$2');
}

/** In seconds: since 1970 if the format has a date, and otherwise since midnight. NaN if the digits do not fit it. */
export function unpack(digits: string, format: string): number {
  const [, whole, decimals = ''] = /^(\d+)(\.\d+)?$/.exec(digits) ?? [];
  if (!whole || whole.length > format.length) return Number.NaN;
  const padded = whole.padStart(format.length, '0');
  const clock = format.indexOf('hh');
  const numberAt = (from: number, count: number): number => Number(padded.slice(from, from + count));
  const hours = numberAt(clock, 2);
  const minutes = numberAt(clock + 2, 2);
  const seconds = numberAt(clock + 4, 2) + numberAt(clock + 6, 3) / 1000 + Number(decimals);
  const time =
    hours <= 24 && minutes < 60 && seconds < 60 ? 3600 * hours + 60 * minutes + seconds : Number.NaN;
  if (clock === 0) return time;
  const year = numberAt(0, clock - 4);
  const isYear = !format.startsWith('yyyy') || (year >= YEARS.from && year <= YEARS.to);
  return isYear ? midnightOf(year, numberAt(clock - 4, 2), numberAt(clock - 2, 2)) + time : Number.NaN;
}
