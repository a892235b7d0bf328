import type { Problem } from '../problem.js';
import type { Deadline } from './deadline.js';
import type { Effort } from './effort.js';
import type { Scored } from './scorer.js';

/** What the steps of one search share. */
export interface Context {
  problem: Problem;
  effort: Effort;
  deadline: Deadline;
  /** Tells of the best candidate so far for a budget. */
  onLeader(budget: number, leader: Scored): void;
  /** Tells that this share of the climbing will be done after the next rounds. */
  onProgress(share: number): void;
}
