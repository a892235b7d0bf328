import { showValue } from '../checks.js';
import { InputError } from '../errors.js';
import type { StationTarget } from './change-types.js';
import { type LinkInput, listFeeds } from './feeds.js';
import { type Figure, figureOf, withFigure, withScaledLength, withScaledMtbf, withWork } from './keep-all.js';
import type { Station, Stop } from './line.js';
import { scaled, withScaledScv } from './scale-time.js';

// One figure of a checked station is multiplied by a factor, wherever the station has it.

type Scaling = (station: Station, factor: number, target: StationTarget) => Station | null;

/** The power of the factor by which each of these changes the SCV. */
const OF_SPREAD: Record<string, number> = { scv: 1, cv: 2, sd: 2 };
const OF_LINK = ['share', 'transit', 'lot'];

/** A station that lacks the figure is passed over by `*`, and refused if it was named. */
export function withRatio(station: Station, target: StationTarget, field: string, factor: number): Station {
  const changed = scalingOf(field, target)(station, factor, target);
  if (changed || target.isWildcard) return changed ?? station;
  throw new InputError(`${showValue(station.name)} has no ${field} that a relative value could change`);
}

/** Without the last digits that a product of two decimals has in binary. */
export function multiply(value: number, factor: number): number {
  return Number((value * factor).toPrecision(14));
}

function scalingOf(field: string, { stop, product }: StationTarget): Scaling {
  if (product !== undefined) return scaleProduct;
  if (field === 'mean') return (station, factor) => withWork(station, scaled, factor);
  if (field === 'rate') return (station, factor) => withWork(station, scaled, 1 / factor);
  if (field === 'mttr') return ofStops((one) => stop !== undefined || isFailure(one), withScaledLength);
  if (field === 'mtbf') return ofStops(isFailure, withScaledMtbf);
  if (field === 'everyParts') return ofStops((one) => !isFailure(one), withScaledCount);
  if (field in OF_SPREAD)
    return stop === undefined ? ofSpread(OF_SPREAD[field]) : ofLengths(OF_SPREAD[field]);
  if (OF_LINK.includes(field)) return ofLinks(field as 'share' | 'transit' | 'lot');
  if (field === 'yield')
    return (station, factor) => ({ ...station, scrap: multiply(1 - multiply(1 - station.scrap, factor), 1) });
  return ofFigure({ field });
}

function scaleProduct(
  station: Station,
  factor: number,
  { product, isWildcard }: StationTarget,
): Station | null {
  if (isWildcard && !station.byProduct.some(([name]) => name === product)) return null;
  return ofFigure({ field: 'byProduct', product })(station, factor, { kind: 'station', position: 0 });
}

function ofFigure(figure: Figure): Scaling {
  return (station, factor) => {
    const value = figureOf(station, figure);
    const isAbsent = !value || (figure.field === 'availability' && value === 1);
    return isAbsent ? null : withFigure(station, figure, multiply(value, factor));
  };
}

function ofSpread(power: number): Scaling {
  return (station, factor) =>
    figureOf(station, { field: 'scv' }) > 0 ? withWork(station, withScaledScv, factor ** power) : null;
}

function ofLengths(power: number): Scaling {
  return ofStops(
    ({ length }) => length.scv > 0,
    (stop, factor) => ({ ...stop, length: withScaledScv(stop.length, factor ** power) }),
  );
}

function ofStops(isWanted: (stop: Stop) => boolean, scale: (stop: Stop, factor: number) => Stop): Scaling {
  return (station, factor, target) => {
    const isMeant = (stop: Stop): boolean => (target.stop ?? stop.name) === stop.name && isWanted(stop);
    if (!station.machines.some(({ stops }) => stops.some(isMeant))) return null;
    const machines = station.machines.map((machine) => ({
      ...machine,
      stops: machine.stops.map((stop) => (isMeant(stop) ? scale(stop, factor) : stop)),
    }));
    return { ...station, machines };
  };
}

/** A link without a transit or lot of its own has its station's. */
function ofLinks(field: 'share' | 'transit' | 'lot'): Scaling {
  return (station, factor, { outlet }) => {
    const ofStation = field === 'share' ? 0 : station[field];
    const links = listFeeds<LinkInput>((station.feeds ?? []) as LinkInput[]);
    function valueAt(index: number): number {
      if (outlet === undefined) return links[index][field] ?? 0;
      return outlet === index ? (links[index][field] ?? ofStation) : 0;
    }
    const changesStation = outlet === undefined && ofStation > 0;
    const changesLinks = links.some((_, index) => valueAt(index) > 0);
    if (!changesStation && !changesLinks) return null;
    const feeds = links.map((link, index) =>
      valueAt(index) > 0 ? { ...link, [field]: multiply(valueAt(index), factor) } : link,
    );
    return {
      ...station,
      ...(changesStation && { [field]: multiply(ofStation, factor) }),
      ...(changesLinks && { feeds }),
    };
  };
}

function withScaledCount(stop: Stop, factor: number): Stop {
  return { ...stop, every: Math.max(1, Math.round(stop.every * factor)) };
}

function isFailure({ clock }: Stop): boolean {
  return clock !== 'parts';
}
