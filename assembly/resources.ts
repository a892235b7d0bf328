// Operators, robots and repairers. They are given out when nothing more can move at an instant.

import { Claim, Plant, Resource, Station, Unit } from './records';

/** Times that differ by no more than this many last places are one instant. */
export const SAME_INSTANT: i64 = 512;

export function claim(plant: Plant, resource: Resource, own: Claim): void {
  own.since = plant.now;
  own.next = null;
  if (resource.firstClaim) resource.lastClaim.next = own;
  else resource.firstClaim = own;
  resource.lastClaim = own;
  contest(plant, resource);
}

/** `now` is on the clock by which the hold began. */
export function release(plant: Plant, resource: Resource, own: Claim, now: f64): void {
  const unit = changetype<Unit>(own.unit);
  own.unit = null;
  resource.busy += now - own.since;
  resource.freedBy = own.machine;
  unit.nextIdle = null;
  if (resource.firstIdle) resource.lastIdle.nextIdle = unit;
  else resource.firstIdle = unit;
  resource.lastIdle = unit;
  contest(plant, resource);
}

function contest(plant: Plant, resource: Resource): void {
  if (resource.isContested || !resource.firstIdle || !resource.firstClaim) return;
  resource.isContested = 1;
  resource.nextContested = plant.firstContested;
  plant.firstContested = resource;
}

/** Takes out the claim that has waited longest; in a tie, that of the later station. */
export function nextClaim(resource: Resource): Claim {
  let chosen = changetype<Claim>(resource.firstClaim);
  let beforeChosen: Claim | null = null;
  const latest = reinterpret<i64>(chosen.since) + SAME_INSTANT;
  for (let before = chosen; before.next; before = changetype<Claim>(before.next)) {
    const rival = changetype<Claim>(before.next);
    if (reinterpret<i64>(rival.since) > latest) break;
    if (rival.machine.station.position <= chosen.machine.station.position) continue;
    chosen = rival;
    beforeChosen = before;
  }
  if (beforeChosen) {
    beforeChosen.next = chosen.next;
    if (!chosen.next) resource.lastClaim = beforeChosen;
  } else resource.firstClaim = chosen.next;
  return chosen;
}

/** Takes out one who last worked at the station, or else the one idle longest. */
export function nextUnit(resource: Resource, station: Station): Unit {
  const first = changetype<Unit>(resource.firstIdle);
  if (resource.walk > 0 && first.station !== station)
    for (let before = first; before.nextIdle; before = changetype<Unit>(before.nextIdle)) {
      const unit = changetype<Unit>(before.nextIdle);
      if (unit.station !== station) continue;
      before.nextIdle = unit.nextIdle;
      if (!unit.nextIdle) resource.lastIdle = before;
      return unit;
    }
  resource.firstIdle = first.nextIdle;
  return first;
}
