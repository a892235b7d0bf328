import { checkOptions } from '../solver/options.js';
import { ampleTrial, areBuffersTheLimit, sharedLimitWarnings } from '../solver/shared-limit.js';
import type { Fit } from '../solver/types.js';
import { type Objective, TIE } from './goal/objective.js';
import { lineOf, type Problem } from './problem.js';
import type { Alternative, Answer, FitComparison, Rated, Request, Search } from './protocol.js';
import type { Decisions } from './space/decision.js';

// The parts of an answer, for searches and sweeps alike.

const ALTERNATIVES_SHOWN = 5;
/** The share of the run with ample buffers that is tried first. */
const PILOT_SHARE = 1 / 8;

/** The evaluation that tells whether a loop or a resource holds the line back, if it has either. */
export function ampleRequests(
  { scenario, line, lineWith, simulatedBy, options }: Problem,
  decisions?: Decisions,
  share = 1,
): Request[] {
  const trial = ampleTrial(lineWith(decisions) ?? line, simulatedBy, checkOptions(options).seed);
  if (!trial) return [];
  const { buffers } = trial;
  const settings = { ...trial.settings, parts: Math.ceil(share * trial.settings.parts) };
  return [
    { scenario, stage: 'reference', settings, decisions, allocations: [buffers], count: 1, typical: buffers },
  ];
}

export function* limitWarnings(problem: Problem, best: Rated): Search<string[]> {
  const requests = ampleRequests(problem, best.decisions);
  const [[ample]] = requests.length > 0 ? yield requests : [[]];
  return ample ? sharedLimitWarnings(lineOf(problem, best.decisions), best.throughput, ample.throughput) : [];
}

/** A short run from an empty line errs low. If even that shows a large gain from ample buffers, the full one is spared. */
export function* limitWarningsAfterPilot(problem: Problem, best: Rated): Search<string[]> {
  const requests = ampleRequests(problem, best.decisions, PILOT_SHARE);
  const [[pilot]] = requests.length > 0 ? yield requests : [[]];
  const least = pilot ? pilot.throughput - (pilot.halfWidth ?? 0) : 0;
  if (areBuffersTheLimit(lineOf(problem, best.decisions), best.throughput, least)) return [];
  return yield* limitWarnings(problem, best);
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
export function toRated(rated: Rated): Rated {
  const { buffers, decisions, settings, throughput, halfWidth, wip, leadTime } = rated;
  const members = rated.members?.map((own) => ({
    throughput: own.throughput,
    halfWidth: own.halfWidth,
    wip: own.wip,
    leadTime: own.leadTime,
  }));
  return { buffers, decisions, settings, throughput, halfWidth, wip, leadTime, ...(members && { members }) };
}

export function toAlternative(other: Rated, loss: number, lossHalfWidth: number | null): Alternative {
  return { ...toRated(other), loss, lossHalfWidth, tied: loss <= TIE + (lossHalfWidth ?? 0) };
}

export function toFitComparison(
  objective: Objective,
  fit: Fit,
  best: Rated,
  recommended: Rated,
): FitComparison {
  return { fit, best: toRated(best), loss: Math.max(0, objective.lossOf(recommended, best)) };
}
