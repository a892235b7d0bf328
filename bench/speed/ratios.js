import { markdownTable, showSeconds } from '../measure.js';

export const showNumber = (value, digits = 3) =>
  Number(value.toPrecision(digits)).toLocaleString('en', { maximumSignificantDigits: digits });

export const showRatio = (ratio, digits) => `${showNumber(ratio, digits)}×`;

/** A table of what the parts yield: the seconds that `ours` and `theirs` take for the same work. */
export async function ratioTable(parts) {
  const rows = [];
  for (const part of parts) {
    for await (const { measure, against, ours, theirs } of part()) {
      rows.push([measure, against, showSeconds(ours), showSeconds(theirs), showRatio(theirs / ours)]);
      console.error(rows.at(-1).join('  '));
    }
  }
  return markdownTable(['Measure', 'Against', 'Ours', 'Theirs', 'Speed'], rows);
}
