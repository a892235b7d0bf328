import { engineFor } from '../engines/table.js';
import type { Line } from '../model/line.js';
import { seededRandom } from '../numeric/random.js';
import { sum } from '../numeric/sums.js';
import { inSlot } from '../simulation/kernel.js';
import type { Descent, SimulatedMethod } from '../types.js';

// Sizes are real numbers here. Each step rounds them at random, runs the line on, and lets every buffer grow or shrink
// in proportion to how its gradient compares with the mean.

/** A buffer acts like one of this many more places, which the machines at its ends provide. */
export const ON_MACHINES = 2;
/** In one descent, a buffer grows to no more than this many times what it and those places were. */
const MOST_GROWTH = 4;
const BISECTIONS = 24;

type Limits = Pick<Descent, 'min' | 'max' | 'cost' | 'budget'>;

/** Returns the mean sizes over the last steps. */
export function gradientDescent(
  line: Line,
  method: SimulatedMethod,
  descent: Descent,
  seed: number,
): number[] {
  const { from, cost, steps, parts, rates, averaged } = descent;
  const max = descent.max.map((most, link) =>
    Math.min(most, Math.ceil(MOST_GROWTH * (from[link] + ON_MACHINES))),
  );
  const random = seededRandom(seed);
  const { others = [], weights: ofLines = [1] } = descent;
  const estimators = [line, ...(others as Line[])].map((own, slot) => {
    const { estimator, lanes } = engineFor(own, method).gradients;
    return {
      lanes,
      estimator: inSlot(slot, () =>
        estimator(own, { largest: max, parts, segments: steps + 1, seed, random }),
      ),
    };
  });
  const gradientsAt = (sizes: number[]): number[] => {
    const chances = sizes.map(random);
    // The second lane rounds the other way.
    const rounded = (lane: number): number[] =>
      sizes.map((size, link) =>
        Math.min(max[link], Math.floor(size + (lane ? 1 - chances[link] : chances[link]))),
      );
    const each = estimators.map(({ estimator, lanes }, slot) =>
      inSlot(slot, () => estimator.gradients(Array.from({ length: lanes }, (_, lane) => rounded(lane)))),
    );
    return sizes.map((_, link) =>
      weighted(
        each.map((gradients) => gradients[link]),
        ofLines,
      ),
    );
  };

  let sizes = [...from];
  const totals = sizes.map(() => 0);
  gradientsAt(sizes);
  for (let step = 0; step < steps; step++) {
    const rate = rates[0] * (rates[1] / rates[0]) ** (step / steps);
    const gradients = gradientsAt(sizes);
    const held = sizes.map((size) => size + ON_MACHINES);
    // A buffer at its limit may be worth any amount more than the others, and must not set their measure.
    const isFree = (link: number): boolean => sizes[link] < max[link];
    const weights = held.map((size, link) => (isFree(link) ? size : 0));
    const meanGradient = weighted(weights, gradients) / weighted(weights, cost);
    if (meanGradient > 0) {
      const grown = held.map(
        (size, link) =>
          size * Math.exp(Math.min(1, rate * (gradients[link] / cost[link] / meanGradient - 1))),
      );
      sizes = fitToBudget(grown, { ...descent, max });
    }
    if (step >= steps - averaged) for (const link of sizes.keys()) totals[link] += sizes[link];
  }
  return totals.map((total) => total / averaged);
}

/** The sizes that spend the budget, with all buffers and their machines' places scaled alike as far as the limits allow. */
export function fitToBudget(held: readonly number[], { min, max, cost, budget }: Limits): number[] {
  const scaled = (factor: number): number[] =>
    held.map((size, link) => Math.max(min[link], Math.min(max[link], size * factor - ON_MACHINES)));
  const excess = (factor: number): number => weighted(scaled(factor), cost) - budget;
  let low = 0;
  let high = 2;
  while (high < 2 ** 20 && excess(high) < 0) high *= 4;
  for (let halving = 0; halving < BISECTIONS; halving++) {
    const middle = (low + high) / 2;
    if (excess(middle) <= 0) low = middle;
    else high = middle;
  }
  return scaled(low);
}

function weighted(values: readonly number[], weights: readonly number[]): number {
  return sum(values.map((value, link) => value * weights[link]));
}
