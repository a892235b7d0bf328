import type { Fit } from '../solver/types.js';
import { type Context, searchBudgets } from './budgets.js';
import { Ladder, SEEDS } from './ladder.js';
import type { Answer, FitComparison, Search } from './protocol.js';
import { race } from './race.js';
import { toRated } from './settle.js';
import { together } from './together.js';

/** The best allocation if each fit were the truth, and what the recommended one would then lose. */
export function* compareFits(
  context: Context,
  { budget, best }: Answer,
  fits: readonly Fit[],
): Search<FitComparison[]> {
  const quiet = { ...context, onLeader: (): void => {}, onProgress: (): void => {} };

  function* compare(fit: Fit): Search<FitComparison[]> {
    const ladder = new Ladder(context.problem, budget, fits.length, fit);
    const [{ finalists }] = yield* searchBudgets({ ...quiet, ladder }, [budget], best.buffers);
    const judge = ladder.solver ?? ladder.simulation(SEEDS.race, ladder.topParts);
    const standings = yield* race(judge, [best.buffers, ...finalists]);
    const [recommended] = yield* judge.rate([best.buffers], 'race');
    if (!standings || !recommended) return [];
    return [
      {
        fit,
        best: toRated(standings.winner),
        loss: Math.max(0, 1 - recommended.throughput / standings.winner.throughput),
      },
    ];
  }
  return (yield* together(fits.map(compare))).flat();
}
