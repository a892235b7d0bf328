// `Date.parse` is no help here: it takes 01/02 as January, rolls 30 February over, and uses this machine's zone.

/** Year first is for years of two digits. One of four digits shows where it stands. */
export const DATE_ORDERS = ['day first', 'month first', 'year first'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** How the months' names begin in English, German, French, Spanish, Portuguese, Italian and Dutch. */
const MONTHS = [
  /^(jan|ene|gen)/,
  /^(feb|f[eé]v)/,
  /^(m[aä]r|mrz|maa|mrt)/,
  /^(apr|avr|abr)/,
  /^(ma[yig]|mei)/,
  /^(jun|juin|giu)/,
  /^(jul|juil|lug)/,
  /^(aug|ao[uû]|ago)/,
  /^(sep|set)/,
  /^(o[ckut]t)/,
  /^nov/,
  /^(d[eé]c|dez|dic)/,
];
const WEEKDAY =
  /^(mon|tue|wed|thu|fri|sat|sun)([a-z]*day)?\b|^(mo|di|mi|do|fr|sa|so)([a-z]*(tag|woch))?[.,]* /;
const PACKED = /^((?:19|20)\d\d)(\d\d)(\d\d)$/;
const SEPARATORS = /[\s,./\-年月日년월일]+/;

/** The seconds from 1970 to the start of a day. NaN if the text is no date. */
export function parseDate(text: string, order: DateOrder): number {
  const parts = text
    .trim()
    .toLowerCase()
    .replace(WEEKDAY, '')
    .replace(PACKED, '$1-$2-$3')
    .split(SEPARATORS)
    .filter(Boolean);
  if (parts.length !== 3) return Number.NaN;
  const [first, second, third] = parts.map((part) =>
    /^\d+$/.test(part) ? Number(part) : MONTHS.findIndex((month) => month.test(part)) + 1,
  );
  if (/^\d{4}$/.test(parts[0]) || order === 'year first') return midnightOf(first, second, third);
  const isDayFirst =
    /^\d/.test(parts[0]) && (/^\D/.test(parts[1]) || text.includes('.') || order === 'day first');
  return isDayFirst ? midnightOf(third, second, first) : midnightOf(third, first, second);
}

/** NaN if there is no such day. */
export function midnightOf(year: number, month: number, day: number): number {
  const date = new Date(Date.UTC(year < 100 ? 2000 + year : year, month - 1, day));
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day ? date.getTime() / 1000 : Number.NaN;
}
