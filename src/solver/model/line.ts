import { checkWhole, refuse } from '../checks.js';
import { LINE_LIMITS } from '../limits.js';
import { checkStation, type Station, type StationInput } from './station.js';

export type { Machine, Station, Stop } from './station.js';

/** A line as users describe it. */
export interface LineInput {
  stations: readonly StationInput[];
  /** Waiting places after each station but the last. A line of one station needs none. */
  buffers?: readonly number[];
}

/** The way from one station to the next, by their positions. */
export interface Link {
  from: number;
  to: number;
}

/** A checked line, without its buffers. It is plain data that never changes, and is passed and hashed whole. */
export interface Line {
  stations: Station[];
  /** One from each station but the last, in their order. */
  links: Link[];
}

/** The size of the buffer on each link. */
export type Allocation = readonly number[];

export function checkLine(input: LineInput): Line {
  const inputs = input?.stations;
  if (!Array.isArray(inputs) || inputs.length === 0)
    refuse('stations', 'a list of at least one station', inputs);
  checkWhole('the number of stations', inputs.length, 1, LINE_LIMITS.stations);
  return joinStations(inputs.map(checkStation));
}

export function joinStations(stations: Station[]): Line {
  return { stations, links: stations.slice(1).map((_, from) => ({ from, to: from + 1 })) };
}

export function checkBuffers(buffers: Allocation | undefined, stationCount: number): number[] {
  const sizes = buffers ?? [];
  if (!Array.isArray(sizes) || sizes.length !== stationCount - 1) {
    refuse(
      'buffers',
      `a list of ${stationCount - 1}, one size for each gap between ${stationCount} stations`,
      buffers,
    );
  }
  return sizes.map((size, gap) => checkWhole(`entry ${gap + 1} of buffers`, size, 0, LINE_LIMITS.bufferSize));
}

/** Keeps what is worked out from a line for as long as the line lives. */
export function perLine<T>(derive: (line: Line) => T): (line: Line) => T {
  const known = new WeakMap<Line, T>();
  return (line) => {
    if (!known.has(line)) known.set(line, derive(line));
    return known.get(line) as T;
  };
}
