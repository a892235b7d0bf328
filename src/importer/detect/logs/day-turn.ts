import { DAY } from '../../../solver/model/shifts.js';
import { HOUR } from '../../../solver/model/working-time.js';
import { type LogClock, timesReader } from '../../apply/logs/times.js';
import { type ReadOptions, reportNotice, stopAt } from '../../mapping/reading.js';
import { question } from '../../values/questions.js';
import { keyIn, MOSTLY, pairsOf, shareOf } from '../facts.js';
import { readAs } from '../kind.js';
import type { Records } from './records.js';

// A clock may turn over while the date stays: at one o'clock if it lacks AM and PM, or at midnight if the date is that of the shift.

/** Rows come out of order by far less than this. */
const LEAST_FALL = 10 * HOUR;
/** A clock that turns falls by nearly a whole round. Rows that are sorted by shift or by product fall by less. */
const NEARLY_ROUND = 0.92;
/** Shifts overlap by up to this. */
const HAND_OVER = HOUR / 4;

/** The clock with its `turn`, if a station's times fall back within a date while they otherwise rise. */
export function withTurn(records: Records, clock: LogClock, options: ReadOptions): LogClock {
  if (clock.form !== 'dated') return clock;
  const days = timesByDay(records, clock);
  const falls = days.flatMap((times) => {
    const fall = times.findIndex((time, i) => time < times[i - 1] - LEAST_FALL);
    const depth = times[fall - 1] - times[fall];
    return fall < 0 ? [] : { depth, before: times.slice(0, fall), after: times.slice(fall) };
  });
  if (falls.length === 0) return clock;
  const steps = pairsOf(days);
  if (shareOf(steps, ([one, next]) => next >= one) < MOSTLY) return clock;

  const hasTwelveHours = days.every((times) => times.every((time) => time >= HOUR && time < 13 * HOUR));
  const period = hasTwelveHours ? DAY / 2 : DAY;
  const fallsRound = falls.some(({ depth }) => depth > NEARLY_ROUND * period);
  // A break at noon may hide the turn of twelve hours.
  if (!fallsRound && !hasTwelveHours) return clock;
  const earliest = falls.flatMap(({ before }) => before).reduce((a, b) => Math.min(a, b));
  const latest = falls.flatMap(({ after }) => after).reduce((a, b) => Math.max(a, b));
  const before = (earliest + latest) / 2;
  const passages = steps.filter(([one, next]) => one < before && next >= before).length;
  if (latest < earliest + HAND_OVER && passages <= falls.length) {
    const time = new Date(1000 * before).toISOString().slice(11, 16);
    reportNotice(options, hasTwelveHours ? 'twelve-hours' : 'date-of-shift', { time });
    return { ...clock, turn: { before, period } };
  }
  if (!fallsRound || !hasTwelveHours) return clock;
  const text =
    'the hours run from 1 to 12 without AM or PM, and the line works for more than twelve of them, so the rows cannot be put in order; export the log with a clock of 24 hours';
  return stopAt(
    options,
    question('twelve-hours', text, [readAs('times', 'use only how long each row took')]),
  );
}

/** The times of day in each run of a station's rows that have one date, in the order of the file. */
function timesByDay({ table, step, machine }: Records, clock: LogClock): number[][] {
  const { grid, header } = table;
  const read = timesReader({ clock }, grid.notation);
  const stationAt = keyIn(table, step, machine);
  const runs: number[][] = [];
  const latest = new Map<string, { day: number; times: number[] }>();
  for (let row = header.firstDataRow; row < grid.rows.length; row++) {
    const instant = read(grid.rows[row])[clock.start ? 'start' : 'end'];
    if (Number.isNaN(instant)) continue;
    const day = Math.floor(instant / DAY);
    let run = latest.get(stationAt(row));
    if (run?.day !== day) {
      run = { day, times: [] };
      latest.set(stationAt(row), run);
      runs.push(run.times);
    }
    run.times.push(instant % DAY);
  }
  return runs;
}
