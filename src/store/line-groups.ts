import type { Allocation } from '../search/space/space.js';
import type { Line } from '../solver/model/line.js';
import type { Settings } from '../solver/types.js';
import { evaluatorKey, keysUnder, sampleKey, variantKey } from './keys.js';
import { choiceAt, type LineChoices, type Lines } from './variants.js';

/** Consecutive allocations of a request or a batch that share a line. */
export interface LineGroup {
  /** As `lineOf` gives it. */
  line: Line;
  /** Its number, if it is a variant of a sample. */
  variant?: number;
  evaluatorKey: string;
  /** The position of its first allocation among them all. */
  offset: number;
  /** One for each allocation. */
  keys: string[];
}

type Variants = LineChoices & { settings: Settings; allocations: readonly Allocation[] };

export function groupByLine(variants: Variants, { lineOf, sample }: Lines): LineGroup[] {
  const { settings, allocations } = variants;
  const ofSample = sample && sampleKey(sample, settings);
  const offsets = [...allocations.keys()].filter((index) => beginsLine(variants, index));
  return offsets.map((offset, group) => {
    const choice = choiceAt(variants, offset);
    const { variant } = choice;
    const line = lineOf(choice);
    const key =
      variant === undefined ? evaluatorKey(line, settings) : variantKey(ofSample as string, variant);
    const keys = keysUnder(key, allocations.slice(offset, offsets[group + 1]));
    return { line, variant, evaluatorKey: key, offset, keys };
  });
}

function beginsLine({ variant, decisionsOfEach }: Variants, index: number): boolean {
  if (index === 0 || variant !== undefined) return true;
  if (!decisionsOfEach) return false;
  return JSON.stringify(decisionsOfEach[index]) !== JSON.stringify(decisionsOfEach[index - 1]);
}
