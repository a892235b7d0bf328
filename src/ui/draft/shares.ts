import { InputError } from '../../solver/errors.js';
import type { Link, Station } from './draft.js';
import { dropChoice } from './values.js';

// Divides and joins the parts that take a link by chance or by product.

const PERCENTAGE = /^\s*(\d+(?:[.,]\d+)?)\s*%?\s*$/;

export function hasChoice({ values }: Link): boolean {
  return Boolean(values.share?.trim() || values.products?.trim());
}

/** Whether a part's link is settled by chance or by its product, and not by room. */
export function dividesByChoice({ links }: Station): boolean {
  return links.length > 1 && links.some(hasChoice);
}

/** Gives `twin` half of the parts that take `link`. A link that takes the rest goes on doing so. */
export function halveShare({ links }: Station, link: Link, twin: Link): void {
  const named = links.filter(({ values }) => values.share?.trim());
  const rest = named.reduce((left, one) => left - percentOf(one), 100);
  const half = showPercent((hasChoice(link) ? percentOf(link) : rest) / 2);
  if (hasChoice(link)) link.values.share = half;
  twin.values.share = half;
}

/** Lets `kept` take the parts of `gone` as well. */
export function joinShares(kept: Link, gone: Link): void {
  const { share, products } = kept.values;
  if (!hasChoice(kept) || !hasChoice(gone)) dropChoice(kept);
  else if (share && gone.values.share) kept.values.share = showPercent(percentOf(kept) + percentOf(gone));
  else if (products && gone.values.products) kept.values.products = `${products}, ${gone.values.products}`;
  else throw new InputError('one link would have to take both a share and some products');
}

function percentOf({ values: { share } }: Link): number {
  const digits = PERCENTAGE.exec(share)?.[1];
  if (digits === undefined) throw new InputError(`the share "${share}" must first be a percentage`);
  return Number(digits.replace(',', '.'));
}

function showPercent(percent: number): string {
  return `${Number(percent.toPrecision(12))}%`;
}
