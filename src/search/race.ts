import { halfWidthOf } from '../solver/simulation/estimate.js';
import { toAlternative } from './answer.js';
import type { Alternative, Search } from './protocol.js';
import { rank } from './ranking.js';
import type { Scored, Scorer } from './scorer.js';
import type { Allocation } from './space.js';

export interface Standings {
  winner: Scored;
  /** The others, by rising loss. */
  alternatives: Alternative[];
}

/** Rates the finalists on the same random times, where noise cancels in their differences. Null if none got a score. */
export function* race(scorer: Scorer, finalists: readonly Allocation[]): Search<Standings | null> {
  const { objective } = scorer.problem;
  const [winner, ...others] = rank(objective, yield* scorer.rate(finalists, 'race'));
  if (!winner) return null;
  const lossHalfWidth = ({ stretches }: Scored): number | null =>
    stretches.length === 0
      ? null
      : halfWidthOf(
          stretches.map(
            (throughput, i) =>
              objective.gain({ throughput: winner.stretches[i] }, winner) -
              objective.gain({ throughput }, winner),
          ),
        );
  return {
    winner,
    alternatives: others.map((other) => toAlternative(objective, other, winner, lossHalfWidth(other))),
  };
}
