import { type DateOrder, parseDate } from './dates.js';

// A timestamp is a time of day, with perhaps a date, a half of the day and a zone before or after it.

export interface Timestamp {
  /** Since 1970, or since midnight if there is no date. Kept apart from the fraction, which would lose digits in it. */
  seconds: number;
  fraction: number;
  /** How far the clock that wrote it was ahead of UTC, in seconds. */
  zone: number;
}

/** What stands around a time of day. */
interface Surroundings {
  /** NaN if they are no date, and 0 if there is none. */
  midnight: number;
  half: 'am' | 'pm' | null;
  zone: number;
}

const LONGEST = 90;
const TIME_OF_DAY = /(?<![\d:+])(\d\d?):([0-5]\d)(?::([0-5]\d)(?:[.,](\d+)|:(\d{3}))?)?(?![\d:])/;
/** Only after a date can 07.30.00 or 07-30-00 be told from one. */
const WITHOUT_COLONS = /^(\d+[-./]\w+[-./]\d+)[T_ -](\d\d?)([.-])(\d\d)\3(\d\d)/;
const HALF = /(?<![a-z])(?:(a\.?\s?m\.?|上午|午前|오전)|p\.?\s?m\.?|下午|午後|오후)(?![a-z])/i;
/** A zone's name says only that the clock is a local one, since CST and its like stand for several. */
const ZONE =
  /^\s*(?:Z|UTC|GMT|A?[CEMP][SD]T|[BIJK]ST|[CEW]ES?T|MES?Z|MSK)?\s*(?:([+-])(\d\d?):?(\d\d)?)?\s*(?:[([].*[)\]])?/i;

let last: Surroundings & { key: string } = { key: '', midnight: 0, half: null, zone: 0 };

export function parseTimestamp(given: string, order: DateOrder): Timestamp | null {
  const text = given.length <= LONGEST ? given.replace(WITHOUT_COLONS, '$1 $2:$4:$5') : '';
  const match = TIME_OF_DAY.exec(text);
  if (!match) return null;
  const [time, hour, minute, second = '0', decimals, milliseconds = '0'] = match;
  const before = text.slice(0, match.index);
  const after = text.slice(match.index + time.length);
  // Neighbouring rows of a log nearly always share their date.
  const key = `${order}${before}\n${after}`;
  if (last.key !== key) last = { key, ...parseSurroundings(before, after, order) };
  const { midnight, half, zone } = last;
  if (Number.isNaN(midnight) || Number(hour) > (half ? 12 : 24)) return null;
  // 06:00-14:00 is a shift.
  if (midnight === 0 && zone < 0 && match[3] === undefined) return null;
  const hours = half ? (Number(hour) % 12) + (half === 'pm' ? 12 : 0) : Number(hour);
  return {
    seconds: midnight + 3600 * hours + 60 * Number(minute) + Number(second) - zone,
    fraction: Number(`0.${decimals ?? milliseconds}`),
    zone,
  };
}

function parseSurroundings(before: string, after: string, order: DateOrder): Surroundings {
  const [spelt, morning] = HALF.exec(`${before} ${after}`) ?? [];
  const rest = after.replace(HALF, '');
  const [zoneText, sign, hours = 0, minutes = 0] = ZONE.exec(rest) as RegExpExecArray;
  const date = `${before.replace(HALF, '').replace(/(?<=\d)[T_]\s*$/i, '')} ${rest.slice(zoneText.length)}`;
  return {
    midnight: date.trim() === '' ? 0 : parseDate(date, order),
    half: spelt ? (morning ? 'am' : 'pm') : null,
    zone: (sign === '-' ? -60 : 60) * (60 * Number(hours) + Number(minutes)),
  };
}

/** Whether a cell holds a timestamp, in either order of day and month. */
export function isTimestamp(cell: unknown): boolean {
  return (
    typeof cell === 'string' &&
    (parseTimestamp(cell, 'day first') ?? parseTimestamp(cell, 'month first')) !== null
  );
}

const ISO = /^\d{4}-\d\d-\d\d[T ]\d\d:[0-5]\d:[0-5]\d(\.\d+)?Z?$/;
let lastDay = { text: '-', seconds: Number.NaN };

/** The same for the one form that nearly all long logs have, and several times as fast. NaN for any other. */
export function parseIso(cell: unknown): number {
  if (typeof cell !== 'string' || !ISO.test(cell)) return Number.NaN;
  if (!cell.startsWith(lastDay.text)) {
    const text = cell.slice(0, 10);
    lastDay = { text, seconds: parseDate(text, 'day first') };
  }
  const pair = (at: number): number => 10 * cell.charCodeAt(at) + cell.charCodeAt(at + 1) - 11 * 48;
  return lastDay.seconds + 3600 * pair(11) + 60 * pair(14) + Number.parseFloat(cell.slice(17));
}
