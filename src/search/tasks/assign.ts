import { STEP_SECONDS } from '../../solver/assignment/propose.js';
import { featuresOf, type Surrogate } from '../../solver/assignment/surrogate.js';
import { dot } from '../../solver/numeric/sums.js';
import { checkOptions, DEFAULT_PRECISION } from '../../solver/options.js';
import { groupPositions } from '../../solver/tasks/rules.js';
import { type Context, withoutLeaders } from '../effort/context.js';
import type { Scored, Scorer } from '../effort/scorer.js';
import { STREAMS } from '../effort/simulations.js';
import { Objective } from '../goal/objective.js';
import { FINE_STRIDE, localSearch } from '../local-search/local-search.js';
import { type Screened, toScreened } from '../local-search/screening.js';
import { inParallel } from '../parallel.js';
import type { Problem } from '../problem.js';
import type { Search } from '../protocol.js';
import { byOptions, type Candidate, distinctCandidates } from '../space/candidate.js';
import { calibrate, type Round, uncalibrated } from './calibration.js';
import { assignmentOf, propose, reassigned, sharpnessOf, surrogateLines, taskSpaceOf } from './proposals.js';

// Improves the assignment of a plan. In each round, annealing on a surrogate proposes assignments, a simulation measures
// them on common random numbers, and the surrogate is fitted to all that has been measured. Between some rounds, a local
// search fits the buffers and the quantities to the best assignment.

/** The annealing of each round, in shares of the whole. The first rounds mostly serve to fit the surrogate. */
const ROUNDS = [
  { annealing: 0.04, resizes: false },
  { annealing: 0.04, resizes: true },
  { annealing: 0.07, resizes: false },
  { annealing: 0.15, resizes: true },
  { annealing: 0.2, resizes: false },
  { annealing: 0.25, resizes: true },
  { annealing: 0.25, resizes: false },
];
/** Estimated work at the default precision. */
const ANNEALING_SECONDS = { ofPair: 0.004, most: 20 };
const MEASURING_SECONDS = { ofStation: 0.8, most: 16 };
/** With a limit on the moves there is less to try, so each move counts as this many groups. */
const GROUPS_PER_MOVE = 6;
/** Enough for a small problem to be walked through many times over. */
const FEWEST_STEPS = 20_000;
const SNAPSHOTS = { least: 8, most: 24 };
/** With many groups, the best states of a chain are all alike. */
const FEW_GROUPS = 20;
const ELITES = { ofFew: 12, ofMany: 2 };
/** The assignments that are measured again in the next round, and those that get a local search of their own at the end. */
const KEPT = 8;
const RESIZED = { simulated: 3, solved: 8 };
const RIVAL_SETS = 2;
/** A share by which a limit is missed counts as this many of the throughput. */
const WEIGHT_OF_SHORTFALL = 3;
/** Of what a time limit leaves. */
const TIME_SHARE = 0.6;

interface Work {
  annealing: number;
  measuring: number;
}

/** The leader of each list gets a search, and so does its best rival that buys other options. */
export function improveAssignments(context: Context, lists: Screened[]): Search<Screened[]> {
  const { decisions } = context.problem.planning;
  return inParallel(
    lists.map(function* ({ objective, leaders, finalists }) {
      const starts = byOptions(decisions, leaders).slice(0, RIVAL_SETS);
      const share = 1 / Math.sqrt(lists.length * starts.length);
      const found = yield* inParallel(
        starts.map(([start]) => improveAssignment(context, objective, start, share)),
      );
      // The first leaders were scored by another screen.
      const others = yield* sizingScorer(context).rate(finalists.filter((one) => objective.allows(one)));
      const screened = toScreened(objective, [...found.flat(), others], []);
      return screened.leaders.length > 0 ? screened : { objective, leaders, finalists };
    }),
  );
}

/** Estimated work of the search for one assignment. */
export function assignmentSeconds(problem: Problem): number {
  const { annealing, measuring } = wantedWork(new Objective(problem));
  return annealing + measuring;
}

/** The leaders of a local search from each of the best assignments. `share` is this search's part of the usual effort. */
function* improveAssignment(
  context: Context,
  objective: Objective,
  start: Scored,
  share: number,
): Search<Scored[][]> {
  const { problem } = objective;
  const work = affordableWork(context, objective, share);
  const measuring = work.measuring / ROUNDS.length;
  const rounds: Round[] = [];
  let surrogate = uncalibrated(surrogateLines(objective, start), sharpnessOf(objective));
  let leaders: Candidate[] = [start];
  for (const [index, { annealing, resizes }] of ROUNDS.entries()) {
    if (!context.deadline.affords(annealing * work.annealing + measuring)) break;
    const chains = yield* proposeFrom(objective, surrogate, leaders[0], index, annealing * work.annealing);
    const contenders = distinctCandidates([...leaders, ...chains.flatMap((own) => own.slice(0, 1))]);
    const candidates = distinctCandidates([...contenders, ...chains.flat()]);
    const scorer = scorerFor(context, index, candidates.length, measuring);
    const rated = yield* scorer.rate(candidates.filter((one) => objective.allows(one)));
    if (rated.length === 0) break;

    rounds.push({ lines: surrogate.lines, observations: rated.map((one) => observe(objective, one)) });
    surrogate = calibrate(surrogate, rounds);
    leaders = mostPromising(objective, surrogate, rated);
    const [resized] = resizes ? yield* resize(context, objective, leaders[0]) : [];
    if (!resized) continue;
    context.onLeader(objective.budgetOf(resized), resized);
    leaders = leaders.map((one) => reassigned(problem, resized, assignmentOf(problem, one)));
    surrogate = { ...surrogate, lines: surrogateLines(objective, resized) };
  }
  const count = RESIZED['parts' in sizingScorer(context).settings ? 'simulated' : 'solved'];
  const searches = yield* inParallel(leaders.slice(0, count).map((one) => resize(context, objective, one)));
  return [...searches, yield* sizingScorer(context).rate(leaders)];
}

