import { DAY } from '../../solver/model/shifts.js';
import { HOUR, WEEK, YEAR } from '../../solver/model/working-time.js';
import { PACKED_FORMATS } from './packed.js';

/** `factor` turns a time into seconds, a rate into parts per second, and a percentage into a share. */
export interface Unit {
  kind: 'time' | 'rate' | 'share';
  factor: number;
  /** How it was written, where that says more than the factor: a format such as mm:ss or hhmmss, or m, which under a size is a length. */
  format?: string;
}

export const SECOND: Unit = { kind: 'time', factor: 1 };
export { DAY };

const SECONDS_IN = new Map(
  Object.entries({
    'ms msec msecs millis millisecond milliseconds': 0.001,
    's sec secs second seconds sek sekunde sekunden seg segundos secondes с сек 秒 초': 1,
    tmu: 0.036,
    'cmin centiminutes': 0.6,
    'm min mins minute minutes minuten minutos мин 分 分钟 분': 60,
    'h hr hrs hour hours stunde stunden horas heures ч час 小时 hh:mm h:mm': HOUR,
    'd day days': DAY,
  }).flatMap(([names, seconds]) => names.split(' ').map((name) => [name, seconds] as const)),
);
/** The formats that are in seconds, by their spellings. In mm:ss:cc the last two digits are hundredths. */
const FORMATS = new Map([
  ...['mm:ss', 'm:ss', 'min:sec', 'min:s'].map((name) => [name, 'mm:ss'] as const),
  ['h:mm:ss', 'hh:mm:ss'],
  ...['hh:mm:ss', 'mm:ss:cc', ...PACKED_FORMATS].map((name) => [name, name] as const),
]);
const PART = '(?:parts?|pieces?|pcs?|units?|jobs?|items?|cycles?|failures?|repairs?|stk\\.?|stück)';
const PER = '\\s*(?:/|\\bper\\b)\\s*';
const RATE = new RegExp(`^(?:1|${PART})?${PER}(\\S+)$`);
const TIME_PER_PART = new RegExp(`${PER}${PART}$`);

/** Reads "min", "s/part", "parts per hour", "1/s", "%" and their like. */
export function parseUnit(text: string): Unit | null {
  const name = text.trim().toLowerCase().replace(/\.$/, '');
  const seconds = SECONDS_IN.get(name) ?? SECONDS_IN.get(name.replace(TIME_PER_PART, ''));
  if (seconds) return { kind: 'time', factor: seconds, ...(name === 'm' && { format: 'm' }) };
  const format = FORMATS.get(name.replace(TIME_PER_PART, ''));
  if (format) return { ...SECOND, format };
  if (/^(%|percent|pct)$/.test(name)) return { kind: 'share', factor: 0.01 };
  const per = RATE.exec(name)?.[1] ?? '';
  const period = /^[puj]ph$/.test(name) ? HOUR : /^(wk|weeks?)$/.test(per) ? WEEK : SECONDS_IN.get(per);
  return period ? { kind: 'rate', factor: 1 / period } : null;
}

const PERIODS = { ms: 0.001, TMU: 0.036, cmin: 0.6, s: 1, min: 60, h: HOUR, d: DAY, week: WEEK };

/** The text that `parseUnit` reads as this unit. */
export function unitText({ kind, factor, format }: Unit): string {
  if (kind === 'share') return '%';
  if (format) return format;
  const [name] =
    Object.entries(PERIODS).find(([, seconds]) => factor === (kind === 'rate' ? 1 / seconds : seconds)) ?? [];
  return kind === 'rate' ? `1/${name}` : `${name}`;
}

/** The unit behind a number. It may be longer than a header's, where "Week" or "Parts per year" names something else. */
export function parseUnitOfNumber(text: string): Unit | null {
  const name = text.trim().toLowerCase();
  if (/^(wks?|weeks?)$/.test(name)) return { kind: 'time', factor: WEEK };
  if (/^(yr|years?)$/.test(RATE.exec(name)?.[1] ?? '')) return { kind: 'rate', factor: 1 / YEAR };
  return parseUnit(text);
}

/** Fifteen digits drop the binary dust of a conversion, so that 1.1 min and 66 s are the same study. */
export function convert(value: number, { factor }: Unit): number {
  return factor === 1 ? value : Number((value * factor).toPrecision(15));
}
