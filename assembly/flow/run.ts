// Simulates a fast line as a fluid. The only events are those that change a speed.

import { larger, nth, smaller } from '../arrays';
import { Flow, Node, Pipe } from '../records';
import { keepPaths } from './paths';
import { meetPipe, planPipe, touchPipe } from './pipes';
import { queueNode, settleSpeeds } from './speeds';
import { sendRepairers, tendMachines } from './stops';

/**
 * Runs until `good` parts have been made in all, or up to `time`, but for no more than `mostEvents`. Then all levels and
 * totals are up to date. False if it did not get there.
 */
export function advanceFlow(flow: Flow, good: f64, time: f64, mostEvents: f64): bool {
  const last = flow.events + mostEvents;
  let isThere = false;
  for (; flow.events < last; flow.events += 1) {
    const slot = firstSlot(flow);
    const next = smaller(time, load<f64>(flow.slots + ((<usize>slot) << 3)));
    const made = flow.goodFlow > 0 ? flow.good + flow.goodFlow * (next - flow.now) : flow.good;
    if (made >= good) {
      if (good > flow.good) flow.now += (good - flow.good) / flow.goodFlow;
      flow.good = good;
      isThere = true;
      break;
    }
    if (next === f64.POSITIVE_INFINITY) break;
    flow.good = made;
    flow.now = next;
    isThere = next === time;
    if (isThere) break;
    handle(flow, slot);
  }
  refreshFlow(flow);
  return isThere;
}

/** It also sets a new line going. */
export function refreshFlow(flow: Flow): void {
  for (let index = 0; index < flow.nodeCount; index++)
    tendMachines(flow, nth<Node>(flow.nodes, index), false);
  for (let pipe = flow.pipes; pipe.slot; pipe = nth<Pipe>(pipe, 1)) touchPipe(flow, pipe);
  conclude(flow);
}

/** Times sort as their bits do. There are few, and a scan without branches beats a tree that every event would change in many places. */
function firstSlot(flow: Flow): i32 {
  let first = 0;
  let earliest = load<i64>(flow.slots);
  for (let slot = 1; slot < flow.slotCount; slot++) {
    const time = load<i64>(flow.slots + ((<usize>slot) << 3));
    first = select<i32>(slot, first, time < earliest);
    earliest = select<i64>(time, earliest, time < earliest);
  }
  return first;
}

function handle(flow: Flow, slot: i32): void {
  if (slot < flow.nodeCount) {
    const node = nth<Node>(flow.nodes, slot);
    tendMachines(flow, node, flow.now < node.timed);
  } else {
    const pipe = nth<Pipe>(flow.pipes, slot - flow.nodeCount);
    const to = changetype<Node>(pipe.to);
    if (to.merges) queueNode(flow, to);
    queueNode(flow, changetype<Node>(meetPipe(flow, pipe) ? to : pipe.from));
  }
  conclude(flow);
}

function conclude(flow: Flow): void {
  if (flow.firstWaiting) sendRepairers(flow);
  settleSpeeds(flow);
  if (flow.pathBytes) keepPaths(flow);
  for (let node = flow.changedNodes; node; node = node!.nextChanged) {
    const works = node.speed > 0;
    node.isChanged = 0;
    node.heldBy = node.limit;
    node.load = select<f64>(node.speed / node.capacity, 0, works);
    const worn = flow.now + larger(0, node.workPlanned - node.worked) / node.load;
    store<f64>(node.slot, select<f64>(smaller(node.timed, worn), node.timed, works));
  }
  for (let pipe = flow.changedPipes; pipe; pipe = pipe!.nextChanged) planPipe(flow, pipe);
  flow.changedNodes = null;
  flow.changedPipes = null;
}
