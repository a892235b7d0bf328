import { fitToBudget, ON_MACHINES } from '../../solver/analysis/gradient-descent.js';
import { engineFor, secondsPerPart } from '../../solver/engines/table.js';
import { derivedSeed, meanList } from '../../solver/simulation/replications.js';
import { fewestParts, warmUpParts } from '../../solver/simulation/run-length.js';
import type { Descent, SimulationSettings } from '../../solver/types.js';
import type { Context } from '../effort/context.js';
import type { Effort } from '../effort/effort.js';
import { STREAMS } from '../effort/simulations.js';
import type { Problem } from '../problem.js';
import type { Request, Search } from '../protocol.js';
import type { Allocation } from '../space/space.js';

// Stochastic gradient descent on sizes that are real numbers, with gradients from perturbation analysis. In each round,
// independent descents set out from one point, and the next round starts from the mean of where they end.

interface Round extends Pick<Descent, 'rates'> {
  /** Its share of the work. */
  share: number;
  fewestSteps: number;
  /** The share of a descent's last steps whose mean is its result. */
  averaged: number;
}

/** The first must get far, and the last must be exact. */
const ROUNDS: Round[] = [
  { share: 0.3, fewestSteps: 50, averaged: 0.2, rates: [0.45, 0.15] },
  { share: 0.3, fewestSteps: 30, averaged: 0.5, rates: [0.15, 0.07] },
  { share: 0.4, fewestSteps: 30, averaged: 0.8, rates: [0.07, 0.04] },
];
/** The critical path is at one place at a time, so each buffer needs its own share of the parts. */
const PARTS_PER_BUFFER = 200_000;
/** Estimated work allowed at the default precision. */
const SECONDS = { each: 0.022, least: 2.2, most: 12 };
const DESCENTS = { fewest: 2, most: 256, seconds: 0.15 };
/** A step lasts for a warm-up or more, unless the work does not allow it. */
const STEP_PARTS = { fewest: 250, least: 2000, warmUps: 1.5, ofShortestRun: 0.02 };
/** Under a time limit, all rounds together take no more than this share of what is left. */
const TIME_SHARE = 0.5;
const DRAWS_IN_DESCENT = 4;

/** Sizes that are real numbers and spend the budget. */
export interface ContinuousAllocation {
  budget: number;
  sizes: readonly number[];
}

/** Estimated work. */
export function descentSeconds({ problem, scale }: Effort): number {
  const { line, simulatedBy, space } = problem;
  const links = space.min.length;
  const allowed = Math.min(SECONDS.most, Math.max(SECONDS.least, SECONDS.each * links));
  const parts = PARTS_PER_BUFFER * engineFor(line, simulatedBy).gradients.lengthFactor(line) * links;
  return scale * Math.min(allowed, parts * secondsPerPart(line, simulatedBy).withGradients);
}

/** Takes the share `work` of the usual effort. If no descent comes back, the sizes stay as they were. */
export function* gradientDescent(
  { problem, effort, deadline }: Pick<Context, 'problem' | 'effort' | 'deadline'>,
  budget: number,
  start: readonly number[],
  work = 1,
): Search<ContinuousAllocation> {
  const usualSeconds = descentSeconds(effort);
  const seconds = work * usualSeconds * deadline.portion(usualSeconds, TIME_SHARE, true);
  const limits = { ...problem.space, budget };
  const settings = effort.shortestRun(STREAMS.gradientDescent).settings as SimulationSettings;
  const held = start.map((size) => size + ON_MACHINES);
  let sizes = fitToBudget(held, limits);
  // Scenarios each get the usual effort, and draws share it.
  const effortShare = problem.ensemble?.isSample ? DRAWS_IN_DESCENT : 1;

  for (const [index, round] of ROUNDS.entries()) {
    const typical = sizes.map(Math.floor);
    const { count, ...schedule } = scheduleRound(
      problem,
      typical,
      round,
      (round.share * seconds) / effortShare,
    );
    const analysis = { about: 'places' as const, ...limits, from: sizes, ...schedule };
    const replies = yield Array.from({ length: count }, (_, descent): Request => {
      const seed = derivedSeed(settings.seed, index * DESCENTS.most + descent);
      const { scenario, ...further } = linesOfDescent(problem, index * count + descent);
      const work = analysis.seconds * (further.weights?.length ?? 1);
      const own = { ...settings, analysis: { ...analysis, ...further, seconds: work }, seed };
      return {
        scenario,
        stage: 'probe',
        settings: own,
        allocations: [typical],
        count: 1,
        typical,
      };
    });
    const ends = replies.flatMap(([score]) => (score?.findings?.sizes ? [score.findings.sizes] : []));
    if (ends.length === 0) break;
    sizes = meanList(ends);
  }
  return { budget, sizes };
}

/** A descent follows the weighted gradient of all scenarios, or that of a few draws, which take turns. */
function linesOfDescent(
  { scenario, ensemble }: Problem,
  turn: number,
): Pick<Descent, 'others' | 'weights'> & { scenario: number } {
  if (!ensemble) return { scenario };
  const { members, isSample } = ensemble;
  const drawn = Array.from(
    { length: DRAWS_IN_DESCENT },
    (_, i) => members[(turn * DRAWS_IN_DESCENT + i) % members.length],
  );
  const [first, ...others] = isSample ? drawn : members;
  if (others.length === 0) return { scenario: first.problem.scenario };
  return {
    scenario: first.problem.scenario,
    others: others.map(({ problem }) => problem.line),
    weights: [first, ...others].map(({ weight }) => weight),
  };
}

/** Divides a round's work into descents, and those into steps. */
function scheduleRound(
  { line, simulatedBy }: Problem,
  typical: Allocation,
  round: Round,
  seconds: number,
): Pick<Descent, 'steps' | 'parts' | 'rates' | 'averaged'> & { seconds: number; count: number } {
  const { gradients } = engineFor(line, simulatedBy);
  const perPart = secondsPerPart(line, simulatedBy).withGradients * gradients.lanes;
  const wantedStep = Math.max(
    STEP_PARTS.least,
    STEP_PARTS.warmUps * warmUpParts(line, typical),
    STEP_PARTS.ofShortestRun * fewestParts(line, typical),
  );
  const fullStep = Math.min(wantedStep, gradients.mostParts(line));
  const secondsOfEach = Math.max(DESCENTS.seconds, round.fewestSteps * fullStep * perPart);
  // An even number keeps both cores of a small machine busy.
  const count = Math.min(
    DESCENTS.most,
    Math.max(DESCENTS.fewest, 2 * Math.round(seconds / secondsOfEach / 2)),
  );
  const partsOfEach = seconds / count / perPart;
  const parts = Math.ceil(Math.min(fullStep, Math.max(STEP_PARTS.fewest, partsOfEach / round.fewestSteps)));
  const steps = Math.max(round.fewestSteps, Math.round(partsOfEach / parts));
  const averaged = Math.ceil(round.averaged * steps);
  return { steps, parts, rates: round.rates, averaged, seconds: steps * parts * perPart, count };
}
