import type { Adviser } from '../report/summary.js';
import { Deadline } from '../search/effort/deadline.js';
import { effortAt } from '../search/effort/effort.js';
import { asSearched } from '../search/effort/regime.js';
import { gatherInsights } from '../search/explain/insights.js';
import { fitRoles } from '../search/optimize.js';
import type { Problem } from '../search/problem.js';
import type { Request, Scores } from '../search/protocol.js';
import type { Line } from '../solver/model/line.js';
import { evaluatorKey } from '../store/keys.js';
import { scoreOf } from '../store/outcome.js';
import { Threads } from '../worker/threads.js';

/** One thread has the levers, and the other the trade-off. */
const THREADS = { threads: 2, timeoutSeconds: 900 };

/** Works out levers and the trade-off in threads of its own, for a run that did not. Nothing is stored. */
export const advise: Adviser = async (given, answer) => {
  const problem = asSearched(given);
  const threads = new Threads(THREADS);
  const effort = effortAt(problem, answer.best, fitRoles(problem).main);
  const search = gatherInsights(
    { problem, effort, deadline: new Deadline({ allowance: () => null }) },
    answer,
    true,
  );
  try {
    let step = search.next();
    while (!step.done)
      step = search.next(await Promise.all(step.value.map((request) => solve(threads, problem, request))));
    return step.value;
  } finally {
    await threads.close();
  }
};

async function solve(
  threads: Threads,
  { lineWith }: Problem,
  { equipment, settings, allocations }: Request,
): Promise<Scores> {
  const line = lineWith(equipment) as Line;
  const assignment = {
    evaluatorKey: evaluatorKey(line, settings),
    line,
    settings,
    allocations: [...allocations],
    keepStretches: false,
  };
  const evaluated = await threads.evaluate(assignment, new AbortController().signal);
  return assignment.allocations.map((_, i) => scoreOf(evaluated?.outcomes[i]));
}
