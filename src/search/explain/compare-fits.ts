import type { Fit } from '../../solver/types.js';
import { toFitComparison } from '../answer.js';
import { shortlist } from '../climb/shortlist.js';
import type { Context } from '../effort/context.js';
import { Effort, SEEDS } from '../effort/effort.js';
import { Objective } from '../goal/objective.js';
import type { Answer, FitComparison, Search } from '../protocol.js';
import { race } from '../settle/race.js';
import { candidateKey, distinctCandidates } from '../space/candidate.js';
import { together } from '../together.js';

/** The best allocation if each fit were the truth, and what the recommended one would then lose. */
export function* compareFits(
  context: Context,
  { budget, best }: Answer,
  fits: readonly Fit[],
): Search<FitComparison[]> {
  const quiet = { ...context, onLeader: (): void => {}, onProgress: (): void => {} };
  const objective = new Objective(context.problem, budget);

  function* compare(fit: Fit): Search<FitComparison[]> {
    const effort = new Effort(context.problem, budget, fits.length, fit);
    const { lists } = yield* shortlist({ ...quiet, effort }, [objective], best.buffers);
    const scorer = effort.analytic ?? effort.simulation(SEEDS.race, effort.finestParts);
    const runners = yield* race(objective, [scorer], distinctCandidates([best, ...lists[0].finalists]));
    const recommended = runners.find((one) => candidateKey(one) === candidateKey(best));
    return recommended ? [toFitComparison(objective, fit, runners[0], recommended)] : [];
  }
  return (yield* together(fits.map(compare))).flat();
}
