import { showValue } from '../../../solver/checks.js';
import { HOUR } from '../../../solver/model/working-time.js';
import { sum } from '../../../solver/numeric/sums.js';
import { counted } from '../../values/lists.js';

// A part that lay on a machine overnight was not worked on all that time, and 65535 is no reading at all.

const LONG = { seconds: 2 * HOUR, medians: 30, share: 0.1 };
/** The largest numbers of a display or a register, wherever it puts the point. */
const PLACEHOLDER = /^(9{3,}|32767|65535|2147483647|4294967295)$/;

/** Null unless such times make up much of a station's total. */
export function findLongTimes(
  name: string,
  times: ArrayLike<number>,
  inSeconds: boolean,
): { shortest: number; text: string } | null {
  const sorted = Float64Array.from(times).sort();
  const least = LONG.medians * sorted[sorted.length >> 1];
  const long = sorted.filter(
    (time) =>
      time > least && ((inSeconds && time > LONG.seconds) || PLACEHOLDER.test(String(time).replace('.', ''))),
  );
  const share = sum(long) / sum(sorted);
  if (!(share > LONG.share)) return null;
  const text = `${counted(long.length, 'visit')} to ${showValue(name)} took over ${LONG.medians} times as long as most, and make up ${Math.round(100 * share)}% of its time`;
  return { shortest: long[0], text };
}
