// Simulates any line, by the rules in docs/lines.md and docs/networks.md.

import { nth } from './arrays';
import { nextValue } from './draws';
import { NEVER, scheduleBits } from './event-queue';
import { free, passOn, refill, route } from './links';
import { isScrap } from './loads';
import { returnCarriers } from './loops';
import { arrive, expectNext, order } from './outside';
import { extendPath } from './path';
import { Entry, Link, Machine, Part, Plant, Role, State } from './records';
import { SAME_INSTANT } from './resources';
import { ownTime } from './shifts';
import { copyWhole, joinIdle, startLoads } from './starts';
import { enter, giveOutResources, handleEvent, plan } from './states';

/** Puts a machine into the empty line. */
export function install(plant: Plant, machine: Machine): void {
  if (machine.role !== Role.machine) {
    expectNext(plant, machine);
    return;
  }
  if (machine.isStepwise) {
    if (machine.group.failures) machine.hazardLeft = nextValue(machine.group.hazards);
    plan(plant, machine);
  }
  joinIdle(machine.station, machine);
}

/** Runs until `good` parts have been made in all, or up to `time`. False if the line stood still, or made none in `mostEvents`. */
export function advanceEvents(plant: Plant, good: f64, time: f64, mostEvents: i32): bool {
  const root = nth<Entry>(plant.events, 1);
  const last = reinterpret<i64>(time);
  settle(plant, root);
  for (let events = 0; plant.good < good; events++) {
    if (root.time === NEVER || events > mostEvents) return false;
    if (root.time > last) {
      plant.now = time;
      break;
    }
    const before = plant.good;
    handleFirst(plant, root);
    if (plant.good > before) events = 0;
  }
  return true;
}

export function handleNextEvent(plant: Plant): void {
  if (nth<Entry>(plant.events, 1).time !== NEVER) handleFirst(plant, nth<Entry>(plant.events, 1));
}

function handleFirst(plant: Plant, root: Entry): void {
  const machine = root.machine;
  plant.now = reinterpret<f64>(root.time);
  plant.stale = machine;
  if (machine.role === Role.machine) {
    if (!machine.isStepwise || handleEvent(plant, machine)) finish(plant, machine);
  } else if (machine.role === Role.arrivals) arrive(plant, machine);
  else if (machine.role === Role.orders) order(plant, machine);
  else startLoads(plant, machine.station);
  if (plant.stale) scheduleBits(plant, machine, NEVER);
  if (changetype<usize>(plant.firstStirred) | changetype<usize>(plant.firstContested)) settle(plant, root);
}

/** What is left to do at the end of an event. */
function settle(plant: Plant, root: Entry): void {
  for (let station = plant.firstStirred; station; station = plant.firstStirred) {
    plant.firstStirred = station.nextStirred;
    station.isStirred = 0;
    const passed = passOn(plant, station);
    if (passed > 0) refill(plant, station, passed);
    else startLoads(plant, station);
  }
  if (root.time > reinterpret<i64>(plant.now) + SAME_INSTANT) giveOutResources(plant);
}

/** Changes a buffer between two events. One that is now too full drains by itself. */
export function addPlaces(plant: Plant, link: Link, places: i32): void {
  link.room += places;
  const passed = passOn(plant, link.from);
  if (passed > 0) refill(plant, link.from, passed);
}

function finish(plant: Plant, machine: Machine): void {
  const station = machine.station;
  if (plant.trailMask) plant.path = extendPath(plant, machine, 0);
  if (machine.isStepwise) enter(plant, machine, State.blocked);
  else machine.countedTo = ownTime(station, plant.now);

  const scrapped = station.scrap > 0 ? throwAwayScrap(plant, machine) : 0;
  for (let index = 0; index < machine.count; index++) {
    const part = nth<Part>(machine.parts, index);
    part.finished = plant.now;
    if (station.outletCount > 1) route(station, part);
  }
  if (machine.count === 0) free(plant, machine);
  else {
    machine.nextInLine = null;
    if (station.firstDone) station.lastDone.nextInLine = machine;
    else station.firstDone = machine;
    station.lastDone = machine;
  }
  const left = scrapped + passOn(plant, station);
  if (left > 0) refill(plant, station, left);
}

/** Returns how many parts of the machine's load were scrapped. */
function throwAwayScrap(plant: Plant, machine: Machine): i32 {
  const station = machine.station;
  const count = machine.count;
  let kept = 0;
  for (let index = 0; index < count; index++) {
    const part = nth<Part>(machine.parts, index);
    if (isScrap(station)) returnCarriers(plant, part.carriers);
    else if (kept++ < index) copyWhole(part, nth<Part>(machine.parts, kept - 1));
  }
  machine.count = kept;
  station.holding += <f64>(count - kept) * (plant.now - machine.startedAt);
  return count - kept;
}
