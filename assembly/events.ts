// Simulates any line, by the rules in docs/lines.md. An ordinary load costs one event, its end: a machine is given its
// parts as soon as they are on their way, and starts when the last of them is due.

import { doubleAt, larger, nth } from './arrays';
import { NEVER, schedule, scheduleBits } from './calendar';
import { nextValue } from './draws';
import { enter, handleEvent, plan } from './failures';
import { countedTime, repairTime, workTime } from './loads';
import { addRelease, extendPath } from './path';
import { Entry, Machine, Part, Plant, State, Station } from './records';

/** An arrival is handled this many last places late, so that it finds the room that is freed at the same instant. */
const ARRIVAL_DELAY: i64 = 256;

/** Puts a machine into the empty line. */
export function install(plant: Plant, machine: Machine): void {
  if (machine.station.arrivals) {
    expectArrival(plant, machine);
    return;
  }
  if (machine.hasFailureEvents) {
    if (machine.group.failures) machine.hazardLeft = nextValue(machine.group.hazards);
    plan(plant, machine);
  }
  joinIdle(machine.station, machine);
}

/** Runs until `good` parts have been made in all. False if the line stood still, or made none in `mostEvents`. */
export function advanceEvents(plant: Plant, good: f64, mostEvents: i32): bool {
  const root = nth<Entry>(plant.calendar, 1);
  for (let events = 0; plant.good < good; events++) {
    if (root.time === NEVER || events > mostEvents) return false;
    const before = plant.good;
    handleFirst(plant, root);
    if (plant.good > before) events = 0;
  }
  return true;
}

export function handleNextEvent(plant: Plant): void {
  if (nth<Entry>(plant.calendar, 1).time !== NEVER) handleFirst(plant, nth<Entry>(plant.calendar, 1));
}

function handleFirst(plant: Plant, root: Entry): void {
  const machine = root.machine;
  plant.now = reinterpret<f64>(root.time);
  plant.stale = machine;
  if (machine.station.arrivals) arrive(plant, machine);
  else if (!machine.hasFailureEvents || handleEvent(plant, machine)) finish(plant, machine);
  if (plant.stale) scheduleBits(plant, machine, NEVER);
}

/** Changes the buffer after `station` between two events. One that is now too full drains by itself. */
export function addPlaces(plant: Plant, station: Station, places: i32): void {
  station.room += places;
  const passed = passOn(plant, station);
  if (passed === 0) return;
  startLoads(plant, changetype<Station>(station.next));
  refill(plant, station, passed);
}

function finish(plant: Plant, machine: Machine): void {
  const station = machine.station;
  if (plant.trailMask) plant.path = extendPath(plant, machine, 0);
  const pallets = plant.freePallets;
  if (machine.hasFailureEvents) enter(plant, machine, State.blocked);
  else machine.countedTo = plant.now;

  const scrapped = station.scrap > 0 ? throwAwayScrap(plant, machine) : 0;
  if (machine.count === 0) free(plant, machine);
  else {
    machine.nextInLine = null;
    if (station.firstDone) station.lastDone.nextInLine = machine;
    else station.firstDone = machine;
    station.lastDone = machine;
  }
  const passed = passOn(plant, station);
  const next = station.next;
  if (next && passed > 0) startLoads(plant, next);
  if (scrapped + passed > 0) refill(plant, station, scrapped + passed);
  if (plant.freePallets > pallets && plant.first.firstIdle) startLoads(plant, plant.first);
}

/** Returns how many parts of the machine's load were scrapped. */
function throwAwayScrap(plant: Plant, machine: Machine): i32 {
  const station = machine.station;
  const count = machine.count;
  let kept = 0;
  for (let index = 0; index < count; index++)
    if (!isScrap(station)) copy(nth<Part>(machine.parts, index), nth<Part>(machine.parts, kept++));
  machine.count = kept;
  station.holding += <f64>(count - kept) * (plant.now - machine.startedAt);
  if (station.isMain) plant.freePallets += count - kept;
  return count - kept;
}

function isScrap(station: Station): bool {
  const scrap = nextValue(station.scrapDraws) < station.scrap;
  station.scrapped += f64(scrap);
  station.scrapLuck += f64(scrap) - station.scrap;
  return scrap;
}

/** Lets finished parts leave while there is room, and returns how many did. */
function passOn(plant: Plant, station: Station): i32 {
  let passed = 0;
  for (let machine = station.firstDone; machine && station.room > 0; machine = station.firstDone) {
    leave(plant, station, nth<Part>(machine.parts, machine.gone++));
    station.holding += plant.now - machine.startedAt;
    passed++;
    if (machine.gone < machine.count) continue;
    station.firstDone = machine.nextInLine;
    free(plant, machine);
  }
  return passed;
}

function leave(plant: Plant, station: Station, part: Part): void {
  if (station.next) {
    const queued = nth<Part>(station.queue, station.queueTail++ & station.queueMask);
    copy(part, queued);
    queued.left = plant.now;
    queued.path = plant.path;
    station.room--;
  } else {
    plant.good += 1;
    plant.leadTimes += plant.now - part.born;
    plant.freePallets++;
  }
}

