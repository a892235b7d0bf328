import { groupBy } from '../../solver/group-by.js';
import type { Cost } from '../../solver/methods/method.js';
import { estimateCost } from '../../solver/methods/table.js';
import type { Settings } from '../../solver/types.js';
import { EnsembleScoring } from '../ensemble/scoring.js';
import { inParallel } from '../parallel.js';
import { canRun, type Problem } from '../problem.js';
import { type Figures, type Rated, type Score, type Search, type Stage, score } from '../protocol.js';
import { type Candidate, candidateKey, distinctCandidates } from '../space/candidate.js';
import { decisionsKey } from '../space/decision.js';
import type { Allocation } from '../space/space.js';

/** Scores remembered. Older ones are asked for again and found stored, so memory does not grow with the search. */
const MOST_REMEMBERED = 4000;
/** Each batch draws the random numbers anew, and a round is cut into about this many. */
const DRAWINGS_PER_ROUND = 4;

export type Scored = Omit<Rated, 'members'> & Score;

/** One evaluator, and so one set of common random numbers. Only scores from the same scorer may be compared. */
export class Scorer {
  readonly cost: Cost;
  private readonly ensemble?: EnsembleScoring;
  private readonly remembered = new Map<string, Score | null>();

  /** `typical` is an allocation of the size that will be scored. With `stage`, all results are filed under that. */
  constructor(
    readonly problem: Problem,
    readonly settings: Settings,
    typical: Allocation,
    private readonly stage?: Stage,
  ) {
    this.ensemble = problem.ensemble && new EnsembleScoring(problem.ensemble, settings, typical);
    this.cost = this.ensemble?.cost ?? estimateCost(problem.line, typical, settings);
  }

  /** Estimated work for a round of `count` candidates. */
  secondsFor(count: number): number {
    return Math.min(count, DRAWINGS_PER_ROUND) * this.cost.shared + count * this.cost.each;
  }

  /** In order; null where the line cannot run, or an evaluation failed or was cut short. */
  *rateEach(candidates: readonly Candidate[], stage: Stage = 'screen'): Search<(Scored | null)[]> {
    const { remembered, settings, problem } = this;
    const before = candidates.map((one) => remembered.get(candidateKey(one)));
    const unknown = distinctCandidates(candidates.filter((_, i) => before[i] === undefined));
    const runnable = unknown.filter((one) => canRun(problem, one));
    const groups = [...groupBy(runnable, ({ decisions }) => decisionsKey(decisions)).values()];
    const filing = this.stage ?? stage;
    const scores = yield* inParallel(
      groups.map(
        (group) => this.ensemble?.score(filing, group) ?? score(problem.scenario, filing, settings, group),
      ),
    );
    for (const [g, group] of groups.entries())
      for (const [i, one] of group.entries()) remembered.set(candidateKey(one), scores[g][i]);
    const rated = candidates.map((one, i) => {
      const found = before[i] ?? remembered.get(candidateKey(one));
      return found ? { ...found, buffers: one.buffers, decisions: one.decisions, settings } : null;
    });
    for (const key of remembered.keys()) {
      if (remembered.size <= MOST_REMEMBERED) break;
      remembered.delete(key);
    }
    return rated;
  }

  /** Each candidate once, without those that got no score. */
  *rate(candidates: readonly Candidate[], stage?: Stage): Search<Scored[]> {
    return (yield* this.rateEach(distinctCandidates(candidates), stage)).filter((rated) => rated !== null);
  }
}

/** `one` as it would be beside `anchor`, going by how it differs from `beside` on their own random numbers. */
export function rescaled<T extends Figures & Pick<Rated, 'members'>>(
  one: T,
  beside: Figures & Pick<Rated, 'members'>,
  anchor: Pick<Rated, 'throughput' | 'wip' | 'leadTime' | 'members'>,
): T {
  const { throughput, wip = beside.wip, leadTime = beside.leadTime } = anchor;
  const members = one.members?.map((own, at) =>
    beside.members && anchor.members ? rescaled(own, beside.members[at], anchor.members[at]) : own,
  );
  return {
    ...one,
    throughput: (one.throughput * throughput) / beside.throughput,
    wip: (one.wip * wip) / beside.wip,
    leadTime: (one.leadTime * leadTime) / beside.leadTime,
    ...(members && { members }),
  };
}
