import { InputError } from '../solver/errors.js';
import { stationLabel } from '../solver/model/station.js';
import type { SearchInput, StationEntry } from './schema.js';
import type { Origin } from './stations.js';

// A table, or a study that likes it so, gives each buffer's size and limits with the station before it.

type Field = 'buffer' | 'bufferBefore' | 'minBuffer' | 'maxBuffer' | 'bufferCost';

export function buffersOfStations(entries: StationEntry[], origin: Origin): number[] | undefined {
  const has = (field: Field, position: number): boolean => entries[position][field] !== undefined;
  const last = entries.length - 1;
  if (last > 0 && !has('buffer', 0) && entries.slice(1).every(({ buffer }) => buffer !== undefined)) {
    throw new InputError(
      `${placeOf(entries, origin, 0)} has no buffer and the last station has one; "buffer" is the one after a station, so if these stand before theirs, name them "buffer before"`,
    );
  }
  const [after, before] = [collect(entries, origin, 'buffer'), collect(entries, origin, 'bufferBefore')];
  if (after && before && after.join() !== before.join())
    throw new InputError('the buffers after the stations contradict those before them');
  return after ?? before;
}

export function limitsOfStations(entries: StationEntry[], origin: Origin): SearchInput {
  const limits = {
    min: collect(entries, origin, 'minBuffer', 0),
    max: collect(entries, origin, 'maxBuffer', null),
    cost: collect(entries, origin, 'bufferCost'),
  };
  return Object.fromEntries(Object.entries(limits).filter(([, list]) => list));
}

/** One value for each gap, or nothing if no station gives one. */
function collect<T = never>(
  entries: StationEntry[],
  origin: Origin,
  field: Field,
  fallback?: T,
): (number | T)[] | undefined {
  const [first, outside] = field === 'bufferBefore' ? [1, 0] : [0, entries.length - 1];
  if (entries[outside][field] && field.match(/^buffer(Before)?$/))
    origin.options.onNotice?.(
      `ignored the buffer of ${placeOf(entries, origin, outside)}: it is not between two stations`,
    );
  const values = entries.slice(first, first + entries.length - 1).map((entry) => entry[field]);
  if (values.every((value) => value === undefined)) return undefined;
  return values.map((value, gap) => {
    if (value !== undefined || fallback !== undefined) return value ?? (fallback as T);
    throw new InputError(
      `${placeOf(entries, origin, first + gap)}: ${field} is missing, though other stations have one${field === 'bufferCost' ? '' : '; write 0 for no buffer'}`,
    );
  });
}

function placeOf(entries: StationEntry[], { places }: Origin, position: number): string {
  const label = stationLabel(position, entries[position].name);
  return places[position] ? `${label} in ${places[position]}` : label;
}
