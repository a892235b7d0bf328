import { groupsOf, valuesAt } from '../../discovery/lists.js';
import { type LogRows, leaveOut } from '../apply/logs/rows.js';
import { holdsLots } from '../apply/logs/visits.js';
import { findLongTimes } from '../detect/logs/long-times.js';
import type { ReadOptions } from '../mapping/reading.js';
import { type Question, question, setting } from '../values/questions.js';

/**
 * Among rows that give only a time, a few may hold a night or a placeholder. With `silence: closed` they are left out.
 * Returns the question about them, if the mapping does not say.
 */
export function settleLongRows(rows: LogRows, { mapping: { silence } }: ReadOptions): Question | null {
  if (silence === 'stop' || holdsLots(rows)) return null;
  const { station, time, names, firstOf } = rows;
  const found = groupsOf(station, names.station.length).map((own, label) =>
    findLongTimes(
      names.station[label],
      valuesAt(own, (index) => time[index]),
      firstOf.time !== undefined,
    ),
  );
  const first = found.find((one) => one !== null);
  if (!first) return null;
  if (silence === 'closed') {
    leaveOut(rows, (index) =>
      time[index] >= (found[station[index]]?.shortest ?? Number.NaN) ? 'overlong' : null,
    );
    return null;
  }
  return question(
    'spans-breaks',
    `${first.text}: they seem to span nights or breaks, or to stand for no reading`,
    [
      [setting('silence', '', 'closed'), 'leaves those rows out'],
      [setting('silence', '', 'stop'), 'the station really took so long'],
    ],
    'MEANING',
  );
}
