import type { Line } from './line.js';
import { END } from './links.js';
import { isPallets, type Loop, stationsCarrying } from './loops.js';
import { perLine } from './per-line.js';
import { crewOf, resourcesInUse } from './resources.js';
import { routeOf } from './route.js';
import { machineCount, type Station } from './station.js';
import { numbersInUse } from './station-fields.js';
import { goesByRoom, isMerge } from './structure.js';

/** A field that takes a line beyond one machine at each station, in series. */
export interface Use {
  field: string;
  /** Null for a field of the whole line. */
  station: string | null;
}

/** A method lists the fields that it takes, so one that it has not heard of is refused and never ignored. */
export const fieldsInUse = perLine((line: Line): Use[] => {
  const { stations, links, outlets, loops } = line;
  const rank: number[] = [];
  for (const [place, position] of routeOf(line).order.entries()) rank[position] = place;
  const ofStations = stations.flatMap((station, position) => {
    const clocks = station.machines.flatMap(({ stops }) => stops.map(({ clock }) => clock));
    const own = routeOf(line).outputs[position].map((link) => links[link]);
    const used = {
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
      between: station.machines.some(({ stops }) => stops.some(({ gaps }) => gaps)),
    };
    const numbers = numbersInUse(station).filter((key) => !(key in used));
    return [...named(used), ...numbers].map((field) => ({ field, station: station.name }));
  });
  const ofLine = named({
    pallets: loops.some(isPallets),
    'pallets for only some parts': loops.some((loop) => isPallets(loop) && !carriesAll(line, loop)),
    loops: !loops.every(isPallets),
    repairers: crewOf(line) !== null,
  });
  return [...ofStations, ...ofLine.map((field) => ({ field, station: null }))];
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

/** Each field once, with the first station that has it. */
export function nameUses(uses: Use[]): string {
  return uses
    .filter(({ field }, index) => uses.findIndex((use) => use.field === field) === index)
    .map(({ field, station }) => (station === null ? field : `${field} (at ${station})`))
    .join(', ');
}

const OF_NETWORKS = [
  'split',
  'share',
  'products',
  'to: end',
  'takes',
  'lot',
  'needs',
  'shift',
  'orders',
  'loops',
];

/** Whether it is more than a tree whose stations work all day and need nobody. */
export const isNetwork = perLine((line: Line): boolean =>
  fieldsInUse(line).some(({ field }) => OF_NETWORKS.includes(field)),
);

/**
 * Whether one more place can lower throughput. It can hand a part to a slow machine, change the order in which
 * machines meet the products or which of them leads a load, keep people busy where that gains nothing, or draw
 * parts into a slow lane.
 */
export function placesCanHurt(line: Line): boolean {
  const { stations, mix } = line;
  const timesDiffer = stations.some(({ byProduct }) => byProduct.length > 0);
  const reorders = (station: Station): boolean =>
    station.batch > 1 || (Boolean(mix?.sequence) && (station.arrivals || machineCount(station) > 1));
  return (
    resourcesInUse(line).length > 0 ||
    stations.some((_, position) => goesByRoom(line, position) || isMerge(line, position)) ||
    stations.some(
      (station) => station.machines.length > 1 || station.setup > 0 || (timesDiffer && reorders(station)),
    )
  );
}

function named(used: Record<string, boolean>): string[] {
  return Object.keys(used).filter((field) => used[field]);
}
