// The machines of a station share its load, so one clock of work serves them all. They are looked at only when one of
// them stops or comes back, or the shift opens or closes.

import { doubleAt, smaller } from '../arrays';
import { nextValue } from '../draws';
import { Cause, Clock, Flow, Node, Pump, Shift } from '../records';
import { queueNode, touchNode } from './speeds';

/** Runs the machines' clocks down to now, lets what is due happen, and finds what comes next. */
export function tendMachines(flow: Flow, node: Node, isWorkDue: bool): void {
  touchNode(flow, node);
  const now = flow.now;
  const work = isWorkDue ? node.workPlanned : node.worked;
  const time = now - node.lookedAt;
  const open = select<f64>(time, 0, node.isOpen);
  while (node.nextEdge <= now) passEdge(node, changetype<Shift>(node.shift));
  const isOpen = node.isOpen;
  let capacity: f64 = 0;
  let running: f64 = 0;
  let stopped: f64 = 0;
  let untilWork = f64.POSITIVE_INFINITY;
  let untilTimed = f64.POSITIVE_INFINITY;
  for (let pump = node.pumps; pump; pump = pump!.next) {
    const stop = pump.stop;
    if (!stop) wear(flow, pump, work, open);
    else if (!pump.waits) {
      pump.left -= stop.clock === Clock.parts ? open : time;
      if (now + pump.left <= now) endStop(flow, pump, stop);
    }
    const next = pump.stop;
    if (next) {
      stopped += 1;
      if (!pump.waits && (isOpen || next.clock !== Clock.parts)) untilTimed = smaller(untilTimed, pump.left);
      continue;
    }
    running += 1;
    capacity += pump.speed;
    for (let cause = pump.causes; cause; cause = cause!.next)
      if (cause.clock !== Clock.elapsed) untilWork = smaller(untilWork, cause.left);
      else if (isOpen) untilTimed = smaller(untilTimed, cause.left);
  }
  node.capacity = select<f64>(capacity, 0, isOpen);
  node.running = select<f64>(running, 0, isOpen);
  node.stopped = select<f64>(stopped, 0, isOpen);
  node.workPlanned = untilWork;
  node.worked = 0;
  node.lookedAt = now;
  node.timed = smaller(node.nextEdge, now + Math.max(0, untilTimed));
  queueNode(flow, node);
}

/** Gives whoever is idle to the machines that have waited longest. */
export function sendRepairers(flow: Flow): void {
  for (let pump = flow.firstWaiting; pump !== null && flow.idleRepairers > 0; pump = flow.firstWaiting) {
    flow.firstWaiting = pump.nextWaiting;
    // Its wait must be over by its station's clock before its repair can count.
    tendMachines(flow, pump.node, false);
    pump.waits = 0;
    startRepair(flow, pump);
    tendMachines(flow, pump.node, false);
  }
}

function wear(flow: Flow, pump: Pump, work: f64, open: f64): void {
  let due: Cause | null = null;
  for (let cause = pump.causes; cause; cause = cause!.next) {
    const isElapsed = cause.clock === Clock.elapsed;
    cause.left -= select<f64>(open, work, isElapsed);
    const slack = select<f64>(flow.now, 0, isElapsed);
    due = select<Cause | null>(due, cause, slack + cause.left > slack);
  }
  if (due) beginStop(flow, pump, due);
}

function beginStop(flow: Flow, pump: Pump, cause: Cause): void {
  const gap = nextValue(cause.gaps);
  cause.left += gap;
  cause.drawn += gap;
  pump.stop = cause;
  pump.left = nextValue(cause.lengths);
  cause.count += 1;
  cause.lost += pump.left;
  if (cause.clock === Clock.parts) return;
  if (flow.idleRepairers > 0 && !flow.firstWaiting) {
    startRepair(flow, pump);
    return;
  }
  pump.waits = 1;
  pump.nextWaiting = null;
  if (flow.firstWaiting) flow.lastWaiting.nextWaiting = pump;
  else flow.firstWaiting = pump;
  flow.lastWaiting = pump;
}

function startRepair(flow: Flow, pump: Pump): void {
  flow.idleRepairers -= 1;
  flow.repairing += pump.left;
}

function endStop(flow: Flow, pump: Pump, cause: Cause): void {
  pump.stop = null;
  if (cause.clock !== Clock.parts) flow.idleRepairers += 1;
}

function passEdge(node: Node, shift: Shift): void {
  const each = <f64>(2 * shift.stretches);
  node.edges += 1;
  node.isOpen ^= 1;
  const periods = floor(node.edges / each);
  node.nextEdge = periods * shift.period + doubleAt(shift.edges, <i32>(node.edges - periods * each));
}
