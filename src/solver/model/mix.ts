import { checkRange, checkWhole, refuse, showValue } from '../checks.js';
import { InputError } from '../errors.js';
import { LINE_LIMITS } from '../limits.js';
import { sum } from '../numeric/sums.js';
import { isName } from './feeds.js';
import { type Station, stationLabel } from './station.js';

export interface MixInput {
  /** Each product's share. A part's product is drawn at the first station. */
  products?: Record<string, number>;
  /** Products in an order that repeats. */
  sequence?: readonly string[];
}

export interface Mix {
  names: string[];
  shares: number[];
  /** Indexes of `names`, or null if products are drawn. */
  sequence: number[] | null;
}

/** Shares typed as whole percents, such as three times 33%, miss their sum by this. */
const ROUNDING = 0.0101;

export function checkMix({ products, sequence }: MixInput, stations: readonly Station[]): Mix | null {
  const drawn = products === undefined ? null : checkProducts(products);
  const mix = sequence === undefined ? drawn : checkSequence(sequence, drawn);
  for (const [position, { name, byProduct }] of stations.entries()) {
    const [unknown] = byProduct.find(([product]) => !mix?.names.includes(product)) ?? [];
    if (unknown !== undefined) refuseProduct(`${stationLabel(position, name)}: byProduct`, unknown, mix);
  }
  return mix;
}

/** What each product multiplies the station's time by. Without a mix there is one product. */
export function productFactors(mix: Mix | null, { byProduct }: Station): number[] {
  const factors = new Map(byProduct);
  return mix?.names.map((name) => factors.get(name) ?? 1) ?? [1];
}

function checkProducts(products: Record<string, number>): Mix {
  if (typeof products !== 'object' || products === null || Array.isArray(products))
    refuse('products', 'a share for each product, such as { A: 0.6, B: 0.4 }', products);
  const names = Object.keys(products);
  checkWhole('the number of products', names.length, 1, LINE_LIMITS.products);
  const shares = names.map((name) =>
    checkRange(`the share of ${showValue(name)} in products`, products[name], 0, Number.MAX_VALUE),
  );
  const total = sum(shares);
  if (Math.abs(total - 1) > ROUNDING)
    throw new InputError(
      `the shares of products must sum to 1 (100%); they sum to ${Number(total.toPrecision(6))}`,
    );
  return { names, shares: shares.map((share) => share / total), sequence: null };
}

function checkSequence(given: readonly string[], drawn: Mix | null): Mix {
  if (!Array.isArray(given) || !given.every(isName))
    refuse('sequence', 'a list of products, such as [A, A, B]', given);
  checkWhole('the length of sequence', given.length, 1, LINE_LIMITS.sequence);
  const order = given.map(String);
  const names = drawn?.names ?? [...new Set(order)];
  checkWhole('the number of products', names.length, 1, LINE_LIMITS.products);
  const sequence = order.map((name) => names.indexOf(name));
  if (sequence.includes(-1)) refuseProduct('sequence', order[sequence.indexOf(-1)], drawn);
  const shares = names.map(
    (_, product) => sequence.filter((one) => one === product).length / sequence.length,
  );
  if (drawn?.shares.some((share, product) => Math.abs(share - shares[product]) > ROUNDING))
    throw new InputError('products and sequence contradict each other on the shares; give only one');
  return { names, shares, sequence };
}

export function refuseProduct(field: string, name: string, mix: Mix | null): never {
  const known = mix ? `the products are ${showValue(mix.names)}` : 'the line has no products or sequence';
  throw new InputError(`${field} names the unknown product ${showValue(name)}; ${known}`);
}
