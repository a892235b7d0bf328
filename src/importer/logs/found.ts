import type { Finding, FoundLink, FoundStation } from '../../discovery/record.js';
import { withoutUndefined } from '../../solver/checks.js';
import type { Entry } from '../apply/entry.js';
import type { Found } from '../apply/found.js';
import { mapValues } from '../values/lists.js';
import type { Quantity } from '../values/quantity.js';

// What was found in a log, as the entries that any other file gives.

const TIMES = ['mean', 'mtbf', 'mttr', 'transit'];
const SHARES = ['cv', 'scrap', 'rework', 'share'];
const NESTED = ['machines', 'stops', 'feeds'];

/** A log does not give more digits than this. */
function measured(value: number): number {
  return Number(value.toPrecision(5));
}

/** A station, or one of its machines, stops or links. */
export function toEntry(found: Partial<FoundStation> | FoundLink, inSeconds: boolean): Entry {
  const time = (value: number): Quantity | undefined =>
    value ? { value: measured(value), kind: inSeconds ? 'time' : 'bare' } : undefined;
  function convert(value: unknown, key: string): unknown {
    if (TIMES.includes(key)) return time(value as number);
    if (SHARES.includes(key)) return { value: Number((value as number).toPrecision(3)), kind: 'share' };
    if (key === 'samples') return { times: value, inSeconds, hintedUnit: null };
    if (key === 'byProduct') return mapValues(value as Record<string, number>, time);
    return Array.isArray(value) && NESTED.includes(key) ? value.map((own) => toEntry(own, inSeconds)) : value;
  }
  return withoutUndefined(mapValues(withoutUndefined({ ...found }), convert) as Entry);
}

/** What holds for the whole line. */
export function lineOf({ fields, stops }: Finding, inSeconds: boolean): Pick<Found, 'fields' | 'stops'> {
  return {
    fields: { ...fields, ...(fields.products && { products: mapValues(fields.products, measured) }) },
    stops: stops?.map((stop) => toEntry(stop, inSeconds)),
  };
}
