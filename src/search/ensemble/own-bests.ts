import { indexOfLargest } from '../../solver/numeric/sums.js';
import { fewestParts } from '../../solver/simulation/run-length.js';
import { toRated } from '../answer.js';
import type { Deadline } from '../effort/deadline.js';
import { typicalBuffers } from '../effort/regime.js';
import { Scorer } from '../effort/scorer.js';
import { inParallel } from '../parallel.js';
import { type Driver, type Ensemble, ownBestAt, type Problem } from '../problem.js';
import type { Answer, Search } from '../protocol.js';

// Each scenario's own best plan. The search for one plan starts from these, and its regret is measured against them.

/** Of a time limit. The search for one plan, and the table of plans, take about as long again. */
const TIME_SHARE = 0.4;

/** The problem as it is searched: with the own best plans of its scenarios, and with the line that needs the longest runs. */
export function* withOwnBests(
  problem: Problem & { ensemble: Ensemble },
  driver: Driver,
  search: (problem: Problem, driver: Driver) => Search<Answer[]>,
): Search<Problem> {
  const { ensemble } = problem;
  const { members } = ensemble;
  if (members.length === 1) return { ...problem, ensemble: { ...ensemble, across: 'mean' } };
  const own = sharingTime(driver, TIME_SHARE, members.length, (share) =>
    driver.expect(problem.scenario, share),
  );
  const found = yield* inParallel(
    members.map((member) => search({ ...member.problem, thorough: false }, own)),
  );
  const buffers = typicalBuffers(problem);
  const { line, lineWith } =
    members[indexOfLargest(members.map((one) => fewestParts(one.problem.line, buffers)))].problem;
  const known = members.map((member, i) => ({ ...member, ownBests: found[i] }));
  return { ...problem, line, lineWith, ensemble: { ...ensemble, members: known } };
}

/** For `count` searches side by side that post nothing, and together take this share of what a time limit leaves. */
export function sharingTime(
  driver: Driver,
  share: number,
  count: number,
  onProgress: (share: number) => void = () => {},
): Driver {
  let kept: number | undefined;
  return {
    allowance() {
      const allowance = driver.allowance();
      if (!allowance) return null;
      kept ??= (1 - share) * allowance.seconds;
      return { ...allowance, seconds: Math.max(0, allowance.seconds - kept) / count };
    },
    post: () => {},
    expect: (_scenario, done) => onProgress(share * done),
  };
}

/** Rates each scenario's own best plan in every scenario, on the random numbers of the answer's confirmation. */
export function* rateOwnBests(
  problem: Problem,
  deadline: Deadline,
  answer: Answer,
): Search<Answer['ownBests']> {
  const { best, budget } = answer;
  const members = problem.ensemble?.members ?? [];
  const plans = members.map((member) => ownBestAt(member, problem.budgets.length > 0 ? budget : undefined));
  const scorer = new Scorer(problem, best.settings, best.buffers);
  const known = plans.filter((plan) => plan !== undefined);
  const isAffordable = scorer.secondsFor(known.length) <= deadline.left();
  const rated = isAffordable ? yield* scorer.rateEach(known, 'confirm') : [];
  return plans.map((plan) => (plan ? toRated(rated[known.indexOf(plan)] ?? plan) : null));
}

/** What the scenarios' own searches warned of holds for the one plan too. */
export function warningsOfMembers({ members }: Ensemble): string[] {
  const warned = members.map(({ ownBests = [] }) => ownBests.at(-1)?.warnings ?? []);
  return members.flatMap(({ name }, member) =>
    warned[member].map((warning) =>
      warned.every((others) => others.includes(warning)) ? warning : `with ${name}, ${warning}`,
    ),
  );
}
