import { generalEngine, secondsPerSteppedPart } from '../engines/table.js';
import { InputError } from '../errors.js';
import { afterOpenTime, openTimeTo, sharedShift } from '../model/calendar.js';
import { findBottleneck } from '../model/capacity.js';
import { type Allocation, type Line, shiftOf } from '../model/line.js';
import { hasUnlikeHours } from '../model/line-stops.js';
import { closedTimesOf } from '../model/shifts.js';
import { mean } from '../numeric/sums.js';
import { BATCH_COUNT, halfWidthOf } from '../simulation/batch-means.js';
import { partsInPeriod, warmUpParts } from '../simulation/run-length.js';
import { StoppedTime } from '../simulation/stopped-time.js';
import type { Output, SimulatedMethod } from '../types.js';

/** With fewer the 5% points mean little, and more add nothing that anyone reads. */
const SHIFTS = { fewest: 8 * BATCH_COUNT, most: 2000 * BATCH_COUNT };
const MOST_SECONDS = 120;
/** Between two shifts passes this share of one. It keeps them from falling into step with a line that repeats itself. */
const PAUSE = (Math.sqrt(5) - 1) / 200;

/** A pause that is shorter than this share of the longest is a break. */
const BREAK_SHARE = 0.1;

/** Estimated work of the fewest shifts. */
export function leastOutputSeconds(line: Line, method: SimulatedMethod, horizon: number): number {
  if (line.stops && hasUnlikeHours(line))
    throw new InputError(
      'the output in a horizon cannot be simulated with stops of the whole line while the stations keep different hours',
    );
  const seconds =
    SHIFTS.fewest *
    (1 + horizon * findBottleneck(line).ceiling + partsInPeriod(line) / (line.shifts[0]?.open.length ?? 1)) *
    secondsPerSteppedPart(line, method);
  if (seconds > MOST_SECONDS)
    throw new InputError(
      'horizon is too long to simulate some hundred times; give that of a shift, a day or a week',
    );
  return seconds;
}

/** The good parts in periods of `horizon` of a line that is already running. It takes about `seconds`, if that is enough. */
export function simulateOutput(
  line: Line,
  method: SimulatedMethod,
  buffers: Allocation,
  { horizon, demand, chance }: { horizon: number; demand: number | null; chance?: number },
  seed: number,
  seconds: number,
): Output {
  const affordable = (SHIFTS.fewest * seconds) / leastOutputSeconds(line, method, horizon);
  const each = Math.floor(Math.max(SHIFTS.fewest, Math.min(SHIFTS.most, affordable)) / BATCH_COUNT);
  const stopped = new StoppedTime(line, seed);
  const run = generalEngine(method).stepping.start(line, buffers, seed);
  run.advance(warmUpParts(line, buffers));
  let start = run.clock();
  const counts = Array.from({ length: each * BATCH_COUNT }, () => {
    start = nextStart(line, start + horizon * (1 + PAUSE));
    run.advanceTo(start);
    return run.advanceTo(endOfRunning(line, stopped, start, start + horizon));
  });

  const chances = Array.from({ length: BATCH_COUNT }, (_, batch) =>
    mean(counts.slice(batch * each, (batch + 1) * each).map((parts) => Number(parts >= (demand ?? 0)))),
  );
  const sorted = Float64Array.from(counts).sort();
  const quantile = (share: number): number => sorted[Math.ceil(share * sorted.length) - 1];
  // If no shift missed, or none met it, the rule of three bounds the chance of one that does.
  const chanceHalfWidth = halfWidthOf(chances) || 3 / counts.length;
  const risk =
    demand === null ? { chance: null, chanceHalfWidth: null } : { chance: mean(chances), chanceHalfWidth };
  return {
    horizon,
    demand,
    mean: mean(counts),
    p05: quantile(0.05),
    p50: quantile(0.5),
    p95: quantile(0.95),
    ...risk,
    ...(chance && { assured: sorted[Math.floor((1 - chance) * sorted.length + 1e-9)] }),
  };
}

/** Nothing moves in a stop of the whole line, so a period makes as much as if all its stops came at its end. */
function endOfRunning(line: Line, stopped: StoppedTime, from: number, to: number): number {
  const shift = sharedShift(line);
  const lost = stopped.within(shift, from, to);
  if (lost === 0) return to;
  const open = shift ? openTimeTo(shift, to) - openTimeTo(shift, from) : to - from;
  return afterOpenTime(shift, from, Math.max(0, open - lost));
}

/** With shifts, a horizon begins when the last station opens for its day. A break begins no day. */
function nextStart(line: Line, earliest: number): number {
  const shift = [...line.stations.keys()].map((position) => shiftOf(line, position)).findLast(Boolean);
  if (!shift) return earliest;
  const closedTimes = closedTimesOf(shift);
  const openings = shift.open
    .filter((_, i) => closedTimes[i] >= BREAK_SHARE * Math.max(...closedTimes))
    .map(([from]) => from);
  return Math.min(
    ...openings.map((from) => from + shift.period * Math.ceil((earliest - from) / shift.period)),
  );
}
