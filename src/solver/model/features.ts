import type { Line } from './line.js';
import { perLine } from './per-line.js';
import { machineCount, type Station } from './station.js';
import { numbersInUse } from './station-fields.js';

/** A field that takes a line beyond one machine at each station, in series. */
export interface Use {
  field: string;
  /** Null for a field of the whole line. */
  station: string | null;
}

/** A method lists the fields that it takes, so one that it has not heard of is refused and never ignored. */
export const fieldsInUse = perLine(({ stations, links, pallets, repairers }: Line): Use[] => {
  const ofStations = stations.flatMap((station, position) => {
    const clocks = station.machines.flatMap(({ stops }) => stops.map(({ clock }) => clock));
    const used = {
      machines: machineCount(station) > 1,
      feeds: position < links.length && links[position].to !== position + 1,
      arrivals: station.arrivals,
      byProduct: station.byProduct.length > 0,
      everyParts: clocks.includes('parts'),
      clock: clocks.includes('elapsed'),
    };
    return [...named(used), ...numbersInUse(station)].map((field) => ({ field, station: station.name }));
  });
  const ofLine = named({ pallets: pallets !== null, repairers: repairers !== null });
  return [...ofStations, ...ofLine.map((field) => ({ field, station: null }))];
});

/**
 * Whether one more place can lower throughput. It can hand a part to a slow machine, change the order in which
 * machines meet the products or which of them leads a load, or keep the crew busy where that gains nothing.
 */
export function placesCanHurt({ stations, repairers, mix }: Line): boolean {
  const timesDiffer = stations.some(({ byProduct }) => byProduct.length > 0);
  const reorders = (station: Station): boolean =>
    station.batch > 1 || (Boolean(mix?.sequence) && (station.arrivals || machineCount(station) > 1));
  return (
    repairers !== null ||
    stations.some(
      (station) => station.machines.length > 1 || station.setup > 0 || (timesDiffer && reorders(station)),
    )
  );
}

function named(used: Record<string, boolean>): string[] {
  return Object.keys(used).filter((field) => used[field]);
}
