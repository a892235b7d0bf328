import type { Problem } from '../search/problem.js';
import { sweepSettings } from '../search/sweep/settings.js';
import { routeOf } from '../solver/model/route.js';
import { SOLVER_VERSION } from '../solver/version.js';
import type { Db } from '../store/database.js';
import { inheritResults } from '../store/inherit.js';
import { evaluatorKey, sampleKey } from '../store/keys.js';
import { rewind } from '../store/run-control.js';
import { type Run, updateRun } from '../store/runs.js';

/**
 * Takes over a run that an older solver began. Its stored rounds would replay to other steps, so the plan starts
 * again: a sweep skips the variants that it has, and a search takes its steps anew. The caller holds the run's lock.
 */
export async function adopt(db: Db, run: Run, problems: readonly Problem[]): Promise<Run> {
  await rewind(db, run.id);
  if (run.kind === 'sweep') {
    // Before version 3, a line began at its first station even if that was fed.
    const unchanged = problems.filter(({ line }) => run.solverVersion >= 3 || routeOf(line).first === 0);
    const evaluators = unchanged.flatMap((problem) =>
      sweepSettings(problem).map((settings) => ({
        scenario: problem.scenario,
        settings,
        evaluatorKey: problem.sample
          ? sampleKey(problem.sample, settings)
          : evaluatorKey(problem.line, settings),
      })),
    );
    await inheritResults(db, run.id, evaluators);
  }
  return updateRun(db, run.id, { solverVersion: SOLVER_VERSION });
}
