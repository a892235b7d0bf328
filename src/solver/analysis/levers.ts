import { InputError } from '../errors.js';
import { LINE_LIMITS } from '../limits.js';
import type { Allocation, Line, Station, Stop } from '../model/line.js';
import { machineCount } from '../model/station.js';
import { onceEach, scaled, steadied, withMachines, withStation } from './alter.js';

export interface Lever {
  /** Null for the pallets and the crew. A buffer goes by the station before it. */
  station: string | null;
  field:
    | 'mean'
    | 'scv'
    | 'mttr'
    | 'mtbf'
    | 'scrap'
    | 'rework'
    | 'setup'
    | 'machines'
    | 'buffer'
    | 'pallets'
    | 'repairers';
  /** Which of the station's stops, if that has a name. */
  stop?: string;
  from: number;
  to: number;
}

export interface Trial {
  lever: Lever;
  position: number | null;
  line: Line;
  buffers: Allocation;
}

/** The line with each thing in turn better by the share `step`, or one more of it. */
export function trialsOf(line: Line, buffers: Allocation, step: number): Trial[] {
  const trials: Trial[] = [];
  function add(position: number | null, lever: Omit<Lever, 'station'>, alter: () => Partial<Trial>): void {
    const station = position === null ? null : line.stations[position].name;
    const to = Number(lever.to.toPrecision(12));
    try {
      if (lever.from > 0 || lever.field === 'buffer')
        trials.push({ lever: { station, ...lever, to }, position, line, buffers, ...alter() });
    } catch (error) {
      // A distribution may not allow the changed spread.
      if (!(error instanceof InputError)) throw error;
    }
  }
  const less = 1 - step;

  for (const [position, station] of line.stations.entries()) {
    const { work, slowness } = station.machines[0];
    const size = buffers[position];
    if (size < LINE_LIMITS.bufferSize)
      add(position, { field: 'buffer', from: size, to: size + 1 }, () => ({
        buffers: buffers.with(position, size + 1),
      }));
    if (station.arrivals) continue;
    const mean = work.mean * slowness;
    add(position, { field: 'mean', from: mean, to: mean * less }, () => ({
      line: withMachines(line, position, (machine) => ({ slowness: machine.slowness * less })),
    }));
    const scv = Math.max(...station.machines.map((machine) => machine.work.scv));
    const steady = onceEach((time) => steadied(time, less));
    add(position, { field: 'scv', from: scv, to: scv * less }, () => ({
      line: withMachines(line, position, (machine) => ({ work: steady(machine.work) })),
    }));
    for (const field of ['scrap', 'rework', 'setup'] as const)
      add(position, { field, from: station[field], to: station[field] * less }, () => ({
        line: withStation(line, position, { [field]: station[field] * less }),
      }));
    for (const [key, { name, clock, every, length }] of causesOf(station)) {
      const withCause = (change: (stop: Stop) => Partial<Stop>) => (): Partial<Trial> => ({
        line: withMachines(line, position, ({ stops }) => ({
          stops: stops.map((stop, index) =>
            (stop.name ?? index) === key ? { ...stop, ...change(stop) } : stop,
          ),
        })),
      });
      const named = name === null ? {} : { stop: name };
      const shorter = withCause((stop) => ({ length: scaled(stop.length, less) }));
      add(position, { field: 'mttr', ...named, from: length.mean, to: length.mean * less }, shorter);
      const rarer = withCause((stop) => ({ every: stop.every * (1 + step) }));
      if (clock !== 'parts')
        add(position, { field: 'mtbf', ...named, from: every, to: every * (1 + step) }, rarer);
    }
    const count = machineCount(station);
    add(position, { field: 'machines', from: count, to: count + 1 }, () => ({
      line: withMachines(line, position, (machine) => ({
        count: machine.count + Number(machine === station.machines[0]),
      })),
    }));
  }
  for (const field of ['pallets', 'repairers'] as const) {
    const from = line[field] ?? 0;
    add(null, { field, from, to: from + 1 }, () => ({ line: { ...line, [field]: from + 1 } }));
  }
  return trials;
}

/** The machines' stops, by name or else by their place in the list. */
function causesOf({ machines }: Station): Map<string | number, Stop> {
  const causes = new Map<string | number, Stop>();
  for (const { stops } of machines)
    for (const [index, stop] of stops.entries())
      if (!causes.has(stop.name ?? index)) causes.set(stop.name ?? index, stop);
  return causes;
}
