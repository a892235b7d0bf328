import type { Problem } from '../search/problem.js';
import type { Answer, FitComparison, Rated } from '../search/protocol.js';
import { asAlternative, rank } from '../search/ranking.js';
import { type Allocation, evenSplit, isPriced } from '../search/space.js';
import { sweepSettings } from '../search/sweep.js';
import { isExact } from '../solver/methods/table.js';
import type { Settings } from '../solver/types.js';
import type { Db } from '../store/database.js';
import { resultKeys } from '../store/keys.js';
import { readLeaders, readScores } from '../store/read-results.js';
import type { Run } from '../store/runs.js';

/** More are read than shown, so that the rule for ties has the tied ones to choose from. */
const LEADERS_READ = 24;
const ALTERNATIVES_SHOWN = 5;

/** The best of what a sweep has stored so far, for each budget of one scenario. */
export async function readSweepAnswers(
  db: Db,
  run: Run,
  problem: Problem,
  final: boolean,
): Promise<Answer[]> {
  const { scenario, line, space, budgets, today } = problem;
  const allSettings = sweepSettings(problem);

  async function rate(settings: Settings, allocations: Allocation[]): Promise<(Rated | null)[]> {
    const scores = await readScores(db, run.id, scenario, resultKeys(line, settings, allocations));
    return scores.map(
      (score, i) =>
        score && {
          buffers: allocations[i],
          settings,
          throughput: score.throughput,
          halfWidth: score.halfWidth,
        },
    );
  }

  async function rankings(settings: Settings): Promise<Rated[][]> {
    const leaders = await readLeaders(db, run.id, scenario, settings.fit, budgets, LEADERS_READ);
    let cheaper: Rated[] = [];
    return budgets.map((budget) => {
      const own = leaders
        .filter((leader) => leader.budget === budget)
        .map(({ buffers, throughput, halfWidth }) => ({ buffers, settings, throughput, halfWidth }));
      // With prices, or with every buffer at its limit, the best use of a budget may leave some of it unspent.
      cheaper = rank(isPriced(space) || (own.length === 0 && final) ? [...own, ...cheaper] : own).slice(
        0,
        LEADERS_READ,
      );
      return cheaper;
    });
  }

  const ranked: Rated[][][] = [];
  for (const settings of allSettings) ranked.push(await rankings(settings));
  const evens = budgets.map((budget) => evenSplit(space, budget));
  const references = await rate(allSettings[0], today ? [...evens, today] : evens);
  const whole = final && run.failed === 0n && run.cutShort === false;

  const answers: Answer[] = [];
  for (const [step, budget] of budgets.entries()) {
    // The first variants of a sweep crowd all places into the last buffers, so an even split may beat them all.
    const even = run.cutShort ? references[step] : null;
    const rivals = ranked[0][step].filter(({ buffers }) => buffers.join() !== even?.buffers.join());
    const [best, ...others] = even ? rank([even, ...rivals]) : rivals;
    if (!best) continue;
    const fits: FitComparison[] = [];
    for (const [index, settings] of allSettings.length > 1 && step === budgets.length - 1
      ? allSettings.entries()
      : []) {
      const [own] = ranked[index][step];
      const [recommended] = await rate(settings, [best.buffers]);
      if (settings.fit && own && recommended) {
        fits.push({
          fit: settings.fit,
          best: own,
          loss: Math.max(0, 1 - recommended.throughput / own.throughput),
        });
      }
    }
    // A sweep does not race its leaders, so any whose interval holds the winner counts as tied.
    const alternatives = others
      .slice(0, ALTERNATIVES_SHOWN)
      .map((other) => asAlternative(other, best, other.halfWidth && other.halfWidth / best.throughput));
    const proven = whole && isExact(line, best.settings);
    const baseline = references[budgets.length] ?? null;
    answers.push({
      scenario,
      budget,
      best,
      proven,
      final,
      alternatives,
      baseline,
      evenSplit: references[step],
      fits,
      warnings:
        final && today && !baseline && !run.cutShort
          ? [`${best.settings.method} could not evaluate today's buffers, so they are not compared`]
          : [],
    });
  }
  return answers;
}
