import type { Fit } from '../solver/types.js';
import type { Objective } from './objective.js';
import type { Problem } from './problem.js';
import type { Alternative, Answer, FitComparison, Rated } from './protocol.js';
import { type Allocation, evenSplit } from './space.js';

// The parts of an answer, for searches and sweeps alike.

const ALTERNATIVES_SHOWN = 5;

/** What the answers for these budgets are compared with: the even split of each, and then today's buffers. */
export function referencesOf({ space, today }: Problem, budgets: readonly number[]): Allocation[] {
  return [...budgets.map((budget) => evenSplit(space, budget)), ...(today ? [today] : [])];
}

export function toAnswer(
  { scenario }: Problem,
  budget: number,
  best: Rated,
  known: Partial<Answer> = {},
): Answer {
  const { alternatives = [], baseline, evenSplit: even } = known;
  return {
    scenario,
    budget,
    best: toRated(best),
    proven: false,
    final: false,
    fits: [],
    warnings: [],
    ...known,
    alternatives: alternatives.slice(0, ALTERNATIVES_SHOWN),
    baseline: baseline ? toRated(baseline) : null,
    evenSplit: even ? toRated(even) : null,
  };
}

/** Without whatever else a score holds. */
export function toRated({ buffers, settings, throughput, halfWidth }: Rated): Rated {
  return { buffers, settings, throughput, halfWidth };
}

export function toAlternative(
  { gain, tie }: Objective,
  other: Rated,
  winner: Rated,
  lossHalfWidth: number | null,
): Alternative {
  const loss = 0 - gain(other, winner);
  return { ...toRated(other), loss, lossHalfWidth, tied: loss <= tie + (lossHalfWidth ?? 0) };
}

export function toFitComparison(
  { gain }: Objective,
  fit: Fit,
  best: Rated,
  recommended: Rated,
): FitComparison {
  return { fit, best: toRated(best), loss: Math.max(0, -gain(recommended, best)) };
}
