import type { Cost } from '../../solver/methods/method.js';
import { estimateCost } from '../../solver/methods/table.js';
import { sum } from '../../solver/numeric/sums.js';
import { fewestParts } from '../../solver/simulation/run-length.js';
import type { Settings } from '../../solver/types.js';
import { inParallel } from '../parallel.js';
import type { Ensemble, Member } from '../problem.js';
import { type Figures, type Score, type Scores, type Search, type Stage, score } from '../protocol.js';
import type { Candidate } from '../space/candidate.js';
import type { Allocation } from '../space/space.js';

// A candidate is scored on every line of an ensemble. All candidates meet the same random numbers on each line.

/** Below this, setting a simulation up costs more than running it. */
const FEWEST_PARTS = 4096;
/** A screen that is too short for all draws takes no fewer than this. */
const FEWEST_DRAWS = 3;
/** It keeps the random numbers of the draws apart from each other, and from those of nearby seeds. */
const SEED_STEP = 1_000_003;

export class EnsembleScoring {
  readonly cost: Cost;
  /** For each member, what its figures here are multiplied by. */
  private corrections?: Figures[];

  constructor(
    private readonly ensemble: Ensemble,
    private readonly settings: Settings,
    private readonly typical: Allocation,
  ) {
    const costs = this.membersAt('screen').map((member) =>
      estimateCost(member.problem.line, typical, this.settingsOf(member, 'screen')),
    );
    this.cost = { shared: sum(costs.map(({ shared }) => shared)), each: sum(costs.map(({ each }) => each)) };
  }

  /** All of the candidates have the same decisions. */
  *score(stage: Stage, candidates: readonly Candidate[]): Search<Scores> {
    const { across, isSample } = this.ensemble;
    const members = this.membersAt(stage);
    const isCorrected = across === 'regret' && stage !== 'confirm' && 'seed' in this.settings;
    if (isCorrected) this.corrections ??= yield* this.measureCorrections();
    const byMember = yield* inParallel(
      members.map((member) =>
        score(member.problem.scenario, stage, this.settingsOf(member, stage), candidates),
      ),
    );
    return candidates.map((_, i) => {
      const own = byMember.flatMap((scores) => scores[i] ?? []);
      if (own.length < members.length) return null;
      const corrections = isCorrected ? this.corrections : undefined;
      return combined(
        { members, isSample },
        corrections ? own.map((one, m) => corrected(one, corrections[m])) : own,
      );
    });
  }

  /** A short screen takes only as many draws, from all over the sample, as it has parts for. */
  private membersAt(stage: Stage): Member[] {
    const { ensemble, settings } = this;
    const { members, isSample } = ensemble;
    if (!isSample || !('parts' in settings) || (stage !== 'screen' && stage !== 'probe')) return members;
    const count = Math.min(members.length, Math.max(FEWEST_DRAWS, Math.floor(settings.parts / FEWEST_PARTS)));
    return Array.from({ length: count }, (_, i) => ({
      ...members[Math.floor(((i + 0.5) * members.length) / count)],
      weight: 1 / count,
    }));
  }

  /** Scenarios share their random numbers. Draws divide the run among them, each with numbers of its own. */
  private settingsOf({ problem, weight }: Member, stage: Stage): Settings {
    const { ensemble, settings, typical } = this;
    if (!ensemble.isSample || !('parts' in settings)) return settings;
    const { replications, ...single } = settings;
    const least = Math.min(
      settings.parts,
      stage === 'confirm' ? fewestParts(problem.line, typical) : FEWEST_PARTS,
    );
    const parts = Math.max(least, Math.ceil(weight * settings.parts));
    return { ...single, parts, seed: settings.seed + problem.scenario * SEED_STEP };
  }

  /**
   * Regret sets the scenarios' losses against each other, and a short run is lucky in one and unlucky in another. Each
   * scenario's own best plan, whose figures are known, serves as a control for that.
   */
  private measureCorrections(): Search<Figures[]> {
    return inParallel(this.ensemble.members.map((member) => correctionOf(member, this.settings)));
  }
}

function* correctionOf({ problem, ownBests = [] }: Member, settings: Settings): Search<Figures> {
  const known = ownBests.at(-1)?.best;
  const [here] = known ? yield* score(problem.scenario, 'reference', settings, [known]) : [];
  const ratio = (figure: 'throughput' | 'wip' | 'leadTime'): number =>
    here && known?.[figure] ? known[figure] / here[figure] : 1;
  return { throughput: ratio('throughput'), halfWidth: null, wip: ratio('wip'), leadTime: ratio('leadTime') };
}

function corrected(own: Score, by: Figures): Score {
  return {
    ...own,
    throughput: own.throughput * by.throughput,
    batchMeans: own.batchMeans.map((batchMean) => batchMean * by.throughput),
    wip: own.wip * by.wip,
    leadTime: own.leadTime * by.leadTime,
  };
}

/** The weighted means. The errors of scenarios go together, and those of draws are independent. */
function combined({ members, isSample }: Pick<Ensemble, 'members' | 'isSample'>, scores: Score[]): Score {
  const weighted = (figureOf: (own: Score) => number): number[] =>
    scores.map((own, member) => members[member].weight * figureOf(own));
  const errors = weighted((own) => own.halfWidth ?? 0);
  const halfWidth = isSample ? Math.hypot(...errors) : sum(errors);
  const [first] = scores;
  const hasBatches = scores.every(({ batchMeans }) => batchMeans.length === first.batchMeans.length);
  return {
    throughput: sum(weighted(({ throughput }) => throughput)),
    halfWidth: first.halfWidth === null ? null : halfWidth,
    batchMeans: hasBatches
      ? first.batchMeans.map((_, batch) => sum(weighted((own) => own.batchMeans[batch])))
      : [],
    wip: sum(weighted(({ wip }) => wip)),
    leadTime: sum(weighted(({ leadTime }) => leadTime)),
    failsAudit: scores.some(({ failsAudit }) => failsAudit),
    ...(!isSample && { members: scores }),
  };
}
