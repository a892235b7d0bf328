import { filterTyped, type Indexes, median, quantile, valuesAt } from '../../../discovery/lists.js';

// A running counter's readings as the parts made from one to the next.

/** No machine makes parts this many times as fast as it does in its better spells. */
const MOST_TIMES_FASTER = 10;
const BETTER_SPELLS = 0.9;

export function rises(values: Float64Array, spells: Indexes): boolean {
  const known = filterTyped(
    valuesAt(spells, (spell) => values[spell]),
    (value) => value >= 0,
  );
  const up = filterTyped(known, (value, i) => value > known[i - 1]).length;
  const down = filterTyped(known, (value, i) => value < known[i - 1]).length;
  return up > 3 * down + 1;
}

/**
 * Turns the readings into steps, in place. A counter that falls has begun again at 0, and a step that the machine could
 * not have made in that time is none. Returns the spells at which either happened. Rejects come in bursts, so theirs
 * jumps only at the `suspect` spells.
 */
export function toSteps(
  values: Float64Array,
  spells: Indexes,
  { start, end }: { start: Float64Array; end: Float64Array },
  suspect?: Set<number>,
): number[] {
  const read = filterTyped(spells, (spell) => !Number.isNaN(values[spell]));
  const later = read.subarray(1);
  const readings = valuesAt(read, (spell) => values[spell]);
  const steps = readings.subarray(1).map((value, i) => value - readings[i]);
  // A counter may stand still and catch up, so a step has had the time since the last one.
  let changed = 0;
  const lengths = steps.map((step, i) => {
    const length = end[later[i]] - start[read[changed]];
    if (step !== 0) changed = i + 1;
    return length;
  });
  const paces = filterTyped(
    steps.map((step, i) => step / lengths[i]),
    (pace) => pace > 0 && Number.isFinite(pace),
  );
  const pace = quantile(paces, BETTER_SPELLS);
  const usual = median(filterTyped(steps, (step) => step > 0));
  for (const spell of spells) values[spell] = 0;
  const breaks: number[] = [];
  for (const [i, spell] of later.entries()) {
    const made = steps[i] < 0 ? Math.max(0, readings[i + 1]) : steps[i];
    const isImpossible =
      (suspect?.has(spell) ?? true) && made > MOST_TIMES_FASTER * (pace * lengths[i] + usual);
    values[spell] = isImpossible ? 0 : made;
    if (isImpossible || steps[i] < 0) breaks.push(spell);
  }
  return breaks;
}
