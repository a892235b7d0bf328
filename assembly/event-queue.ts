// Each machine has at most one event. They stand in a tournament tree, whose update has no branch to mispredict.

import { nth } from './arrays';
import { Entry, Machine, Plant } from './records';

/** The bits of infinity. */
export const NEVER: i64 = 0x7ff0000000000000;

export function schedule(plant: Plant, machine: Machine, time: f64): void {
  scheduleBits(plant, machine, reinterpret<i64>(time));
}

export function scheduleBits(plant: Plant, machine: Machine, bits: i64): void {
  if (plant.stale === machine) plant.stale = null;
  const events = plant.events;
  let time = bits;
  let winner = machine;
  for (let node = machine.leaf; node > 0; node >>= 1) {
    const entry = nth<Entry>(events, node);
    entry.time = time;
    entry.machine = winner;
    const rival = nth<Entry>(events, node ^ 1);
    winner = select<Machine>(rival.machine, winner, rival.time < time);
    time = select<i64>(rival.time, time, rival.time < time);
  }
}
