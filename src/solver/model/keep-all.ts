import { checkWhole, refuse, showValue } from '../checks.js';
import { InputError } from '../errors.js';
import { LINE_LIMITS } from '../limits.js';
import { checkDuration, checkTime } from './check-time.js';
import { onceEach, scaled, withScaledScv } from './scale-time.js';
import { machineCount, type Station } from './station.js';
import type { NumberKey } from './station-fields.js';
import { type Stop, withTimeBetween } from './stops.js';
import type { Time } from './time.js';

// One figure of a checked station changes, and all else stays: shapes, CVs, the times of products, and how its machines
// compare. A lever does this, and so does a key that ends in ".only".

export interface Figure {
  field: string;
  /** A key of `causesOf`. It may be left out where there is only one. */
  stop?: string | number;
  product?: string;
}

/** The machines' stops, by name or else as #1, #2 by their place. */
export function causesOf({ machines }: Station): Map<string, Stop> {
  const causes = new Map<string, Stop>();
  for (const { stops } of machines)
    for (const [index, stop] of stops.entries())
      if (!causes.has(causeKey(stop, index))) causes.set(causeKey(stop, index), stop);
  return causes;
}

function causeKey({ name }: Stop, index: number): string {
  return name ?? `#${index + 1}`;
}

/** Where machines differ, that of the first, or the largest SCV. */
export function figureOf(station: Station, { field, stop, product }: Figure): number {
  const { machines, work, byProduct, manual } = station;
  switch (field) {
    case 'mean':
      return machines[0].work.mean * machines[0].slowness;
    case 'scv':
      return Math.max(...machines.map((machine) => machine.work.scv));
    case 'byProduct':
      return (new Map(byProduct).get(product as string) ?? 1) * work.mean;
    case 'machines':
      return machineCount(station);
    case 'manual':
      return manual?.mean ?? 0;
    case 'availability':
      return 1 / (1 + downRatioOf(station));
    case 'mttr':
      return findCause(station, stop).cause.length.mean;
    case 'mtbf':
      return mtbfOf(findCause(station, stop).cause);
    default:
      return station[field as NumberKey];
  }
}

export function withFigure(station: Station, figure: Figure, value: number): Station {
  const { field, stop, product } = figure;
  const from = figureOf(station, figure);
  const factor = (): number => {
    if (from === 0) throw new InputError('a constant time has no spread to scale');
    return checkDuration(field, value) / from;
  };
  switch (field) {
    case 'mean':
      return withScaledMean(station, factor());
    case 'scv':
      return withWork(station, withScaledScv, factor());
    case 'byProduct':
      return {
        ...station,
        byProduct: [...new Map(station.byProduct).set(product as string, value / station.work.mean)],
      };
    case 'machines':
      return withMachineCount(station, value);
    case 'manual':
      return withManual(station, checkDuration(field, value));
    case 'availability':
      return withAvailability(station, value);
    case 'mttr':
      return withCause(station, stop, withScaledLength, factor());
    case 'mtbf':
      return withCause(station, stop, withScaledMtbf, factor());
    default:
      return { ...station, [field]: value };
  }
}

/** A checked station holds each product's time as a multiple of its own. */
function withScaledMean(station: Station, factor: number): Station {
  return {
    ...withWork(station, scaled, factor),
    byProduct: station.byProduct.map(([product, multiple]) => [product, multiple / factor]),
  };
}

export function withWork(
  station: Station,
  scale: (time: Time, factor: number) => Time,
  factor: number,
): Station {
  const once = onceEach((time) => scale(time, factor));
  const machines = station.machines.map((machine) => ({ ...machine, work: once(machine.work) }));
  return { ...station, work: once(station.work), machines };
}

/** The machines that are added or taken away are like the first. */
function withMachineCount(station: Station, count: number): Station {
  const [first, ...others] = station.machines;
  const unlike = machineCount(station) - first.count;
  checkWhole('machines', count, unlike + 1, LINE_LIMITS.machines);
  return { ...station, machines: [{ ...first, count: count - unlike }, ...others] };
}

/** The first machine's time in repair, for each unit of time between its failures. */
function downRatioOf({ machines: [{ stops }] }: Station): number {
  return stops.reduce(
    (all, { clock, every, length }) => all + (clock === 'parts' ? 0 : length.mean / every),
    0,
  );
}

/** Repairs last as long as before, and failures come more or less often. */
function withAvailability(station: Station, availability: number): Station {
  if (!(availability > 0 && availability < 1)) refuse('availability', 'above 0 and below 100%', availability);
  const factor = (downRatioOf(station) * availability) / (1 - availability);
  if (factor === 0)
    throw new InputError(`${showValue(station.name)} has no failures; give it an mtbf and an mttr`);
  const machines = station.machines.map((machine) => ({
    ...machine,
    stops: machine.stops.map((stop) => (stop.clock === 'parts' ? stop : withScaledMtbf(stop, factor))),
  }));
  return { ...station, machines };
}

function withManual(station: Station, mean: number): Station {
  const { manual } = station;
  return { ...station, manual: manual ? scaled(manual, mean / manual.mean) : checkTime({ mean, scv: 0 }) };
}

function withCause(
  station: Station,
  name: Figure['stop'],
  scale: (stop: Stop, factor: number) => Stop,
  factor: number,
): Station {
  const { key } = findCause(station, name);
  const machines = station.machines.map((machine) => ({
    ...machine,
    stops: machine.stops.map((stop, index) => (causeKey(stop, index) === key ? scale(stop, factor) : stop)),
  }));
  return { ...station, machines };
}

export function withScaledLength(stop: Stop, factor: number): Stop {
  return { ...stop, length: scaled(stop.length, factor) };
}

export function withScaledMtbf(stop: Stop, factor: number): Stop {
  return withTimeBetween({ ...stop, every: stop.every * factor }, (timeBetween) =>
    scaled(timeBetween, factor),
  );
}

function mtbfOf({ clock, every }: Stop): number {
  if (clock === 'parts') throw new InputError('a counted stop has no mtbf');
  return every;
}

function findCause(station: Station, name: Figure['stop']): { key: string; cause: Stop } {
  const causes = [...causesOf(station)].map(([key, cause]) => ({ key, cause }));
  const found = causes.filter(({ key }) => name === undefined || key === name);
  if (found.length === 1) return found[0];
  const owner = showValue(station.name);
  throw new InputError(
    causes.length === 0
      ? `${owner} has no stops`
      : `say which stop of ${owner}: ${causes.map(({ key }) => showValue(key)).join(', ')}`,
  );
}
