import { checkFields, checkWhole, refuse, showValue, within } from '../checks.js';
import { InputError } from '../errors.js';
import { LINE_LIMITS } from '../limits.js';
import { sum } from '../numeric/sums.js';
import { checkDuration } from './check-time.js';
import { isName } from './feeds.js';

/** A text such as "Mon-Fri 06:00-14:00" is in seconds, from midnight on Monday. */
export type ShiftInput = string | { period: number; open: readonly (readonly number[])[] };

export interface Shift {
  name: string;
  period: number;
  /** Within one period, in order, and apart from each other. */
  open: [from: number, to: number][];
}

export const DAY = 86_400;
const DAYS = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'];
const DAY_NAME = '(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*';
const PIECE = new RegExp(
  `^(?:(${DAY_NAME})(?:-(${DAY_NAME}))?|daily)? ?(?:(\\d\\d?):([0-5]\\d)-(\\d\\d?):([0-5]\\d))?$`,
);
const TEXT_RULE = 'a text such as "Mon-Fri 06:00-10:00, 10:30-14:00; Sat 06:00-12:00", or { period, open }';
/** Shifts whose periods meet again only after more of the longest are measured by that one alone. */
const MOST_PERIODS = 12;
/** A list of shifts is kept as one text, "early + late", so that it fits in a cell, a flag and a stored study. */
const LIST_JOINT = ' + ';
/** A daily shift in a list with a weekly one counts for each day. */
const MOST_COMBINED_INTERVALS = DAYS.length * LINE_LIMITS.intervalsOfShift;

export function checkShifts(given: Record<string, ShiftInput> = {}): Shift[] {
  checkFields('shifts', given, Object.keys(given ?? {}), '{ days: "Mon-Fri 06:00-14:00" }');
  checkWhole('the number of shifts', Object.keys(given).length, 0, LINE_LIMITS.shifts);
  return Object.entries(given).map(([name, shift]) => checkShiftTimes(name, shift));
}

export function checkShiftTimes(name: string, given: ShiftInput): Shift {
  function check(): Shift {
    if (typeof given !== 'string')
      checkFields('it', given, ['period', 'open'], '{ period: 24, open: [[6, 14]] }');
    const { period, open } = typeof given === 'string' ? parseShift(given) : given;
    checkDuration('period', period);
    if (!Array.isArray(open) || open.length > LINE_LIMITS.intervalsOfShift)
      refuse('open', `a list of at most ${LINE_LIMITS.intervalsOfShift} intervals, such as [[6, 14]]`, open);
    const merged = unionOf(open.flatMap((interval) => withinPeriod(interval, period)));
    if (merged.length === 0) throw new InputError('it is never open');
    return { name, period, open: merged };
  }
  return within(`shift ${showValue(name)}`, check, { path: ['shifts', name] });
}

function unionOf(intervals: Shift['open']): Shift['open'] {
  const merged: Shift['open'] = [];
  for (const [from, to] of intervals.toSorted((a, b) => a[0] - b[0])) {
    const last = merged.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else if (to > from) merged.push([from, to]);
  }
  return merged;
}

/** The shift that a list stands for. It is refused unless its members soon repeat together. */
export function combineShifts(members: readonly Shift[]): Shift {
  if (members.length === 1) return members[0];
  const period = commonPeriod(members) as number;
  const count = sum(members.map((member) => member.open.length * Math.round(period / member.period)));
  if (repeatAfter(members, period) && count <= MOST_COMBINED_INTERVALS) return unionOfShifts(members);
  throw new InputError(
    `the shifts ${showValue(nameOfList(members))} have periods too unlike to be combined; write them as one shift`,
  );
}

/** It is open whenever one of these is. */
export function unionOfShifts(shifts: readonly Shift[]): Shift {
  const period = commonPeriod(shifts) as number;
  return {
    name: nameOfList(shifts),
    period,
    open: unionOf(shifts.flatMap((shift) => repeatedOver(period, shift))),
  };
}

function nameOfList(shifts: readonly Shift[]): string {
  return shifts.map(({ name }) => name).join(LIST_JOINT);
}

function repeatedOver(length: number, { period, open }: Shift): Shift['open'] {
  const starts = Array.from({ length: Math.ceil(length / period) }, (_, i) => i * period);
  return starts
    .flatMap((start) =>
      open.map(([from, to]): [number, number] => [start + from, Math.min(length, start + to)]),
    )
    .filter(([from, to]) => from < to);
}

