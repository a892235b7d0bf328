import { checkWhole, refuse, showValue, withoutUndefined } from '../checks.js';
import { refuseTooFewCarriers } from '../deadlock/few-carriers.js';
import { InputError } from '../errors.js';
import { LINE_LIMITS } from '../limits.js';
import { sum } from '../numeric/sums.js';
import { assignShifts, type ShiftFields } from './assign-shifts.js';
import { checkStation, type StationInput } from './check-station.js';
import { type Allocation, type Line, type Resource, timesOf } from './line.js';
import { checkLineStops, lineStopWarnings } from './line-stops.js';
import { checkLinks, linkName } from './links.js';
import { loadsOf } from './loads.js';
import { checkLoops, type LoopInput } from './loops.js';
import { checkMix, type MixInput } from './mix.js';
import { checkResources, failingMachines, type ResourceInput } from './resources.js';
import { routeOf } from './route.js';
import { machineCount, type Station, stationLabel, warnAbout } from './station.js';
import { countStops, type LogOfStops } from './stop-counts.js';
import type { StopInput } from './stops.js';
import { isMerge, refuseSenselessLinks } from './structure.js';
import { FEWEST_RESAMPLED, isSmoothed, momentsOf } from './time.js';

/** The fields of a whole line. See docs/lines.md and docs/networks.md. */
export interface LineFields extends MixInput, ShiftFields {
  /** The first station starts a part only with a free pallet. */
  pallets?: number;
  /** Failures wait for one of this many. */
  repairers?: number;
  loops?: readonly LoopInput[];
  resources?: Record<string, ResourceInput>;
  /** Everything pauses in these. They come on the elapsed clock. */
  stops?: readonly StopInput[];
}

export const LINE_KEYS = [
  'pallets',
  'repairers',
  'products',
  'sequence',
  'loops',
  'resources',
  'shifts',
  'shift',
  'stops',
] as const satisfies (keyof LineFields)[];

/** A line as users describe it. */
export interface LineInput extends LineFields {
  stations: readonly StationInput[];
  /** Waiting places on each link. A line of one station needs none. */
  buffers?: readonly number[];
}

/** Cutting a normal time off at zero is worth a warning if it raises the mean by this share. */
const NOTABLE_SHIFT = 0.005;

export function checkLine(input: Omit<LineInput, 'buffers'>): Line {
  const inputs = input?.stations;
  if (!Array.isArray(inputs) || inputs.length === 0)
    refuse('stations', 'a list of at least one station', inputs);
  checkWhole('the number of stations', inputs.length, 1, LINE_LIMITS.stations);
  return joinStations(inputs.map(checkStation), input);
}

export function joinStations(written: Station[], fields: LineFields & { log?: LogOfStops }): Line {
  checkWhole('the number of machines in all', sum(written.map(machineCount)), 1, LINE_LIMITS.machinesInAll);
  const { stations: given, shifts, warnings: ofShifts } = assignShifts(written, fields);
  const network = checkLinks(given);
  const mix = checkMix(fields, given);
  const joined = { stations: given, ...network, mix };
  refuseSenselessLinks(joined);
  const loops = checkLoops(fields, joined);
  const resources = checkResources(fields, given);
  const twin = loops.find((loop) => resources.some(({ name }) => name === loop.name));
  if (twin) throw new InputError(`a loop and a resource are both named ${showValue(twin.name)}`);

  const warnings = [...timeWarnings(given), ...countedLoads(given)];
  warnings.push(...resources.flatMap((resource) => unusedResource(resource, given)));
  warnings.push(...ofShifts);
  for (const link of network.links)
    if (link.priority && !isMerge(joined, link.to))
      warnings.push(
        `priority has no effect on ${linkName(given, link)}, since no other link merges there with takes: any`,
      );
  const { first, reaches } = routeOf(network);
  const stations = given.map((station, position) => {
    const hasProducts = mix && (position === first || reaches(first, position));
    if (hasProducts || (station.setup === 0 && station.byProduct.length === 0)) return station;
    const reason = mix
      ? 'only parts that began at the first station have a product'
      : 'the line has no products or sequence';
    warnings.push(
      `${station.setup > 0 ? 'setup' : 'byProduct'} has no effect at ${station.name}, since ${reason}`,
    );
    return { ...station, setup: 0, byProduct: [] };
  });
  const line: Line = { stations, ...network, loops, resources, shifts, mix, warnings };
  const stops = checkLineStops(fields.stops);
  if (stops.length > 0) line.stops = stops;
  const stopCounts = countStops(stations, fields.log);
  if (stopCounts) line.stopCounts = stopCounts;
  warnings.push(...lineStopWarnings(line));
  refuseTooFewCarriers(line);
  refuseEndlessWork(line);
  return line;
}

