import { usefulPlaces } from '../solver/model/capacity.js';
import { likelyParts } from '../solver/simulation/affordable-length.js';
import { toAnswer } from './answer.js';
import { typicalBuffers } from './effort/regime.js';
import type { Scorer } from './effort/scorer.js';
import { Simulations, STREAMS } from './effort/simulations.js';
import { Objective } from './goal/objective.js';
import { planCost } from './goal/planning.js';
import { isBeyondCeiling, type Problem } from './problem.js';
import type { Answer, Rated, Search } from './protocol.js';
import { withoutDeadlock } from './space/avoid-deadlock.js';
import { buffersOnly, isSameCandidate } from './space/candidate.js';
import { withinLimits } from './space/space.js';

// The cheapest plan that meets a demand so often. A plan's assured output is nearly in proportion to its mean throughput,
// so the demand is turned into a target for the mean. That ratio is measured again on each answer, until the plan stays.

const MOST_SEARCHES = 6;
const PILOT_PRECISION = 0.003;
/** The first ratio is that of a usual layout. If that asks for more than the ceiling, larger buffers may still do. */
const PILOT_SCALES = [1, 4, 16];
const FEWEST_PILOT_PLACES = 2;
/** A plan that has missed must not be found again. */
const BEYOND = 1 + 1e-6;

/** How a plan does on one line of its problem. */
export interface Assessment {
  /** How often it meets the demand. */
  chance: number;
  /** The mean throughput at which a plan of this kind would just meet it as often as is wanted. */
  needed: number;
  throughput: number;
}

export interface ByChance {
  problem: Problem;
  wanted: number;
  /** The answer to a problem with targets. */
  search(problem: Problem): Search<Answer | undefined>;
  /** One for each scenario. Null if a time limit left no room. */
  assess(plan: Rated): Search<Assessment[] | null>;
}

export function* searchByChance(task: ByChance): Search<Answer | undefined> {
  const { problem, wanted, search, assess } = task;
  const costOf = ({ best }: Answer): number => planCost(problem.planning, problem.space, best);
  const isMet = (answer?: Answer): boolean => (answer?.chance?.reached ?? 0) >= wanted;
  const pilot = yield* firstTargets(task);
  if (!pilot) return undefined;
  let { targets } = pilot;
  let found: Answer | undefined;
  let last: Answer | undefined;
  for (let round = 0; round < MOST_SEARCHES; round++) {
    const aimed = withTargets(problem, targets);
    if (isBeyondCeiling(aimed)) break;
    const answer = yield* search(aimed);
    if (!answer || (last && isSameCandidate(answer.best, last.best))) break;
    if (found && isMet(found) && costOf(answer) >= costOf(found)) break;
    const assessed = yield* assess(answer.best);
    if (!assessed) return found ?? { ...answer, warnings: [...answer.warnings, NOT_ASSESSED] };
    last = { ...withChance(answer, wanted, assessed, targets), proven: false };
    if (isMet(last) || !isMet(found)) found = last;
    targets = assessed.map(({ chance, needed, throughput }) =>
      chance >= wanted ? needed : Math.max(needed, BEYOND * throughput),
    );
  }
  return found ?? { ...pilot.answer, warnings: [OUT_OF_REACH] };
}

const OUT_OF_REACH =
  "that chance would need a mean throughput above the line's ceiling, so no buffers can give it; the layout is only an example with large ones";
const NOT_ASSESSED = 'the time limit left no time to measure how often this plan meets the demand';

function withChance(answer: Answer, wanted: number, assessed: Assessment[], targets: number[]): Answer {
  const reached = Math.min(...assessed.map(({ chance }) => chance));
  return { ...answer, chance: { wanted, reached, target: Math.min(...targets) } };
}

/** The pilot is also the answer, if no plan can be aimed at. */
function* firstTargets({
  problem,
  wanted,
  assess,
}: ByChance): Search<{ targets: number[]; answer: Answer } | null> {
  const { line, simulatedBy, space, planning } = problem;
  const usual = typicalBuffers(problem);
  let pilot = null;
  for (const scale of PILOT_SCALES) {
    const sizes = usual.map((size, link) =>
      withinLimits(
        space,
        Math.min(usefulPlaces(line)[link], scale * Math.max(FEWEST_PILOT_PLACES, size)),
        link,
      ),
    );
    const plan = withoutDeadlock(new Objective(problem), buffersOnly(sizes));
    const parts = likelyParts(line, simulatedBy, plan.buffers, PILOT_PRECISION);
    const scorer: Scorer = new Simulations(problem, plan.buffers).simulation(STREAMS.confirmation, parts);
    const [rated] = yield* scorer.rate([plan], 'confirm');
    const assessed = rated && (yield* assess(rated));
    if (!assessed) continue;
    const targets = assessed.map(({ needed }) => needed);
    const answer = toAnswer(problem, planCost(planning, space, rated), rated, { final: true });
    pilot = { targets, answer: withChance(answer, wanted, assessed, targets) };
    if (!isBeyondCeiling(withTargets(problem, targets))) break;
  }
  return pilot;
}

/** The draws of uncertain inputs have one target, for their mean. */
function withTargets(problem: Problem, targets: number[]): Problem {
  const { ensemble } = problem;
  const aimed = { ...problem, target: Math.min(...targets) };
  if (!ensemble || ensemble.isSample) return aimed;
  const members = ensemble.members.map((member, at) => ({ ...member, target: targets[at] }));
  return { ...aimed, ensemble: { ...ensemble, members } };
}
