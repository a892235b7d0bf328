import { InputError } from '../errors.js';
import { changeTime, checkTime } from './check-time.js';
import type { Line, Machine, Station } from './line.js';
import type { Time } from './time.js';

// Copies of a checked line with one thing changed. They draw from the same random streams as the line itself.

export function withStation(line: Line, position: number, changes: Partial<Station>): Line {
  return { ...line, stations: line.stations.with(position, { ...line.stations[position], ...changes }) };
}

export function withMachines(
  line: Line,
  position: number,
  change: (machine: Machine) => Partial<Machine>,
): Line {
  const machines = line.stations[position].machines.map((machine) => ({ ...machine, ...change(machine) }));
  return withStation(line, position, { machines });
}

/** Machines that share a time share its stream, so they must still share it afterwards. */
export function onceEach<T>(change: (time: Time) => T): (time: Time) => T {
  const changed = new Map<Time, T>();
  return (time) => changed.get(time) ?? (changed.set(time, change(time)).get(time) as T);
}

export function scaled(time: Time, factor: number): Time {
  return checkTime(changeTime(time, { mean: time.mean * factor }));
}

/** With its SCV multiplied by a factor, and its shape kept. Observed times and points draw nearer to their mean. */
export function steadied(time: Time, factor: number): Time {
  const nearer = (value: number): number => time.mean + (value - time.mean) * Math.sqrt(factor);
  const { kind, mean, scv } = time;
  if (scv === 0) return time;
  if (kind === 'phaseType') throw new InputError('a phaseType cannot change its scv and keep its shape');
  if (kind === 'samples') return checkTime({ samples: time.samples.map(nearer) });
  if (kind === 'uniform') return checkTime({ distribution: kind, mean, scv: scv * factor });
  if (kind !== 'triangular') return checkTime(changeTime(time, { scv: scv * factor }));
  const [low, mode, high] = [time.low, time.mode, time.high].map(nearer);
  return checkTime({ distribution: kind, low, mode, high });
}

/** With one loop or resource changed, by its name. */
export function withShared(line: Line, name: string, changes: { count: number } | { walk: number }): Line {
  const changed = <T extends { name: string }>(one: T): T =>
    one.name === name ? { ...one, ...changes } : one;
  return { ...line, loops: line.loops.map(changed), resources: line.resources.map(changed) };
}
