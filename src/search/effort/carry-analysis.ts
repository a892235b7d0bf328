import type { Findings } from '../../solver/analysis/analyse.js';
import type { Analysis } from '../../solver/types.js';
import type { Problem } from '../problem.js';
import type { Search, Stage } from '../protocol.js';
import type { Candidate } from '../space/candidate.js';
import { Scorer } from './scorer.js';
import { Simulations, STREAMS } from './simulations.js';

/** The run on which an analysis travels. */
interface Carrier {
  /** What makes it, if that is not a simulation of the true times at the size of the first plan. */
  simulations?: Simulations;
  stream?: number;
  stage?: Stage;
}

/** Workers take only evaluations, so an analysis travels on a shortest run of each plan. A plan whose run is cut short has no findings. */
export function* carryAnalysis(
  problem: Problem,
  analysis: Analysis,
  plans: readonly Candidate[],
  carrier: Carrier = {},
): Search<(Findings | undefined)[]> {
  const [{ buffers }] = plans;
  const {
    simulations = new Simulations(problem, buffers),
    stream = STREAMS.analysis,
    stage = 'reference',
  } = carrier;
  const settings = { ...simulations.shortestRun(stream).settings, analysis };
  const rated = yield* new Scorer(problem, settings, buffers).rateEach(plans, stage);
  return rated.map((one) => one?.findings);
}
