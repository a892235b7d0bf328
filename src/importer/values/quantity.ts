import { DAY } from '../../solver/model/shifts.js';
import { parseExpression } from './expression.js';
import { NOTATIONS, type Notation, NUMBER, toNumber } from './numbers.js';
import { PACKED_FORMATS, packedDigits, unpack } from './packed.js';
import { convert, parseUnit, parseUnitOfNumber, type Unit } from './units.js';

/** Times are in seconds, rates in parts per second, and dates in seconds since 1970. */
export interface Quantity {
  value: number;
  kind: Unit['kind'] | 'bare' | 'date';
  /** It is a workbook's time, in a format without hours. */
  hidesHours?: true;
}

/** No value is longer, and a long note must not be searched for one. */
const LONGEST = 80;
const CLOCK = /^(\d+):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?\s*(\S*)$/;
const ISO_DURATION = /^P(?=.*\d)(\d+D)?T?((?:[\d.,]+[HMS])*)$/;
/** 1'30" or 45'', in which NFKC has made two primes of a double one. */
const PRIMES = /^(?:([\d.,]+)['′’] ?)?(?:([\d.,]+)(?:["”]|['′’]{2}))?$/;
/** The days before a clock reading, as .NET and Plant Simulation write them. */
const DAYS = /^(\d+)(?:\.(?=\d\d:\d\d:\d\d)|:(?=\d\d:\d\d:\d\d\.))/;
const BLANK = /^(|[-–—]+|n\/?a|n\.a\.?|none|null|nan)$/i;

/** Whether a cell says that there is no value. */
export function isBlank(cell: unknown): boolean {
  return cell === undefined || cell === null || (typeof cell === 'string' && BLANK.test(cell));
}

/**
 * Reads 52.5, 45s, 2 min, 1:05, 1h 30min, 10% or 60/h. A number without a unit takes that of its `header`.
 * Null if it is none of these; throws if it can be read in two ways.
 */
export function parseQuantity(
  cell: unknown,
  header: Unit | null = null,
  notation: Notation = NOTATIONS.plain,
): Quantity | null {
  const found = (header?.format && parseFormatted(cell, header.format)) || parseCell(cell, header, notation);
  if (!found || !Number.isFinite(found.value)) return null;
  return found.kind === 'bare' && header ? { value: convert(found.value, header), kind: header.kind } : found;
}

/** The seconds of the period that a rate names, such as 3600 for 60/h. Null if it names none. */
export function periodOfRate(given: number | string): number | null {
  const text = String(given).normalize('NFKC').trim();
  const unit = parseUnitOfNumber(text.slice(NUMBER.exec(text)?.[0].length));
  return unit?.kind === 'rate' ? Math.round(1 / unit.factor) : null;
}

/** Whether a cell holds a value, in any notation. */
export function isValue(cell: unknown): boolean {
  return parseQuantity(cell, null, NOTATIONS.point) !== null || parseExpression(cell) !== null;
}

export function isQuantity(cell: unknown): cell is Quantity {
  return typeof cell === 'object' && cell !== null && 'kind' in cell && 'value' in cell;
}

function parseCell(cell: unknown, header: Unit | null, notation: Notation): Quantity | null {
  if (typeof cell === 'string') return parseText(cell, header, notation);
  if (typeof cell === 'number') return bare(cell);
  return isQuantity(cell) ? { value: cell.value, kind: cell.kind } : null;
}

/** Null if the format gives this cell no other meaning than it has by itself. */
function parseFormatted(cell: unknown, format: string): Quantity | null {
  if (PACKED_FORMATS.includes(format)) {
    const digits = packedDigits(cell);
    return /^[\d.]+$/.test(digits)
      ? { value: unpack(digits, format), kind: format[0] === 'y' ? 'date' : 'time' }
      : null;
  }
  if (format !== 'mm:ss:cc') return null;
  if (isQuantity(cell))
    return cell.kind === 'time' && !cell.hidesHours
      ? { value: Math.floor(cell.value / 60) + (cell.value % 60) / 100, kind: 'time' }
      : null;
  const [, minutes, seconds, decimals] = /^(\d+):([0-5]\d):(\d{1,3})$/.exec(String(cell)) ?? [];
  return minutes ? { value: 60 * Number(minutes) + Number(`${seconds}.${decimals}`), kind: 'time' } : null;
}

function bare(value: number): Quantity {
  return { value, kind: 'bare' };
}

function parseText(cell: string, header: Unit | null, notation: Notation): Quantity | null {
  if (cell.length > LONGEST) return null;
  if (notation['.'] === 'decimal' && /^\d+(\.\d+)?$/.test(cell)) return bare(Number(cell));
  // This also turns full-width digits and the various no-break spaces into plain ones.
  const text = withUnitNames(cell.normalize('NFKC').replace('−', '-').trim());
  const number = NUMBER.exec(text)?.[0];
  if (!number) return null;
  const rest = text.slice(number.length);
  if (rest === '') return bare(toNumber(number, notation));
  if (/^\/[1-9]\d*$/.test(rest) && /^\d+$/.test(number)) return bare(Number(number) / Number(rest.slice(1)));
  const unit = parseUnitOfNumber(rest);
  if (unit) return { value: convert(toNumber(number, notation), unit), kind: unit.kind };
  const seconds = parseDuration(text, header, notation);
  return seconds === null ? null : { value: Number(seconds.toPrecision(15)), kind: 'time' };
}

function withUnitNames(text: string): string {
  const [, minutes, seconds] = PRIMES.exec(text) ?? [];
  if (minutes ?? seconds) return `${minutes ?? 0} min ${seconds ?? 0} s`;
  return text.replace(ISO_DURATION, '$1$2').replace(DAYS, '$1 d ');
}

/** A clock reading, or terms with ever smaller units: 1h 30min, or 2 days 00:00:52. */
function parseDuration(text: string, header: Unit | null, notation: Notation): number | null {
  let rest = text;
  let seconds = 0;
  let before = Number.POSITIVE_INFINITY;
  while (rest !== '') {
    if (CLOCK.test(rest) && before >= DAY) return seconds + parseClock(rest, header);
    const number = /^\d/.test(rest) ? NUMBER.exec(rest)?.[0] : undefined;
    const [spelt = '', name = ''] = /^\s*([^\s\d.,:]+)[.,]?\s*/.exec(rest.slice(number?.length)) ?? [];
    const unit = parseUnitOfNumber(name);
    if (!number || unit?.kind !== 'time' || unit.factor >= before) return null;
    seconds += convert(toNumber(number, notation), unit);
    rest = rest.slice(number.length + spelt.length);
    before = unit.factor;
  }
  return seconds;
}

/** Two parts are minutes and seconds, unless the value or its header says hours. */
function parseClock(text: string, header: Unit | null): number {
  const [, first, second, third, fraction = '', suffix] = CLOCK.exec(text) as RegExpExecArray;
  const unit = suffix ? parseUnit(suffix) : header;
  if (suffix && unit?.kind !== 'time') return Number.NaN;
  const last = Number((third ?? second) + fraction.replace(',', '.'));
  if (third !== undefined) return 3600 * Number(first) + 60 * Number(second) + last;
  return (60 * Number(first) + last) * (unit?.factor === 3600 ? 60 : 1);
}
