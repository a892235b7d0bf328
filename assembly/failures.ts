// Machines whose failures are events. Any other machine has its repairs added to a load when that starts.

import { larger } from './arrays';
import { schedule } from './calendar';
import { nextValue } from './draws';
import { repairLength } from './loads';
import { extendPath, joinPath } from './path';
import { Machine, Plant, State } from './records';

/** Adds the time since the machine's last change to the totals, and runs its clocks down by it. */
export function account(plant: Plant, machine: Machine): void {
  const station = machine.station;
  const state = machine.state;
  const time = plant.now - machine.countedTo;
  machine.countedTo = plant.now;
  if (machine.isDown || state === State.preparing) {
    station.down += time;
    return;
  }
  machine.hazardLeft = larger(0, machine.hazardLeft - time * failureRate(machine));
  if (state === State.working) {
    station.working += time;
    machine.workLeft = larger(0, machine.workLeft - time);
    return;
  }
  if (state === State.blocked) station.blocked += time;
  else station.starved += time;
  station.timeLuck -= time * machine.idleDownRatio;
}

/** A machine under repair changes its state too, since parts still come and go. */
export function enter(plant: Plant, machine: Machine, state: i32): void {
  account(plant, machine);
  const wasIdle = machine.state === State.blocked;
  machine.state = state;
  // From blocked to starved, the next failure stays where it is.
  if (!machine.isDown && !wasIdle) plan(plant, machine);
}

/** Handles the machine's event. True if that is the end of its work. */
export function handleEvent(plant: Plant, machine: Machine): bool {
  account(plant, machine);
  if (machine.isDown) endRepair(plant, machine);
  else if (machine.failsNext) fail(plant, machine);
  else if (machine.state === State.working) return true;
  else {
    machine.state = machine.state === State.expecting ? State.preparing : State.working;
    plan(plant, machine);
  }
  return false;
}

/** Schedules the end of the machine's state, or a failure before that. */
export function plan(plant: Plant, machine: Machine): void {
  const now = plant.now;
  if (machine.state === State.expecting && machine.startedAt <= now) machine.state = State.preparing;
  if (machine.state === State.preparing && machine.preparation === 0) machine.state = State.working;
  const state = machine.state;
  let end: f64 = f64.POSITIVE_INFINITY;
  if (state === State.working) end = now + machine.workLeft;
  else if (state === State.preparing) end = now + machine.preparation;
  else if (state === State.expecting) end = machine.startedAt;
  const rate = failureRate(machine);
  const failure = rate > 0 ? now + machine.hazardLeft / rate : end;
  machine.failsNext = i32(failure < end);
  // An idle machine that cannot fail has no entry to change.
  if (rate > 0 || (state !== State.blocked && state !== State.starved))
    schedule(plant, machine, failure < end ? failure : end);
}

function failureRate(machine: Machine): f64 {
  if (machine.state === State.preparing) return 0;
  return machine.state === State.working ? machine.group.failureRate : machine.group.idleFailureRate;
}

function fail(plant: Plant, machine: Machine): void {
  machine.isDown = 1;
  machine.repair = repairLength(machine.group, machine.state === State.working);
  machine.station.timeLuck += machine.repair;
  if (plant.freeRepairers > 0) {
    plant.freeRepairers--;
    schedule(plant, machine, plant.now + machine.repair);
    return;
  }
  machine.nextBroken = null;
  if (plant.firstBroken) plant.lastBroken.nextBroken = machine;
  else plant.firstBroken = machine;
  plant.lastBroken = machine;
}

function endRepair(plant: Plant, machine: Machine): void {
  machine.isDown = 0;
  machine.hazardLeft = nextValue(machine.group.hazards);
  plan(plant, machine);
  const next = plant.firstBroken;
  if (next) {
    plant.firstBroken = next.nextBroken;
    // What held up the next machine was this one's repair.
    if (plant.trailMask && machine.state === State.working && next.state === State.working)
      joinPath(plant, next, extendPath(plant, machine, machine.workLeft), next.workLeft);
    schedule(plant, next, plant.now + next.repair);
  } else plant.freeRepairers++;
}
