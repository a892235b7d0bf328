import { ConvergenceError, InputError } from '../errors.js';
import { meanWaiting, type Waits } from '../measures.js';
import { Anderson } from '../numeric/anderson.js';
import { mean, sum } from '../numeric/sums.js';
import type { PhaseType } from '../types.js';
import {
  countStates,
  isTooLarge,
  MOST_STATES,
  MOST_STATES_IN_ALL,
  stateCounts,
  windowShapes,
} from './size.js';
import { Window } from './window.js';

const EXACT_TOLERANCE = 1e-11;
const WINDOW_TOLERANCE = 1e-6;
/** Transitions visited before giving up: a minute or two. */
const MOST_WORK = 6e9;
const MOST_SWEEPS = 20_000;
/** Odd, because balancing levels can swing between two vectors, and an even number would hide that as a fixed point. */
const PASSES = 3;

/** Refuses a chain that is too large, before anything is built. */
export function checkSize(phases: readonly number[], buffers: readonly number[], width: number): void {
  const { largest, total } = stateCounts(phases, buffers, width);
  if (!isTooLarge({ largest, total })) return;
  const show = (count: number): string =>
    count < 1e15
      ? count.toLocaleString('en-US')
      : Number.isFinite(count)
        ? count.toPrecision(2)
        : 'over 1e308';
  const [count, limit] = largest > MOST_STATES ? [largest, MOST_STATES] : [total, MOST_STATES_IN_ALL];
  const subject = width === buffers.length ? 'the exact chain has' : `windows of width ${width} have`;
  const narrower =
    width === 1 ? '' : width === buffers.length ? '--method window or ' : 'a smaller --width or ';
  throw new InputError(
    `${subject} ${show(count)} states, and the limit is ${show(limit)}; use ${narrower}--method simulation`,
  );
}

/** Solves overlapping windows of `width` buffers until they agree. One window over the whole line is exact. */
export function solveWindows(times: readonly PhaseType[], buffers: readonly number[], width: number): Waits {
  const phases = times.map(({ alpha }) => alpha.length);
  checkSize(phases, buffers, width);
  const shapes = windowShapes(phases, buffers, width);
  const sizes = shapes.map(countStates);
  const chances = new Float64Array(sum(sizes));
  let end = 0;
  const windows = shapes.map((shape, first) => {
    end += sizes[first];
    return new Window(
      shape,
      times.slice(first, first + width + 1),
      chances.subarray(end - sizes[first], end),
    );
  });
  iterate(windows, chances);

  // Each buffer is read from the window that has it nearest to its middle.
  const levels = buffers.map((_, gap) => {
    const first = Math.min(windows.length - 1, Math.max(0, gap - (width >> 1)));
    return windows[first].levelChances(gap - first);
  });
  return {
    throughput: mean(windows.map((window) => window.throughput())),
    blocked: [...levels.map((byLevel) => byLevel[byLevel.length - 1]), 0],
    starved: [0, ...levels.map((byLevel) => byLevel[0])],
    levels: levels.map(meanWaiting),
    warnings: [],
  };
}

function iterate(windows: Window[], chances: Float64Array): void {
  const tolerance = windows.length === 1 ? EXACT_TOLERANCE : WINDOW_TOLERANCE;
  const work = sum(windows.map(({ chain }) => chain.transitionCount));
  const mostSweeps = Math.min(MOST_SWEEPS, Math.ceil(MOST_WORK / PASSES / work));
  const anderson = new Anderson(chances.length, 10);
  const [before, plain] = [chances.slice(), chances.slice()];

  for (let sweeps = 1; sweeps <= mostSweeps; sweeps++) {
    before.set(chances);
    sweep(windows);
    const move = distance(chances, before);
    const throughputs = windows.flatMap((window) => [window.throughput(), window.outflow()]);
    const disagreement = Math.max(...throughputs) / Math.min(...throughputs) - 1;
    if (
      disagreement < Math.max(tolerance, 1e-9) &&
      move < tolerance * (windows.length === 1 ? 1 : 10 * windows.length)
    )
      return;
    if (Number.isNaN(move)) break;

    plain.set(chances);
    anderson.accelerate(before, chances);
    restrain(chances, plain);
  }
  throw new ConvergenceError(
    `${windows.length === 1 ? 'exact' : 'window'} did not converge; use --method simulation`,
  );
}

function distance(one: Float64Array, other: Float64Array): number {
  let total = 0;
  for (let state = 0; state < one.length; state++) total += Math.abs(one[state] - other[state]);
  return total;
}

/** Keeps an accelerated step within a factor of four of the plain one, and so positive. */
function restrain(chances: Float64Array, plain: Float64Array): void {
  for (let state = 0; state < chances.length; state++) {
    if (chances[state] > plain[state] * 4) chances[state] = plain[state] * 4;
    else if (chances[state] < plain[state] / 4) chances[state] = plain[state] / 4;
  }
}

function sweep(windows: Window[]): void {
  const visit = (position: number): void => {
    const window = windows[position];
    if (position > 0) window.readLeft(windows[position - 1]);
    if (position < windows.length - 1) window.readRight(windows[position + 1]);
    window.relax(PASSES);
  };
  for (let position = windows.length - 1; position > 0; position--) visit(position);
  for (let position = 0; position < windows.length; position++) visit(position);
}
