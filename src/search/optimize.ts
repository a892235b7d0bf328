import { checkOptions } from '../solver/options.js';
import type { Fit } from '../solver/types.js';
import { limitWarnings, toAnswer } from './answer.js';
import { type Context, searchBudgets } from './budgets.js';
import { compareFits } from './compare-fits.js';
import { Deadline } from './deadline.js';
import { Effort } from './effort.js';
import type { Driver, Problem } from './problem.js';
import type { Answer, Search } from './protocol.js';
import type { Scored } from './scorer.js';
import { settle, settlingSeconds } from './settle.js';
import { costOf } from './space.js';
import { BUDGETS_PER_TARGET, boundBudget, isBeyondCeiling, searchTarget } from './target.js';
import { withUsefulSpace } from './useful-space.js';

/** For the progress bar: climbing takes about this share of a search, and each compared fit adds this much. */
const CLIMBING_SHARE = 0.8;
const FIT_WORK = 0.5;

const HURRIED = 'the time limit ended the search early, so a longer one may find more';
const UNCONFIRMED =
  "the winner's throughput could not be confirmed, and is the search's own optimistic estimate";

/** The fit that the recommendation rests on, and those it is compared under. Simulation needs none for the first. */
export function fitRoles({ fits, options }: Pick<Problem, 'fits' | 'options'>): {
  main: Fit | undefined;
  compared: readonly Fit[];
} {
  const { method } = checkOptions(options);
  return method === 'auto' || method === 'simulation'
    ? { main: undefined, compared: fits }
    : { main: fits[0], compared: fits.length > 1 ? fits : [] };
}

/** Answers one scenario: the best allocation for each budget, or the cheapest that reaches the target. */
export function* optimize(given: Problem, driver: Driver): Search<void> {
  const problem = withUsefulSpace(given);
  const { scenario, space, budgets, target } = problem;
  if (isBeyondCeiling(problem)) return driver.expect(scenario, 1);
  const { main, compared } = fitRoles(problem);
  const deadline = new Deadline(driver);
  const soFar = new Map<number, Answer>();
  const post = (answers: Answer[]): void => driver.post(scenario, answers);

  function onLeader(budget: number, leader: Scored): void {
    const [held] = soFar.values();
    if (target !== null) {
      // A target has one answer: the cheapest that reaches it, or the latest while none does.
      const { isFeasible } = problem.objective;
      if (held && isFeasible(held.best) && !(isFeasible(leader) && budget <= held.budget)) return;
      soFar.clear();
    }
    soFar.set(budget, toAnswer(problem, budget, leader));
    post([...soFar.values()]);
  }

  const largest = target === null ? budgets[budgets.length - 1] : yield* boundBudget(problem, main, onLeader);
  const effort = new Effort(problem, largest, target === null ? budgets.length : BUDGETS_PER_TARGET, main);
  const searchShare = 1 / (1 + FIT_WORK * compared.length);
  const onProgress = (share: number): void => driver.expect(scenario, CLIMBING_SHARE * searchShare * share);
  const context: Context = { problem, effort, deadline, onLeader, onProgress };
  deadline.reserve = settlingSeconds(problem, effort, Math.max(2, budgets.length));

  let settled: (Answer | null)[];
  if (target === null) {
    // One small round first: it gives an answer to show, and tells how much time there is.
    for (const leader of yield* effort.screens[0].rate([effort.typical])) onLeader(largest, leader);
    const lists = yield* searchBudgets(context, budgets);
    driver.expect(scenario, searchShare);
    settled = yield* settle(context, lists);
  } else {
    settled = [yield* searchTarget(context, target, largest)];
  }

  const answers = settled.flatMap((answer, i) => {
    const fallback = target === null ? soFar.get(budgets[i]) : [...soFar.values()][0];
    return answer ?? (fallback ? { ...fallback, final: true, warnings: [UNCONFIRMED] } : []);
  });
  const last = answers[answers.length - 1];
  if (!last) return;
  if (target !== null) last.budget = costOf(space, last.best.buffers);
  post(answers);
  driver.expect(scenario, 1);
  deadline.reserve = 0;
  last.warnings.push(...(yield* limitWarnings(problem, last.best)));
  last.fits = yield* compareFits(context, last, compared);
  if (deadline.hurried) last.warnings.push(HURRIED);
  if (last.fits.length < compared.length) last.warnings.push('not every fit could be compared');
  post(answers);
}
