import { filterTyped, groupsOf, type Indexes, indexesUpTo, median, quantile, valuesAt } from '../lists.js';

// A scanner may read one code twice. Taken as rework, those seconds would pass for the station's quickest cycles.

/** Of the time from one part to the next. No second pass is usually as quick as this. */
const MOMENT = 0.1;
/** In seconds. After longer, a quick station may well have done its work again. */
const LONGEST_MOMENT = 15;
/** Up to half of the rows may be second scans, so the usual time between parts lies above the median. */
const USUAL = 0.75;

/**
 * The places of the second scans among the `kept` rows, which are in the order of each part's way. `steps` are the times since
 * the row before at the same station.
 */
export function findDoubleScans(
  { station, time, steps }: { station: Uint16Array; time: Float64Array; steps: Float32Array },
  kept: Indexes,
  goesOn: Uint8Array,
): Set<number> {
  const repeats = filterTyped(
    indexesUpTo(kept.length),
    (at) => goesOn[at - 1] === 1 && station[kept[at]] === station[kept[at - 1]],
  );
  const lagOf = (at: number): number => time[kept[at]] - time[kept[at - 1]];
  const doubles = new Set<number>();
  if (repeats.length === 0) return doubles;
  const stations = station.reduce((most, one) => Math.max(most, one)) + 1;
  for (const [label, rows] of groupsOf(station, stations).entries()) {
    const own = filterTyped(repeats, (at) => station[kept[at]] === label);
    if (own.length === 0) continue;
    const between = valuesAt(rows.subarray(1), (row) => Math.abs(steps[row]));
    const longest = Math.min(LONGEST_MOMENT, MOMENT * quantile(between, USUAL));
    if (median(valuesAt(own, lagOf)) >= longest) continue;
    for (const at of own) if (lagOf(at) < longest) doubles.add(at);
  }
  return doubles;
}
