import { optimize } from '../search/optimize.js';
import { inParallel } from '../search/parallel.js';
import { answeredAmong, type Problem } from '../search/problem.js';
import type { Answer } from '../search/protocol.js';
import { LEADERS_KEPT, type Swept, sweepAnswers } from '../search/sweep/answers.js';
import { sweepSettings } from '../search/sweep/settings.js';
import { referenceRequests, sweepRequests } from '../search/sweep/sweep.js';
import type { ResultStore, RunState } from '../store/result-store.js';
import { type Lines, linesOf } from '../store/variants.js';
import type { RunKind } from '../study/types.js';
import type { Experiment } from './experiment.js';
import { readRequestedScores } from './scores.js';

/** Reading a sweep's best so far is slow with many scenarios, so it is held to this share of the time. */
const LEADERS_SHARE = 0.02;
const LEADERS_EVERY_MILLISECONDS = 1000;

/** A study has one problem for each of its scenarios. */
export function experimentOf(kind: RunKind, problems: readonly Problem[]): Experiment {
  return {
    searches: answeredAmong(problems).length,
    ...linesOf(problems),
    ...(kind === 'sweep' ? sweepOf(problems) : optimizationOf(problems)),
  };
}

function optimizationOf(problems: readonly Problem[]): Pick<Experiment, 'start'> {
  return {
    *start(driver) {
      yield* inParallel(answeredAmong(problems).map((problem) => optimize(problem, driver)));
    },
  };
}

function sweepOf(problems: readonly Problem[]): Pick<Experiment, 'start' | 'readAnswers'> {
  const lines = linesOf(problems);
  let leadersDueAt = 0;
  return {
    *start(driver) {
      for (const { scenario } of problems) driver.expect(scenario, 1);
      yield problems.flatMap(sweepRequests);
      yield problems.flatMap(referenceRequests);
    },
    async readAnswers(store, run, final) {
      const started = Date.now();
      const answers = new Map<number, Answer[]>();
      if (!final && (run.evaluations === 0n || started < leadersDueAt)) return answers;
      for (const problem of problems)
        answers.set(problem.scenario, await readSweepAnswers(store, run, problem, lines, final));
      leadersDueAt =
        Date.now() + Math.max(LEADERS_EVERY_MILLISECONDS, (Date.now() - started) / LEADERS_SHARE);
      return answers;
    },
  };
}

async function readSweepAnswers(
  store: ResultStore,
  run: RunState,
  problem: Problem,
  lines: Lines,
  final: boolean,
): Promise<Answer[]> {
  const leaders: Swept['leaders'] = [];
  for (const settings of sweepSettings(problem)) {
    const rows = await store.readLeaders(problem, settings.fit, LEADERS_KEPT);
    leaders.push(rows.map((row) => ({ ...row, settings })));
  }
  // These requests are no rounds: they only look up what the sweep has stored.
  const lookups = sweepAnswers(problem, {
    leaders,
    final,
    cutShort: run.cutShort,
    anyFailed: run.failed > 0n,
  });
  let step = lookups.next();
  while (!step.done) step = lookups.next(await readRequestedScores(store, step.value, lines));
  return step.value;
}
