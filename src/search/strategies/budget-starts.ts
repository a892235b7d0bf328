import { fitToBudget, ON_MACHINES } from '../../solver/analysis/gradient-descent.js';
import { seededRandom } from '../../solver/numeric/random.js';
import { sum } from '../../solver/numeric/sums.js';
import { meanList } from '../../solver/simulation/replications.js';
import type { Context } from '../effort/context.js';
import { STREAMS, seedOf } from '../effort/simulations.js';
import type { Objective } from '../goal/objective.js';
import { type ContinuousAllocation, gradientDescent } from '../gradients/gradient-descent.js';
import { roundSizes } from '../gradients/round-by-trial.js';
import { COARSE_STRIDE, localSearch } from '../local-search/local-search.js';
import { inParallel } from '../parallel.js';
import type { Problem } from '../problem.js';
import type { Search } from '../protocol.js';
import { buffersOnly } from '../space/candidate.js';
import { type Allocation, costOf, distinct, evenSplit, resize } from '../space/space.js';
import { steadyStarts } from '../space/useful-space.js';
import { earlierBest, ownBestsFor } from './shortlists.js';

// Where the search for each budget begins. In a range of budgets, up to six anchors are searched from scratch, side by
// side. Each of the others starts from an interpolation of its two nearest anchors.

const MOST_ANCHORS = 6;
/** The anchors stand closest among the small budgets, where the best shape changes fastest. */
const ANCHOR_SPACING = 1.5;
/** A further pass of a thorough search adds so many random starts, each with this share of the usual effort. */
const RANDOM_STARTS = { count: 3, work: 0.3 };

export interface Start {
  /** The most promising comes first. */
  allocations: Allocation[];
  /** Null unless the gradients are accurate. */
  continuous: ContinuousAllocation | null;
  /** Whether small moves will do from here. */
  isNear: boolean;
}

type Anchor = Start & { budget: number };

export function* findStarts(
  context: Context,
  objectives: readonly Objective[],
  hint?: Allocation,
): Search<Start[]> {
  const anchored = chooseAnchors(objectives);
  const task = {
    hint,
    work: 1 / Math.sqrt(anchored.length),
    hasFollowers: objectives.length > anchored.length,
  };
  context.deadline.parallelSearches = Math.max(1, anchored.length);
  const anchors = yield* inParallel(anchored.map((objective) => startFromScratch(context, objective, task)));
  return objectives.map(({ budget }) => {
    const above = anchors.findIndex((anchor) => anchor.budget >= budget);
    if (anchors[above].budget === budget) return anchors[above];
    return interpolate(context, budget, anchors[above - 1], anchors[above]);
  });
}

function chooseAnchors(objectives: readonly Objective[]): Objective[] {
  const count = Math.min(MOST_ANCHORS, objectives.length);
  return Array.from({ length: count }, (_, i) => {
    const position = (i / Math.max(1, count - 1)) ** ANCHOR_SPACING;
    return objectives[Math.max(i, Math.round((objectives.length - 1) * position))];
  });
}

function interpolate({ problem, effort }: Context, budget: number, below: Anchor, above: Anchor): Start {
  const { space } = problem;
  const sizesOf = ({ continuous, allocations }: Anchor): readonly number[] =>
    continuous?.sizes ?? allocations[0];
  const upper = sizesOf(above);
  const between = sizesOf(below).map(
    (size, link) => size + ((upper[link] - size) * (budget - below.budget)) / (above.budget - below.budget),
  );
  const sizes = fitToBudget(
    between.map((size) => size + ON_MACHINES),
    { ...space, budget },
  );
  const others = effort.searchesLocally
    ? [resize(space, below.allocations[0], budget), ...plainStarts(problem, budget)]
    : [];
  return {
    allocations: distinct([roundSizes(space, { budget, sizes }), ...others]),
    continuous: above.continuous && { budget, sizes },
    isNear: true,
  };
}

/** An anchor with followers gets a local search at once, so that they start from something good. */
function* startFromScratch(
  context: Context,
  objective: Objective,
  { hint, work, hasFollowers }: { hint?: Allocation; work: number; hasFollowers: boolean },
): Search<Anchor> {
  const { problem, effort } = context;
  const { space } = problem;
  const { budget } = objective;
  const known = hint ?? earlierBest(objective)?.buffers;
  const ofScenarios = ownBestsFor(objective).map(({ buffers }) => buffers);
  const between = ofScenarios.length > 0 ? [meanList(ofScenarios)] : [];
  const near = [...(known ? [known] : []), ...between].map((sizes) => resize(space, sizes, budget));
  const plain = distinct([...near, ...ofScenarios, ...plainStarts(problem, budget)]);
  const ends = yield* inParallel([
    improveStart(context, objective, plain, work, hasFollowers),
    ...randomStarts(problem, budget).map((start) =>
      improveStart(context, objective, [start], RANDOM_STARTS.work * work, true),
    ),
  ]);
  const others = effort.searchesLocally ? plain : steadyStarts(problem, budget);
  const isHintClose = hint !== undefined && budget - costOf(space, hint) <= sum(space.cost);
  return {
    budget,
    allocations: distinct([...ends.map(({ end }) => end), ...others]),
    continuous: ends[0].continuous,
    isNear: effort.gradients === 'accurate' || hasFollowers || isHintClose || ofScenarios.length > 0,
  };
}

/** Follows the gradients from the first of the `starts`. Unless they are accurate, a local search may go on from there. */
function* improveStart(
  context: Context,
  objective: Objective,
  starts: Allocation[],
  work: number,
  withLocalSearch: boolean,
): Search<{ continuous: ContinuousAllocation | null; end: Allocation }> {
  const { problem, effort } = context;
  let [end] = starts;
  if (effort.gradients !== 'none') {
    const continuous = yield* gradientDescent(context, objective.budget, end, work);
    end = roundSizes(problem.space, continuous);
    if (effort.gradients === 'accurate') return { continuous, end };
  }
  if (!withLocalSearch) return { continuous: null, end };
  const task = { objective, scorer: effort.screens[0], stride: COARSE_STRIDE };
  const [leader] = yield* localSearch(context, [end, ...starts].map(buffersOnly), task);
  return { continuous: null, end: leader?.buffers ?? end };
}

function plainStarts(problem: Problem, budget: number): Allocation[] {
  return [evenSplit(problem.space, budget), ...steadyStarts(problem, budget)];
}

function randomStarts(problem: Problem, budget: number): Allocation[] {
  const { earlier, space } = problem;
  const random = seededRandom(seedOf(problem, STREAMS.starts));
  const exponential = (): number => -Math.log(1 - random());
  return Array.from({ length: earlier ? RANDOM_STARTS.count : 0 }, () => {
    const held = space.min.map(() => ON_MACHINES * (1 + 3 * exponential()));
    return roundSizes(space, { budget, sizes: fitToBudget(held, { ...space, budget }) });
  });
}
