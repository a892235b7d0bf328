import { groupBy } from '../../solver/group-by.js';
import { type Decision, type Decisions, decisionsKey, optionSetOf } from './decision.js';
import type { Allocation } from './space.js';

/** What a search chooses. Buffers alone are its simplest case. */
export interface Candidate {
  buffers: Allocation;
  /** Absent where the line is left as it is. */
  decisions?: Decisions;
}

export function buffersOnly(buffers: Allocation): Candidate {
  return { buffers };
}

/** Without the figures of a plan that has been rated. */
export function toCandidate({ buffers, decisions }: Candidate): Candidate {
  return { buffers, decisions };
}

export function candidateKey({ buffers, decisions }: Candidate): string {
  return `${buffers} ${decisionsKey(decisions)}`;
}

export function isSameCandidate(one: Candidate, other: Candidate): boolean {
  return candidateKey(one) === candidateKey(other);
}

export function distinctCandidates<T extends Candidate>(candidates: readonly T[]): T[] {
  return [...new Map(candidates.map((candidate) => [candidateKey(candidate), candidate])).values()];
}

/** Groups those that buy the same options, and keeps their order. */
export function byOptions<T extends Candidate>(all: readonly Decision[], candidates: readonly T[]): T[][] {
  return [...groupBy(candidates, ({ decisions }) => optionSetOf(all, decisions).join()).values()];
}
