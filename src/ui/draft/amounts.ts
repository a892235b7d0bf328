import { type AmountKey, type AmountUnit, type Asked, buffered, type Draft } from './draft.js';

// In a study, a budget counts places until anything has a price, and money from then on. In the form, an amount keeps the
// unit that it was typed in.

export const AMOUNT_KEYS: AmountKey[] = ['add', 'budget'];

const PLAIN = /^\s*\d+(\.\d+)?\s*(\.\.\s*\d+(\.\d+)?\s*)?$/;
const PLACES = /(?<=\d)\s*places?\s*$/i;
const MONEY_DIGITS = 12;

export function isAmountKey(key: string): key is AmountKey {
  return AMOUNT_KEYS.some((one) => one === key);
}

export function withoutPlaces(text: string): string {
  return text.replace(PLACES, '');
}

/** The distinct prices of a place, as typed. An empty one stands for the buffers that have none. */
function placePrices(draft: Draft, { fields }: Asked): string[] {
  const usual = fields.cost?.trim() ?? '';
  const own = buffered(draft).map(({ link }) => link.values.bufferCost?.trim() || usual);
  return own.length > 0 ? [...new Set(own)] : [usual];
}

export function hasPlacePrice(draft: Draft, asked: Asked): boolean {
  return placePrices(draft, asked).some(Boolean);
}

/** Whether a study with this question counts its budget in money. */
export function isPriced(draft: Draft, asked: Asked): boolean {
  const counts = asked.fields.counts ?? '';
  const counted = [...draft.loops, ...draft.resources].filter(
    ({ values: { name } }) => name && counts.includes(name.trim()),
  );
  const costs = [...asked.options.map(({ cost }) => cost), ...counted.map(({ values }) => values.cost ?? '')];
  return hasPlacePrice(draft, asked) || costs.some((cost) => Number(cost) !== 0);
}

/** What a plain number means if it is typed now. Whoever asks for profit thinks in money, also before the price is typed. */
export function plainUnit(draft: Draft, asked: Asked): AmountUnit {
  return asked.fields.objective === 'profit' || isPriced(draft, asked) ? 'money' : 'places';
}

/** A number or a range with its unit. Null for anything else, such as a length. */
export function amountOf(
  draft: Draft,
  asked: Asked,
  key: AmountKey,
): { figures: string; unit: AmountUnit } | null {
  const text = asked.fields[key] ?? '';
  const figures = withoutPlaces(text).trim();
  if (!PLAIN.test(figures)) return null;
  if (PLACES.test(text)) return { figures, unit: 'places' };
  return { figures, unit: asked.typedIn?.[key] ?? (isPriced(draft, asked) ? 'money' : 'places') };
}

/** The same question, in which the amounts keep their present units whatever prices come or go. */
export function withUnitsNoted(draft: Draft, asked: Asked): Asked {
  const units = AMOUNT_KEYS.flatMap((key) => {
    const amount = amountOf(draft, asked, key);
    return amount ? [[key, amount.unit]] : [];
  });
  return units.length > 0 ? { ...asked, typedIn: Object.fromEntries(units) } : asked;
}

/** As its field shows it: places say so wherever a plain number would be money. */
export function shownAmount(draft: Draft, asked: Asked, key: AmountKey): string {
  const text = asked.fields[key] ?? '';
  const amount = amountOf(draft, asked, key);
  const needsUnit = amount?.unit === 'places' && !PLACES.test(text) && plainUnit(draft, asked) === 'money';
  return needsUnit ? `${amount.figures} places` : text;
}

/** What a number or a range of places costs. Null unless all places have one price. */
export function priceOfPlaces(draft: Draft, asked: Asked, figures: string): string | null {
  const [price, ...others] = new Set(placePrices(draft, asked).map(Number));
  if (!(price > 0) || others.length > 0) return null;
  const ends = figures
    .split('..')
    .map((places) => Number((Number(places) * price).toPrecision(MONEY_DIGITS)));
  return ends.join('..');
}
