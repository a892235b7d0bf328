import type { Line } from '../solver/model/line.js';
import type { EvaluateOptions, Fit } from '../solver/types.js';
import type { Objective } from './objective.js';
import type { Outfit, Planning } from './plans/planning.js';
import type { Answer } from './protocol.js';
import type { Allocation, Space } from './space.js';

/** What to search for, on one scenario of a study. */
export interface Problem {
  scenario: number;
  line: Line;
  /** The line with options bought or other pallets. Null if that could not run. */
  lineWith(outfit?: Outfit): Line | null;
  objective: Objective;
  planning: Planning;
  space: Space;
  /** In rising order; empty for a target, and for profit at any cost. */
  budgets: readonly number[];
  target: number | null;
  today: Allocation | null;
  fits: readonly Fit[];
  options: EvaluateOptions;
  /** Whether a small problem may be solved by trying every allocation. */
  enumerate: boolean;
}

/** What a time limit leaves, in the seconds of the solver's cost estimates. */
export interface Allowance {
  /** For each thread. */
  seconds: number;
  threads: number;
}

/** A search's link to whoever drives it. */
export interface Driver {
  /** As of the last reply; null without a time limit. */
  allowance(): Allowance | null;
  /** Replaces a scenario's answers so far. */
  post(scenario: number, answers: Answer[]): void;
  /** The share of a scenario's work that will be done when the next round ends. */
  expect(scenario: number, share: number): void;
}
