import { showValue } from '../checks.js';
import { InputError } from '../errors.js';
import { sum } from '../numeric/sums.js';
import type { Change, Changeable } from './change-types.js';
import { multiply } from './keep-ratio.js';
import { stopKeepingShape } from './keep-shape.js';
import { checkLineStops } from './line-stops.js';
import { checkMix, refuseProduct } from './mix.js';
import type { Fields } from './replace-fields.js';
import { PALLETS, REPAIRERS } from './shorthands.js';

// Changes to what belongs to no one station.

const ROUNDING = 1e-9;

export function changeWholeLine<Form extends Changeable>(line: Form, change: Change<unknown>): Form {
  const { target } = change;
  if (target.kind === 'line') return withValue(line, change);
  if (target.kind === 'economics') return { ...line, economics: withValue(line.economics ?? {}, change) };
  if (target.kind === 'line stops') return { ...line, stops: changeLineStops(line, change) };
  return target.kind === 'shared' ? changeShared(line, target.name, change) : line;
}

/** The products that are not named keep their proportions, and fill what the named ones leave. */
export function changeMix<Form extends Changeable>(line: Form, changes: readonly Change<unknown>[]): Form {
  const named = new Map<string, number>();
  const mix = changes.some(({ target }) => target.kind === 'product') ? checkMix(line, []) : undefined;
  for (const { target, value, keeps } of changes) {
    if (target.kind !== 'product') continue;
    if (!mix?.names.includes(target.name)) refuseProduct('products', target.name, mix ?? null);
    if (mix.sequence)
      throw new InputError('the sequence gives the shares of the products, so they cannot change');
    const share = mix.shares[mix.names.indexOf(target.name)];
    named.set(target.name, keeps === 'ratio' ? multiply(share, value as number) : (value as number));
  }
  if (!mix) return line;
  const left = 1 - sum([...named.values()]);
  const others = sum(mix.shares.filter((_, product) => !named.has(mix.names[product])));
  if (left < -ROUNDING && others > 0)
    throw new InputError(`the shares of ${showValue([...named.keys()])} come to more than 100%`);
  const fill = others > 0 ? Math.max(0, left) / others : 0;
  const shares = mix.names.map((name, product) => [
    name,
    named.get(name) ?? multiply(mix.shares[product], fill),
  ]);
  return { ...line, products: Object.fromEntries(shares) };
}

/** A field that has one value for each buffer gets the new value in each. */
function withValue<Holder extends Fields>(holder: Holder, { field, value, keeps }: Change<unknown>): Holder {
  const old: number | number[] | undefined = holder[field];
  if (keeps === 'ratio' && ![old].flat().some(Boolean))
    throw new InputError(`there is no ${field} that a relative value could change`);
  const changed = (one = 0): unknown => (keeps === 'ratio' ? multiply(one, value as number) : value);
  return { ...holder, [field]: Array.isArray(old) ? old.map(changed) : changed(old) };
}

function changeShared<Form extends Changeable>(line: Form, name: string, change: Change<unknown>): Form {
  const changeIfNamed = (one: { name?: string }): object =>
    one.name === name ? withValue(one, change) : one;
  if (line.loops?.some((loop) => loop.name === name))
    return { ...line, loops: line.loops.map(changeIfNamed) };
  if (Array.isArray(line.resources)) return { ...line, resources: line.resources.map(changeIfNamed) };

  const resources = { ...line.resources } as Record<string, Fields>;
  const isResource = Object.hasOwn(resources, name) || line.stations.some(({ needs }) => needs === name);
  // An input gives the counts of the pallets and the repairers as fields of the line.
  if (!isResource && (name === PALLETS || name === REPAIRERS))
    return withValue(line, { ...change, field: name });
  return { ...line, resources: { ...resources, [name]: withValue(resources[name] ?? {}, change) } };
}

function changeLineStops({ stops = [] }: Changeable, { field, value, keeps }: Change<unknown>): Fields[] {
  if (stops.length === 0) throw new InputError('the whole line has no stops');
  if (stops.length > 1 && keeps !== 'ratio')
    throw new InputError(`the whole line has ${stops.length} stops; give a relative value, such as x2`);
  return checkLineStops(stops).map(({ every, length }, index) => {
    const old = field === 'mtbf' ? every : length.mean;
    return stopKeepingShape(stops[index], {
      [field]: keeps === 'ratio' ? multiply(old, value as number) : value,
    });
  });
}
