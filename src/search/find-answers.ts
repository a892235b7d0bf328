import { slowWarnings } from '../solver/fluid/regime.js';
import { limitWarningsAfterPilot } from './answer.js';
import { assessOutput } from './assess.js';
import { BestSoFar } from './best-so-far.js';
import { type ByChance, searchByChance } from './chance.js';
import { type SearchSetup, withoutLeaders } from './effort/context.js';
import { Deadline } from './effort/deadline.js';
import { fitRoles } from './effort/fit-roles.js';
import { asSearched, crossChecked, rankingWarnings, splitByMethod } from './effort/regime.js';
import { withSettledRuns } from './effort/settling.js';
import { insightSeconds } from './explain/insights.js';
import { inParallel } from './parallel.js';
import { type Driver, isBeyondCeiling, lineOf, type Problem } from './problem.js';
import type { Answer, Answers, Search } from './protocol.js';
import { chooseStrategy } from './strategies/choose.js';
import type { Strategy } from './strategies/strategy.js';
import { searchThoroughly } from './thorough.js';

/** For the progress bar: screening takes about this share of a search, and each compared fit adds this much. */
const SCREENING_SHARE = 0.8;
const FIT_WORK = 0.5;

/** The answers of a search, with what it takes to look further into them. */
export interface Found {
  answers: Answer[];
  setup: SearchSetup;
  strategy: Strategy;
}

/** The best plan for each budget, or the cheapest that reaches the target or meets the demand. Null if there is none. */
export function* findAnswers(
  given: Problem,
  driver: Driver,
  assess: ByChance['assess'] | null = null,
): Search<Found | null> {
  const wanted = given.planning.chance;
  if (wanted === null) return yield* searchGoal(given, driver);
  // An answer for one guess at the target is not the answer yet.
  const tentative: Driver = {
    ...driver,
    post: (scenario, answers) =>
      driver.post(
        scenario,
        answers.map((answer) => ({ ...answer, final: false })),
      ),
  };
  const problem = asSearched(given);
  let found = {
    setup: setUp(problem, driver, new BestSoFar(problem, driver)),
    strategy: chooseStrategy(problem),
  };
  const answer = yield* searchByChance({
    problem,
    wanted,
    assess: assess ?? ((plan) => assessOutput(found.setup.problem, plan)),
    *search(aimed) {
      const own = yield* searchGoal({ ...aimed, simulatedBy: given.simulatedBy, thorough: false }, tentative);
      found = own ?? found;
      return own?.answers[0];
    },
  });
  return answer ? { ...found, answers: [answer] } : null;
}

/** For a search whose answers only serve another. */
export function* answersOf(problem: Problem, driver: Driver): Search<Answer[]> {
  const found = yield* findAnswers(problem, driver);
  if (found) yield* addLineWarnings(found.setup.problem, found.answers[found.answers.length - 1]);
  return found?.answers ?? [];
}

export function* addLineWarnings(problem: Problem, { best, warnings }: Answer): Search<void> {
  warnings.push(...slowWarnings(lineOf(problem, best.decisions), best.buffers, problem.options));
  warnings.push(...(yield* limitWarningsAfterPilot(problem, best)));
}

function* searchGoal(given: Problem, driver: Driver): Search<Found | null> {
  if (isBeyondCeiling(given)) return null;
  const strategy = chooseStrategy(given);
  const narrowed = strategy.narrow(yield* crossChecked(asSearched(given)));
  const { problem, warnings } = yield* withSettledRuns(narrowed);

  const best = new BestSoFar(problem, driver);
  const setup = setUp(problem, driver, best);
  const found = yield* problem.thorough
    ? searchAgainAndAgain(strategy, setup, best)
    : searchOnce(strategy, setup);
  const answers = best.finish(found);
  setup.deadline.reserve = 0;
  for (const answer of answers) answer.warnings.push(...warnings);
  return answers.length > 0 ? { answers, setup, strategy } : null;
}

function setUp(problem: Problem, driver: Driver, best: BestSoFar): SearchSetup {
  const { main, compared } = fitRoles(problem);
  const deadline = new Deadline(driver);
  const screeningShare = SCREENING_SHARE / (1 + FIT_WORK * compared.length);
  return {
    problem,
    fit: main,
    deadline,
    onLeader: (budget, leader) => best.showLeader(budget, leader),
    onProgress: (share) =>
      driver.expect(problem.scenario, problem.thorough ? deadline.shareUsed() : screeningShare * share),
  };
}

/** An answer for each budget. Each part of a range is searched with the method that suits it. */
function* searchOnce(strategy: Strategy, setup: SearchSetup): Search<Answers> {
  const parts = yield* inParallel(
    splitByMethod(setup.problem).map(function* (problem) {
      const answers = yield* strategy.search({ ...setup, problem });
      for (const answer of answers) answer?.warnings.push(...rankingWarnings(problem, answer.best));
      return answers;
    }),
  );
  return parts.flat();
}

function searchAgainAndAgain(strategy: Strategy, setup: SearchSetup, best: BestSoFar): Search<Answers> {
  const { problem, deadline } = setup;
  const fitCount = fitRoles(problem).compared.length;
  return searchThoroughly({
    problem,
    deadline,
    // A leader of a screen must not displace an answer that has been confirmed.
    pass: (own) => searchOnce(strategy, { ...(own.earlier ? withoutLeaders(setup) : setup), problem: own }),
    reserve: (seconds) => fitCount * seconds + insightSeconds(problem, wantsAdvice(strategy, problem)),
    onAnswers: (answers) => best.post(answers.map((answer) => ({ ...answer, final: false }))),
  });
}

/** A study that only asks for buffers does not wait for levers and the trade-off. Its report works them out. */
export function wantsAdvice({ givesAdvice }: Strategy, { planning }: Problem): boolean {
  return givesAdvice || planning.economics !== null || planning.output !== null;
}