/** This many parts have left the station, which makes as much room on each way into it. */
function refill(plant: Plant, station: Station, parts: i32): void {
  for (let input = station.firstInput; input; input = input!.nextInput) {
    input.room += parts;
    if (input.firstDone) {
      const path = plant.path;
      plant.path = addRelease(plant, input);
      refill(plant, input, passOn(plant, input));
      plant.path = path;
    } else if (input.turnedAway) {
      input.turnedAway = 0;
      input.path = addRelease(plant, input);
    }
  }
  startLoads(plant, station);
}

function free(plant: Plant, machine: Machine): void {
  if (machine.hasFailureEvents) enter(plant, machine, State.starved);
  else {
    machine.station.blocked += plant.now - machine.countedTo;
    machine.countedTo = plant.now;
  }
  joinIdle(machine.station, machine);
}

function joinIdle(station: Station, machine: Machine): void {
  machine.nextInLine = null;
  if (station.firstIdle) station.lastIdle.nextInLine = machine;
  else station.firstIdle = machine;
  station.lastIdle = machine;
}

export function startLoads(plant: Plant, station: Station): void {
  const batch = station.batch;
  for (let machine = station.firstIdle; machine; machine = station.firstIdle) {
    if (station.isFirst && plant.freePallets < batch) return;
    let start = plant.now;
    let path = plant.path;
    for (let input = station.firstInput; input; input = input!.nextInput) {
      if (input.queueTail - input.queueHead < <u32>batch) return;
      const part = nth<Part>(input.queue, (input.queueHead + batch - 1) & input.queueMask);
      const due = part.left + input.transit;
      path = select<u32>(part.path, path, due > start);
      start = larger(start, due);
    }
    station.firstIdle = machine.nextInLine;
    machine.path = path;
    takeParts(plant, machine, start);
    beginWork(plant, machine, start);
  }
}

function takeParts(plant: Plant, machine: Machine, start: f64): void {
  const station = machine.station;
  const batch = station.batch;
  for (let input = station.firstInput; input; input = input!.nextInput) {
    for (let index = 0; index < batch; index++) {
      const part = nth<Part>(input.queue, input.queueHead++ & input.queueMask);
      input.waiting += start - part.left;
      if (input.isMain) copy(part, nth<Part>(machine.parts, index));
    }
  }
  if (station.isFirst)
    for (let index = 0; index < batch; index++) launch(plant, nth<Part>(machine.parts, index), start);
  station.taken += batch;
  machine.count = batch;
  machine.gone = 0;
  machine.startedAt = start;
}

function beginWork(plant: Plant, machine: Machine, start: f64): void {
  const station = machine.station;
  const group = machine.group;
  const product = machine.parts.product;
  const factor = doubleAt(station.factors, product);
  const work = workTime(group) * factor;
  const counted = countedTime(group, machine.loads++);
  const preparation = counted + station.setup * f64((product !== machine.product) & (machine.product >= 0));
  machine.product = product;
  machine.pathTime = start;
  machine.pathWork = work;
  station.timeLuck += counted + work - machine.meanCounted - machine.meanBusy * factor;
  if (machine.failsOnlyAtWork) {
    const hazardLeft = machine.hazardLeft - work * group.failureRate;
    machine.hasFailureEvents = i32(hazardLeft < 0);
    if (hazardLeft >= 0) machine.hazardLeft = hazardLeft;
  }
  if (machine.hasFailureEvents) {
    machine.preparation = preparation;
    machine.workLeft = work;
    enter(plant, machine, State.expecting);
    return;
  }
  const repairs = machine.failsOnlyAtWork ? 0 : repairTime(group, work);
  station.timeLuck += repairs;
  station.starved += start - machine.countedTo;
  station.working += work;
  station.down += preparation + repairs;
  schedule(plant, machine, start + (preparation + work + repairs));
}

/** Gives a new part its pallet and its product. */
function launch(plant: Plant, part: Part, born: f64): void {
  plant.freePallets--;
  part.born = born;
  if (plant.mixSize === 0) return;
  const draws = plant.mixDraws;
  if (draws) {
    const pick = nextValue(draws);
    let product = 0;
    for (let other = 0; other < plant.mixSize - 1; other++)
      product += i32(pick >= doubleAt(plant.mix, other));
    part.product = product;
  } else {
    part.product = <i32>doubleAt(plant.mix, plant.mixAt);
    plant.mixAt = (plant.mixAt + 1) % plant.mixSize;
  }
}

function arrive(plant: Plant, source: Machine): void {
  const station = source.station;
  plant.now = source.startedAt;
  expectArrival(plant, source);
  station.turnedAway = i32(station.room <= 0);
  plant.path = station.path;
  if (station.turnedAway || (station.isFirst && plant.freePallets === 0)) {
    station.lost += 1;
    return;
  }
  station.taken += 1;
  if (station.scrap > 0 && isScrap(station)) return;
  if (station.isFirst) launch(plant, source.parts, plant.now);
  leave(plant, station, source.parts);
  startLoads(plant, changetype<Station>(station.next));
}

function expectArrival(plant: Plant, source: Machine): void {
  const gap = workTime(source.group);
  source.station.timeLuck += gap - source.meanBusy;
  source.startedAt += gap;
  scheduleBits(plant, source, reinterpret<i64>(source.startedAt) + ARRIVAL_DELAY);
}

function copy(part: Part, to: Part): void {
  to.born = part.born;
  to.product = part.product;
}
