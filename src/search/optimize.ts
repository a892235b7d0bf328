import { chooseSettings } from '../solver/choose.js';
import { countAllocations, enumerate } from './enumerate.js';
import type { Driver, Problem } from './problem.js';
import { type Rated, type Search, score } from './protocol.js';
import { asAlternative, rank, TIE } from './ranking.js';
import { type Allocation, evenSplit, withChange } from './space.js';

const MOST_ENUMERATED = 2000;

/** Tries every allocation of a small problem, and moves places between buffers on a large one. */
export function* optimize(problem: Problem, driver: Driver): Search<void> {
  const { scenario, stations, space, today, fits, options } = problem;
  const budget = problem.budgets[problem.budgets.length - 1];
  const even = evenSplit(space, budget);
  const settings = chooseSettings(stations, [even], { ...options, fit: fits[0] });
  function* rate(allocations: Allocation[]): Search<Rated[]> {
    const scores = yield* score(scenario, 'screen', settings, allocations);
    return scores.flatMap((found, i) => (found ? [{ ...found, buffers: allocations[i], settings }] : []));
  }

  driver.expect(scenario, 0.9);
  const [evenRated] = yield* rate([even]);
  let ranked = [evenRated];
  if (countAllocations(space, budget, budget) <= MOST_ENUMERATED) {
    ranked = rank(yield* rate([...enumerate(space, budget, budget)]));
  } else {
    for (let centre: Rated | null = null; !centre || ranked[0].throughput > centre.throughput * (1 + TIE); ) {
      centre = ranked[0];
      const { buffers } = centre;
      const moves = buffers.flatMap((_, from) =>
        buffers.flatMap((_, to) =>
          from !== to && buffers[from] > space.min[from] && buffers[to] < space.max[to]
            ? [withChange(withChange(buffers, from, -1), to, 1)]
            : [],
        ),
      );
      ranked = rank([centre, ...(yield* rate(moves))]);
    }
  }
  const [baseline = null] = yield* rate(today ? [today] : []);
  const [best] = ranked;
  const alternatives = ranked.slice(1, 6).map((other) => asAlternative(other, best, null));
  driver.post(scenario, [
    {
      scenario,
      budget,
      best,
      proven: false,
      final: true,
      alternatives,
      baseline,
      evenSplit: evenRated,
      fits: [],
      warnings: [],
    },
  ]);
}
