import type { Line, Loop } from './line.js';
import { END } from './links.js';
import { conwipLoopOf, stationsCarrying } from './loops.js';
import { perLayout } from './per-line.js';
import { repairCrewOf } from './resources.js';
import { routeOf } from './route.js';
import { machineCount, type Station } from './station.js';
import { type NumberKey, numbersInUse } from './station-fields.js';
import { goesByRoom, isMerge } from './structure.js';

/** What takes a line beyond one machine at each station, in series. Most have the name of the field that gives them. */
export type Feature = NumberKey | StationFeature | LineFeature;

type StationFeature =
  | 'machines'
  | 'feeds'
  | 'feeds that lead back'
  | 'split'
  | 'share'
  | 'products'
  | 'to: end'
  | 'takes'
  | 'transit'
  | 'lot'
  | 'needs'
  | 'manual'
  | 'shift'
  | 'arrivals'
  | 'orders'
  | 'byProduct'
  | 'everyParts'
  | 'clock'
  | 'between';
type LineFeature = 'pallets' | 'pallets for only some parts' | 'loops' | 'repairers';

export interface Use {
  feature: Feature;
  /** Null for a feature of the whole line. */
  station: string | null;
}

/** Every list of features names those that are known to be fine, so a new one is refused or distrusted, and never ignored. */
export const featuresInUse = perLayout((line: Line): Use[] => {
  const { stations, links, outlets, loops } = line;
  const rank: number[] = [];
  for (const [place, position] of routeOf(line).order.entries()) rank[position] = place;
  const ofStations = stations.flatMap((station, position) => {
    const clocks = station.machines.flatMap(({ stops }) => stops.map(({ clock }) => clock));
    const own = routeOf(line).outputs[position].map((link) => links[link]);
    const used: Record<StationFeature, boolean> = {
      machines: machineCount(station) > 1,
      feeds: own.some(({ to }) => to !== position + 1),
      'feeds that lead back': own.some(({ to }) => rank[to] <= rank[position]),
      split: station.split !== null,
      share: outlets[position].length > 1 && outlets[position].some(({ share }) => share !== undefined),
      products: outlets[position].length > 1 && outlets[position].some(({ products }) => products),
      'to: end': position < stations.length - 1 && own.length < outlets[position].length,
      takes: isMerge(line, position),
      transit: own.some(({ transit }) => transit > 0),
      lot: own.some(({ lot }) => lot > 1),
      needs: station.needs !== null,
      manual: station.manual !== null,
      shift: station.shift !== null,
      arrivals: station.arrivals,
      orders: station.orders,
      byProduct: station.byProduct.length > 0,
      everyParts: clocks.includes('parts'),
      clock: clocks.includes('elapsed'),
      between: station.machines.some(({ stops }) => stops.some(({ timeBetween }) => timeBetween)),
    };
    const numbers = numbersInUse(station).filter((key) => !(key in used));
    return [...named(used), ...numbers].map((feature) => ({ feature, station: station.name }));
  });
  const conwip = conwipLoopOf(line);
  const ofLine = named<LineFeature>({
    pallets: conwip !== undefined,
    'pallets for only some parts': conwip !== undefined && !carriesAll(line, conwip),
    loops: loops.some(({ isConwip }) => !isConwip),
    repairers: repairCrewOf(line) !== undefined,
  });
  return [...ofStations, ...ofLine.map((feature) => ({ feature, station: null }))];
});

/** Whether each part that leaves the line gives one carrier back. */
function carriesAll(line: Line, loop: Loop): boolean {
  const carrying = stationsCarrying(line, loop);
  return line.outlets.every(
    (own, position) =>
      line.stations[position].split !== 'all' &&
      (carrying.has(position) || own.every(({ link }) => link !== END)),
  );
}

/** Each feature once, with the first station that has it. */
export function nameUses(uses: Use[]): string {
  return uses
    .filter(({ feature }, index) => uses.findIndex((use) => use.feature === feature) === index)
    .map(({ feature, station }) => (station === null ? feature : `${feature} (at ${station})`))
    .join(', ');
}

export function usesOnly(line: Line, features: readonly Feature[]): boolean {
  return featuresInUse(line).every(({ feature }) => features.includes(feature));
}

/** With no more than these, a line is a tree whose stations work all day and need nobody. */
const TREE_FEATURES: readonly Feature[] = [
  'machines',
  'batch',
  'setup',
  'rework',
  'scrap',
  'byProduct',
  'everyParts',
  'clock',
  'between',
  'feeds',
  'feeds that lead back',
  'transit',
  'manual',
  'arrivals',
  'pallets',
  'pallets for only some parts',
  'repairers',
];

/** Whether it may be more than such a tree. Only a network can deadlock. */
export const isNetwork = perLayout((line: Line): boolean => !usesOnly(line, TREE_FEATURES));

/** With these, throughput is known to be monotone in every buffer's size. */
const MONOTONE_FEATURES: readonly Feature[] = [
  'batch',
  'rework',
  'scrap',
  'everyParts',
  'clock',
  'between',
  'feeds',
  'feeds that lead back',
  'share',
  'products',
  'to: end',
  'transit',
  'lot',
  'manual',
  'shift',
  'arrivals',
  'orders',
  'pallets',
  'pallets for only some parts',
  'loops',
];

/** With these it is known to be monotone under a condition. */
const MONOTONE_IF: Partial<Record<Feature, (line: Line) => boolean>> = {
  // Otherwise a place can hand a part to a slow machine.
  machines: ({ stations }) => stations.every(({ machines }) => machines.length === 1),
  // Otherwise a place can draw parts into a slow lane.
  split: (line) => line.stations.every((_, position) => !goesByRoom(line, position)),
  // Otherwise a place can change the order in which machines meet the products, or which of them leads a load.
  byProduct: (line) => !line.stations.some((station) => reordersProducts(line, station)),
};

/** Whether one more place may lower throughput. It may wherever the opposite is not known. */
export const placesCanHurt = perLayout((line: Line): boolean => {
  const features = new Set(featuresInUse(line).map(({ feature }) => feature));
  return ![...features].every(
    (feature) => MONOTONE_FEATURES.includes(feature) || MONOTONE_IF[feature]?.(line),
  );
});

function reordersProducts({ mix }: Line, station: Station): boolean {
  return station.batch > 1 || (Boolean(mix?.sequence) && (station.arrivals || machineCount(station) > 1));
}

function named<Name extends Feature>(used: Record<Name, boolean>): Name[] {
  return (Object.keys(used) as Name[]).filter((feature) => used[feature]);
}
