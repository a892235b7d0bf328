// Carriers. A part takes one where a loop begins, and gives it back where that ends or where the part is scrapped.

import { doubleAt, larger, nth } from './arrays';
import { Loop, Plant, Station } from './records';

/** Has the station looked at again once the moves under way are done, since those may be its own. */
export function stir(plant: Plant, station: Station): void {
  if (station.isStirred) return;
  station.isStirred = 1;
  station.nextStirred = plant.firstStirred;
  plant.firstStirred = station;
}

/** When the station has so many carriers of each of its loops, no sooner than `start`. Infinity if they are not on their way. */
export function carriersDue(station: Station, count: i32, start: f64): f64 {
  let due = start;
  for (let loop = station.firstLoop; loop; loop = loop!.next) {
    if (loop.empty < count) return f64.POSITIVE_INFINITY;
    if (loop.dues) due = larger(due, doubleAt(loop.dues, (loop.duesHead + count - 1) & loop.duesMask));
  }
  return due;
}

/** Returns their bits. */
export function takeCarriers(plant: Plant, station: Station, count: i32): u32 {
  let bits: u32 = 0;
  for (let loop = station.firstLoop; loop; loop = loop!.next) {
    if (loop.empty >= loop.places) stir(plant, changetype<Station>(loop.to));
    loop.empty -= count;
    loop.duesHead += count;
    bits |= loop.bit;
  }
  return bits;
}

export function canReturn(plant: Plant, carriers: u32): bool {
  for (let bits = carriers; bits; bits &= bits - 1) {
    const loop = nth<Loop>(plant.loops, ctz(bits));
    if (loop.empty >= loop.places) return false;
  }
  return true;
}

export function returnCarriers(plant: Plant, carriers: u32): void {
  for (let bits = carriers; bits; bits &= bits - 1) {
    const loop = nth<Loop>(plant.loops, ctz(bits));
    if (loop.dues)
      store<f64>(loop.dues + (((loop.duesHead + loop.empty) & loop.duesMask) << 3), plant.now + loop.transit);
    loop.empty++;
    if (loop.from.firstIdle) stir(plant, loop.from);
  }
}
