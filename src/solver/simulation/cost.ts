import { NANOSECOND } from '../methods/method.js';
import { type Line, type Machine, perLine } from '../model/line.js';
import { type Sampler, samplerOf } from '../model/time.js';
import { sum } from '../numeric/sums.js';

// Measured nanoseconds.

const USUAL_DRAW = 4;
const GAMMA_DRAW = 10;
/** For each phase that a walk may pass through, and for its start. */
const PHASE_DRAW = 12;
const FAILURE_CLOCK = 3;
/** One station and part, in one lane. */
const RECURSION_STEP = 1;
/** One allocation's regression, for each control. */
const ESTIMATE = 20_000;
const MOST_CONTROLS = 32;

interface Seconds {
  /** For each good part: once for all allocations, for each of them, and for one that runs alone. */
  shared: number;
  each: number;
  alone: number;
  /** For each allocation, whatever the length of the run. */
  estimating: number;
}

export const secondsPerPart = perLine(({ stations }: Line): Seconds => {
  const shared = sum(stations.map(({ machines }) => loadNanoseconds(machines[0]))) * NANOSECOND;
  const each = stations.length * RECURSION_STEP * NANOSECOND;
  const estimating = Math.min(MOST_CONTROLS, stations.length) * ESTIMATE * NANOSECOND;
  return { shared, each, alone: shared + 2 * each, estimating };
});

function loadNanoseconds({ work, stops }: Machine): number {
  return drawNanoseconds(samplerOf(work)) + (stops.length > 0 ? FAILURE_CLOCK : 0);
}

function drawNanoseconds({ draw, first = 0 }: Sampler): number {
  if (draw === 'constant') return 1;
  if (draw === 'phases') return PHASE_DRAW * (first + 1);
  // Each phase of an Erlang takes a uniform.
  return draw === 'gamma' ? GAMMA_DRAW : USUAL_DRAW + (draw === 'erlang' ? first / 2 : 0);
}