export function lineFieldsIn(fields: LineFields): LineFields {
  return withoutUndefined(Object.fromEntries(LINE_KEYS.map((key) => [key, fields[key]])));
}

function unusedResource({ name, neededFor }: Resource, stations: Station[]): string[] {
  if (neededFor === 'repairs')
    return failingMachines(stations) > 0 ? [] : [`${name} has no effect, since no station has an mtbf`];
  return stations.some(({ needs }) => needs === name)
    ? []
    : [`${name} has no effect, since no station needs it`];
}

/** The warnings that depend on the times of the stations. They come first among those of a line. */
export function timeWarnings(stations: Station[]): string[] {
  return [...stations.flatMap(shiftedMeans), ...smoothedSamples(stations)];
}

function smoothedSamples(stations: Station[]): string[] {
  return warnAbout(
    stations.filter((station) => timesOf(station).some(isSmoothed)),
    (names) =>
      `times of ${names} rest on fewer than ${FEWEST_RESAMPLED} observations, too few to show their tails, so a simulation draws from the gamma distribution with their mean and variance`,
  );
}

function countedLoads(stations: Station[]): string[] {
  return warnAbout(
    stations.filter(
      ({ batch, machines }) =>
        batch > 1 && machines.some(({ stops }) => stops.some(({ clock }) => clock === 'parts')),
    ),
    (names) =>
      `everyParts counts whole loads at ${names}, not single parts; if your figure counts parts, divide it by the batch`,
  );
}

function shiftedMeans(station: Station): string[] {
  const { name } = station;
  const shift = Math.max(...timesOf(station).map((time) => momentsOf(time).mean / time.mean - 1));
  return shift > NOTABLE_SHIFT
    ? [
        `a normal time at ${name} is drawn again if not positive, which raises its mean by ${(100 * shift).toFixed(1)}%; a lognormal or gamma time keeps it`,
      ]
    : [];
}

export function refuseEndlessWork(line: Line): void {
  const steps = loadsOf(line).map(({ events }, position) => events / (1 - line.stations[position].rework));
  const position = steps.findIndex((count) => !(count <= LINE_LIMITS.stepsPerPart));
  if (position < 0) return;
  throw new InputError(
    `${stationLabel(position, line.stations[position].name)} would have about ${showValue(Number(steps[position].toPrecision(2)))} passes, failures or arrivals for each good part of the line, and the limit is ${LINE_LIMITS.stepsPerPart}; check scrap, rework and the units of the times`,
  );
}

export function checkBuffers(
  buffers: Allocation | undefined,
  { stations, links }: Pick<Line, 'stations' | 'links'>,
): number[] {
  const sizes = buffers ?? [];
  if (!Array.isArray(sizes) || sizes.length !== links.length) {
    const isChain = links.length === stations.length - 1 && links.every(({ from }, link) => from === link);
    const each = isChain
      ? `gap between ${stations.length} stations`
      : `link (${links.map((link) => linkName(stations, link)).join(', ')})`;
    refuse('buffers', `a list of ${links.length}, one size for each ${each}`, buffers);
  }
  return sizes.map((size, buffer) =>
    checkWhole(`entry ${buffer + 1} of buffers`, size, 0, LINE_LIMITS.bufferSize),
  );
}
