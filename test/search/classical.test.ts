import { describe, expect, it } from 'vitest';
import { Deadline } from '../../src/search/effort/deadline.js';
import type { Request } from '../../src/search/protocol.js';
import { searchBalance } from '../../src/search/tasks/classical.js';
import type { Balance, Balancing } from '../../src/solver/balancing/balancing.js';
import { quickBalance } from '../../src/solver/balancing/shortest-cycle.js';
import { loadStudy } from '../../src/study/load.js';
import { problemsOf } from '../../src/study/problems.js';
import evaluateAssignment from '../../src/worker/thread.js';
import { cycleIfValid, plantedBalancing } from '../support/balancing.js';

/** Has the workers' code do each round, and counts the estimated work of one thread against the limit. */
async function search(balancing: Balancing, seconds: number, limit = Number.POSITIVE_INFINITY) {
  const [problem] = problemsOf(
    await loadStudy({
      stations: [
        { mean: 1, cv: 0 },
        { mean: 1, cv: 0 },
      ],
      search: { budget: 1 },
    }),
  );
  let spent = 0;
  const deadline = new Deadline({ allowance: () => ({ seconds: limit - spent, threads: 2 }) });
  const rounds = searchBalance(problem, balancing, deadline, seconds);
  function reply({ settings, typical }: Request) {
    const lines = [{ evaluatorKey: 'balance', line: problem.line, allocations: [typical] }];
    const [outcome] = evaluateAssignment({ settings, lines, keepBatchMeans: false }).outcomes;
    return [{ findings: JSON.parse(outcome.findings) }];
  }
  let step = rounds.next();
  while (!step.done) {
    spent += step.value[0].settings.analysis.seconds;
    step = rounds.next(step.value.map(reply));
  }
  return { balance: step.value as Balance, spent };
}

describe('the search for a balance', () => {
  const hard = plantedBalancing(40, 4, 1);
  // A gap in the allowed stations has to survive the way to the worker.
  hard.groups[80].allowed = [0, 19, 20, 39];

  it('improves on the quick balance within its seconds', async () => {
    const { balance, spent } = await search(hard, 0.25);
    expect(cycleIfValid(hard, balance.stations)).toBe(balance.cycle);
    expect(balance.cycle).toBeLessThan(quickBalance(hard).cycle);
    expect(spent).toBeLessThanOrEqual(0.25);
  });

  it('keeps within a time limit', async () => {
    const { spent } = await search(hard, 5, 0.2);
    expect(spent).toBeGreaterThan(0);
    expect(spent).toBeLessThan(0.2);
  });

  it('asks for no work once the cycle is proven', async () => {
    const { balance, spent } = await search(plantedBalancing(3, 4, 1), 5);
    expect(balance).toMatchObject({ cycle: 1000, isProven: true });
    expect(spent).toBe(0);
  });
});
