import { kindOf } from '../importer/values/fields.js';
import type { Line } from '../solver/model/line.js';
import { randomPermutation } from '../solver/numeric/permutation.js';
import { changesOf } from './changes.js';
import { lineBuilder } from './line-builder.js';
import { valueInRange } from './ranges.js';
import type { Variation, WrittenLine } from './types.js';

// The lines of a sampled sweep: a Latin hypercube over the what-ifs. A variant follows from its number alone, so any
// thread can make any of them, and none is kept.

/** A what-if, and the seed of the order in which the variants take its strata. */
export interface Factor {
  variation: Variation;
  seed: number;
}

/** All that decides the line of each variant. It is plain JSON. */
export interface Recipe {
  line: WrittenLine;
  factors: Factor[];
  size: number;
}

/** By the number of a variant: each what-if with its one value. */
export function variationSampler(factors: Factor[], size: number): (variant: number) => Variation[] {
  const samplers = factors.map(({ variation, seed }) => {
    const { isRange, ...key } = variation;
    const stratumOf = randomPermutation(size, seed);
    return (variant: number): Variation => {
      const share = (stratumOf(variant) + 0.5) / size;
      const value = isRange ? valueInRange(key, share) : key.values[Math.floor(share * key.values.length)];
      return { ...key, values: [value] };
    };
  });
  return (variant) => samplers.map((sampler) => sampler(variant));
}

/** By the number of a variant. It throws an `InputError` if the line cannot take the variant's values together. */
export function lineSampler({ line, factors, size }: Recipe): (variant: number) => Line {
  const variationsAt = variationSampler(factors, size);
  // No two variants give a range the same value, so to remember its stations would only take time.
  const build = lineBuilder(line, (position) =>
    factors.every(({ variation }) => !isContinuous(variation) || !variation.stations.includes(position)),
  );
  return (variant) => build(changesOf(variationsAt(variant)));
}

function isContinuous({ isRange, field }: Variation): boolean {
  return isRange === true && kindOf(field) !== 'count';
}
