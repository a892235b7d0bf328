import type { Adviser } from '../report/summary.js';
import type { Experiment } from '../scheduler/experiment.js';
import { Deadline } from '../search/effort/deadline.js';
import { asSearched } from '../search/effort/regime.js';
import { gatherInsights } from '../search/explain/insights.js';
import type { Problem } from '../search/problem.js';
import type { Insights } from '../search/protocol.js';
import { chooseStrategy } from '../search/strategies/choose.js';
import { MemoryStore } from '../store/memory-store.js';
import { chosenLine } from '../store/variants.js';
import { runInMemory } from './run-in-memory.js';

/** One thread has the levers, and the other the trade-off. */
const THREADS = 2;
const TIMEOUT_SECONDS = 900;

/** Works out levers and the trade-off for a run that did not. Nothing is added to the run. */
export const advise: Adviser = (given, answer) => {
  const problem = asSearched(given);
  const strategy = chooseStrategy(problem);
  const experiment: Experiment<Insights> = {
    searches: 1,
    lineOf: (choice) => chosenLine(problemAt(problem, choice.scenario), choice),
    start: (driver) => gatherInsights({ problem, strategy, deadline: new Deadline(driver) }, answer, true),
  };
  return runInMemory(experiment, new MemoryStore(THREADS), { timeoutSeconds: TIMEOUT_SECONDS });
};

function problemAt(problem: Problem, scenario: number): Problem {
  const members = (problem.uncertainty?.sampled ?? problem).ensemble?.members ?? [];
  return members.find((member) => member.problem.scenario === scenario)?.problem ?? problem;
}
