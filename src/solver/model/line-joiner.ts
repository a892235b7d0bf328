import { joinStations, type LineFields, refuseEndlessWork, timeWarnings } from './check-line.js';
import type { Line, Machine, Station, Stop } from './line.js';
import { shareLayout } from './per-line.js';

// Most what-ifs change nothing but times. The lines that they give share a layout: the links, loops, resources and
// shifts, which are then checked once.

interface Joined {
  given: Station[];
  line: Line;
  layoutWarnings: string[];
}

/** Gives the lines that `joinStations` would, for one list of stations after another. */
export function lineJoiner(fields: LineFields): (given: Station[]) => Line {
  let last: Joined | undefined;
  return (given) => {
    if (last?.given.every((station, position) => differInTimesAlone(station, given[position])))
      return withTimesOf(given, last);
    const line = joinStations(given, fields);
    last = { given, line, layoutWarnings: line.warnings.slice(timeWarnings(given).length) };
    return line;
  };
}

function withTimesOf(given: Station[], original: Joined): Line {
  const stations = original.line.stations.map((joined, position) => {
    if (joined === original.given[position]) return given[position];
    if (given[position] === original.given[position]) return joined;
    const { work, machines, manual } = given[position];
    return { ...joined, work, machines, manual };
  });
  const line = { ...original.line, stations, warnings: [...timeWarnings(given), ...original.layoutWarnings] };
  shareLayout(line, original.line);
  refuseEndlessWork(line);
  return line;
}

/** Every field that is not named here counts as layout, so a new one can only make lines share less. */
function differInTimesAlone(one: Station, other: Station): boolean {
  if (one === other) return true;
  for (const field of Object.keys(one) as (keyof Station)[]) {
    if (field === 'work' || field === 'machines' || field === 'manual') continue;
    if (one[field] !== other[field] && JSON.stringify(one[field]) !== JSON.stringify(other[field]))
      return false;
  }
  return (
    Boolean(one.manual) === Boolean(other.manual) &&
    matchInPairs(one.machines, other.machines, areLikeMachines)
  );
}

function areLikeMachines(one: Machine, other: Machine): boolean {
  return one.count === other.count && matchInPairs(one.stops, other.stops, areLikeStops);
}

function areLikeStops(one: Stop, other: Stop): boolean {
  return one.clock === other.clock && Boolean(one.timeBetween) === Boolean(other.timeBetween);
}

function matchInPairs<T>(ones: T[], others: T[], match: (one: T, other: T) => boolean): boolean {
  return ones.length === others.length && ones.every((one, index) => match(one, others[index]));
}
