import { withinCeiling } from '../solver/measures.js';
import { toAnswer } from './answer.js';
import { planCost } from './goal/planning.js';
import { type Driver, lineOf, type Problem } from './problem.js';
import type { Answer, Answers, Rated } from './protocol.js';

const UNCONFIRMED =
  "the winner's throughput could not be confirmed, and is the search's own optimistic estimate";

/** Posts a scenario's answers to the driver, and remembers the leaders in case a search gets no further. */
export class BestSoFar {
  /** By budget. A problem without budgets has one answer, whatever it costs. */
  private readonly leaders = new Map<number | undefined, Answer>();

  constructor(
    private readonly problem: Problem,
    private readonly driver: Driver,
  ) {}

  showLeader(budget: number, leader: Rated): void {
    const hasBudgets = this.problem.budgets.length > 0;
    // A screen that only compares layouts may pass the ceiling by chance.
    const line = lineOf(this.problem, leader.decisions);
    const throughput = this.problem.ensemble ? leader.throughput : withinCeiling(line, leader.throughput);
    this.leaders.set(
      hasBudgets ? budget : undefined,
      toAnswer(this.problem, budget, { ...leader, throughput }),
    );
    this.post([...this.leaders.values()]);
  }

  /** Posts and returns the search's answers. Its leader stands in for a budget that has none. */
  finish(found: Answers): Answer[] {
    const { budgets, planning, space } = this.problem;
    const answers = found.flatMap((answer, i) => {
      const leader = this.leaders.get(budgets.at(i));
      return answer ?? (leader ? { ...leader, final: true, warnings: [UNCONFIRMED] } : []);
    });
    if (budgets.length === 0)
      for (const answer of answers) answer.budget = planCost(planning, space, answer.best);
    if (answers.length > 0) this.post(answers);
    return answers;
  }

  post(answers: Answer[]): void {
    this.driver.post(this.problem.scenario, answers);
  }
}
