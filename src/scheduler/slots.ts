import { CronExpressionParser } from 'cron-parser';
import { refuse } from '../solver/checks.js';

export interface Timing {
  cron: string;
  timeZone: string;
}

const HOURS_IN_A_DAY = 24;
/** No clock is put back by more than this. */
const LONGEST_SHIFT_MINUTES = 120;

/**
 * The first slot after `instant`. When the clocks go forward, a skipped time runs that much later. When they go
 * back, a repeated time runs once, unless the schedule runs in every hour.
 */
export function nextSlot({ cron, timeZone }: Timing, instant: Date): Date {
  const expression = CronExpressionParser.parse(cron, { tz: timeZone, currentDate: instant });
  const everyHour = expression.fields.hour.values.length === HOURS_IN_A_DAY;
  for (;;) {
    const slot = expression.next().toDate();
    if (everyHour || !isRepeatedTime(slot, timeZone)) return slot;
  }
}

export function checkTiming(timing: Timing): void {
  const { cron, timeZone } = timing;
  try {
    wallClock(new Date(), timeZone);
  } catch {
    refuse('--tz', 'a time zone such as Europe/Berlin or UTC', timeZone);
  }
  // The parser would fill in missing fields, and draws a new random time for H whenever it reads one.
  const complete = /^(@\w+|(\S+\s+){4,5}\S+)$/.test(cron.trim()) && !/\bH\b/.test(cron);
  try {
    if (!complete) throw new Error('it needs minute, hour, day, month and weekday');
    nextSlot(timing, new Date());
  } catch (error) {
    refuse('--cron', `a crontab time such as "0 18 * * 1-5" (${(error as Error).message})`, cron);
  }
}

function isRepeatedTime(instant: Date, timeZone: string): boolean {
  const shown = wallClock(instant, timeZone);
  for (let minutes = 30; minutes <= LONGEST_SHIFT_MINUTES; minutes += 30)
    if (wallClock(new Date(instant.getTime() - minutes * 60_000), timeZone) === shown) return true;
  return false;
}

function wallClock(instant: Date, timeZone: string): string {
  return instant.toLocaleString('en-GB', { timeZone });
}
