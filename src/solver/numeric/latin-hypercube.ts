import { seededRandom } from './random.js';

/** Up to so many inputs, a lattice also spreads their combinations evenly. With more, its columns begin to follow each other. */
const MOST_ON_LATTICE = 6;
/** Of so many random orders for a further input, it takes the one that is least correlated with those before. */
const ORDERS_TRIED = 20;

/** `count` points of the unit cube, with one in the middle of each of `count` strata of every input. `count` must be prime. */
export function latinHypercube(count: number, inputs: number, seed: number): number[][] {
  const random = seededRandom(seed);
  const strata = Array.from({ length: count }, (_, stratum) => (stratum + 0.5) / count);
  const multiples = strata
    .slice(1)
    .map((_, i) => strata.map((_, point) => strata[(point * (i + 1)) % count]));
  const columns: number[][] = [];
  while (columns.length < inputs) {
    const isOnLattice = columns.length < MOST_ON_LATTICE && columns.length < Math.log2(count) - 1;
    const orders = isOnLattice
      ? multiples
      : Array.from({ length: ORDERS_TRIED }, () => shuffled(strata, random));
    const faults = orders.map((order) => (isOnLattice ? discrepancy : correlation)(order, columns));
    columns.push(orders[faults.indexOf(Math.min(...faults))]);
  }
  return strata.map((_, point) => columns.map((column) => column[point]));
}

/** The worst-case error of a lattice rule, up to a constant, by the second Bernoulli polynomial. */
function discrepancy(order: number[], columns: number[][]): number {
  const offset = order[0];
  const kernel = (x: number): number => 1 + 2 * ((x - offset) ** 2 - (x - offset) + 1 / 6);
  const terms = order.map((x, point) =>
    columns.reduce((all, column) => all * kernel(column[point]), kernel(x)),
  );
  return terms.reduce((all, term) => all + term);
}

function correlation(order: number[], columns: number[][]): number {
  const covariance = (column: number[]): number =>
    order.reduce((all, x, point) => all + (x - 0.5) * (column[point] - 0.5), 0);
  return columns.reduce((all, column) => all + covariance(column) ** 4, 0);
}

function shuffled(values: number[], random: () => number): number[] {
  const keyed = values.map((value) => ({ value, key: random() }));
  return keyed.sort((a, b) => a.key - b.key).map(({ value }) => value);
}
