import { toAnswer } from './answer.js';
import { assessRange } from './assess.js';
import { Deadline } from './effort/deadline.js';
import { fitRoles } from './effort/fit-roles.js';
import { asSearched, typicalBuffers } from './effort/regime.js';
import { Simulations, STREAMS } from './effort/simulations.js';
import { rateOwnBests, sharingTime, warningsOfMembers, withOwnBests } from './ensemble/own-bests.js';
import { uncertainLinesOf } from './ensemble/range.js';
import { measureUncertainty, withNominalFigures } from './ensemble/uncertainty.js';
import { gatherInsights } from './explain/insights.js';
import { kneeAnswer } from './explain/knee.js';
import { addLineWarnings, answersOf, type Found, findAnswers, wantsAdvice } from './find-answers.js';
import { Objective } from './goal/objective.js';
import { inParallel } from './parallel.js';
import { type Driver, type Problem, scenariosIn } from './problem.js';
import type { Answer, Search } from './protocol.js';
import { buffersOnly } from './space/candidate.js';

/** Of a time limit. The rest is for the plan's own figures and its range. */
const SHARE_OF_SAMPLED_SEARCH = 0.6;

const ONE_LINE =
  'this is only a first layout, with the figures of one line, since the search on all of them has no result yet';
const HURRIED = 'the time limit ended the search early, so a longer one may find more';

/**
 * Answers one problem: the best plan for each budget, or the cheapest that reaches the target. The answers are not
 * returned but posted to the driver, again and again as they improve, so that a run that is stopped still has some.
 */
export function* optimize(given: Problem, driver: Driver): Search<void> {
  const { scenario } = given;
  const found = yield* searchOnItsLines(given, driver);
  driver.expect(scenario, 1);
  if (!found) return;
  const { answers, setup } = found;
  const last = answers[answers.length - 1];
  yield* addWarningsAndFits(found, last);
  driver.post(scenario, answers);

  // In a range of budgets, only the knee and the largest are looked into.
  const shown = [...new Set([kneeAnswer(setup.problem, answers) ?? last, last])];
  yield* inParallel(shown.map((answer) => addComparisons(found, answer, driver)));
  yield* inParallel(shown.map((answer) => addInsights(found, answer)));
  if (given.planning.output && !last.insights?.output)
    last.warnings.push('the time limit left no time for the horizon');
  driver.post(scenario, answers);
}

/** One line, the lines of several scenarios, or the draws of uncertain inputs. */
function* searchOnItsLines(given: Problem, driver: Driver): Search<Found | null> {
  const { ensemble, uncertainty } = given;
  const lines = uncertainLinesOf(given);
  if (ensemble ?? uncertainty) yield* postFirstAnswer(given, driver);
  if (ensemble)
    return yield* findAnswers(yield* withOwnBests({ ...given, ensemble }, driver, answersOf), driver);
  if (!uncertainty || !lines) return yield* findAnswers(given, driver);

  const { allowance } = sharingTime(driver, SHARE_OF_SAMPLED_SEARCH, 1);
  const found = yield* findAnswers(uncertainty.sampled, { ...driver, allowance }, (plan) =>
    assessRange(given, lines, plan),
  );
  if (!found) return null;
  const { simulatedBy, settlingParts } = found.setup.problem;
  const deadline = new Deadline(driver);
  deadline.hurried = found.setup.deadline.hurried;
  const setup = { ...found.setup, deadline, problem: { ...given, simulatedBy, settlingParts } };
  return { ...found, setup, answers: yield* withNominalFigures(setup, found.strategy, found.answers) };
}

/** A round on many lines takes a while, so a short time limit gets this much from one of them. */
function* postFirstAnswer(given: Problem, driver: Driver): Search<void> {
  const problem = asSearched(scenariosIn(given)[given.ensemble?.lead ?? 0]);
  const objective = new Objective(problem, problem.budgets.at(-1));
  const plan = buffersOnly(typicalBuffers(problem));
  if (!objective.allows(plan)) return;
  const [rated] = yield* new Simulations(problem, plan.buffers).shortestRun(STREAMS.screens).rate([plan]);
  if (rated)
    driver.post(given.scenario, [
      toAnswer(given, objective.budgetOf(rated), rated, { warnings: [ONE_LINE] }),
    ]);
}

function* addWarningsAndFits({ strategy, setup }: Found, answer: Answer): Search<void> {
  const { problem, deadline } = setup;
  const { compared } = fitRoles(problem);
  if (problem.ensemble?.members.some(({ ownBests }) => ownBests))
    answer.warnings.push(...warningsOfMembers(problem.ensemble));
  else yield* addLineWarnings(scenariosIn(problem)[0], answer);
  answer.fits = strategy.compareFits ? yield* strategy.compareFits(setup, answer, compared) : [];
  if (deadline.hurried) answer.warnings.push(HURRIED);
  if (answer.fits.length < compared.length) answer.warnings.push('not every fit could be compared');
}

/** How the plan does on other lines than the one that is shown. */
function* addComparisons(
  { setup: { problem, deadline } }: Found,
  answer: Answer,
  driver: Driver,
): Search<void> {
  const lines = uncertainLinesOf(problem);
  if (problem.ensemble) answer.ownBests = yield* rateOwnBests(problem, deadline, answer);
  if (!lines) return;
  answer.uncertainty = yield* measureUncertainty(problem, lines, answer, driver, answersOf);
  if (!answer.uncertainty) answer.warnings.push('the time limit left no time for the range of throughput');
}

function* addInsights({ strategy, setup: { problem, deadline } }: Found, answer: Answer): Search<void> {
  answer.insights = yield* gatherInsights(
    { problem, strategy, deadline },
    answer,
    wantsAdvice(strategy, problem),
  );
}