/** A list of shifts as the one text that stands for it. Any other value is left as it is. */
export function joinShiftList<Given>(given: Given): Exclude<Given, readonly unknown[]> | string {
  const isList = Array.isArray(given) && given.length > 0 && given.every(isName);
  return isList ? given.join(LIST_JOINT) : (given as Exclude<Given, readonly unknown[]>);
}

export function splitShiftList(text: string): string[] {
  return text.split(LIST_JOINT).map((member) => member.trim());
}

/** One that ends before it begins runs on into the next period. */
function withinPeriod(interval: readonly number[], period: number): Shift['open'] {
  if (
    !Array.isArray(interval) ||
    interval.length !== 2 ||
    !interval.every((time) => typeof time === 'number' && time >= 0 && time <= period)
  )
    refuse('each interval of open', `[from, to] within the period of ${period}`, interval);
  const [from, to] = interval;
  return from <= to
    ? [[from, to]]
    : [
        [from, period],
        [0, to],
      ];
}

/**
 * Days hold for the hours after them, up to the next days. In "Mon 22:00-02:00, 02:30-06:00" the second hours follow
 * hours over midnight, and so lie on Tuesday.
 */
function parseShift(text: string): Exclude<ShiftInput, string> {
  const pieces = text
    .toLowerCase()
    .replace(/\s*[-–]\s*/g, '-')
    .replace(/\s+/g, ' ')
    .split(/[,;]/)
    .map((piece) => PIECE.exec(piece.trim()));
  const isWeekly = pieces.some((piece) => piece?.[1]);
  const period = isWeekly ? DAYS.length * DAY : DAY;
  const open: number[][] = [];
  let days = isWeekly ? [] : [0];
  let hadHours = true;
  let nightBegins = 0;
  for (const piece of pieces) {
    if (!piece?.[0]) return refuse('it', TEXT_RULE, text);
    const [, firstDay, lastDay = firstDay, ...clock] = piece;
    const first = DAYS.indexOf(firstDay?.slice(0, 3));
    const last = DAYS.indexOf(lastDay?.slice(0, 3));
    if (firstDay)
      days = [
        ...(hadHours ? [] : days),
        ...Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, i) => (first + i) % 7),
      ];
    else if (piece[0].startsWith('daily')) days = isWeekly ? [...DAYS.keys()] : [0];
    if (firstDay || piece[0].startsWith('daily')) nightBegins = 0;
    hadHours = clock[0] !== undefined;
    if (!hadHours) continue;
    const from = 3600 * Number(clock[0]) + 60 * Number(clock[1]);
    const to = 3600 * Number(clock[2]) + 60 * Number(clock[3]);
    if (from >= DAY || to > DAY || days.length === 0) refuse('it', TEXT_RULE, text);
    if (from === to) throw new InputError(`${showValue(piece[0])} is never open; a whole day is 00:00-24:00`);
    const daysLater = from < nightBegins ? 1 : 0;
    for (const day of days) {
      const midnight = ((day + daysLater) * DAY) % period;
      const end = midnight + to + (to < from ? DAY : 0);
      open.push([midnight + from, end > period ? end - period : end]);
    }
    if (to > 0 && to < from) nightBegins = from;
  }
  return hadHours ? { period, open } : refuse('it', TEXT_RULE, text);
}

export function openShare(shift: Shift | null): number {
  return shift ? sum(shift.open.map(([from, to]) => to - from)) / shift.period : 1;
}

/** The closed time before each interval. */
export function closedTimesOf({ open, period }: Shift): number[] {
  return open.map(([from], i) => from - (i > 0 ? open[i - 1][1] : open[open.length - 1][1] - period));
}

/** After which all of the shifts repeat. Null without any. */
export function commonPeriod(shifts: readonly Shift[]): number | null {
  if (shifts.length === 0) return null;
  const longest = Math.max(...shifts.map(({ period }) => period));
  const multiples = Array.from({ length: MOST_PERIODS }, (_, i) => (i + 1) * longest);
  return multiples.find((time) => repeatAfter(shifts, time)) ?? longest;
}

function repeatAfter(shifts: readonly Shift[], time: number): boolean {
  return shifts.every(({ period }) => Math.abs(time / period - Math.round(time / period)) < 1e-9);
}
