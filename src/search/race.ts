import { halfWidthOf } from '../solver/simulation/estimate.js';
import type { Alternative, Search } from './protocol.js';
import { asAlternative, rank } from './ranking.js';
import type { Scored, Scorer } from './scorer.js';
import type { Allocation } from './space.js';

export interface Standings {
  winner: Scored;
  /** The others, by rising loss. */
  alternatives: Alternative[];
}

/** Rates the finalists on the same random times, where noise cancels in their differences. Null if none got a score. */
export function* race(scorer: Scorer, finalists: readonly Allocation[]): Search<Standings | null> {
  const [winner, ...others] = rank(yield* scorer.rate(finalists, 'race'));
  return winner
    ? {
        winner,
        alternatives: others.map((other) => asAlternative(other, winner, lossHalfWidth(other, winner))),
      }
    : null;
}

function lossHalfWidth(other: Scored, winner: Scored): number | null {
  if (winner.stretches.length === 0) return null;
  return (
    halfWidthOf(winner.stretches.map((throughput, i) => throughput - other.stretches[i])) / winner.throughput
  );
}
