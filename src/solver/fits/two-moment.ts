import { erlang, series } from '../phase-type.js';
import type { PhaseType } from '../types.js';

/** Closer than this to a border such as 1/3 or 1, an SCV is taken to lie on it. */
export const BORDER = 1e-9;

/** The fewest phases that can be as steady as `scv`. */
export function phasesFor(scv: number): number {
  return scv > 1 + BORDER ? 2 : Math.max(1, Math.ceil((1 - BORDER) / scv));
}

/** Erlang of k − 1 phases with probability `shorter`, else of k, all phases at one rate. For SCV up to 1. */
export function mixedErlang(mean: number, scv: number): { phases: number; shorter: number; rate: number } {
  const k = phasesFor(scv);
  const onBorder = k * scv - 1 < BORDER;
  const shorter = onBorder ? 0 : (k * scv - Math.sqrt(Math.max(0, k * (1 + scv) - k * k * scv))) / (1 + scv);
  return { phases: k, shorter, rate: (k - shorter) / mean };
}

/** Two exponential branches that carry half of the mean each. For SCV above 1. */
export function balancedBranches(mean: number, scv: number): { fast: number; rates: [number, number] } {
  const fast = (1 + Math.sqrt((scv - 1) / (scv + 1))) / 2;
  return { fast, rates: [(2 * fast) / mean, (2 * (1 - fast)) / mean] };
}

export function fitTwoMoment(mean: number, scv: number): PhaseType {
  if (Math.abs(scv - 1) <= BORDER) return erlang(1, mean);
  if (scv > 1) {
    const { fast, rates } = balancedBranches(mean, scv);
    return series([fast, 1 - fast], rates, [0]);
  }
  const { phases, shorter, rate } = mixedErlang(mean, scv);
  return series([1 - shorter, shorter], new Array<number>(phases).fill(rate));
}
