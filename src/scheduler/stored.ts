import type { Problem } from '../search/problem.js';
import type { Answer, Request, Scores } from '../search/protocol.js';
import { LEADERS_KEPT, type Swept, sweepAnswers } from '../search/sweep/answers.js';
import { sweepSettings } from '../search/sweep/sweep.js';
import type { Line } from '../solver/model/line.js';
import type { Db } from '../store/database.js';
import { resultKeys } from '../store/keys.js';
import { readLeaders, readScores } from '../store/read-results.js';
import type { Run } from '../store/runs.js';

// Answers a search from what a run has stored.

export async function readRequested(
  db: Db,
  runId: string,
  problems: readonly Problem[],
  requests: readonly Request[],
): Promise<Scores[]> {
  const keys = requests.map(({ scenario, settings, equipment, allocations }) =>
    Array.isArray(allocations)
      ? resultKeys(problems[scenario].lineWith(equipment) as Line, settings, allocations)
      : [],
  );
  const wanted = requests.flatMap(({ scenario }, i) => keys[i].map((key) => ({ key, scenario })));
  const scores = wanted.length > 0 ? await readScores(db, runId, wanted) : [];
  return keys.map(({ length }) => scores.splice(0, length));
}

export async function readSweepAnswers(
  db: Db,
  run: Run,
  problems: readonly Problem[],
  scenario: number,
  final: boolean,
): Promise<Answer[]> {
  const problem = problems[scenario];
  const leaders: Swept['leaders'] = [];
  for (const settings of sweepSettings(problem)) {
    const rows = await readLeaders(db, run.id, scenario, settings.fit, problem.budgets, LEADERS_KEPT);
    leaders.push(rows.map((row) => ({ ...row, settings })));
  }
  const search = sweepAnswers(problem, {
    leaders,
    final,
    cutShort: run.cutShort,
    anyFailed: run.failed > 0n,
  });
  let step = search.next();
  while (!step.done) step = search.next(await readRequested(db, run.id, problems, step.value));
  return step.value;
}
