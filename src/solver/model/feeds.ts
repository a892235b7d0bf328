import {
  checkChoice,
  checkFields,
  checkRange,
  checkWhole,
  refuse,
  showValue,
  within,
  withoutUndefined,
} from '../checks.js';
import { InputError } from '../errors.js';
import { LINE_LIMITS } from '../limits.js';
import { sum } from '../numeric/sums.js';
import { checkNumber } from './station-fields.js';

// Where a station's parts go, as it says that itself. See docs/networks.md.

export const SPLITS = ['first', 'turn', 'alternate', 'all'] as const;
export type Split = (typeof SPLITS)[number];

export interface LinkInput {
  /** A station's name, or "end". */
  to: string;
  share?: number;
  products?: readonly string[];
  priority?: boolean;
  /** Left out, these are the station's. */
  transit?: number;
  lot?: number;
}

export type FeedsInput = string | LinkInput | readonly (string | LinkInput)[];

const LINK_KEYS = ['to', 'share', 'products', 'priority', 'transit', 'lot'];
/** Shares typed as whole percents, such as three times 33%, miss their sum by this. */
const ROUNDING = 0.0101;

export function isName(value: unknown): value is string | number {
  return typeof value === 'string' || typeof value === 'number';
}

export function listFeeds<Link extends { to?: unknown }>(
  feeds: string | number | Link | readonly (string | Link)[],
): Link[] {
  return [feeds].flat().map((feed) => (isName(feed) ? { to: String(feed) } : feed)) as Link[];
}

/** `feeds` is null where it is left to the order of the list, and `split` where there is no choice or the links decide. */
export function checkFeeds(
  given: FeedsInput | undefined,
  rule: unknown,
): { feeds: LinkInput[] | null; split: Split | null } {
  const split = rule === undefined ? null : checkChoice('split', rule, SPLITS);
  const listed = given === undefined ? null : listFeeds<LinkInput>(given);
  if (listed) checkWhole('the number of links in feeds', listed.length, 1, LINE_LIMITS.linksOfStation);
  const feeds =
    listed?.map((link, index) => within(`link ${index + 1} of feeds`, () => checkLink(link))) ?? null;
  if (split && (feeds?.length ?? 1) < 2) throw new InputError(`split: ${split} needs several links in feeds`);
  if (feeds) refuseUnclearRule(feeds, split);
  return { feeds, split };
}

function checkLink(link: LinkInput): LinkInput {
  checkFields('a link', link, LINK_KEYS, '{ to: mend, share: 0.08 }');
  const { to, share, products, priority, transit, lot } = link;
  if (!isName(to)) refuse('to', "a station's name, or end", to);
  if (products !== undefined && ![products].flat().every(isName))
    refuse('products', 'a list of products, such as [A, B]', products);
  if (priority !== undefined && typeof priority !== 'boolean') refuse('priority', 'true or false', priority);
  if (share !== undefined && products !== undefined)
    throw new InputError('share and products contradict each other; give only one');
  if (typeof share === 'number' && share > 1) refuse('share', 'at most 100%, such as 8% or 0.08', share);
  return withoutUndefined({
    to: String(to),
    share: share === undefined ? share : checkRange('share', share, 0, 1),
    products: products && [products].flat().map(String),
    priority: priority || undefined,
    transit: transit === undefined ? transit : checkNumber('transit', transit),
    lot: lot === undefined ? lot : checkNumber('lot', lot),
  });
}

function refuseUnclearRule(feeds: LinkInput[], split: Split | null): void {
  const others = feeds.filter(({ share, products }) => share === undefined && !products);
  if (split && others.length < feeds.length)
    throw new InputError(`split: ${split} contradicts the share or products of a link; give only one rule`);
  if (!split && others.length > 1)
    throw new InputError(
      `feeds has several links and no rule for them, which can change throughput twofold; give split: ${SPLITS.join(', ')}, or a share or products for all links but one`,
    );
  const shares = feeds.flatMap(({ share }) => share ?? []);
  const total = `${Number((100 * sum(shares)).toPrecision(6))}%`;
  if (sum(shares) > 1 + (others.length > 0 ? 1e-9 : ROUNDING))
    throw new InputError(`the shares in feeds come to ${total}, which is over 100%`);
  if (shares.length > 0 && others.length === 0 && sum(shares) < 1 - ROUNDING)
    throw new InputError(
      `the shares in feeds come to only ${total}; leave one link without a share, and it takes the rest`,
    );
  const products = feeds.flatMap((link) => link.products ?? []);
  const twice = products.find((product, index) => products.indexOf(product) < index);
  if (twice !== undefined) throw new InputError(`feeds has two links for the product ${showValue(twice)}`);
}