function freeGroups({ problem, mostMoves }: Objective): number {
  return Math.min(taskSpaceOf(problem).rules.groups.length, GROUPS_PER_MOVE * mostMoves);
}

/** Of all rounds. */
function wantedWork(objective: Objective): Work {
  const { problem } = objective;
  const { stations } = taskSpaceOf(problem).rules;
  const free = freeGroups(objective);
  const fineness = DEFAULT_PRECISION / checkOptions(problem.options).precision;
  return {
    // A rough precision asks for short runs, and less so for a careless search.
    annealing: fineness * Math.min(ANNEALING_SECONDS.most, ANNEALING_SECONDS.ofPair * free ** 2),
    measuring:
      fineness ** 2 * Math.min(MEASURING_SECONDS.most, MEASURING_SECONDS.ofStation * stations.length),
  };
}

function affordableWork({ deadline }: Context, objective: Objective, share: number): Work {
  const { annealing, measuring } = wantedWork(objective);
  const portion = share * deadline.portion((annealing + measuring) / share, TIME_SHARE, true);
  return { annealing: portion * annealing, measuring: portion * measuring };
}

/** One chain starts afresh, and the other stays near the leader. */
function proposeFrom(
  objective: Objective,
  surrogate: Surrogate,
  start: Candidate,
  round: number,
  bothSeconds: number,
): Search<Candidate[][]> {
  const { length } = taskSpaceOf(objective.problem).rules.stations;
  const elites = freeGroups(objective) <= FEW_GROUPS ? ELITES.ofFew : ELITES.ofMany;
  const snapshots = Math.max(SNAPSHOTS.least, Math.min(SNAPSHOTS.most, length));
  const seconds = Math.max(bothSeconds / 2, FEWEST_STEPS * STEP_SECONDS);
  return inParallel(
    (['hot', 'warm'] as const).map((heat, chain) =>
      propose(objective, surrogate, {
        start,
        heat,
        seconds,
        snapshots,
        elites,
        stream: 2 * round + chain + 1,
      }),
    ),
  );
}

/** Each assignment has a line of its own, and so bears the whole cost of a run. */
function scorerFor({ effort }: Context, round: number, count: number, seconds: number): Scorer {
  const { finestScreen, finestParts } = effort;
  if (!('parts' in finestScreen.settings)) return finestScreen;
  const share = Math.min(1, seconds / count / finestScreen.secondsFor(1));
  return effort.simulation(STREAMS.assignments + round, share * finestParts);
}

function observe(objective: Objective, rated: Scored): Round['observations'][number] {
  const { problem } = objective;
  const { value, shortfall } = objective.meritOf(objective.totalsOf(rated));
  return {
    positions: groupPositions(taskSpaceOf(problem).rules, assignmentOf(problem, rated)),
    loss: WEIGHT_OF_SHORTFALL * shortfall - value,
    noise: (rated.halfWidth ?? 0) / rated.throughput / 2,
  };
}

/** One measurement is noisy and the surrogate is biased, so the leaders go by both. Without noise the measurement decides. */
function mostPromising(objective: Objective, surrogate: Surrogate, rated: Scored[]): Scored[] {
  const coefficients = Float64Array.from(surrogate.coefficients);
  const guesses = rated.map((one) => {
    const { positions, loss, noise } = observe(objective, one);
    const predicted = dot(coefficients, Float64Array.from(featuresOf(surrogate, positions)));
    return { one, loss: noise > 0 ? (loss + predicted) / 2 : loss };
  });
  const ranked = guesses.sort((a, b) => a.loss - b.loss).map(({ one }) => one);
  return distinctCandidates([...ranked.slice(0, KEPT - 1), ...objective.rank(rated).slice(0, 1)]);
}

/** The middle one of the screens. */
function sizingScorer({ effort: { screens } }: Context): Scorer {
  return screens[Math.floor((screens.length - 1) / 2)] as Scorer;
}

function resize(context: Context, objective: Objective, start: Candidate): Search<Scored[]> {
  const task = { objective, scorer: sizingScorer(context), stride: FINE_STRIDE };
  return localSearch(withoutLeaders(context), [start], task);
}
