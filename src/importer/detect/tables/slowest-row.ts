import { quantile } from '../../../discovery/lists.js';
import { showValue } from '../../../solver/checks.js';
import { indexOfLargest, sum } from '../../../solver/numeric/sums.js';
import { textOf } from '../../grid/grid.js';
import type { ReadOptions } from '../../mapping/reading.js';
import { renamed } from '../../mapping/wildcards.js';
import { type Answer, type Question, question, setting } from '../../values/questions.js';
import { keyIn } from '../facts.js';
import { columnsFor, hasColumn } from '../header.js';
import { readAs } from '../kind.js';
import { READINGS, SEVERAL_AT_ONCE } from '../vocabulary.js';
import type { Listing } from './roles.js';

// The slowest row sets the throughput, so a sign that it is not one machine with one part deserves a warning.

/** No line is built with one station so much slower than most. */
const MOST_TIMES_SLOWER = 10;
const MOST = 0.75;
/** Machines side by side take about as long as each other, and much longer than the stations around them. */
const TWINS = { alike: 0.9, slower: 1.5 };
const ROUNDING = 0.005;
/** The sum of fewer times may well be another's by chance. */
const FEWEST_IN_SUM = 3;
/** What tells OP20A from OP20B, or Mill 1 from Mill 2. */
const SUFFIX = /(?:(?<=\d)[-. ]?[a-z]|[-_ #]+(?:\d|[a-z]|left|right|[lr]h|links|rechts)|(?<=\d)[-.]\d)$/i;

export function doubtAboutSlowest(listing: Listing, options: ReadOptions): Question | null {
  const { grid, header, rows, name, member } = listing;
  const [{ numbers: times = [] } = {}] = columnsFor(header, 'mean', 'duration');
  if (!name || member || rows.length < 2 || times.length !== rows.length) return null;
  if (hasColumn(header, 'machines', 'batch', 'feeds', 'predecessor', 'unit')) return null;
  const names = rows.map(keyIn(listing, name)).map((text) => renamed(options.mapping, text) ?? text);
  const slowest = indexOfLargest(times);
  const station = names[slowest];
  const isJoined = names.indexOf(station) !== names.lastIndexOf(station);
  if (isJoined || options.isSet?.(station, 'machines', 'batch')) return null;
  const others = times.toSpliced(slowest, 1);
  const doubt = (sign: string, answers: Answer[]): Question =>
    question('slowest-row', `${sign}, but it was read as one machine in series that sets the throughput`, [
      ...answers,
      readAs('stations', 'that is right'),
    ]);
  const severalAtOnce = ['machines', 'batch'].map(
    (field): Answer => [setting('set', `${station}.${field}`, 'COUNT'), READINGS[field]],
  );
  const noStation: Answer = [setting('rename', station, 'ignore'), 'it is no station'];

  // "4x" may as well count bolts, so it matters only where the row is much slower than those without such words.
  const remarks = rows.map((row) => grid.rows[row].map(textOf).find((text) => SEVERAL_AT_ONCE.test(text)));
  const remark = remarks[slowest];
  if (remark && times.every((time, row) => remarks[row] || times[slowest] > TWINS.slower * time))
    return doubt(`the row of ${showValue(station)} says ${showValue(remark)}`, severalAtOnce);
  const mayBeTotal = others.length >= FEWEST_IN_SUM && (slowest === 0 || slowest === others.length);
  if (mayBeTotal && Math.abs(times[slowest] / sum(others) - 1) < ROUNDING)
    return doubt(`${showValue(station)} takes as long as all the others together`, [noStation]);
  if (times[slowest] > MOST_TIMES_SLOWER * quantile(others, MOST)) {
    const sign = `${showValue(station)} takes over ${MOST_TIMES_SLOWER} times as long as most stations`;
    return doubt(sign, [...severalAtOnce, noStation]);
  }
  const twins = findTwins(names, times, slowest);
  if (!twins) return null;
  const sign = `${showValue(station)} looks like one of ${twins.count} machines side by side`;
  return doubt(sign, [[setting('rename', `${twins.stem}*`, twins.stem), 'they are one station']]);
}

/** The rows whose names differ from the slowest's only in a last letter or figure, if they alone are that slow. */
function findTwins(
  names: string[],
  times: number[],
  slowest: number,
): { stem: string; count: number } | null {
  const stem = names[slowest].replace(SUFFIX, '');
  const isTwin = (_: number, row: number): boolean => names[row].startsWith(stem);
  const own = times.filter(isTwin);
  const others = times.filter((time, row) => !isTwin(time, row));
  const areTwins =
    own.length > 1 &&
    others.length > 0 &&
    names.every((one) => !one.startsWith(stem) || (one !== stem && one.replace(SUFFIX, '') === stem)) &&
    Math.min(...own) > Math.max(TWINS.alike * times[slowest], TWINS.slower * Math.max(...others));
  return areTwins ? { stem, count: own.length } : null;
}
